"""Everything that is registered with Blender, and its undoing in reverse."""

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

# Each has `classes`, and may name property groups for the window manager in `window_state`.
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
    plan_view,
    browsing,
)
_SELF_REGISTERING = (preferences, properties, title_block, sync, legend, placement)


def register() -> None:
    for module in _WITH_CLASSES:
        for cls in module.classes:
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
        for cls in reversed(module.classes):
            bpy.utils.unregister_class(cls)
