"""A plan as tables for a terminal."""

from collections.abc import Sequence
from typing import TextIO

from .. import core
from ..core.display.carbon import carbon_notes, module_rows, share_text
from ..core.display.jobs import level_notes, programme_notes, quantity_text, timing_text, where_text
from ..core.display.options import comparison_notes, option_rows
from ..core.display.parts import PartList, due_in, due_text, part_lists, size_text
from ..core.display.rates import figure_text, range_scope, range_text, study_text
from ..core.method.inputs.impacts import CARBON, COST, INDICATORS, Per
from ..core.method.plan.forecasts import Plan, PlanGroup
from ..core.method.plan.parts import PlannedPart
from ..core.method.plan.programme import Programme
from ..core.support.messages import Message
from ..core.support.wording import counted, years_text
from .output import print_line, print_table


def print_plan(
    plan: Plan,
    by: str,
    groups: list[PlanGroup],
    parts: Sequence[PlannedPart],
    programme: Programme | None,
    results: TextIO,
) -> None:
    print_line(f"Plan for {study_text(plan.study)}", results)
    if by != "part":
        print_line("", results)
    if by == "year":
        _print_years(plan, parts, results)
    elif programme:
        _print_jobs(plan, programme, results)
    elif by != "part":
        _print_groups(plan, by, groups, results)
    for listed in part_lists(parts, with_idle=by == "part"):
        print_line("", results)
        _print_parts(plan, listed, results)
    print_line("", results)
    _print_totals(plan, results)
    _print_carbon(plan, results)
    if comparison := core.compare_options(plan):
        print_line("", results)
        rows = [(each.label, *each.cells) for each in option_rows(comparison)]
        print_table(("Options", *(each.name for each in comparison.sides)), rows, 1, results)
        print_line(" ".join(comparison_notes(comparison)), results)


def _print_jobs(plan: Plan, programme: Programme, results: TextIO) -> None:
    rows = [
        (
            *(str(job.year or "Never"), job.name, where_text(plan, job), timing_text(job)),
            *(quantity_text(job.size, job.per), _sum_text(job.cost, not job.is_fully_priced), figure_text(job.carbon)),
        )
        for job in programme.jobs
    ]
    print_table(("Year", "Job", "Where", "Due", "Size", _heading(plan, COST), _heading(plan, CARBON)), rows, 4, results)
    level = core.level_budget(programme)
    for note in (*programme_notes(programme), *(level_notes(level) if level else ())):
        print_line(note, results)


def _print_carbon(plan: Plan, results: TextIO) -> None:
    account = core.carbon_account(plan)
    if rows := [(module, label, *map(figure_text, figures)) for module, label, *figures in module_rows(account)]:
        print_line("", results)
        per = f"Per m2 of {figure_text(account.floor_area)}" if account.floor_area else "Per m2"
        print_table(("Module", "Carbon", "kg CO2e", per, "Per m2 and year"), rows, 2, results)
        print_line(" ".join(carbon_notes(account)), results)


def _print_years(plan: Plan, parts: Sequence[PlannedPart], results: TextIO) -> None:
    """Years in which nothing is replaced or spent are left out."""
    summary = plan.summary
    shown = [name for name in (COST, CARBON) if name in summary.by_year]
    unpriced, rows = {name: plan.unpriced(name) for name in shown}, []
    for at, year in enumerate(plan.study.years):
        figures = [summary.replacements[at], *(summary.by_year[name][at] for name in shown)]
        if any(figures):
            first, *others = due_in(parts, at) or ["Maintenance"]
            sums = (_sum_text(summary.by_year[name][at], bool(unpriced[name][at])) for name in shown)
            rows.append((str(year), first + f" and {len(others)} more" * bool(others), figure_text(figures[0]), *sums))
    print_table(("Year", "Due", "Replacements", *(_heading(plan, name) for name in shown)), rows, 2, results)
    if any(each.endswith(" *") for row in rows for each in row[3:]):
        print_line(Message("plan-leaves-out"), results)


