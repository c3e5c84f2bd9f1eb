"""Tables of time-stamped readings."""

import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime, tzinfo
from typing import NamedTuple

from ..method.inputs.readings import ReadingKind, timestamp_of
from ..method.numbers.notation import parse_number, refuse_doubtful_comma
from ..support.dates import date_order
from ..support.files import PathLike
from ..support.messages import Message, Refusal
from .decimals import decimal_sign, plain_figures
from .header_finder import Table
from .headings import heading_key
from .keyed import KeyedTable, Record, by_key, find_table
from .timestamps import parse_moment, parse_zone, to_utc

_STAMP_HEADINGS = ("Time stamp", "Date time", "Date and time", "Time UTC", "Time stamp UTC", "UTC", "Stamp")
_TIMES = {"stamp": _STAMP_HEADINGS, "day": ("Date", "Day"), "time": ("Time", "Time of day")}
_ANY_TIME = {"stamp": [heading for headings in _TIMES.values() for heading in headings]}
_QUANTITIES = {
    ReadingKind.METER: ("Run hours", "Running hours", "Operating hours", "Hour meter", "Meter"),
    ReadingKind.STATE: ("State", "On/off", "On", "Running", "Status"),
}
_ANY_VALUE = ("Value", "Reading")
_STATES = dict.fromkeys(("1", "on", "true", "yes", "running"), 1.0)
_STATES |= dict.fromkeys(("0", "off", "false", "no", "stopped"), 0.0)
_MISSING = {"", "-", "n/a", "na", "#n/a", "nan", "null"}


class Log(NamedTuple):
    """Readings in order of time, with each timestamp once. Stamps are seconds since 1970 in UTC."""

    heading: str  # of the values, without its unit
    unit: str
    quantity: ReadingKind
    timestamps: list[int]
    values: list[float]
    skipped: int  # rows with no value


def read_log(
    path: PathLike, quantity: ReadingKind | None, *, column: str, name: str, time_zone: str, encoding: str
) -> Log:
    """Read the values under `column`; without it, under `name`, a usual heading, or the only other heading."""
    table = _with_values(find_table(path, _ANY_TIME, ["stamp"], encoding=encoding), column, name, quantity)
    heading, unit = _heading_and_unit(table.headings["value"])
    named = (each for each, names in _QUANTITIES.items() if heading_key(heading) in map(heading_key, names))
    if (quantity := quantity or next(named, None)) is None:
        raise Refusal("reading-kind-needed", file=table.file_name, heading=heading, options=", ".join(ReadingKind))
    records = [each for each in table.records if each.cells["value"].casefold() not in _MISSING]
    if not records:
        raise Refusal("no-readings", file=table.file_name, heading=heading)
    values = dict(zip((each.number for each in records), _values(table, records, quantity, unit), strict=True))
    by_timestamp: dict[int, Record] = {}
    for record, moment in _moments(table, records, parse_zone(time_zone) if time_zone else _stated_zone(table)):
        first = by_timestamp.setdefault(timestamp_of(moment), record)
        if values[first.number] != values[record.number]:
            raise table.refusal(record, "value", Message("time-twice", number=first.number))
    timestamps = sorted(by_timestamp)
    skipped = len(table.records) - len(records)
    return Log(heading, unit, quantity, timestamps, [values[by_timestamp[each].number] for each in timestamps], skipped)


def _with_values(table: Table, column: str, name: str, quantity: ReadingKind | None) -> KeyedTable:
    others = by_key(table, _ANY_TIME, repeatable=["stamp"]).other_headings
    usual = _QUANTITIES.get(ReadingKind.METER if quantity is ReadingKind.HOURS else quantity) if quantity else None
    expected = usual or (() if quantity else [heading for each in _QUANTITIES.values() for heading in each])
    for wanted in ([column],) if column else ([name], expected, _ANY_VALUE, others):
        matching = [each for each in others if heading_key(each) in map(heading_key, wanted)]
        if len(matching) == 1:
            keyed = by_key(table, {**_TIMES, "value": matching}, repeatable=["time"])
            if not _TIMES.keys().isdisjoint(keyed.headings):
                return keyed
    if not others:
        raise Refusal("no-column-of-readings", file=table.name)
    if column:
        raise Refusal("no-such-column", file=table.name, column=column, options=", ".join(others))
    raise Refusal("several-columns", file=table.name, options=", ".join(others))


def _heading_and_unit(heading: str) -> tuple[str, str]:
    parts = re.fullmatch(r"(.*\w)\s*[(\[](.*)[)\]]", heading)
    return (parts[1], parts[2].strip()) if parts else (heading, "")


def _stated_zone(table: KeyedTable) -> tzinfo | None:
    """Return the time zone that a heading such as `Time (UTC+1)` states, if any."""
    headings = " ".join(heading for key, heading in table.headings.items() if key in _TIMES)
    stated = re.search(r"(?<![a-z])(UTC|GMT)( ?[+-]\d\d?(:?\d\d)?)?(?![a-z])", headings, re.IGNORECASE)
    return parse_zone(stated[0]) if stated else None


def _moments(table: KeyedTable, records: Sequence[Record], zone: tzinfo | None) -> Iterator[tuple[Record, datetime]]:
    parts = ["stamp"] if "stamp" in table.headings else [key for key in ("day", "time") if key in table.headings]
    texts = [" ".join(record.cells[key] for key in parts).strip() for record in records]
    day_first, written, previous = date_order(texts), [], None
    try:
        for record, text in zip(records, texts, strict=True):
            written.append((record, parse_moment(text, day_first)))
        if written[0][1].replace(tzinfo=None) > written[-1][1].replace(tzinfo=None):  # newest first
            written.reverse()
        for record, moment in written:
            previous = to_utc(moment, zone, previous)
            yield record, previous
    except Refusal as refusal:
        raise table.refusal(record, parts[0], refusal) from refusal


def _values(table: KeyedTable, records: Sequence[Record], quantity: ReadingKind, unit: str) -> Iterator[float]:
    texts = [each.cells["value"].removesuffix(unit).strip() for each in records]
    sign = decimal_sign(texts)
    for record, text in zip(records, texts, strict=True):
        try:
            yield _state(text) if quantity is ReadingKind.STATE else _number(text, sign, quantity)
        except Refusal as refusal:
            raise table.refusal(record, "value", refusal) from refusal


def _number(text: str, sign: str, quantity: ReadingKind) -> float:
    text = plain_figures(text, sign)
    refuse_doubtful_comma(text)
    number = parse_number(text.removesuffix("%") if quantity is ReadingKind.MEASURED else text)
    if not math.isfinite(number) or (number < 0 and quantity is not ReadingKind.MEASURED):
        raise Refusal("impossible-reading", text=text)
    return number


def _state(text: str) -> float:
    if (state := _STATES.get(re.sub(r"[.,]0+$", "", text.casefold()))) is None:
        raise Refusal("not-on-or-off", text=text)
    return state
