"""Hooks our drawing into each 3D View, and the pointer into the keymaps. The drawing is loaded on first use."""

from importlib import import_module
from types import ModuleType
from typing import Any

import bpy

from .. import sync

_KEYS = (
    ("Window", "EMPTY", "service_life.point", {"type": "MOUSEMOVE", "value": "ANY", "any": True}),
    ("3D View", "VIEW_3D", "service_life.pick", {"type": "LEFTMOUSE", "value": "CLICK"}),
    ("3D View", "VIEW_3D", "service_life.pick", {"type": "LEFTMOUSE", "value": "CLICK", "shift": True}),
)
_handles: list[Any] = []
_keymap_items: list[Any] = []
_drawing: ModuleType | None = None  # while it holds anything


def _draw(name: str) -> None:
    global _drawing
    if sync.state.look:
        _drawing = _drawing or import_module(".drawing", __package__)
        getattr(_drawing, name)()
    else:
        _release()


def _release() -> None:
    global _drawing
    if _drawing:
        _drawing.release()
    _drawing = None


def register() -> None:
    for name, when in (("draw_view", "POST_VIEW"), ("draw_cards", "POST_PIXEL")):
        _handles.append(bpy.types.SpaceView3D.draw_handler_add(_draw, (name,), "WINDOW", when))
    keys: Any = bpy.context.window_manager.keyconfigs.addon
    for name, space, operator, event in _KEYS if keys else ():
        keymap = keys.keymaps.new(name=name, space_type=space)
        _keymap_items.append((keymap, keymap.keymap_items.new(operator, **event)))


def unregister() -> None:
    while _handles:
        bpy.types.SpaceView3D.draw_handler_remove(_handles.pop(), "WINDOW")
    while _keymap_items:
        keymap, item = _keymap_items.pop()
        keymap.keymap_items.remove(item)
    _release()
