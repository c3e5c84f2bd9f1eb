"""IfcTimeSeries entities, to and from plain data."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cache
from itertools import pairwise

from ..fields.kinds import Dialect
from ..fields.psets import DISCRETE, TimeSeries, Typed
from ..method.inputs.readings import moment_of, timestamp_of
from ..method.numbers.years import SECOND
from . import raw
from .entities import add_entity
from .raw import Entity, Model
from .units import named_unit, unit_name

_REFERENCE = "ISO 15686-4 clause 7.3"


def read_series(series: Entity, dialect: Dialect) -> TimeSeries | None:
    """Return a series as plain data, or None if it is damaged. A time with no zone is UTC, as the schema asks."""
    try:
        if series.is_a("IfcRegularTimeSeries"):
            entries = raw.related(series, 9)
            timestamps, values_at = _regular_timestamps(series, len(entries), dialect), 0
        else:
            entries = raw.related(series, 8)
            timestamps, values_at = tuple(read_timestamp(entry.get_argument(0)) for entry in entries), 1
        rows = tuple(
            tuple(Typed(each.is_a(), each.get_argument(0)) for each in entry.get_argument(values_at))
            for entry in entries
        )
        for timestamp in (min(timestamps), max(timestamps)):
            moment_of(timestamp)
        unit = unit_name(series.get_argument(7))
    except (AttributeError, OverflowError, RuntimeError, TypeError, ValueError):
        return None
    return TimeSeries(raw.text(series, 0), raw.text(series, 1), raw.text(series, 4), unit, timestamps, rows)


def read_timestamp(moment: Entity | str) -> int:
    """Return the seconds since 1970 of an IfcDateTime, or of IFC2X3's IfcDateAndTime or IfcCalendarDate."""
    if isinstance(moment, str):
        return timestamp_of(datetime.fromisoformat(moment))
    day, clock = (moment, None) if moment.is_a("IfcCalendarDate") else map(moment.get_argument, (0, 1))
    local = datetime(day.get_argument(2), day.get_argument(1), day.get_argument(0))
    if clock is not None:
        hours, minutes, seconds, zone, summer = map(clock.get_argument, range(5))
        local += timedelta(hours=hours - (summer or 0), minutes=minutes or 0, seconds=seconds or 0)
        if zone is not None:
            offset = timedelta(hours=zone.get_argument(0), minutes=zone.get_argument(1) or 0)
            local += offset if zone.get_argument(2) == "BEHIND" else -offset
    return timestamp_of(local)


def _regular_timestamps(series: Entity, count: int, dialect: Dialect) -> tuple[int, ...]:
    """Return the values' times. Tools differ on the step's unit, and on whether values begin one step late."""
    start, end = (read_timestamp(series.get_argument(index)) for index in (2, 3))
    steps = (series.get_argument(8) * dialect.project_time_unit / SECOND, series.get_argument(8))
    fits = ((step, skip) for step in steps for skip in (0, 1) if abs((count - 1 + skip) * step - (end - start)) < 1)
    step, skip = next(fits, (steps[0], 0))
    return tuple(round(start + (index + skip) * step) for index in range(count))


def add_series(model: Model, series: TimeSeries, dialect: Dialect, earlier: Entity | None = None) -> Entity:
    """Add a series. Equal entities are shared and those of `earlier` reused, as removing or undoing one is slow."""
    make_moment, reusable = _moment_maker(model), _entries(earlier, dialect)

    def entry(timestamp: int | None, row: tuple[Typed, ...]) -> Entity:
        if (timestamp, row) in reusable:
            return reusable[timestamp, row]
        measures = [model.create_entity(measure.ifc_type, measure.value) for measure in row]
        if timestamp is None:
            return add_entity(model, "IfcTimeSeriesValue", measures)
        return add_entity(model, "IfcIrregularTimeSeriesValue", make_moment(timestamp), measures)

    unit = named_unit(model, series.unit) if series.unit else None
    ends = (make_moment(series.timestamps[0]), make_moment(series.timestamps[-1]))
    head = (series.name, series.description or None, *ends, series.data_type, "MEASURED", None, unit)
    steps = {after - before for before, after in pairwise(series.timestamps)}
    if len(steps) == 1 and series.data_type != DISCRETE:
        values = {row: entry(None, row) for row in dict.fromkeys(series.rows)}
        step = float(f"{steps.pop() * SECOND / dialect.project_time_unit:.15g}")
        entity = add_entity(model, "IfcRegularTimeSeries", *head, step, [values[row] for row in series.rows])
    else:
        entries = [entry(timestamp, row) for timestamp, row in zip(series.timestamps, series.rows, strict=True)]
        entity = add_entity(model, "IfcIrregularTimeSeries", *head, entries)
    if model.schema != "IFC2X3":  # from IFC4 on, a series without an external reference is invalid
        present = (each for each in model.by_type("IfcDocumentReference") if each.Name == _REFERENCE)
        reference = next(present, None) or model.create_entity("IfcDocumentReference", Name=_REFERENCE)
        add_entity(model, "IfcExternalReferenceRelationship", None, None, reference, [entity])
    return entity


def properties_using(model: Model, series: Entity) -> list[Entity]:
    return [user for user in model.get_inverse(series) if user.is_a("IfcProperty")]


def _entries(entity: Entity | None, dialect: Dialect) -> dict[tuple[int | None, tuple[Typed, ...]], Entity]:
    """Return the entries of a stored series by timestamp and row. Those of a regular series have no timestamp."""
    if entity is None or (series := read_series(raw.bare(entity), dialect)) is None:
        return {}
    is_regular = entity.is_a("IfcRegularTimeSeries")
    entries = zip(series.timestamps, series.rows, entity.Values, strict=True)
    return {(None if is_regular else timestamp, row): entry for timestamp, row, entry in entries}


def _moment_maker(model: Model) -> Callable[[int], Entity | str]:
    if model.schema != "IFC2X3":
        return lambda timestamp: moment_of(timestamp).isoformat().replace("+00:00", "Z")
    shared = cache(model.create_entity)
    utc = model.create_entity("IfcCoordinatedUniversalTimeOffset", 0, None, "AHEAD")
    clock = cache(lambda *parts: add_entity(model, "IfcLocalTime", *parts, utc))

    @cache
    def date_and_time(timestamp: int) -> Entity:
        at = moment_of(timestamp)
        day = shared("IfcCalendarDate", at.day, at.month, at.year)
        return add_entity(model, "IfcDateAndTime", day, clock(at.hour, at.minute, float(at.second)))

    return date_and_time
