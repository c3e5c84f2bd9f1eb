"""Frame times in a real window, with and without colours. It uses Bonsai if that can be imported.

blender --factory-startup --python benchmarks/in_window.py -- MODEL
"""

import os
import sys
from collections.abc import Callable, Iterator
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from statistics import median
from time import perf_counter

import addon_utils
import bpy
import gpu
from mathutils import Euler

ROOT = Path(__file__).resolve().parents[1]


def _frame(change: Callable[[int], object], rounds: int = 15) -> float:
    """Return the seconds for a change and the frame that shows it."""
    times = []
    for number in range(rounds):
        started = perf_counter()
        change(number)
        bpy.ops.wm.redraw_timer(type="DRAW_WIN_SWAP", iterations=1)
        gpu.state.active_framebuffer_get().read_color(0, 0, 1, 1, 4, 0, "UBYTE")  # waits until it is drawn
        times.append(perf_counter() - started)
    return median(times)


def _rows(space: bpy.types.SpaceView3D) -> Iterator[tuple[str, float]]:
    view = bpy.context.scene.service_life
    moved = next(each for each in bpy.context.visible_objects if each.type == "MESH")

    def orbit(_: int) -> None:
        space.region_3d.view_rotation = Euler((0, 0, 0.02)).to_quaternion() @ space.region_3d.view_rotation

    def move(number: int) -> None:
        moved.location.x += (-0.1) ** (number % 2)

    view.show_colours = False
    yield "Orbit, without colours", _frame(orbit)
    yield "Move one object, without colours", _frame(move)
    yield "The first frame in colour", _frame(lambda _: setattr(view, "show_colours", True), 1)
    yield "Orbit, in colour", _frame(orbit)
    yield "Move one object, in colour", _frame(move)
    view.colour_by, view.use_below = "residual", True
    yield "Orbit, in x-ray", _frame(orbit)
    yield "A step of the slider, in x-ray", _frame(lambda number: setattr(view, "years_ahead", number + 1))


def _run() -> None:
    window = bpy.context.window_manager.windows[0]
    with bpy.context.temp_override(window=window):
        if find_spec("bonsai"):
            bpy.ops.bim.load_project(filepath=sys.argv[-1], should_start_fresh_session=False)
        else:
            bpy.ops.service_life.open_ifc(filepath=sys.argv[-1])
        bpy.ops.service_life.fill_from_library()
    area = max((each for each in window.screen.areas if each.type == "VIEW_3D"), key=lambda each: each.width)
    region = next(each for each in area.regions if each.type == "WINDOW")
    with bpy.context.temp_override(window=window, area=area, region=region):
        bpy.ops.view3d.view_all()
        rows = list(_rows(area.spaces.active))
    for work, seconds in rows:
        print(f"{work:36}{1000 * seconds:8,.0f} ms{seconds / rows[0][1]:7.1f} x", flush=True)
    os._exit(0)


if __name__ == "__main__":
    spec = spec_from_file_location("service_life", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)])
    sys.modules["service_life"] = package = module_from_spec(spec)
    spec.loader.exec_module(package)
    package.register()
    bpy.context.preferences.view.show_splash = False
    bpy.context.preferences.view.smooth_view = 0
    if find_spec("bonsai"):
        addon_utils.enable("bonsai", default_set=True)
    bpy.app.timers.register(_run, first_interval=1, persistent=True)
