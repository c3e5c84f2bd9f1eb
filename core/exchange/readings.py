"""Reads a table of time-stamped readings."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime, tzinfo
from typing import NamedTuple

from ..files import PathLike
from ..method.errors import Refusal
from ..method.notation import parse_number, refuse_doubtful_comma
from ..method.readings import Quantity, stamp_of
from .figures import decimal_sign, plain_figures
from .moments import is_day_first, parse_moment, parse_zone, to_utc
from .tables import Record, Sheet, heading_key, read_table

_STAMP_HEADINGS = ("Time stamp", "Date time", "Date and time", "Time UTC", "Time stamp UTC", "UTC", "Stamp")
_TIMES = {"stamp": _STAMP_HEADINGS, "day": ("Date", "Day"), "time": ("Time", "Time of day")}
_QUANTITIES = {
    Quantity.METER: ("Run hours", "Running hours", "Operating hours", "Hour meter", "Meter"),
    Quantity.STATE: ("State", "On/off", "On", "Running", "Status"),
}
_ANY_VALUE = ("Value", "Reading")
_STATES = dict.fromkeys(("1", "on", "true", "yes", "running"), 1.0) | dict.fromkeys(
    ("0", "off", "false", "no", "stopped"), 0.0
)
_MISSING = {"", "-", "n/a", "na", "#n/a", "nan", "null"}


class Log(NamedTuple):
    """In order of time, with each stamp once. Stamps are seconds since 1970 in UTC."""

    heading: str  # of the values, without its unit
    unit: str
    quantity: Quantity
    stamps: list[int]
    values: list[float]
    skipped: int  # rows with no value


def read_log(path: PathLike, quantity: Quantity | None, *, column: str, name: str, time_zone: str) -> Log:
    """The values are under `column`; without it, under `name`, a usual heading, or the only other one."""
    sheet = _sheet(path, column, name, quantity)
    heading, unit = _heading_and_unit(sheet.headings["value"])
    quantity = quantity or next(
        (each for each, names in _QUANTITIES.items() if heading_key(heading) in map(heading_key, names)), None
    )
    if quantity is None:
        raise Refusal(f"{sheet.file_name}: say what '{heading}' holds; choose from {', '.join(Quantity)}")
    records = [each for each in sheet.records if each.cells["value"].casefold() not in _MISSING]
    if not records:
        raise Refusal(f"{sheet.file_name} has no readings under '{heading}'")
    values = dict(zip((each.number for each in records), _values(sheet, records, quantity, unit), strict=True))
    found: dict[int, Record] = {}
    for record, moment in _moments(sheet, records, parse_zone(time_zone) if time_zone else _stated_zone(sheet)):
        twin = found.setdefault(stamp_of(moment), record)
        if values[twin.number] != values[record.number]:
            raise sheet.refusal(record, "value", f"row {twin.number} has the same time and another value")
    stamps = sorted(found)
    skipped = len(sheet.records) - len(records)
    return Log(heading, unit, quantity, stamps, [values[found[each].number] for each in stamps], skipped)


def _sheet(path: PathLike, column: str, name: str, quantity: Quantity | None) -> Sheet:
    any_time = [heading for headings in _TIMES.values() for heading in headings]
    others = read_table(path, {"stamp": any_time}, ["stamp"], repeatable=["stamp"])
    usual = _QUANTITIES.get(Quantity.METER if quantity is Quantity.HOURS else quantity) if quantity else None
    expected = usual or (() if quantity else [heading for each in _QUANTITIES.values() for heading in each])
    for wanted in ([column],) if column else ([name], expected, _ANY_VALUE, others.other_headings):
        found = [each for each in others.other_headings if heading_key(each) in map(heading_key, wanted)]
        if len(found) == 1:
            sheet = read_table(path, {**_TIMES, "value": found}, ["value"], repeatable=["time"])
            if not _TIMES.keys().isdisjoint(sheet.headings):
                return sheet
    if not others.other_headings:
        raise Refusal(f"{others.file_name} has times, but no column of readings")
    problem = f"has no column '{column}'" if column else "has several columns"
    raise Refusal(f"{others.file_name} {problem}; name one of {', '.join(others.other_headings)}")


def _heading_and_unit(heading: str) -> tuple[str, str]:
    parts = re.fullmatch(r"(.*\w)\s*[(\[](.*)[)\]]", heading)
    return (parts[1], parts[2].strip()) if parts else (heading, "")


def _stated_zone(sheet: Sheet) -> tzinfo | None:
    """A heading such as `Time (UTC+1)` says it."""
    headings = " ".join(heading for key, heading in sheet.headings.items() if key in _TIMES)
    stated = re.search(r"(?<![a-z])(UTC|GMT)( ?[+-]\d\d?(:?\d\d)?)?(?![a-z])", headings, re.IGNORECASE)
    return parse_zone(stated[0]) if stated else None


def _moments(sheet: Sheet, records: Sequence[Record], zone: tzinfo | None) -> Iterator[tuple[Record, datetime]]:
    parts = ["stamp"] if "stamp" in sheet.headings else [key for key in ("day", "time") if key in sheet.headings]
    texts = [" ".join(record.cells[key] for key in parts).strip() for record in records]
    day_first, written, previous = is_day_first(texts), [], None
    try:
        for record, text in zip(records, texts, strict=True):
            written.append((record, parse_moment(text, day_first)))
        if written[0][1].replace(tzinfo=None) > written[-1][1].replace(tzinfo=None):  # newest first
            written.reverse()
        for record, moment in written:
            previous = to_utc(moment, zone, previous)
            yield record, previous
    except Refusal as refusal:
        raise sheet.refusal(record, parts[0], refusal) from refusal


def _values(sheet: Sheet, records: Sequence[Record], quantity: Quantity, unit: str) -> Iterator[float]:
    texts = [each.cells["value"].removesuffix(unit).strip() for each in records]
    sign = decimal_sign(texts)
    for record, text in zip(records, texts, strict=True):
        try:
            yield _state(text) if quantity is Quantity.STATE else _number(text, sign, quantity)
        except Refusal as refusal:
            raise sheet.refusal(record, "value", refusal) from refusal


def _number(text: str, sign: str, quantity: Quantity) -> float:
    text = plain_figures(text, sign)
    refuse_doubtful_comma(text)
    number = parse_number(text.removesuffix("%") if quantity is Quantity.MEASURED else text)
    if not math.isfinite(number) or (number < 0 and quantity is not Quantity.MEASURED):
        raise Refusal(f"{text} is not a possible reading")
    return number


def _state(text: str) -> float:
    if (state := _STATES.get(re.sub(r"[.,]0+$", "", text.casefold()))) is None:
        raise Refusal(f"'{text}' is neither on nor off; write 1 or 0")
    return state
