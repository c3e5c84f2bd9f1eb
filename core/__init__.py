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

from importlib import import_module
from typing import TYPE_CHECKING

from .actions.carry_over import carry_over
from .actions.criteria import Observation
from .actions.estimates import clear_estimates, write_estimates
from .actions.fill import assign_row, fill_rates
from .actions.findings import accept_findings, reopen_findings
from .actions.inspections import clear_triggers, correct_inspection, delete_entry, record_inspection, set_triggers
from .actions.rates import remove_rate, set_maintenance, set_rate
from .actions.replacements import mark_replaced
from .actions.storage import adopt_values, convert_profile, keep_groups
from .actions.values import clear_value, copy_values, set_value
from .display.explanation import explain
from .display.history import history_chart, history_entries
from .display.rates import comparison_rows, rate_rows
from .display.real_lives import real_lives
from .display.systems import system_rows
from .filling import fill_gaps
from .ifc.model_files import open_model, save_model
from .ifc.ports import read_flows
from .ifc.write import apply_change
from .inventories import locate_rooms, patch_inventory, read_inventory
from .library.catalogue import load_library
from .method.assessment import Assessment, assess
from .method.errors import Refusal
from .method.findings import find_findings
from .method.flow import find_downstream
from .method.inventory import Inventory
from .method.outlook import chance_of_failure, residual_range
from .method.plan import Plan, Study
from .method.plan_groups import group_gaps, group_plan
from .method.plan_ranges import sample_ranges
from .method.planner import find_study
from .method.values import Change
from .method.what_if import what_if
from .planning import as_one_building, plan_building
from .takeoff import Takeoff

if TYPE_CHECKING:
    from .actions.readings import import_readings
    from .cobie.export import CobieExport, export_cobie
    from .importing import Spreadsheet, preview_import, read_spreadsheet
    from .report.content import Picture, TitleBlock, fill_title_block
    from .report.page import write_report
    from .sheets.meanings import column_meanings
    from .sheets.outcome import ImportPreview
    from .sheets.schedule import export_schedule
else:
    # Imported on first use, so that enabling the add-on stays quick.
    _LATER = {
        "actions.readings": ("import_readings",),
        "cobie.export": ("CobieExport", "export_cobie"),
        "importing": ("Spreadsheet", "preview_import", "read_spreadsheet"),
        "report.content": ("Picture", "TitleBlock", "fill_title_block"),
        "report.page": ("write_report",),
        "sheets.meanings": ("column_meanings",),
        "sheets.outcome": ("ImportPreview",),
        "sheets.schedule": ("export_schedule",),
    }

    def __getattr__(name: str) -> object:
        for module, names in _LATER.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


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
