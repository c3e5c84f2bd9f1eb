"""The plan: its totals, when they fall due, and on what."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from ..display.parts import backlog_note, part_lists, size_notes
from ..display.rates import horizon_note, range_note, range_text, study_text
from ..method.inputs.impacts import CARBON, COST, INDICATORS
from ..method.plan.forecasts import Member, PlanGroup, Range, Summary
from ..support.wording import counted
from .charts import year_chart
from .content import Building
from .figures import NOTHING, PARTIAL, amount_cell, count_cell, some_of, sum_cell, unit_of, unknown, years_span
from .markup import Content, Section, note, tag
from .parts import apart_table, parts_table
from .tables import Cell, HtmlColumn, HtmlRow, table

_SINGLE_YEARS, _NAMES_SHOWN = 10, 3
_PRESENT = "Present cost"


def plan_section(building: Building) -> Section:
    plan = building.plan
    if not building.known_count:
        return Section("plan", "Replacement plan", tag("p", "There is no plan, because no element has a life."))
    undated = plan.summary.undated_count
    content: list[Content] = [
        tag(
            "p",
            f"What is replaced and maintained from {study_text(plan.study)}. Whatever is due before then"
            " falls in the first year. First construction stands beside the totals and is not in them.",
            f" {counted(undated, 'element has', 'elements have')} no date, and"
            f" {'is' if undated == 1 else 'are'} taken as new in {plan.study.start}." * bool(undated),
            f" {horizon_note(plan)}".rstrip(),
            f" {backlog_note(plan)}".rstrip(),
        ),
        _totals(building),
        apart_table(building),
        plan_charts(building),
    ]
    content += (parts_table(building, each) for each in part_lists(building.parts))
    content += map(note, size_notes(plan))
    if plan.summary.replacements.any() or any(plan.summary.totals.values()):
        content += [tag("h3", "When it falls due"), _periods(building), tag("h3", "By type"), _types(building)]
    return Section("plan", "Replacement plan", content)


def plan_charts(building: Building, height: int = 150) -> list[Element]:
    """Chart cost and carbon where they are known, and else the number of replacements."""
    study, summary, charts = building.plan.study, building.plan.summary, []
    if not summary.totals.get(COST) and summary.replacements.any():
        series = [("Replacements", summary.replacements)]
        charts.append(year_chart("Replacements by year", "elements", study.years, series, height=height))
    for name in (name for name in (COST, CARBON) if summary.totals.get(name)):
        series = [("Replacement", summary.of_replacements[name]), ("Upkeep and use", summary.in_use[name])]
        lacking = summary.lacking[name]
        remark = f"Leaves out all or part of {counted(lacking, 'element')}." if lacking else ""
        title = f"{INDICATORS[name].label} by year"
        shown = series if summary.in_use[name].any() else series[:1]
        charts.append(year_chart(title, unit_of(study, name), study.years, shown, remark, height))
    return charts


def _totals(building: Building) -> Content:
    plan, summary, ranges = building.plan, building.plan.summary, building.ranges

    def row(label: str, name: str, figure: float | None, spread: Range | None, first: Cell | str) -> HtmlRow:
        lacking = summary.lacking[name]
        heading = Cell((label, " ", tag("span.unit", unit_of(plan.study, name))))
        return (
            heading,
            sum_cell(figure, bool(lacking)),
            _range(spread),
            first,
            count_cell(lacking) if lacking else NOTHING,
        )

    lifeless = _lifeless(building, plan.members())
    count = amount_cell(summary.replacements.sum(), bool(lifeless))
    left_out = count_cell(lifeless) if lifeless else NOTHING
    rows: list[HtmlRow] = [("Replacements", count, _range(ranges.replacements), "", left_out)]
    gaps = {gap.indicator for member in plan.members() for gap in plan.forecasts[member].gaps}
    for name in plan.indicators:
        first = sum_cell(summary.first_construction.get(name), name in gaps)
        rows.append(row(INDICATORS[name].label, name, summary.totals.get(name), ranges.totals.get(name), first))
        if name == COST and _PRESENT in _measures(building):
            rows.append(row(_PRESENT, COST, summary.present_cost, ranges.present_cost, ""))
    columns = (
        HtmlColumn("Total", 28),
        HtmlColumn("In the period", 16, is_number=True),
        HtmlColumn("Range, P10 to P90", 24, is_number=True),
        HtmlColumn("First construction", 16, is_number=True),
        HtmlColumn("Elements left out", 16, is_number=True),
    )
    remarks = [PARTIAL] if gaps else []
    if ranges.totals or ranges.replacements:
        remarks += ["Eight in ten sampled outcomes lie within the range.", range_note(summary, ranges)]
    return table("Totals", columns, rows), note(" ".join(remarks)) if remarks else None


def _lifeless(building: Building, members: Iterable[Member]) -> int:
    """Count the elements that a count of replacements leaves out."""
    forecasts = (building.plan.forecasts[each] for each in members)
    return sum(each.life is None and not each.is_counted_in_pieces for each in forecasts)


def _range(spread: Range | None) -> Cell:
    return Cell(range_text(spread), spread.p50) if spread and range_text(spread) else Cell(NOTHING)


def _measures(building: Building) -> list[str]:
    """List the measures that get a column. One that would be unknown throughout is left out."""
    totals, is_discounted = building.plan.summary.totals, bool(building.plan.study.discount_rate)
    money = [COST, _PRESENT][: 1 + is_discounted] if totals.get(COST) else []
    return money + [CARBON] * bool(totals.get(CARBON))


def _figure_columns(building: Building) -> list[HtmlColumn]:
    columns = [HtmlColumn("Replacements", 12, is_number=True)]
    for name in _measures(building):
        label = INDICATORS[name].label if name in INDICATORS else name
        columns.append(HtmlColumn(label, 12, True, unit_of(building.plan.study, _indicator_of(name))))
    return columns


def _indicator_of(measure: str) -> str:
    return COST if measure == _PRESENT else measure


def _amounts(building: Building, summary: Summary, years: slice, partial: Sequence[str]) -> Iterator[Cell]:
    for measure in _measures(building):
        figures = summary.by_year.get(_indicator_of(measure))
        if figures is not None and measure == _PRESENT:
            figures = figures * building.plan.study.discount_factors
        yield amount_cell(None if figures is None else figures[years].sum(), _indicator_of(measure) in partial)


def _lacking(summary: Summary) -> list[str]:
    return [name for name, count in summary.lacking.items() if count]


def _total_cells(building: Building) -> list[Cell]:
    summary = building.plan.summary
    count = amount_cell(summary.replacements.sum(), bool(_lifeless(building, building.plan.members())))
    return [count, *_amounts(building, summary, slice(None), _lacking(summary))]


def _periods(building: Building) -> Content:
    """Tabulate the plan year by year at first, when budgets are set, and then in longer steps."""
    plan, study, summary = building.plan, building.plan.study, building.plan.summary
    step = 5 if study.period <= 60 else 10 if study.period <= 150 else 50
    edges = [*range(min(_SINGLE_YEARS, study.period)), *range(_SINGLE_YEARS, study.period, step), study.period]
    unpriced = {name: plan.unpriced(name) for name in (COST, CARBON)}
    rows: list[HtmlRow] = []
    for first, end in pairwise(edges):
        years = slice(first, end)
        weights = [(_weight(group.summary, years), group.label) for group in building.types]
        ranked = [pair for pair in sorted(weights, key=lambda pair: pair[0], reverse=True) if any(pair[0])]
        due = [label for (_, count, _), label in ranked if count]
        if maintained := [label for (_, count, _), label in ranked if not count]:
            upkeep = maintained[0] if len(maintained) == 1 else f"{len(maintained)} types"
            due.insert(min(len(due), _NAMES_SHOWN - 1), f"Upkeep of {upkeep}")
        if due:
            when = Cell(years_span(study.start + first, study.start + end - 1), study.start + first)
            amounts = _amounts(building, summary, years, [name for name in unpriced if unpriced[name][years].any()])
            rows.append((when, some_of(due, _NAMES_SHOWN), amount_cell(summary.replacements[years].sum()), *amounts))
    figures = _figure_columns(building)
    columns = (HtmlColumn("Years", 11), HtmlColumn("Mainly", 89 - 12 * len(figures)), *figures)
    return table("The plan by year", columns, rows, ("Total", "", *_total_cells(building)))


def _weight(summary: Summary, years: slice) -> tuple[float, ...]:
    by_year = summary.by_year
    cost, carbon = (float(by_year[name][years].sum()) if name in by_year else 0 for name in (COST, CARBON))
    return cost, float(summary.replacements[years].sum()), carbon


def _types(building: Building) -> Content:
    def row(group: PlanGroup) -> HtmlRow:
        label, members, summary = group
        due = np.flatnonzero(summary.replacements) + building.plan.study.start
        is_lifeless = bool(_lifeless(building, members))
        return (
            label,
            count_cell(len(members)),
            Cell(str(due[0]), int(due[0])) if len(due) else unknown() if is_lifeless else NOTHING,
            amount_cell(summary.replacements.sum(), is_lifeless),
            *_amounts(building, summary, slice(None), _lacking(summary)),
        )

    active = [each for each in building.types if any(_weight(each.summary, slice(None)))]
    figures = [HtmlColumn("No.", 7, True), HtmlColumn("First due", 10, True), *_figure_columns(building)]
    columns = (HtmlColumn("Type", 100 - sum(column.width for column in figures)), *figures)
    rest = len(building.types) - len(active)
    is_partial = any(_indicator_of(each) in _lacking(building.plan.summary) for each in _measures(building))
    remarks = [PARTIAL] if is_partial or _lifeless(building, building.plan.members()) else []
    remarks += [f"Not listed: {counted(rest, 'type')} with nothing due in the period, or with no life."] * bool(rest)
    return (
        table("The plan by type", columns, map(row, active), ("Total", "", "", *_total_cells(building))),
        note(" ".join(remarks)) if remarks else None,
    )
