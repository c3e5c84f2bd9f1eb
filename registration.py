"""Everything that is registered with Blender, and its undoing in reverse."""

from importlib import import_module
from pkgutil import iter_modules

import bpy

from . import operators
from .panels import browsing, lists, placement
from .scene import plan_view, preferences, properties, sync, title_block, weather_preview
from .scene.overlay import handlers

_OPERATORS = [import_module(f".{module.name}", operators.__name__) for module in iter_modules(operators.__path__)]
_MODULES = (*_OPERATORS, plan_view, weather_preview, browsing, lists)
# In the order of their files, so a property group must stand above the class that points to it.
CLASSES = [
    cls
    for module in _MODULES
    for name, cls in vars(module).items()
    if name.startswith(("SERVICE_LIFE_", "ServiceLife")) and cls.__module__ == module.__name__
]
_WINDOW_STATE = {name: group for module in _MODULES for name, group in getattr(module, "window_state", {}).items()}
_SELF_REGISTERING = (preferences, properties, title_block, sync, handlers, placement)


def register() -> None:
    for cls in CLASSES:
        bpy.utils.register_class(cls)
    for name, group in _WINDOW_STATE.items():
        setattr(bpy.types.WindowManager, name, bpy.props.PointerProperty(type=group))
    for module in _SELF_REGISTERING:
        module.register()


def unregister() -> None:
    for module in reversed(_SELF_REGISTERING):
        module.unregister()
    for name in _WINDOW_STATE:
        delattr(bpy.types.WindowManager, name)
    for cls in reversed(CLASSES):
        bpy.utils.unregister_class(cls)
