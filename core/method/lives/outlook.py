"""What an uncertain life means for a part that is in service: the range of what is left, and its chance of failing."""

from typing import NamedTuple

import numpy as np

from ..numbers.distribution import Floats
from ..numbers.uncertainty import Spread
from ..numbers.years import year_of
from .age import life_left
from .assessment import Assessment
from .condition import Condition
from .results import Result

_POINTS = (np.arange(200) + 0.5) / 200


class ResidualRange(NamedTuple):
    """The range of a residual life. Negative means overdue."""

    mean: float
    p10: float
    p50: float
    p90: float


def residual_range(assessment: Assessment, result: Result) -> ResidualRange | None:
    spread, residual, now = due_spread(result), result.residual_life, year_of(assessment.as_of)
    if spread is None or residual is None:
        return None
    if spread.is_certain:
        return ResidualRange(residual, residual, residual, residual)
    percentiles = (spread.p10, spread.p50, spread.p90)
    if result.condition and result.is_by_condition:
        tracks = result.condition.tracks

        def left(life: float) -> float:
            return min(track.end_of_life(life) for track in tracks) - now

        mean = float(np.mean([left(life) for life in spread.quantiles(_POINTS).tolist()]))
        return ResidualRange(mean, *map(left, percentiles))
    start = _start(result)
    return ResidualRange(*(life_left(life, start, now) for life in (spread.mean, *percentiles)))


def chance_of_failure(assessment: Assessment, result: Result, year: float) -> float | None:
    """Return the chance of failing by a fractional year, having lasted so far, or None without a life or a date."""
    if (spread := due_spread(result)) is None or result.residual_life is None:
        return None
    years = (year_of(assessment.as_of), year)
    if result.condition and result.is_by_condition:
        so_far, by_then = (life_to_reach(result.condition, each) for each in years)
    else:
        so_far, by_then = (each - _start(result) for each in years)
    return round(float(conditional_chances(spread, np.array([so_far]), np.array([by_then]))[0]), 9)


def conditional_chances(spread: Spread, so_far: Floats, by_then: Floats) -> Floats:
    """Return the chances that a life longer than `so_far` ends by `by_then`. Past the longest life, they are 1."""
    gone = spread.chances(so_far)
    still = np.maximum(1 - gone, 1e-12)
    return np.where(gone > 1 - 1e-12, 1.0, np.clip((spread.chances(by_then) - gone) / still, 0, 1))


def life_to_reach(condition: Condition, year: float) -> float:
    """Return the estimated life above which an inspected part outlasts the year."""
    return max(track.decline.life_to_reach(year) for track in condition.tracks)


def due_spread(result: Result) -> Spread | None:
    """Return the spread of the life that ends first. Where dates differ, that need not be the shortest."""
    part = result.first_due.part
    return result.estimate.spread if part is result.estimate.shortest else part.spread


def _start(result: Result) -> float:
    first = result.first_due
    assert first.due is not None and first.part.estimated_life
    return first.due - first.part.estimated_life
