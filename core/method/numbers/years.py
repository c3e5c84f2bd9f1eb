"""Time in calendar years, so that twenty years after 1 January is 1 January."""

from calendar import isleap
from datetime import date
from functools import lru_cache

DAY = 1 / 365.25
SECOND = DAY / 86400


@lru_cache(maxsize=4096)
def year_of(day: date) -> float:
    """Return the year plus the share of it that has gone."""
    return day.year + (day - date(day.year, 1, 1)).days / (366 if isleap(day.year) else 365)


def calendar_year(moment: float) -> int:
    """Return the year that a moment falls in. A rounding error must not put 1 January in the year before."""
    return int(moment + 1e-6)
