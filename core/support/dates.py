"""Reads dates as people and other tools write them, wherever they were typed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from functools import cache, lru_cache
from typing import Any

from .messages import Refusal

_YEAR = r"(?:\d{4}|\d\d)"
_DAY = r"\d\d?(?:st|nd|rd|th|er)?"
_MONTH = r"[^\W\d]{3,}[-/., ]*"
_NUMBERED = rf"(?P<first>\d\d?) ?(?P<sign>[-/.]) ?(?P<second>\d\d?) ?(?P=sign) ?(?P<year>{_YEAR})"
# dateutil makes a date of nearly anything, such as 10-12 or 201004, so it is given only these shapes.
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
    rf"(?:(?P<whole>{_NUMBERED}|\d{{4}}[-/.]\d\d?[-/.]\d\d?)(?P<tail>[T Z+,].*)?"
    rf"|(?P<day>{_DAY}(?: of)?[-/. ]*{_MONTH}{_YEAR}|{_MONTH}{_DAY}[-/., ]+{_YEAR}|{_MONTH}(?:of )?\d{{4}}"
    r"|[12]\d{7}|\d\d?[-/.]\d{4}|\d{4}(?:[-/.]\d\d?)?)(?P<clock>(?:T|,? +)\d\d?[:.]\d\d.*)?)",
    re.IGNORECASE,
)
# In English, German, Dutch, French and Swedish, as the headings are.
_MONTHS = (
    "january januar januari janvier", "february februar februari février", "march märz mrz maart mrt mars",
    "april avril", "may mai mei maj", "june juni juin", "july juli juillet", "august augustus août augusti",
    "september septembre", "october oktober octobre", "november novembre", "december dezember décembre",
)  # fmt: skip
_YEARS_AHEAD = 10  # how far into the future a year of two digits reaches


def parse_date(text: str, day_first: bool | None = None, *, any_year: bool = False) -> date:
    """Read `2010-04-21`, `21.04.2010`, `21 April 2010`, `04/2010` or `2010`. A time of day is ignored.

    `03/04/2010` needs `day_first`. `21/04/10` needs `any_year`, since it could also start with the year.
    """
    if (parts := split_date(text)) is None:
        raise Refusal("not-a-date", text=text)
    return _parse_day(parts[0], day_first, any_year)


def split_date(text: str) -> tuple[str, str] | None:
    """Split a text into its date and what follows that."""
    parts = _DATE.fullmatch(text.strip())
    return (parts["whole"] or parts["day"], parts["tail"] or parts["clock"] or "") if parts else None


def date_order(texts: Iterable[str]) -> bool | None:
    """Tell whether a column puts the day first, from dates such as 21/04/2010. None if it shows neither, or both."""
    found = [parts for text in texts if (parts := _DATE.fullmatch(text)) and parts["sign"]]
    day_first = any(int(each["first"]) > 12 and each["sign"] != "." for each in found)
    month_first = any(int(each["second"]) > 12 for each in found)
    return None if day_first == month_first else day_first


@lru_cache(maxsize=4096)
def _parse_day(text: str, day_first: bool | None, any_year: bool) -> date:
    from dateutil.parser import parse

    words = re.findall(r"\d+|[^\W\d]{3,}", text)
    year, day = next((each[:4] for each in words if each.isdecimal() and len(each) > 2), words[-1]), None
    if numbered := re.fullmatch(_NUMBERED, text):
        first, second = int(numbered["first"]), int(numbered["second"])
        if len(year) == 2 and not any_year:
            raise Refusal("not-a-date", text=text)
        if day_first is None and numbered["sign"] != "." and max(first, second) <= 12 and first != second:
            raise Refusal("ambiguous-date", text=text)
        day = first if day_first or (day_first is None and second <= 12) else second
    with suppress(ValueError):
        is_day_first = day == int(words[0]) if numbered else False
        found: date = parse("-".join(words), _vocabulary(), default=datetime(1, 1, 1), dayfirst=is_day_first).date()
        # Where a number is too large for its place, dateutil moves it to another.
        if f"{found.year:04}".endswith(year) and day in (None, found.day):
            return found
    if day is None:
        raise Refusal("not-in-calendar", text=text)
    raise Refusal("day-not-in-month", text=text, day=day, month=first + second - day)


@cache
def _vocabulary() -> Any:
    from dateutil.parser import parserinfo

    class Vocabulary(parserinfo):  # type: ignore[misc]
        def month(self, name: str) -> int | None:
            fitting = [at for at, names in enumerate(_MONTHS, 1) if f" {name.casefold()}" in f" {names}"]
            return fitting[0] if len(fitting) == 1 else None

        def convertyear(self, year: int, century_specified: bool = False) -> int:
            latest = date.today().year + _YEARS_AHEAD
            return year if century_specified or year > 99 else latest - (latest - year) % 100

    return Vocabulary()
