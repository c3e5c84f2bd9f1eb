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
    r"(?P<day>\d{1,4}[-/.]\d\d?[-/.]\d{1,4})"
    r"(?:(?:T|,? +)(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?"
    rf" ?(?P<half>[AP]M)? ?(?P<offset>{_OFFSET})?)?",
    re.IGNORECASE,
)
_EITHER_WAY = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})\b")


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
    day = _day(parts["day"], day_first)
    if not 1900 < day.year < 9999:
        raise Refusal(f"'{text}' is a placeholder, not a time")
    start = datetime.combine(day, time(), parse_zone(parts["offset"]) if parts["offset"] else None)
    return start + timedelta(hours=hour, minutes=minute, seconds=second)


def _day(text: str, day_first: bool | None) -> date:
    if day_first is None or not (parts := _EITHER_WAY.match(text)):
        return parse_date(text)
    day, month = (parts[1], parts[2]) if day_first else (parts[2], parts[1])
    return parse_date(f"{parts[3]}-{month}-{day}")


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
