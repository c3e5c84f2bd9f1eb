"""Times the weather beside the loading of the same model, and its growth. It uses Bonsai if that can be imported.

python benchmarks/weather.py [MODEL]...
"""

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import bpy
from models import generate
from timing import timed

import service_life

COUNTS = (1_000, 10_000)


def compare(path: Path, name: str) -> float:
    load = bpy.ops.bim.load_project if find_spec("bonsai") else bpy.ops.service_life.open_ifc
    loading = timed(lambda _: load(filepath=str(path)), 1)
    ours = timed(lambda _: bpy.ops.service_life.weather(prevailing="SW"), 1)
    print(f"Weather of {name}: {ours:.2f} s. Loading: {loading:.2f} s. Ratio {ours / loading:.2f}", flush=True)
    return ours


if __name__ == "__main__":
    service_life.register()
    if find_spec("bonsai"):
        import_module("addon_utils").enable("bonsai", default_set=True)
    for each in map(Path, sys.argv[1:]):
        compare(each, each.name)
    with TemporaryDirectory() as folder:
        seconds = []
        for count in () if sys.argv[1:] else COUNTS:
            generate(count, path := Path(folder) / f"{count}.ifc")
            seconds.append(compare(path, f"{count:,} elements"))
    if seconds:
        print(f"Growth: {seconds[1] / seconds[0]:.1f} times", flush=True)
    os._exit(0)  # bpy takes long to free a large scene
