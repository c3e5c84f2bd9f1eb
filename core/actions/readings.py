"""Import measured series."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median

from ..fields.number_kinds import storable
from ..fields.table import FIELDS
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.readings import HOUR, QUANTITY_LABELS, ReadingKind, Series, moment_of
from ..method.inputs.recorded import replacements_of
from ..method.inputs.scales import Gauge
from ..method.inputs.values import Change
from ..method.numbers.notation import time_unit
from ..method.numbers.years import SECOND
from ..support.files import PathLike
from ..support.messages import Message, Refusal, about
from ..support.text import one_line, squash
from ..support.wording import years_text
from ..tables.logs import Log, read_log
from .criteria import Observation, TypedNumber, parse_measure, recorded_basis, typed_basis
from .entries import edit_records, own_records
from .values import checked_subjects

_METER_STEP = 1  # hours: a meter that shows whole hours can gain one in a moment
_LONG_GAP = 24  # times the usual interval


def import_readings(
    inventory: Inventory,
    element_ids: Iterable[int],
    path: PathLike,
    *,
    quantity: str = "",
    name: str = "",
    column: str = "",
    time_zone: str = "",
    rolls_over_at: TypedNumber = "",
    unit: str = "",
    as_new: TypedNumber = "",
    limit: TypedNumber = "",
    encoding: str = "",
) -> Change:
    """Give elements a series from a CSV or XLSX file. It replaces the same period of a series of the same name.

    `quantity` is `meter`, `hours`, `state` or `measured`; a heading such as `Run hours` or `State` says it too.

    >>> import_readings(inventory, [pump.id()], "pump.csv", time_zone="Europe/Stockholm", rolls_over_at="10000")
    """
    element_ids = checked_subjects(inventory, element_ids, FIELDS[keys.READINGS])
    typed = Observation("", one_line(name), "", one_line(unit), one_line(as_new), one_line(limit))
    chosen = _quantity(one_line(quantity)) or (ReadingKind.MEASURED if typed.as_new or typed.limit else None)
    column, time_zone = one_line(column), one_line(time_zone)
    log = read_log(path, chosen, column=column, name=typed.name, time_zone=time_zone, encoding=encoding)
    typed = typed._replace(name=typed.name or one_line(log.heading), unit=typed.unit or log.unit)
    edits, notes = [], [Message("empty-readings-skipped", count=log.skipped)] if log.skipped else []
    for id_ in element_ids:
        with about(typed.name):
            series = _series(inventory, id_, log, typed, one_line(rolls_over_at))
        edits.append(edit_records(inventory, id_, keys.READINGS, add=[series]))
        notes += _notes(series)
    return Change(tuple(edits), tuple(dict.fromkeys(notes)))


def _quantity(text: str) -> ReadingKind | None:
    if text and squash(text) not in list(ReadingKind):
        raise Refusal("no-such-reading-kind", text=text, options=", ".join(ReadingKind))
    return ReadingKind(squash(text)) if text else None


def _series(inventory: Inventory, element_id: int, log: Log, typed: Observation, rolls_over_at: str) -> Series:
    gauge, factor = None, 1.0
    if rolls_over_at and log.quantity is not ReadingKind.METER:
        raise Refusal("only-meters-roll-over")
    if log.quantity is ReadingKind.MEASURED:
        earlier = recorded_basis(inventory, [element_id], typed.name)
        if not isinstance(basis := typed_basis(typed, earlier) or earlier, Gauge):
            raise Refusal("measure-needs-limits")
        gauge = basis
    elif log.quantity is not ReadingKind.STATE and typed.unit:
        if (years := time_unit(typed.unit)) is None:
            raise Refusal("not-a-time-unit", text=typed.unit)
        factor = years / SECOND / HOUR
    readings = {timestamp: value * factor for timestamp, value in zip(log.timestamps, log.values, strict=True)}
    for old in own_records(inventory, element_id, keys.READINGS):
        if squash(old.name) == squash(typed.name):
            if (old.quantity, old.gauge and old.gauge.unit) != (log.quantity, gauge and gauge.unit):
                label = QUANTITY_LABELS[old.quantity].lower()
                held = Message("values-in-unit", unit=old.gauge.unit) if old.gauge else label
                raise Refusal("series-holds-other", held=held)
            pairs = zip(old.timestamps, old.values, strict=True)
            readings |= {
                timestamp: value
                for timestamp, value in pairs
                if not log.timestamps[0] <= timestamp <= log.timestamps[-1]
            }
    timestamps = tuple(sorted(readings))
    values = [readings[timestamp] for timestamp in timestamps]
    if gauge is None and len(timestamps) < 2:
        raise Refusal("one-reading")
    if log.quantity is ReadingKind.METER:
        top = parse_measure(rolls_over_at) * factor if rolls_over_at else None
        if top is not None and not max(log.values) * factor <= top > 0:
            raise Refusal("meter-past-roll-over", shown=max(log.values), limit=rolls_over_at)
        values = list(_without_roll_overs(inventory, element_id, timestamps, values, top))
    elif log.quantity is ReadingKind.HOURS:
        for (earlier_timestamp, timestamp), run in zip(pairwise(timestamps), values[1:], strict=True):
            _check_run(run, earlier_timestamp, timestamp, Message("import-as-meter"))
    return Series(typed.name, log.quantity, timestamps, tuple(storable(value) + 0.0 for value in values), gauge)


def _without_roll_overs(
    inventory: Inventory, element_id: int, timestamps: tuple[int, ...], shown: list[float], top: float | None
) -> Iterator[float]:
    """Yield what a meter would show if it never rolled over. It may start afresh where the part was replaced."""
    replaced = [each.day for each in replacements_of(inventory, element_id)]
    total = shown[0]
    yield total
    for (earlier, timestamp), value in zip(pairwise(timestamps), shown[1:], strict=True):
        has_fallen = value < total - 1e-6
        if has_fallen and any(moment_of(earlier).date() <= day <= moment_of(timestamp).date() for day in replaced):
            total = value
        elif has_fallen and top is None:
            raise Refusal("meter-falls", total=total, value=value, time=_time_text(timestamp))
        else:
            if top and value < total:
                value += top * math.ceil((total - value) / top - 1e-9)
            _check_run(value - total, earlier, timestamp, Message("check-meter-unit"))
            total = max(total, value)
        yield total


def _check_run(run: float, start: int, end: int, advice: str) -> None:
    if run > (elapsed := (end - start) / HOUR) + _METER_STEP:
        raise Refusal("too-many-run-hours", run=run, elapsed=elapsed, time=_time_text(end), advice=advice)


def _notes(series: Series) -> Iterator[Message]:
    if series.utilization == 0:
        yield Message("never-ran")
    if series.quantity in (ReadingKind.STATE, ReadingKind.HOURS):
        intervals = {later: later - earlier for earlier, later in pairwise(series.timestamps)}
        end = max(intervals, key=intervals.__getitem__)
        if intervals[end] > max(_LONG_GAP * median(intervals.values()), 7 * 24 * HOUR):
            yield Message("long-gap-in-readings", time=_time_text(end), gap=years_text(intervals[end] * SECOND))


def _time_text(timestamp: int) -> str:
    return f"{moment_of(timestamp):%Y-%m-%d %H:%M} UTC"
