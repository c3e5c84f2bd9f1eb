"""Time in calendar years, so that twenty years after 1 January is 1 January."""

from calendar import isleap
from datetime import date
from functools import lru_cache

DAY = 1 / 365.25
SECOND = DAY / 86400


@lru_cache(maxsize=4096)
def year_of(day: date) -> float:
    """The year plus the share of it that has gone."""
    return day.year + (day - date(day.year, 1, 1)).days / (366 if isleap(day.year) else 365)


def calendar_year(moment: float) -> int:
    """The year that it falls in. A rounding error must not put 1 January in the year before."""
    return int(moment + 1e-6)


def years_text(years: float) -> str:
    """`27 years`, `19.8 years` or `5 months`."""
    size = abs(years)
    if size >= 0.96 or size == 0:
        amount, unit = round(years, 1), "year"
    elif size >= 1 / 12.5:
        amount, unit = round(years * 12, 1), "month"
    else:
        amount, unit = round(years / DAY), "day"
    return f"{amount:g} {unit}{'' if abs(amount) == 1 else 's'}"
