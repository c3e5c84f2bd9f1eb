"""A plan as a chart by year."""

from typing import NamedTuple

from ..method.inputs.impacts import CARBON, COST
from ..method.plan.forecasts import Plan, Summary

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
