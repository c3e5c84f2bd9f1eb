"""Everything that is registered with Blender, and its undoing in reverse."""

from types import ModuleType

import bpy

from .operators import (
    carry_over,
    estimates,
    exports,
    fill_review,
    findings,
    grades,
    import_table,
    inspections,
    jobs,
    library,
    operation,
    plan,
    previews,
    rates,
    report,
    standalone,
    values,
    viewing,
    what_if,
    workbooks,
)
from .panels import browsing, placement
from .scene import legend, plan_view, preferences, properties, sync, title_block

# The classes of each are registered as they stand in its file. `window_state` names groups for the window manager.
_WITH_CLASSES = (
    values,
    estimates,
    fill_review,
    library,
    grades,
    previews,
    carry_over,
    import_table,
    workbooks,
    report,
    exports,
    viewing,
    findings,
    inspections,
    operation,
    rates,
    plan,
    what_if,
    standalone,
    jobs,
    plan_view,
    browsing,
)
_SELF_REGISTERING = (preferences, properties, title_block, sync, legend, placement)


def _classes(module: ModuleType) -> list[type]:
    names = ("SERVICE_LIFE_", "ServiceLife")
    return [
        each for name, each in vars(module).items() if name.startswith(names) and each.__module__ == module.__name__
    ]


def register() -> None:
    for module in _WITH_CLASSES:
        for cls in _classes(module):
            bpy.utils.register_class(cls)
        for name, group in getattr(module, "window_state", {}).items():
            setattr(bpy.types.WindowManager, name, bpy.props.PointerProperty(type=group))
    for module in _SELF_REGISTERING:
        module.register()


def unregister() -> None:
    for module in reversed(_SELF_REGISTERING):
        module.unregister()
    for module in reversed(_WITH_CLASSES):
        for name in getattr(module, "window_state", {}):
            delattr(bpy.types.WindowManager, name)
        for cls in reversed(_classes(module)):
            bpy.utils.unregister_class(cls)
