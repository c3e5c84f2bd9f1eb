"""Many parts at once, at any date: the arithmetic behind the year slider. NaN is unknown."""

import numpy as np

from ..numbers.distribution import Floats

_SLACK = 1e-9  # keeps a replacement that falls exactly on the date on the right side of it


def next_due(life: Floats, start: Floats, now: float, year: float, with_replacements: bool) -> Floats:
    """Return when the part that is in place in `year` reaches the end of its life.

    `start` is one life before its first end of life, whether that comes from its age or from its condition.
    With replacements, the schedule runs from 1 January of the year of `now`, as a plan does by default: what is overdue
    is replaced then, and what has no date is new then.
    """
    if not with_replacements:
        return start + life
    new_year = np.floor(now)
    first = np.maximum(np.where(np.isnan(start), new_year, start) + life, new_year)
    replacements = np.where(year + _SLACK >= first, np.floor((year - first) / life + _SLACK) + 1, 0)
    return first + replacements * life


def residual(life: Floats, due: Floats, year: float) -> Floats:
    """Return the years left. A part that is not yet installed has its whole life left."""
    return np.minimum(due - year, life).round(9)
