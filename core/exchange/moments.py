"""Time stamps as loggers and spreadsheets write them, normalised to UTC."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ..method.errors import Refusal
from ..method.notation import parse_date
from ..method.readings import moment_of

_OFFSET = r"(?:Z|UTC|GMT)|(?:UTC|GMT)? ?[+-]\d\d?(?::?\d\d)?"
_STAMP = re.compile(
    r"(?P<day>\d{1,4}[-/.]\d\d?[-/.]\d{1,4}"
    r"|(?P<worded>\d\d?[-/. ]+[^\W\d]{3,}[-/. ]+(?:\d{4}|\d\d)|[^\W\d]{3,}\.? \d\d?,? \d{4}))"
    r"(?:(?:T|,? +)(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?"
    rf" ?(?P<half>[AP]M)? ?(?P<offset>{_OFFSET})?)?",
    re.IGNORECASE,
)
_EITHER_WAY = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})\b")
_CLOCK = re.compile(r"(?:T|,? +)\d\d?:\d\d.*$")
_NUMBERED_DAY = re.compile(r"(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)")
_WORDED_DAY = re.compile(r"(?:(\d\d?)[-/. ]*)?([^\W\d]{3,})[-/., ]*(?:(\d\d?)[-/., ]+)?(\d{4}|\d\d)")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|(?<=\d)(st|nd|rd|th|er)\b|\bof ", re.IGNORECASE)
# In English, German, Dutch, French and Swedish, as the headings are.
_MONTHS = (
    "january januar januari janvier", "february februar februari février", "march märz mrz maart mrt mars",
    "april avril", "may mai mei maj", "june juni juin", "july juli juillet", "august augustus août augusti",
    "september septembre", "october oktober octobre", "november novembre", "december dezember décembre",
)  # fmt: skip
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_YEARS_AHEAD = 10  # how far into the future a year of two digits reaches


def parse_zone(text: str) -> tzinfo:
    """`UTC`, an offset such as `+01:00`, or a name such as `Europe/Stockholm`, which follows summer time."""
    text = text.strip()
    if re.fullmatch(_OFFSET, text, re.IGNORECASE):
        parts = re.search(r"([+-])(\d\d?):?(\d\d)?$", text)
        if parts is None:
            return UTC
        if int(parts[2]) <= 14 and int(parts[3] or 0) < 60:
            return timezone(timedelta(hours=int(parts[2]), minutes=int(parts[3] or 0)) * int(f"{parts[1]}1"))
    try:
        return ZoneInfo(text)
    except (OSError, ValueError, ZoneInfoNotFoundError) as error:
        raise Refusal(
            f"'{text}' is not a time zone that this computer knows; give UTC, an offset such as +01:00,"
            " or a name such as Europe/Stockholm"
        ) from error


def is_day_first(stamps: Iterable[str]) -> bool | None:
    """What a column of dates such as 03/04/2024 shows of its own order. None if it shows neither, or both."""
    pairs = [(int(parts[1]), int(parts[2])) for stamp in stamps if (parts := _EITHER_WAY.match(stamp))]
    day_first, month_first = (any(pair[at] > 12 for pair in pairs) for at in (0, 1))
    return None if day_first == month_first else day_first


def parse_moment(text: str, day_first: bool | None) -> datetime:
    """It has a zone only if the text has. A date alone is the start of its day."""
    if re.fullmatch(r"1\d{9}(\d{3})?", text):  # Unix time, in seconds or milliseconds
        return moment_of(int(text[:10]))
    parts = _STAMP.fullmatch(text)
    if parts is None:
        raise Refusal(f"'{text}' is not a time stamp; write it as 2024-01-31T14:00Z")
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (parts["half"].upper() == "PM")
    elif parts["half"] or minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0):
        raise Refusal(f"'{text}' is not a time of day")
    day = parse_day(parts["worded"], None) if parts["worded"] else _day(parts["day"], day_first)
    if not 1900 < day.year < 9999:
        raise Refusal(f"'{text}' is a placeholder, not a time")
    start = datetime.combine(day, time(), parse_zone(parts["offset"]) if parts["offset"] else None)
    return start + timedelta(hours=hour, minutes=minute, seconds=second)


def _day(text: str, day_first: bool | None) -> date:
    if day_first is None or not (parts := _EITHER_WAY.match(text)):
        return parse_date(text)
    day, month = (parts[1], parts[2]) if day_first else (parts[2], parts[1])
    return parse_date(f"{parts[3]}-{month}-{day}")


def day_order(texts: Iterable[str]) -> bool | None:
    """`is_day_first` for the spellings that `parse_day` reads. Dates with dots are day first, unless one cannot be."""
    found = [parts for text in texts if (parts := _NUMBERED_DAY.fullmatch(_CLOCK.sub("", text)))]
    return is_day_first(f"{each[1]}/{each[3]}/2000" for each in found if each[2] != "." or int(each[3]) > 12)


def parse_day(text: str, day_first: bool | None) -> date:
    """What `parse_date` reads, and `21 April 2010`, `21-Apr-10`, `04/2010`, `20100421` and a spreadsheet's 40289."""
    bare = _WEEKDAY.sub("", _CLOCK.sub("", text)).strip()
    if parts := re.fullmatch(r"(\d{5})([.,]\d+)?", bare):
        if int(parts[1]) > 80_000:
            raise Refusal(f"'{text}' is not a date; write it as YYYY-MM-DD")
        return _SPREADSHEET_EPOCH + timedelta(days=int(parts[1]))
    if parts := re.fullmatch(r"([12]\d{3})(\d\d)(\d\d)", bare):
        return _calendar_day(text, parts[1], parts[2], parts[3])
    if parts := re.fullmatch(r"(\d\d?)[-/.](\d{4})", bare):
        return _calendar_day(text, parts[2], parts[1], 1)
    if parts := _NUMBERED_DAY.fullmatch(bare):
        first, second = int(parts[1]), int(parts[3])
        if day_first is None:
            if parts[2] != "." and max(first, second) <= 12 and first != second:
                raise Refusal(f"'{text}' could be day first or month first; give the date order, or write YYYY-MM-DD")
            day_first = second <= 12
        return _calendar_day(text, parts[4], *((second, first) if day_first else (first, second)))
    if (parts := _WORDED_DAY.fullmatch(bare)) and (parts[1] or parts[3] or len(parts[4]) == 4):
        word = parts[2].casefold()
        months = [at for at, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())]
        if len(months) == 1:
            return _calendar_day(text, parts[4], months[0], parts[1] or parts[3] or 1)
    return parse_date(re.sub(r"^(\d{4})[.,]0+$", r"\1", text))


def has_short_year(text: str) -> bool:
    return not re.search(r"\d{4}", text)


def _calendar_day(text: str, year: str, month: str | int, day: str | int) -> date:
    latest = date.today().year + _YEARS_AHEAD
    try:
        return date(int(year) if len(year) == 4 else latest - (latest - int(year)) % 100, int(month), int(day))
    except ValueError as error:
        raise Refusal(f"'{text}' is not a day in the calendar (day {day} of month {month})") from error


def to_utc(moment: datetime, zone: tzinfo | None, previous: datetime | None) -> datetime:
    """In the hour that autumn repeats, a time that would not come after the one before it is the second of the two."""
    if moment.tzinfo:
        return moment.astimezone(UTC)
    if zone is None:
        raise Refusal(f"'{moment}' has no time zone; say which one the file is in, such as UTC or Europe/Stockholm")
    first, second = (moment.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first > second:
        raise Refusal(f"the clocks in {zone} skip {moment}; if the logger ignores summer time, give its fixed offset")
    return second if previous and first <= previous < second else first
