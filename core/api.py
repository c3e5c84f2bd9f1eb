"""Where the names of the Python API come from. `core` lists and hands them out."""

# ruff: noqa: F401
# mypy: implicit-reexport
from .actions.carry_over import carry_over
from .actions.criteria import Observation
from .actions.delivery import keep_groups
from .actions.estimates import clear_estimates, write_estimates
from .actions.fill import assign_row, fill_rates
from .actions.findings import accept_findings, reopen_findings
from .actions.inspections import clear_triggers, correct_inspection, delete_entry, record_inspection, set_triggers
from .actions.rates import remove_rate, set_maintenance, set_rate
from .actions.readings import import_readings
from .actions.replacements import mark_replaced
from .actions.storage import adopt_values, convert_profile
from .actions.values import clear_value, copy_values, set_value
from .cobie.export import CobieExport, export_cobie
from .display.explanation import explain
from .display.history import history_chart, history_entries
from .display.rates import comparison_rows, rate_rows
from .display.real_lives import real_lives
from .display.systems import system_rows
from .filling import fill_gaps
from .ifc.model_files import open_model, save_model
from .ifc.ports import read_flows
from .ifc.write import apply_change
from .importing import Spreadsheet, preview_import, read_spreadsheet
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
from .report.content import Picture, TitleBlock, fill_title_block
from .report.page import write_report
from .sheets.meanings import column_meanings
from .sheets.outcome import ImportPreview
from .sheets.schedule import export_schedule
from .takeoff import Takeoff
