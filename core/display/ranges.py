"""Uncertain lives for people: colour measures, and the lines of the Range panel."""

from collections.abc import Callable

import numpy as np

from ..fields.table import FIELDS
from ..method.lives.assessment import Assessment
from ..method.lives.outlook import chance_of_failure, conditional_chances, life_to_reach, residual_range
from ..method.numbers.distribution import Floats
from ..method.numbers.uncertainty import Spread
from ..support.wording import years_text
from .columns import Columns
from .explanation import Line, span_text

_DRIVERS_SHOWN = 3


def of_spreads(columns: Columns, measure: Callable[[Spread], float], if_certain: Floats) -> Floats:
    measures = if_certain.copy()
    for spread, rows in columns.spreads:
        measures[rows] = measure(spread)
    return measures


def failure_chances(columns: Columns, year: float) -> Floats:
    """Return each element's chance of failing before a year, in percent, with nothing replaced."""
    chances = np.where(np.isnan(columns.first_end), np.nan, columns.first_end <= year + 1e-9)
    if not columns.ageing_spreads:
        return 100 * chances
    so_far, by_then = columns.now - columns.start, year - columns.start
    for condition, rows in columns.conditions:
        so_far[rows], by_then[rows] = life_to_reach(condition, columns.now), life_to_reach(condition, year)
    for spread, rows in columns.ageing_spreads:
        dated = rows[~np.isnan(chances[rows])]
        chances[dated] = conditional_chances(spread, so_far[dated], by_then[dated])
    return (100 * chances).round(6)


def range_lines(assessment: Assessment, element_id: int, year: int) -> list[Line]:
    """Return the lines of the Range panel, or none for a life that is certain or unknown."""
    result = assessment.results[element_id]
    spread = result.estimate.spread
    if spread is None or spread.is_certain:
        return []
    labels = ("Mean", "9 in 10 reach", "Half reach", "1 in 10 reach")
    figures = (spread.mean, spread.p10, spread.p50, spread.p90)
    lines = [Line(label, years_text(years)) for label, years in zip(labels, figures, strict=True)]
    if left := residual_range(assessment, result):
        lines.append(Line("Years left, 8 in 10", span_text(left.p10, left.p90)))
    if (chance := chance_of_failure(assessment, result, year)) is not None:
        lines.append(Line(f"Fails before {year}", f"{chance:.0%}"))
    return lines


def driver_lines(spread: Spread) -> list[Line]:
    """List the uncertain inputs that it would help most to find out."""
    lines = []
    for name, share in spread.drivers[:_DRIVERS_SHOWN]:
        key, _, layer = name.partition(":")
        if share >= 0.005:
            lines.append(Line(f"Life of {layer}" if layer else FIELDS[key].label, f"{share:.0%}"))
    return lines
