"""Reads the cells of dates and time stamps, as spreadsheets and loggers write them."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ..method.inputs.readings import moment_of
from ..support.dates import parse_date, split_date
from ..support.messages import Refusal

_OFFSET = r"(?:Z|UTC|GMT)|(?:UTC|GMT)? ?[+-]\d\d?(?::?\d\d)?"
_CLOCK = re.compile(
    r"(?:(?:T|,? +)(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?"
    rf" ?(?P<half>[AP]M)? ?(?P<offset>{_OFFSET})?)?",
    re.IGNORECASE,
)


def parse_zone(text: str) -> tzinfo:
    """Parse `UTC`, an offset such as `+01:00`, or a name such as `Europe/Stockholm`, which follows summer time."""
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
        raise Refusal("no-such-time-zone", text=text) from error


def parse_moment(text: str, day_first: bool | None) -> datetime:
    """Parse a time stamp. The result has a zone only if the text has one. A date alone is the start of its day."""
    if re.fullmatch(r"1\d{9}(\d{3})?", text):  # Unix time, in seconds or milliseconds
        return moment_of(int(text[:10]))
    if not ((halves := split_date(text)) and (parts := _CLOCK.fullmatch(halves[1]))):
        raise Refusal("not-a-time-stamp", text=text)
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"] and 1 <= hour <= 12:
        hour = hour % 12 + 12 * (parts["half"].upper() == "PM")
    elif parts["half"] or minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0):
        raise Refusal("not-a-time-of-day", text=text)
    day = parse_date(halves[0], day_first)
    if not 1900 < day.year < 9999:
        raise Refusal("placeholder-time", text=text)
    start = datetime.combine(day, time(), parse_zone(parts["offset"]) if parts["offset"] else None)
    return start + timedelta(hours=hour, minutes=minute, seconds=second)


def parse_date_cell(text: str, day_first: bool | None) -> date:
    """Read a date. A cell that is formatted as a number shows 40289 for 21 April 2010, or 2010.0 for that year."""
    if (serial := re.fullmatch(r"(\d{5})([.,]\d+)?( \d\d?:.*)?", text)) and int(serial[1]) <= 80_000:
        return date(1899, 12, 30) + timedelta(days=int(serial[1]))
    try:
        return parse_date(re.sub(r"^(\d{4})[.,]0+$", r"\1", text), day_first, any_year=True)
    except Refusal as refusal:
        if refusal.message.code == "ambiguous-date":  # an import has an option for that
            raise Refusal("date-order-needed", text=text) from None
        raise


def to_utc(moment: datetime, zone: tzinfo | None, previous: datetime | None) -> datetime:
    """Convert to UTC. In the hour that autumn repeats, a time that is not after `previous` is the second of the two."""
    if moment.tzinfo:
        return moment.astimezone(UTC)
    if zone is None:
        raise Refusal("time-zone-needed", moment=moment)
    first, second = (moment.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first > second:
        raise Refusal("skipped-hour", zone=zone, moment=moment)
    return second if previous and first <= previous < second else first
