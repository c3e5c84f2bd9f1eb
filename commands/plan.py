"""print replacements, maintenance, cost and impacts by year"""

from argparse import ArgumentParser, Namespace
from collections import Counter
from typing import TextIO

from .. import core
from ..core.display.rates import figure_text, horizon_note, range_note, range_text, study_text
from ..core.exchange.json_plan import group_records, plan_record, year_records
from ..core.method.inputs.impacts import CARBON, COST, INDICATORS
from ..core.method.plan.forecasts import Plan, PlanGroup
from ..core.method.plan.groups import GROUPINGS
from ..core.support.messages import Message
from ..core.support.wording import counted
from . import options
from .loading import assess_together, distinct_paths, load, report_doubts
from .output import print_csv, print_json, print_line, print_table, progress, say

_NAMES_SHOWN, _GAPS_SHOWN = 3, 12


def add_arguments(parser: ArgumentParser) -> None:
    options.add_models(parser)
    options.add_study(parser)
    parser.add_argument("--by", choices=("year", *GROUPINGS), default="year", help="what a row of the table is")
    options.add_assessing(parser)
    options.add_format(parser)


def run(arguments: Namespace, results: TextIO) -> int:
    paths = distinct_paths(arguments.models)
    loaded = [load(path, arguments) for path in paths]
    assessments = assess_together(loaded, None, arguments.as_of)
    with progress():
        parts = [(each.model, assessment) for each, assessment in zip(loaded, assessments, strict=True)]
        plan = core.plan_building(parts, options.study(arguments, assessments))
    for each in loaded:
        report_doubts(each.inventory)
    groups = core.group_plan(plan, "type" if arguments.by == "year" else arguments.by)
    if arguments.format == "json":
        print_json(plan_record(plan, core.sample_ranges(plan), groups, paths), results)
    elif arguments.format == "csv":
        records = year_records(plan) if arguments.by == "year" else group_records(plan, groups)
        print_csv(list(records[0]) if records else ["group"], records, results)
    else:
        print_line(f"Plan for {study_text(plan.study)}", results)
        print_line("", results)
        if arguments.by == "year":
            _print_years(plan, results)
        else:
            _print_groups(plan, arguments.by, groups, results)
        print_line("", results)
        _print_totals(plan, results)
    _report_gaps(plan)
    return 0


def _heading(plan: Plan, indicator: str, label: str = "") -> str:
    """Return a column's heading in plain letters, for terminals that have no others."""
    unit = plan.study.unit(indicator).replace("³", "3")
    return f"{label or INDICATORS[indicator].label}{f' ({unit})' if unit else ''}"


def _print_years(plan: Plan, results: TextIO) -> None:
    """Years in which nothing happens are left out."""
    summary, types = plan.summary, core.group_plan(plan)
    shown = [name for name in (COST, CARBON) if name in summary.by_year]
    rows = []
    for at, year in enumerate(plan.study.years):
        figures = [summary.replacements[at], *(summary.by_year[name][at] for name in shown)]
        due = [each for each in types if each.summary.replacements[at] or _cost_in(each, at)]
        due.sort(key=lambda each: (-_cost_in(each, at), -each.summary.replacements[at]))
        what = due[0].label[:36] + (f" and {len(due) - 1} more" if len(due) > 1 else "") if due else ""
        if any(figures):
            rows.append((str(year), what, *map(figure_text, figures)))
    print_table(("Year", "Due", "Replacements", *(_heading(plan, name) for name in shown)), rows, 2, results)


def _cost_in(group: PlanGroup, at: int) -> float:
    return float(group.summary.by_year[COST][at]) if COST in group.summary.by_year else 0.0


def _print_groups(plan: Plan, by: str, groups: list[PlanGroup], results: TextIO) -> None:
    def cell(figure: float | None, lacking: int) -> str:
        return figure_text(figure) + (" *" if lacking and figure is not None else "  ")

    rows = [
        (
            label,
            f"{summary.element_count:,}",
            figure_text(summary.replacements.sum() if any(plan.forecasts[each].life for each in members) else None),
            cell(summary.totals.get(COST), summary.lacking[COST]),
            cell(summary.present_cost, summary.lacking[COST]),
            cell(summary.totals.get(CARBON), summary.lacking[CARBON]),
        )
        for label, members, summary in groups
    ]
    money = _heading(plan, COST), _heading(plan, COST, "Present cost")
    print_table((by.capitalize(), "Count", "Replacements", *money, _heading(plan, CARBON)), rows, 1, results)
    if any(each.endswith(" *") for row in rows for each in row[3:]):
        print_line(Message("plan-leaves-out"), results)


def _print_totals(plan: Plan, results: TextIO) -> None:
    summary, ranges = plan.summary, core.sample_ranges(plan)
    rows = [("Replacements", figure_text(summary.replacements.sum()), range_text(ranges.replacements), "", "")]
    for name in plan.indicators:
        figures = figure_text(summary.totals.get(name)), range_text(ranges.totals.get(name))
        lacking = counted(summary.lacking[name], "element") if summary.lacking[name] else ""
        rows.append((_heading(plan, name), *figures, figure_text(summary.first_construction.get(name)), lacking))
        if name == COST and summary.present_cost is not None:
            figures = figure_text(summary.present_cost), range_text(ranges.present_cost)
            rows.append((_heading(plan, COST, "Present cost"), *figures, "", lacking))
    print_table(("Total", "In the period", "P10 to P90", "First construction", "Left out"), rows, 1, results)
    if note := range_note(summary, ranges):
        print_line(note, results)


def _report_gaps(plan: Plan) -> None:
    labels: dict[str, Counter[str]] = {}
    for label, gap, members in core.group_gaps(plan):
        labels.setdefault(gap.message, Counter())[label] += len(members)
    for message, counts in list(labels.items())[:_GAPS_SHOWN]:
        names = "; ".join(label for label, _ in counts.most_common(_NAMES_SHOWN))
        more = Message("and-more", count=len(counts) - _NAMES_SHOWN) if len(counts) > _NAMES_SHOWN else ""
        say(Message("gap-counted", gap=message, count=counts.total(), names=names, more=more))
    if len(labels) > _GAPS_SHOWN:
        say(Message("more-gaps", count=len(labels) - _GAPS_SHOWN))
    if note := horizon_note(plan):
        say(note)
    undated = plan.summary.undated_count
    new = Message("undated-counted", undated=undated, start=plan.study.start) if undated else ""
    say(Message("plan-counted", count=plan.summary.element_count, new=new))
