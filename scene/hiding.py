"""Hides objects as the H key does, and shows them again.

Never with `hide_viewport`: Blender does not evaluate such an object, and Bonsai would save it at the origin.
"""

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.types import Object, ViewLayer

# On the objects that we hid, and on the view layers that we hid them in. What the user hid has no mark.
_MARK = "service_life_hid"
_FEW = 200  # each `hide_set` makes Blender go through the whole scene, where an operator does so once


def hide_only(objects: Sequence[Object]) -> None:
    """Hide these objects in the current view layer, and show the others that we had hidden."""
    layer, wanted = bpy.context.view_layer, set(objects)
    present = layer.objects[:]
    to_show = [obj for obj in present if _MARK in obj and obj not in wanted and not obj.library]
    to_hide = [obj for obj in present if obj in wanted and not obj.hide_get()]
    _show(layer, to_show)
    _hide(layer, to_hide)
    for obj in to_show:
        _unmark(obj)
    for obj in to_hide:
        obj[_MARK] = layer[_MARK] = True
        obj.update_tag(refresh={"OBJECT"})


def show_all() -> None:
    """Show all that we hid, in every view layer."""
    for layer in (each for scene in bpy.data.scenes if not scene.library for each in scene.view_layers):
        if layer.pop(_MARK, False):
            _show(layer, [obj for obj in layer.objects if _MARK in obj and not obj.library])
    for obj in [each for each in bpy.data.objects if _MARK in each and not each.library]:
        _unmark(obj)


def _unmark(obj: Object) -> None:
    del obj[_MARK]
    obj.update_tag(refresh={"OBJECT"})  # or undo may take the object for unchanged


def _hide(layer: ViewLayer, objects: list[Object]) -> None:
    if view := _view_for_many(layer, objects):
        selected = layer.objects.selected[:]
        _select(selected, False)
        _select(objects, True)
        with bpy.context.temp_override(**view):
            bpy.ops.object.hide_view_set(unselected=False)
        _select([obj for obj in selected if not obj.hide_get()], True)
    # The operator passes over what cannot be selected.
    for obj in [each for each in objects if not each.hide_get(view_layer=layer)]:
        obj.hide_set(True, view_layer=layer)


def _show(layer: ViewLayer, objects: list[Object]) -> None:
    if view := _view_for_many(layer, objects):
        shown = set(objects)
        staying = [obj for obj in layer.objects if obj.hide_get() and obj not in shown]
        with bpy.context.temp_override(**view):
            bpy.ops.object.hide_view_clear(select=False)
        _hide(layer, staying)
    else:
        for obj in objects:
            obj.hide_set(False, view_layer=layer)


def _select(objects: list[Object], is_selected: bool) -> None:
    for obj in objects:
        obj.select_set(is_selected)


def _view_for_many(layer: ViewLayer, objects: list[Object]) -> dict[str, Any]:
    """Return a 3D View for Blender's operators, if they are worth calling. In local view they pass over objects."""
    if len(objects) <= _FEW or layer != bpy.context.view_layer or bpy.context.mode != "OBJECT":
        return {}
    views = (
        {"window": window, "area": area}
        for window in bpy.context.window_manager.windows
        for area in window.screen.areas
        if window.view_layer == layer and area.type == "VIEW_3D" and not area.spaces.active.local_view  # type: ignore[attr-defined]
    )
    return next(views, {})
