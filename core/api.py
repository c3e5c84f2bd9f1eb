"""The names of the Python API, which `core` hands out."""

# ruff: noqa: F401
# mypy: implicit-reexport
from .actions.carbon import fill_carbon, set_assumption
from .actions.criteria import Observation
from .actions.delivery import keep_groups
from .actions.describing import describe_building
from .actions.estimates import clear_estimates, write_estimates
from .actions.fill import assign_row, fill_gaps, give_product
from .actions.findings import accept_findings, reopen_findings
from .actions.inspections import clear_triggers, correct_inspection, delete_entry, record_inspection, set_triggers
from .actions.matches import change_match, confirm_match
from .actions.options import adopt_option, keep_option, list_options, remove_option
from .actions.pins import pin_job
from .actions.prices import fill_rates, preview_rates, set_prices
from .actions.rates import remove_rate, set_maintenance, set_rate
from .actions.readings import import_readings
from .actions.replacements import mark_replaced
from .actions.storage import adopt_values, convert_profile
from .actions.trials import try_change
from .actions.values import clear_value, copy_values, leave_out, set_value
from .actions.verdicts import parse_verdict
from .building.advice import Adviser
from .building.carry_over import carry_over
from .building.options import compare_options, suggest_swaps, swap_change
from .building.planning import as_one_building, plan_building
from .building.reading import locate_rooms, patch_inventory, read_inventory
from .building.weather_grades import choose_weather, clear_weather, grade_weather
from .building.weather_survey import survey_weather
from .display.explanation import explain
from .display.history import history_chart, history_entries
from .display.rates import comparison_rows, rate_rows
from .display.real_lives import real_lives
from .display.systems import system_rows
from .exchange.cobie.export import CobieExport, export_cobie
from .exchange.importing import Spreadsheet, preview_import, read_spreadsheet
from .exchange.price_sheet import export_prices, save_prices
from .exchange.schedule.export import export_schedule
from .exchange.schedule.meanings import column_meanings
from .exchange.schedule.outcome import ImportPreview
from .exchange.survey_sheet import export_survey
from .exchange.work_schedule import send_programme
from .geometry.takeoff import Takeoff
from .ifc.model_files import open_model, save_model
from .ifc.read.ports import read_flows
from .ifc.write.apply import apply_change
from .library.catalogue import load_library, search_rows, shipped_libraries
from .library.corrections import save_corrections
from .library.cost_schedules import cost_schedule_library
from .library.review import review_matches
from .method.findings.checks import find_findings
from .method.findings.grouping import group_findings, measure_findings
from .method.inputs.flow import find_downstream
from .method.inputs.inventory import Inventory
from .method.inputs.values import Change
from .method.lives.assessment import Assessment, assess
from .method.lives.outlook import chance_of_failure, residual_range
from .method.plan.carbon import carbon_account
from .method.plan.coverage import measure_covered
from .method.plan.forecasts import Plan, Study
from .method.plan.funding import level_budget, suggest_joins
from .method.plan.groups import group_gaps, group_plan
from .method.plan.parts import plan_parts
from .method.plan.planner import find_study
from .method.plan.prices import price_lines
from .method.plan.programme import Budget, make_programme
from .method.plan.ranges import sample_ranges
from .method.plan.what_if import what_if
from .products.files import read_products
from .products.ifc_types import save_product_type
from .report.content import Picture, TitleBlock, fill_title_block
from .report.page import write_report
from .support.messages import Refusal
