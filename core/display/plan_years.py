"""A plan as a chart by year."""

from collections import defaultdict
from typing import NamedTuple

from ..method.inputs.impacts import CARBON, COST
from ..method.plan.forecasts import Member, Plan, Summary

COUNT = "replacements"
MEASURES = {COST: "Cost", CARBON: "Carbon", COUNT: "Count"}


class Bars(NamedTuple):
    """One figure for each year. `in_use` is the part of each that is not a replacement."""

    measure: str
    unit: str
    totals: tuple[float, ...]
    in_use: tuple[float, ...]


def year_bars(plan: Plan, measure: str, summary: Summary | None = None) -> Bars:
    """Return the bars of a measure, or the count of replacements where nothing states that impact."""
    summary = summary or plan.summary
    if measure not in summary.by_year:
        return Bars(COUNT, "", tuple(summary.replacements.tolist()), (0.0,) * plan.study.period)
    totals, in_use = (tuple(each[measure].tolist()) for each in (summary.by_year, summary.in_use))
    return Bars(measure, plan.study.unit(measure), totals, in_use)


def due_rows(plan: Plan, year: int, measure: str) -> list[tuple[str, float | None]]:
    """List what is due in a year, by type and largest first. The figure is None where the impact is not known."""
    members: dict[str, list[Member]] = defaultdict(list)
    for member in plan.due_in(year):
        members[plan.assessments[member.model].inventory.group_label(member.element_id)].append(member)
    rows, at = [], year - plan.study.start
    for label, due in members.items():
        bars = year_bars(plan, measure, summary := plan.summarise(due))
        work = "replace" if summary.replacements[at] else "maintain"
        rows.append((f"{label}: {work} {len(due):,}", bars.totals[at] if bars.measure == measure else None))
    return sorted(rows, key=lambda row: -(row[1] or 0))
