"""The Python API. It needs ifcopenshell and numpy, and never Blender.

>>> from service_life import core
>>> model = core.open_model("house.ifc")
>>> inventory = core.read_inventory(model)
>>> windows = [window_type.id() for window_type in model.by_type("IfcWindowType")]
>>> touched = core.apply_change(model, core.set_value(inventory, windows, "reference_life", 30))
>>> assessment = core.assess(core.patch_inventory(model, inventory, touched))
>>> assessment.results[model.by_type("IfcWindow")[0].id()].reference_life
30.0
"""

# ruff: noqa: F403, F405
from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Assessment",
    "Change",
    "CobieExport",
    "ImportPreview",
    "Inventory",
    "Observation",
    "Picture",
    "Plan",
    "Refusal",
    "Spreadsheet",
    "Study",
    "Takeoff",
    "TitleBlock",
    "accept_findings",
    "adopt_values",
    "apply_change",
    "as_one_building",
    "assess",
    "assign_row",
    "carry_over",
    "chance_of_failure",
    "clear_estimates",
    "clear_triggers",
    "clear_value",
    "column_meanings",
    "comparison_rows",
    "convert_profile",
    "copy_values",
    "correct_inspection",
    "delete_entry",
    "explain",
    "export_cobie",
    "export_schedule",
    "fill_gaps",
    "fill_rates",
    "fill_title_block",
    "find_downstream",
    "find_findings",
    "find_study",
    "group_gaps",
    "group_plan",
    "history_chart",
    "history_entries",
    "import_readings",
    "keep_groups",
    "load_library",
    "locate_rooms",
    "mark_replaced",
    "open_model",
    "patch_inventory",
    "plan_building",
    "preview_import",
    "rate_rows",
    "read_flows",
    "read_inventory",
    "read_spreadsheet",
    "real_lives",
    "record_inspection",
    "remove_rate",
    "reopen_findings",
    "residual_range",
    "sample_ranges",
    "save_model",
    "set_maintenance",
    "set_rate",
    "set_triggers",
    "set_value",
    "system_rows",
    "what_if",
    "write_estimates",
    "write_report",
]

if TYPE_CHECKING:
    from .api import *
else:

    def __getattr__(name: str) -> object:
        """Imported on first use, so that enabling the add-on loads only what its menus need."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(".api", __name__), name)

    def __dir__() -> list[str]:
        return __all__
