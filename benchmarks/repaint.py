"""Times colouring a large scene, beside a plain `get_pset` and `obj.color` for each object.

python benchmarks/repaint.py [ELEMENTS]
"""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter

import bpy
from ifcopenshell.util.element import get_pset
from models import generate

import service_life
from service_life.scene import snapshot
from service_life.scene.host import current_host


def timed(work: Callable[[int], object], rounds: int = 7) -> float:
    """The median, with Blender's own updating of the scene."""
    seconds = []
    for number in range(rounds):
        started = perf_counter()
        work(number)
        bpy.context.view_layer.update()
        seconds.append(perf_counter() - started)
    return median(seconds)


def measure(path: Path) -> dict[str, float]:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.service_life.open_ifc(filepath=str(path))
    model, view = current_host().model(), bpy.context.scene.service_life
    elements = [(obj, model.by_id(current_host().subject_id(obj))) for obj in bpy.data.objects]
    type_id = model.by_type("IfcTypeObject")[0].id()

    def plainly(number: int) -> None:
        for obj, element in elements:
            obj.color = (len(get_pset(element, "Pset_ServiceLife", "ServiceLifeDuration")) / 10, number / 10, 0, 1)

    times = {"Baseline": timed(plainly, 3)}
    view.show_colours = True
    times["Another colour mode"] = timed(lambda n: setattr(view, "colour_by", ("exposure", "estimated")[n % 2]))
    times["Edit one type, until the colours are right"] = timed(
        lambda n: bpy.ops.service_life.set_value(value=str(5 + 10 * n), subject_id=type_id)
    )
    times["Read again and repaint"] = timed(lambda _: (snapshot.mark_stale(), bpy.ops.service_life.refresh()), 3)
    view.colour_by = "residual"
    times["One step of the year slider"] = timed(lambda n: setattr(view, "years_ahead", n + 1), 25)
    return times


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    service_life.register()
    try:
        with tempfile.TemporaryDirectory() as folder:
            generate(count, path := Path(folder) / "generated.ifc")
            times = measure(path)
    finally:
        service_life.unregister()
    print(f"\n{count:,} objects")
    for name, seconds in times.items():
        print(f"{name:45}{seconds * 1000:8.0f} ms{times['Baseline'] / seconds:8.1f} x")


if __name__ == "__main__":
    main()
