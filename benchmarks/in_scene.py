"""Colouring, beside Bonsai's Colour by Property, or without Bonsai a `get_pset` and `obj.color` for each object."""

from __future__ import annotations

import statistics
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import bpy
from ifcopenshell.util.element import get_pset
from timing import Row, check_same, timed

import service_life
from service_life.core.display.colouring import View
from service_life.core.display.columns import building_columns
from service_life.core.display.looks import look_of
from service_life.core.display.modes import MODES
from service_life.core.display.shown_parts import PartChoice
from service_life.scene import objects, paint, snapshot, sync
from service_life.scene.host import current_host

HAS_BONSAI = find_spec("bonsai") is not None
_LIMITS = MODES["reference"].limits


class BENCHMARK_OT_empty_edit(bpy.types.Operator):
    """What the host and Blender spend on any edit, and so the least that one of ours can cost."""

    bl_idname, bl_label = "benchmark.empty_edit", "Empty Edit"

    def execute(self, context: bpy.types.Context) -> set[str]:
        current_host().edit(self, context, lambda: None)
        return {"FINISHED"}


def _colours() -> list[tuple[float, ...]]:
    return [obj.color[:] for obj in bpy.data.objects]


def _colour_plainly(number: int) -> Counter[str]:
    """Returns how many objects have each life."""
    if HAS_BONSAI:
        search = bpy.context.scene.BIMSearchProperties
        search.colourscheme_key, search.colourscheme_query = "QUERY", "Pset_ServiceLife.ServiceLifeDuration"
        search.colourscheme.clear()
        bpy.ops.bim.colour_by_property()
        return Counter({each.name: each.total for each in search.colourscheme})
    model, counts = current_host().model(), Counter()
    for obj, id_ in zip(bpy.data.objects, objects.bind(snapshot.current()).tolist(), strict=True):
        life = get_pset(model.by_id(id_), "Pset_ServiceLife", "ServiceLifeDuration") if id_ else None
        obj.color = (len(life or "") / 10, number / 10, 0, 1)
        counts[str(life)] += 1
    return counts


def _with_update(work: Callable[[int], object], rounds: int) -> tuple[float, float]:
    """The call alone, and with Blender's evaluation of the scene after it, which comes before any redraw."""
    update = bpy.context.view_layer.update
    return timed(work, rounds, update), timed(lambda number: (work(rounds + number), update()), rounds, update)


def compare(path: Path) -> Iterator[Row]:
    bpy.ops.wm.read_homefile(use_empty=True)
    service_life.register()
    try:
        if HAS_BONSAI:
            import_module("addon_utils").enable("bonsai", default_set=True)
            bpy.ops.bim.load_project(filepath=str(path))
        else:
            bpy.ops.service_life.open_ifc(filepath=str(path))
        yield from _compare()
    finally:
        service_life.unregister()


def _compare() -> Iterator[Row]:
    view, latest, counts = bpy.context.scene.service_life, snapshot.current(), []
    plain, plain_updated = _with_update(lambda number: counts.append(_colour_plainly(number)), 3)
    view.show_colours, view.colour_by = True, "reference"
    bands = Counter()
    for life, count in counts[0].items():
        bands[bisect_right(_LIMITS, float(life[1:-1])) if life != "None" else None] += count

    def from_assessment(number: int) -> None:
        """Every second round gives every object another colour."""
        mode = ("origin", "estimated")[number % 2]
        look = look_of(building_columns(latest.assessments, PartChoice("faces"), lambda: latest.plan), View(mode))
        paint.paint(latest, objects.bind(latest), look.colourings[0])

    # The baseline knows only an element's own type, so parts that take their assembly's life are left out.
    elements, colouring = latest.inventory.elements, sync.state.look.colourings[0]
    pairs = zip(colouring.ids.tolist(), colouring.bands.tolist(), strict=True)
    shown = Counter(band for id_, band in pairs if latest.inventory.content("reference_life", elements[id_].type_id))
    del bands[None]
    check_same("Colouring", shown, bands)
    ours, updated = _with_update(from_assessment, 8)
    yield Row("Colour the model from an assessment", ours, plain)
    yield Row("  with Blender's update", updated, plain_updated)

    view.colour_by = "residual"
    ours, updated = _with_update(lambda number: setattr(view, "years_ahead", number + 1), 20)
    yield Row("Move the year slider one step", ours, plain)
    yield Row("  with Blender's update", updated, plain_updated)
    _, published = _with_update(lambda number: (setattr(view, "years_ahead", number + 1), paint.publish()), 5)
    yield Row("  and once it rests, the objects' colours", published, None)

    view.colour_by = "estimated"
    type_id = statistics.mode(each.type_id for each in elements.values() if each.type_id)
    _, ours = _with_update(lambda n: bpy.ops.service_life.set_value(value=("5", "75")[n % 2], subject_id=type_id), 8)
    patched = _colours()
    _, again = _with_update(lambda _: bpy.ops.service_life.refresh(), 3)
    check_same("Editing", patched, _colours())
    yield Row("Edit one type, until the colours are right", ours, again)
    if HAS_BONSAI:
        bpy.utils.register_class(BENCHMARK_OT_empty_edit)
        _, floor = _with_update(lambda _: bpy.ops.benchmark.empty_edit(), 8)
        yield Row("  a Bonsai edit that writes nothing", floor, again)