def _sum_text(figure: float | None, is_partial: bool) -> str:
    """Mark a sum that leaves something out. If that is all of it, the sum is unknown."""
    return figure_text(figure or None if is_partial else figure) + (" *" if is_partial and figure else "  ")


def _print_parts(plan: Plan, listed: PartList, results: TextIO) -> None:
    shown = [name for name in (COST, CARBON) if any(name in each.totals for each in listed.parts)]
    rows = [
        (
            *(part.label, part.kind, part.role.label, due_text(plan, part)),
            *(f"{len(part.members):,}", "" if part.per is Per.ITEM else size_text(part), years_text(part.life)),
            *(figure_text(part.totals.get(name, None if part.times.any() else 0)) for name in shown),
        )
        for part in listed.parts
    ]
    print_table(
        (listed.title, "Element", "Role", "Due", "Count", "Size", "Life", *(_heading(plan, name) for name in shown)),
        rows,
        4,
        results,
    )


def _heading(plan: Plan, indicator: str, label: str = "") -> str:
    """Return a column's heading in plain letters, for terminals that have no others."""
    unit = plan.study.unit(indicator).replace("³", "3")
    return f"{label or INDICATORS[indicator].label}{f' ({unit})' if unit else ''}"


def _print_groups(plan: Plan, by: str, groups: list[PlanGroup], results: TextIO) -> None:
    rows = [
        (
            label,
            f"{summary.element_count:,}",
            figure_text(summary.replacements.sum() if any(plan.forecasts[each].life for each in members) else None),
            _sum_text(summary.totals.get(COST), bool(summary.lacking[COST])),
            _sum_text(summary.present_cost, bool(summary.lacking[COST])),
            _sum_text(summary.totals.get(CARBON), bool(summary.lacking[CARBON])),
        )
        for label, members, summary in groups
    ]
    money = _heading(plan, COST), _heading(plan, COST, "Present cost")
    print_table((by.capitalize(), "Count", "Replacements", *money, _heading(plan, CARBON)), rows, 1, results)
    if any(each.endswith(" *") for row in rows for each in row[3:]):
        print_line(Message("plan-leaves-out"), results)


def _print_totals(plan: Plan, results: TextIO) -> None:
    summary, ranges, count = plan.summary, core.sample_ranges(plan), float(plan.summary.replacements.sum())
    rows = [("Replacements", figure_text(count), range_text(ranges.replacements, count), "", "", "")]
    for name in plan.indicators:
        total, covered = summary.totals.get(name), core.measure_covered(plan, name)
        lacking = counted(summary.lacking[name], "element") if summary.lacking[name] else ""
        share, first = share_text(covered.renewed) if total is not None else "", summary.first_construction.get(name)
        built = figure_text(first) + f" for {share_text(covered.built)}" * (first is not None and covered.built < 1)
        rows.append(
            (
                _heading(plan, name),
                figure_text(total),
                range_text(ranges.totals.get(name), total),
                share,
                built,
                lacking,
            )
        )
        if name == COST and summary.present_cost is not None:
            figures = figure_text(summary.present_cost), range_text(ranges.present_cost, summary.present_cost)
            rows.append((_heading(plan, COST, "Present cost"), *figures, share, "", lacking))
    for role, apart in plan.apart.items():
        rows.append((f"{role.label}, apart: replacements", figure_text(apart.replacements.sum()), "", "", "", ""))
        for name, total in apart.totals.items():
            lacking = counted(apart.lacking[name], "element") if apart.lacking[name] else ""
            rows.append((f"{role.label}, apart: {_heading(plan, name)}", figure_text(total), "", "", "", lacking))
    print_table(("Total", "In the period", "Range", "Covers", "First construction", "Left out"), rows, 1, results)
    if note := range_scope(ranges):
        print_line(note, results)
