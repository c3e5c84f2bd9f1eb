"""The plan: its totals, when they fall due, and on what."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from ..display.carbon import share_text
from ..display.parts import backlog_note, part_lists, size_notes
from ..display.rates import horizon_note, range_scope, range_text, study_text
from ..method.inputs.impacts import CARBON, COST, INDICATORS
from ..method.plan.forecasts import Member, PlanGroup, Range, Summary
from ..support.wording import counted
from .charts import year_chart
from .content import Building
from .figures import (
    NOTHING,
    PARTIAL,
    amount_cell,
    amount_text,
    amount_unit,
    count_cell,
    name_cell,
    sum_cell,
    unit_of,
    unknown,
    years_span,
)
from .markup import Content, Section, note, small, tag
from .parts import apart_table, parts_table
from .tables import Cell, HtmlColumn, HtmlRow, table

_SINGLE_YEARS = 10
_PRESENT = "Discounted cost"


def plan_section(building: Building) -> Section:
    plan = building.plan
    if not building.known_count:
        return Section("plan", "The plan in detail", tag("p", "There is no plan, because no element has a life."))
    undated = plan.summary.undated_count
    content: list[Content] = [
        tag(
            "p",
            f"What falls due from {study_text(plan.study)}, whatever the budget. First construction stands beside the"
            " totals and is not in them.",
            " Discounted cost is the sum that, put aside today at that rate, would pay for the work. No other figure is"
            " discounted." * bool(plan.study.discount_rate),
            f" {counted(undated, 'element has', 'elements have')} no date, and"
            f" {'is' if undated == 1 else 'are'} taken as new in {plan.study.start}." * bool(undated),
            f" {horizon_note(plan)}".rstrip(),
            f" {backlog_note(plan)}".rstrip(),
        ),
        _totals(building),
        apart_table(building),
        _carbon_chart(building),
    ]
    content += (parts_table(building, each) for each in part_lists(building.parts))
    content += map(note, size_notes(plan))
    if plan.summary.replacements.any() or any(plan.summary.totals.values()):
        content += [tag("h3", "Sums by year"), _periods(building), tag("h3", "Sums by type"), _types(building)]
    return Section("plan", "The plan in detail", content)


def _carbon_chart(building: Building) -> Element | None:
    study, summary = building.plan.study, building.plan.summary
    if not summary.totals.get(CARBON):
        return None
    backlog = summary.backlog.totals.get(CARBON, 0)
    series = [("Replacement and upkeep", summary.by_year[CARBON] - backlog * np.eye(1, study.period)[0])]
    return year_chart("Carbon by year", unit_of(study, CARBON), study.years, series, backlog=backlog)


def _totals(building: Building) -> Content:
    plan, summary, ranges = building.plan, building.plan.summary, building.ranges

    def row(label: str, name: str, figure: float | None, spread: Range | None, first: Cell | str) -> HtmlRow:
        heading = Cell((label, " ", tag("span.unit", unit_of(plan.study, name))))
        share = building.covered[name].renewed
        covers = NOTHING if figure is None else Cell(share_text(share), share)
        return heading, sum_cell(figure, bool(summary.lacking[name])), _range(spread, figure), covers, first

    rows: list[HtmlRow] = []
    for name in plan.indicators:
        built, first = building.covered[name].built, summary.first_construction.get(name)
        cell = (
            Cell((amount_text(first), small(f"for {share_text(built)} of the building" * (built < 1))), first)
            if first
            else unknown()
        )
        label = "Cost, not discounted" if name == COST else INDICATORS[name].label
        rows.append(row(label, name, summary.totals.get(name), ranges.totals.get(name), cell))
        if name == COST and _PRESENT in _measures(building):
            rows.append(row(_PRESENT, COST, summary.present_cost, ranges.present_cost, ""))
    columns = (
        HtmlColumn("Total", 28),
        HtmlColumn("In the period", 14, is_number=True),
        HtmlColumn("Range", 22, is_number=True),
        HtmlColumn("Share of the work covered", 16, is_number=True),
        HtmlColumn("First construction", 20, is_number=True),
    )
    remarks = [PARTIAL] * any(summary.lacking[name] for name in summary.totals) + [range_scope(ranges)] * bool(
        ranges.totals
    )
    return table("Totals", columns, rows), note(" ".join(remarks)) if remarks else None


def _lifeless(building: Building, members: Iterable[Member]) -> int:
    """Count the elements that a count of replacements leaves out."""
    forecasts = (building.plan.forecasts[each] for each in members)
    return sum(each.life is None and not each.is_counted_in_pieces for each in forecasts)


def _range(spread: Range | None, total: float | None) -> Cell:
    return Cell(range_text(spread, total), spread.p50) if spread and range_text(spread, total) else Cell(NOTHING)


def _measures(building: Building) -> list[str]:
    """List the measures that get a column. One that would be unknown throughout is left out."""
    totals, is_discounted = building.plan.summary.totals, bool(building.plan.study.discount_rate)
    money = [COST, _PRESENT][: 1 + is_discounted] if totals.get(COST) else []
    return money + [CARBON] * bool(totals.get(CARBON))


def _figure_columns(building: Building) -> list[HtmlColumn]:
    columns = [HtmlColumn("Elements replaced", 11, is_number=True)]
    for name in _measures(building):
        label = INDICATORS[name].label if name in INDICATORS else name
        unit = building.plan.study.currency if name == _PRESENT else amount_unit(building.plan.study, name)
        columns.append(HtmlColumn(label, 13, True, unit, is_summed=True))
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
        if any(_weight(summary, years)):
            when = Cell(years_span(study.start + first, study.start + end - 1), study.start + first)
            when = when._replace(
                content=(when.content, small("With the backlog" * (not first and bool(summary.backlog.element_count))))
            )
            amounts = _amounts(building, summary, years, [name for name in unpriced if unpriced[name][years].any()])
            rows.append((when, amount_cell(summary.replacements[years].sum()), *amounts))
    figures = [each._replace(width=20) for each in _figure_columns(building)]
    columns = (HtmlColumn("Years", 100 - 20 * len(figures)), *figures)
    return table("The plan by year", columns, rows, ("Total", *_total_cells(building)), has_filter=False)


def _weight(summary: Summary, years: slice) -> tuple[float, ...]:
    by_year = summary.by_year
    cost, carbon = (float(by_year[name][years].sum()) if name in by_year else 0 for name in (COST, CARBON))
    return cost, float(summary.replacements[years].sum()), carbon


def _types(building: Building) -> Content:
    def row(group: PlanGroup) -> HtmlRow:
        _, members, summary = group
        due = np.flatnonzero(summary.replacements) + building.plan.study.start
        is_lifeless = bool(_lifeless(building, members))
        return (
            name_cell(building.inventories[members[0].model], members[0].element_id),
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
