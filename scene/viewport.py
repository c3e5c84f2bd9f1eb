"""The 3D Views: shading that shows object colours, and putting it back."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.types import Context, Screen, View3DShading

# On the screen, which like its shading is saved with the file but never undone.
_BEFORE, _BEFORE_VEIL = "service_life_shading", "service_life_veil"
# This light is white and even, so that a face keeps the colour of its band.
LOOK = {"color_type": "OBJECT", "light": "STUDIO", "studio_light": "paint.sl", "show_specular_highlight": False,
        "show_cavity": True, "cavity_type": "BOTH"}  # fmt: skip
_VEIL = {"show_xray": True, "xray_alpha": 0, "show_object_outline": False}


def show_object_colours() -> None:
    for screen, place, shading in _shadings():
        if _record(screen, place, _BEFORE, _has_our_light(shading)) is None:
            before: dict[str, Any] = {"type": shading.type}
            shading.type = "SOLID"  # first, since the other settings' choices depend on it
            before |= {name: getattr(shading, name) for name in LOOK}
            shading.light = "STUDIO"
            _keep(screen, place, _BEFORE, before | {"studio": shading.studio_light})
            _assign(shading, LOOK)
        elif shading.type == "SOLID" and shading.color_type != "OBJECT":  # newer Bonsai resets it
            shading.color_type = "OBJECT"


def set_veil(is_on: bool) -> None:
    """Make Blender's own drawing of the solids wholly transparent, or bring it back."""
    for screen, place, shading in _shadings():
        is_veiled = shading.show_xray and shading.xray_alpha == 0
        before = _record(screen, place, _BEFORE_VEIL, is_veiled)
        if is_on and before is None:
            _keep(screen, place, _BEFORE_VEIL, {name: getattr(shading, name) for name in _VEIL})
        if is_on and not is_veiled:
            _assign(shading, _VEIL)
        elif not is_on and before is not None:
            _assign(shading, before.to_dict())
    if not is_on:
        _drop(_BEFORE_VEIL)


def restore_shading() -> None:
    set_veil(False)
    for screen, place, shading in _shadings():
        if (before := _record(screen, place, _BEFORE, _has_our_light(shading))) is not None:
            _assign(shading, {"type": "SOLID", "light": "STUDIO", "studio_light": before["studio"]})
            _assign(shading, {name: before[name] for name in (*LOOK, "type")})
    _drop(_BEFORE)


def _has_our_light(shading: View3DShading) -> bool:
    return shading.color_type == "OBJECT" and shading.show_cavity and not shading.show_specular_highlight


def _record(screen: Screen, place: str, key: str, is_changed: bool) -> Any:
    """Return what a view was like. One that was split off or maximised has our settings, but no record of its own."""
    if (own := screen.get(key, {}).get(place)) is not None or not is_changed:
        return own
    parent = bpy.data.screens.get(screen.name.removesuffix("-nonnormal"), screen)
    return next((each for other in (parent, *bpy.data.screens) for each in other.get(key, {}).values()), None)


def _keep(screen: Screen, place: str, key: str, settings: dict[str, Any]) -> None:
    # A maximised view has a screen of its own, which Blender deletes afterwards.
    for each in {screen, bpy.data.screens.get(screen.name.removesuffix("-nonnormal"), screen)}:
        if key not in each:
            each[key] = {}
        each[key][place if each == screen else "maximised"] = settings


def _drop(key: str) -> None:
    for screen in bpy.data.screens:
        screen.pop(key, None)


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


def _shadings() -> Iterator[tuple[Screen, str, View3DShading]]:
    for screen in bpy.data.screens:
        spaces = (space for area in screen.areas for space in area.spaces if isinstance(space, bpy.types.SpaceView3D))
        yield from ((screen, str(place), space.shading) for place, space in enumerate(spaces))


def _assign(shading: View3DShading, settings: dict[str, Any]) -> None:
    for name, value in settings.items():
        try:
            setattr(shading, name, value)
        except TypeError:  # a light that this Blender does not have
            continue
