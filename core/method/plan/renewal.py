"""How often something happens in each year of a study period.

Everything is a running total at the turn of each year, so a life of one day costs no more than one of fifty years.
A life may be a column of samples, and the result then has a row for each.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..inputs.impacts import Timing
from ..numbers.distribution import Floats

NEVER = 1e6  # years; the life of what is never replaced
_SLACK = 1e-7  # years; keeps what falls exactly on the turn of a year, or on the period's end, after it
_YEARLY = Timing(0, 1, 0)

Years = float | Floats
_RunningTotal = Callable[[Floats], Floats]


class Renewal(NamedTuple):
    """When a part is replaced, in years from the start of the period."""

    life: Years
    due: Years  # the end of life of the one that is there now; negative if it is overdue
    installed: Years
    torn_out_with: Renewal | None = None  # a trapped layer that cannot be reached without replacing this one


def replacements_by_year(renewal: Renewal, period: int, is_fractional: bool = False) -> Floats:
    """Count each year's replacements. With `is_fractional`, the last counts for its share of life within the period."""
    turns = np.arange(period + 1.0)
    running = _running(renewal, lambda age: np.where(age > _SLACK, 1.0, 0.0), np.zeros_like, turns)
    if is_fractional:
        running = np.minimum(running, running[..., -1:] - _unused_share(renewal, period))
    return np.round(np.diff(running), 9)


def cycles_by_year(renewal: Renewal, timing: Timing, period: int) -> Floats:
    """Return how much of an impact in use falls in each year. Its cycle starts afresh at each replacement."""
    lead_in, duration, _ = timing = timing if timing.cycle else _YEARLY

    def by_age(age: Floats) -> Floats:
        if not duration:
            return np.maximum(np.ceil((age - lead_in - _SLACK) / timing.cycle), 0)
        whole, rest = np.divmod(np.maximum(age, 0), timing.cycle)
        return np.asarray(whole + np.clip((rest - lead_in) / duration, 0, 1))

    running = _running(renewal, by_age, lambda time: by_age(time - renewal.installed), np.arange(period + 1.0))
    return np.round(np.diff(running), 9)


def _unused_share(renewal: Renewal, period: int) -> Floats:
    """Return the share of the last replacement's life that is left at the period's end."""
    time = np.asarray([float(period)])
    made, following = _around(renewal, time)
    return np.where(np.isnan(made), 0, (following - time) / (following - made))


def _around(renewal: Renewal, time: Floats) -> tuple[Floats, Floats]:
    """Return when the last replacement before a time was made, or NaN, and when the next one is due."""
    due, reset, next_reset = np.maximum(renewal.due, 0), np.asarray(np.nan), np.asarray(np.inf)
    if renewal.torn_out_with:
        reset, next_reset = _around(renewal.torn_out_with, time)
    first = np.where(np.isnan(reset), due, reset)
    count = np.maximum(np.ceil((time - first - _SLACK) / renewal.life), 0)
    following = first + count * renewal.life
    return np.where(count > 0, following - renewal.life, np.nan), np.minimum(following, next_reset)


def _running(renewal: Renewal, by_age: _RunningTotal, of_first: _RunningTotal, times: Floats) -> Floats:
    """Return a running total from `of_first`, the present part's by time, and `by_age`, each later one's."""
    due = np.maximum(renewal.due, 0)

    def repeated(age: Floats) -> Floats:
        lives, rest = np.divmod(np.maximum(age, 0), renewal.life)
        return np.asarray(lives * by_age(np.asarray(renewal.life)) + by_age(rest))

    def alone(time: Floats) -> Floats:
        return of_first(np.minimum(time, due)) + repeated(time - due)

    return _running(renewal.torn_out_with, repeated, alone, times) if renewal.torn_out_with else alone(times)
