"""The 3D Views: shading that shows object colours, and putting it back."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.types import Context, Screen, View3DShading

# On the screen, which like its shading is saved with the file but never undone.
_BEFORE = "service_life_shading"
# This light is white and even, so that a face keeps the colour of its band.
LOOK = {"color_type": "OBJECT", "light": "STUDIO", "studio_light": "paint.sl", "show_specular_highlight": False,
        "show_cavity": True, "cavity_type": "BOTH"}  # fmt: skip


def show_object_colours() -> None:
    for screen in bpy.data.screens:
        for place, shading in _shadings(screen):
            if place not in screen.get(_BEFORE, ()):
                before: dict[str, Any] = {"type": shading.type}
                shading.type = "SOLID"  # first, since the other settings' choices depend on it
                before |= {name: getattr(shading, name) for name in LOOK}
                shading.light = "STUDIO"
                before["studio"] = shading.studio_light
                if _BEFORE not in screen:
                    screen[_BEFORE] = {}
                screen[_BEFORE][place] = before
                _assign(shading, LOOK)
            elif shading.type == "SOLID" and shading.color_type != "OBJECT":  # newer Bonsai resets it
                shading.color_type = "OBJECT"


def restore_shading() -> None:
    for screen in (screen for screen in bpy.data.screens if _BEFORE in screen):
        saved = screen.pop(_BEFORE)
        for place, shading in _shadings(screen):
            # A view that was split off meanwhile has our look, but no record of its own.
            before = saved.get(place) or next(iter(saved.values()))
            _assign(shading, {"type": "SOLID", "light": "STUDIO", "studio_light": before["studio"]})
            _assign(shading, {name: before[name] for name in (*LOOK, "type")})


def redraw() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type in ("VIEW_3D", "PROPERTIES"):
                area.tag_redraw()


def view_override(context: Context) -> dict[str, Any]:
    """Return the largest 3D View for operators that need one, or nothing if there is no window."""
    areas = [area for area in context.screen.areas if area.type == "VIEW_3D"] if context.screen else []
    if bpy.app.background or not areas:
        return {}
    area = context.area if context.area in areas else max(areas, key=lambda each: each.width * each.height)
    return {"area": area, "region": next(region for region in area.regions if region.type == "WINDOW")}


def frame_selection(context: Context) -> None:
    if override := view_override(context):
        with context.temp_override(**override):
            bpy.ops.view3d.view_selected()


def _shadings(screen: Screen) -> Iterator[tuple[str, View3DShading]]:
    spaces = (space for area in screen.areas for space in area.spaces if isinstance(space, bpy.types.SpaceView3D))
    return ((str(place), space.shading) for place, space in enumerate(spaces))


def _assign(shading: View3DShading, settings: dict[str, Any]) -> None:
    for name, value in settings.items():
        try:
            setattr(shading, name, value)
        except TypeError:  # a light that this Blender does not have
            continue
