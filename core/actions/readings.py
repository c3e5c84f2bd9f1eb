"""Import measured series."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median

from ..exchange.readings import Log, read_log
from ..files import PathLike
from ..ifc.fields import FIELDS
from ..ifc.number_kinds import storable
from ..method import keys
from ..method.errors import Refusal
from ..method.inventory import Inventory
from ..method.notation import squash, time_unit
from ..method.readings import HOUR, QUANTITY_LABELS, Quantity, Series, moment_of
from ..method.recorded import replacements_of
from ..method.scales import Gauge
from ..method.values import Change
from ..method.years import SECOND, years_text
from ..wording import counted
from .criteria import Number, Observation, number, recorded_basis, tidy, typed_basis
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
    rolls_over_at: Number = "",
    unit: str = "",
    as_new: Number = "",
    limit: Number = "",
) -> Change:
    """Give elements a series from a CSV or XLSX file. It replaces the same period of a series of the same name.

    `quantity` is `meter`, `hours`, `state` or `measured`; a heading such as `Run hours` or `State` says it too.

    >>> import_readings(inventory, [pump.id()], "pump.csv", time_zone="Europe/Stockholm", rolls_over_at="10000")
    """
    element_ids = checked_subjects(inventory, element_ids, FIELDS[keys.READINGS])
    typed = Observation("", tidy(name), "", tidy(unit), tidy(as_new), tidy(limit))
    chosen = _quantity(tidy(quantity)) or (Quantity.MEASURED if typed.as_new or typed.limit else None)
    log = read_log(path, chosen, column=tidy(column), name=typed.name, time_zone=tidy(time_zone))
    typed = typed._replace(name=typed.name or tidy(log.heading), unit=typed.unit or log.unit)
    edits, notes = [], [f"{counted(log.skipped, 'row')} with no value left out"] if log.skipped else []
    for id_ in element_ids:
        try:
            series = _series(inventory, id_, log, typed, tidy(rolls_over_at))
        except Refusal as refusal:
            raise Refusal(f"{typed.name}: {refusal}") from refusal
        edits.append(edit_records(inventory, id_, keys.READINGS, add=[series]))
        notes += _notes(series)
    return Change(tuple(edits), tuple(dict.fromkeys(notes)))


def _quantity(text: str) -> Quantity | None:
    if text and squash(text) not in list(Quantity):
        raise Refusal(f"'{text}' is not a kind of reading; choose from {', '.join(Quantity)}")
    return Quantity(squash(text)) if text else None


def _series(inventory: Inventory, element_id: int, log: Log, typed: Observation, rolls_over_at: str) -> Series:
    gauge, factor = None, 1.0
    if rolls_over_at and log.quantity is not Quantity.METER:
        raise Refusal("only a meter rolls over")
    if log.quantity is Quantity.MEASURED:
        earlier = recorded_basis(inventory, [element_id], typed.name)
        if not isinstance(basis := typed_basis(typed, earlier) or earlier, Gauge):
            raise Refusal("a measured value needs its as-new value and its limit")
        gauge = basis
    elif log.quantity is not Quantity.STATE and typed.unit:
        if (years := time_unit(typed.unit)) is None:
            raise Refusal(f"'{typed.unit}' is not a unit of time")
        factor = years / SECOND / HOUR
    readings = {stamp: value * factor for stamp, value in zip(log.stamps, log.values, strict=True)}
    for old in own_records(inventory, element_id, keys.READINGS):
        if squash(old.name) == squash(typed.name):
            if (old.quantity, old.gauge and old.gauge.unit) != (log.quantity, gauge and gauge.unit):
                held = f"values in '{old.gauge.unit}'" if old.gauge else QUANTITY_LABELS[old.quantity].lower()
                raise Refusal(f"the series of this name holds {held}; give another name, or delete it")
            pairs = zip(old.stamps, old.values, strict=True)
            readings |= {stamp: value for stamp, value in pairs if not log.stamps[0] <= stamp <= log.stamps[-1]}
    stamps = tuple(sorted(readings))
    values = [readings[stamp] for stamp in stamps]
    if gauge is None and len(stamps) < 2:
        raise Refusal("one reading covers no time; two or more are needed")
    if log.quantity is Quantity.METER:
        top = number(rolls_over_at) * factor if rolls_over_at else None
        if top is not None and not max(log.values) * factor <= top > 0:
            raise Refusal(f"a meter that shows {max(log.values):g} does not roll over at {rolls_over_at}")
        values = list(_counted_on(inventory, element_id, stamps, values, top))
    elif log.quantity is Quantity.HOURS:
        for (earlier_stamp, stamp), run in zip(pairwise(stamps), values[1:], strict=True):
            _check_run(run, earlier_stamp, stamp, "if these are a meter's totals, import them as a meter")
    return Series(typed.name, log.quantity, stamps, tuple(storable(value) + 0.0 for value in values), gauge)


def _counted_on(
    inventory: Inventory, element_id: int, stamps: tuple[int, ...], shown: list[float], top: float | None
) -> Iterator[float]:
    """What a meter would show if it never rolled over. It may start afresh where the part was replaced."""
    replaced = [each.day for each in replacements_of(inventory, element_id)]
    total = shown[0]
    yield total
    for (earlier, stamp), value in zip(pairwise(stamps), shown[1:], strict=True):
        if value < total - 1e-6 and any(
            moment_of(earlier).date() <= day <= moment_of(stamp).date() for day in replaced
        ):
            total = value
        elif value < total - 1e-6 and top is None:
            raise Refusal(
                f"the meter falls from {total:g} to {value:g} at {_text(stamp)}; if it rolls over, say at what value;"
                " if each value is the hours since the last, import them as hours"
            )
        else:
            if top and value < total:
                value += top * math.ceil((total - value) / top - 1e-9)
            _check_run(value - total, earlier, stamp, "check its unit, and whether it was reset")
            total = max(total, value)
        yield total


def _check_run(run: float, start: int, end: int, advice: str) -> None:
    if run > (elapsed := (end - start) / HOUR) + _METER_STEP:
        raise Refusal(f"{run:g} run hours do not fit in the {elapsed:g} hours before {_text(end)}; {advice}")


def _notes(series: Series) -> Iterator[str]:
    if series.utilization == 0:
        yield "it never ran, so the readings give no utilization"
    if series.quantity in (Quantity.STATE, Quantity.HOURS):
        intervals = {later: later - earlier for earlier, later in pairwise(series.stamps)}
        end = max(intervals, key=intervals.__getitem__)
        if intervals[end] > max(_LONG_GAP * median(intervals.values()), 7 * 24 * HOUR):
            gap = years_text(intervals[end] * SECOND)
            yield f"the reading at {_text(end)} stands for the whole gap of {gap} before it"


def _text(stamp: int) -> str:
    return f"{moment_of(stamp):%Y-%m-%d %H:%M} UTC"
