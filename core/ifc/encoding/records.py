"""Records, to and from psets: the series of a performance history, and the standard sets that other tools look in.

The standard sets only summarise our records. One that no longer says what we would write was edited, or written,
by another tool, and is read as a record of its own.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from ...fields.kinds import Choice, Day, Dialect, Placeholder, ValueKind
from ...fields.psets import (
    CONDITION,
    CRITERION,
    FOREIGN_CONDITION,
    FOREIGN_HISTORY,
    HISTORY_SETS,
    NATIVE_CONDITION,
    SERIES,
    SINGLE,
    TRIGGER_LEVELS,
    Prop,
    Pset,
    Ref,
    TimeSeries,
    Typed,
    make_prop,
)
from ...fields.record_kinds import (
    Inspections,
    Readings,
    SeriesKind,
    Triggers,
    basis_unit,
    criterion_measure,
    describe_basis,
    read_criterion,
)
from ...fields.storage import Storage, source_and_reason, value_description
from ...fields.table import FIELDS, SERIES_FIELDS, STRICT, Field
from ...method.inputs import keys
from ...method.inputs.history import OVERALL, Criterion, Inspection, Trigger, one_a_day
from ...method.inputs.inventory import Kind
from ...method.inputs.readings import QUANTITY_LABELS, ReadingKind
from ...method.inputs.scales import Gauge, parse_scale
from ...method.inputs.values import Doubt, Value
from ...support.dates import parse_date
from ...support.messages import Message, Refusal
from ...support.text import squash
from ..ifc2x3.conditions import DESCRIPTION
from .skipping import skipped

RECORD_PSETS = frozenset(
    {*HISTORY_SETS, CONDITION, NATIVE_CONDITION, FOREIGN_CONDITION, FOREIGN_HISTORY, TRIGGER_LEVELS}
)
DATE, SCORE = "AssessmentDate", "AssessmentCondition"
LEVELS = ("ConditionMaintenanceLevel", "ConditionReplacementLevel")

_RATINGS = parse_scale("VERYHIGH; HIGH; MODERATE; LOW; VERYLOW")
_RATING_KIND = Choice("PEnum_AssetRating", tuple(sorted(_RATINGS.labels)))


def series_props(field: Field, value: Value | None, present: Sequence[Prop], dialect: Dialect) -> tuple[Prop, ...]:
    """Return the properties of a field's set, keeping those already there that we cannot read."""
    assert isinstance(field.kind, SeriesKind)
    props = [prop for prop in present if isinstance(_records(field.kind, prop, dialect), str)]
    for name, series in field.kind.to_series(value.content, dialect) if value else ():
        taken = {prop.name for prop in props}
        name = next(each for number in count(1) if (each := f"{name}{number if number > 1 else ''}") not in taken)
        prop = make_prop(SERIES, name, None, Ref(series), description=value_description(value) if value else None)
        props.append(next((old for old in present if old == prop), prop))  # a stored series is not made again
    return tuple(props)


def read_series_field(field: Field, psets: Iterable[Pset], storage: Storage, doubts: list[Doubt]) -> Value | None:
    assert isinstance(field.kind, SeriesKind)
    records, origin = [], None
    for pset in (each for each in psets if each.name == field.iso):
        name = storage.set_name(pset.name)
        for prop in pset.props:
            result = _records(field.kind, prop, storage.dialect)
            if not isinstance(result, str):
                records += result
                origin = origin or (*source_and_reason(prop.description), name, False, pset.stamp)
            elif prop.ifc_class == SERIES:
                doubts.append(skipped(field.key, prop, name, result))
    content = field.kind.joined(records)
    return Value(content, *origin) if content and origin else None


def _records(kind: SeriesKind, prop: Prop, dialect: Dialect) -> list[Any] | str:
    """Return the records in a property's series, or a message that says why it cannot be read."""
    if not (isinstance(target := prop.at(1), Ref) and isinstance(target.meaning, TimeSeries)):
        return Message("no-readable-series")
    try:
        return kind.from_series(target.meaning, dialect)
    except Refusal as refusal:
        return refusal.message
    except (AttributeError, IndexError, OverflowError, TypeError, ValueError):
        return Message("series-of-wrong-kind")


def condition_props(inspection: Inspection, dialect: Dialect) -> tuple[Prop, ...]:
    """Return an inspection's summary. Pset_Condition has one score, the worst, and its description lists all."""
    is_plain = inspection.criteria == (Criterion(OVERALL, inspection.criteria[0].value),) or dialect.schema == "IFC2X3"
    listed = "" if is_plain else "; ".join(each.text() for each in inspection.criteria)
    inspector = inspection.inspector and f"Inspector: {inspection.inspector}"
    note = " | ".join(filter(None, (inspection.note, listed, inspector)))
    described = [make_prop(SINGLE, DESCRIPTION, Typed("IfcText", note))] if note else []
    if dialect.schema != "IFC2X3":
        score = make_prop(SINGLE, SCORE, Typed("IfcLabel", _worst(inspection).figure[:255]))
        return Day().encode(DATE, inspection.day, dialect), score, *described

    props = []
    for criterion in inspection.criteria:
        unit, about = basis_unit(criterion.basis), describe_basis(criterion.basis) or None
        measure = criterion_measure(criterion) if unit else Typed("IfcLabel", criterion.value)
        props.append(make_prop(CRITERION, criterion.name, measure, unit, str(inspection.day), description=about))
    return *props, *described


def takes_condition_set(kind: Kind, storage: Storage) -> bool:
    """Tell whether a subject gets Pset_Condition: under the strict profile, only where its template applies."""
    groups = (Kind.SYSTEM, Kind.ASSET) if storage.dialect.schema == "IFC4X3" else ()
    return storage.profile != STRICT or kind in (Kind.OCCURRENCE, *groups)


def takes_trigger_set(kind: Kind, storage: Storage) -> bool:
    return storage.dialect.schema == "IFC4X3" and kind in (Kind.OCCURRENCE, Kind.TYPE, Kind.SYSTEM, Kind.ASSET)


def trigger_props(triggers: Sequence[Trigger], dialect: Dialect) -> tuple[Prop, ...]:
    ratings = zip(LEVELS, _ratings(triggers), strict=True)
    return tuple(_RATING_KIND.encode(name, rating, dialect) for name, rating in ratings if rating)


def _ratings(triggers: Sequence[Trigger]) -> tuple[str, ...]:
    """Return the ratings nearest to the levels reached first. The standard set has five ratings and no criteria."""
    triggers = [each for each in triggers if not each.name] or triggers
    ratings = []
    for level in ("maintenance", "replacement"):
        shares = [Criterion(each.name, getattr(each, level), each.basis).share() for each in triggers]
        highest = max((share for share in shares if share is not None), default=None)
        ratings.append("" if highest is None else _RATINGS.labels[round((1 - highest) * _RATINGS.worst)])
    return tuple(ratings)


def _worst(inspection: Inspection) -> Criterion:
    return min(inspection.criteria, key=lambda each: 2 if (share := each.share()) is None else share)


def read_records(psets: Sequence[Pset], kind: Kind, storage: Storage, values: dict[str, Value]) -> list[Doubt]:
    """Add a subject's records to its values, and return the doubts about them."""
    doubts: list[Doubt] = []
    for field in SERIES_FIELDS:
        if kind in field.on and (value := read_series_field(field, psets, storage, doubts)):
            values[field.key] = value
    for pset in psets:
        try:
            if pset.name == TRIGGER_LEVELS and takes_trigger_set(kind, storage):
                _add_levels(pset, values)
            elif kind in FIELDS[keys.INSPECTIONS].on:
                _add_summarised_records(pset, kind, storage, values, doubts)
        except Refusal as refusal:
            key = keys.TRIGGERS if pset.name == TRIGGER_LEVELS else keys.INSPECTIONS
            doubts.append(skipped(key, pset, storage.set_name(pset.name), refusal))
    return doubts


def _add_summarised_records(
    pset: Pset, kind: Kind, storage: Storage, values: dict[str, Value], doubts: list[Doubt]
) -> None:
    name, dialect = storage.set_name(pset.name), storage.dialect
    inspections: list[Inspection] = []
    if pset.name == FOREIGN_HISTORY:
        for prop in pset.props:
            if (records := _foreign_series(prop, kind, dialect, doubts)) and isinstance(records[0], Inspection):
                inspections += records
            elif records:
                earlier = values[keys.FOREIGN_READINGS].content if keys.FOREIGN_READINGS in values else ()
                values[keys.FOREIGN_READINGS] = Value(Readings().merged([*records, *earlier]), "", "", name, True)
    elif pset.name in (CONDITION, NATIVE_CONDITION, FOREIGN_CONDITION):
        inspections = list(_in_pset(pset, dialect) if pset.name == CONDITION else _in_entities(pset))
    if not inspections:
        return
    for inspection in inspections:
        Inspections().check_record(inspection)
    is_home = pset.name == (NATIVE_CONDITION if dialect.schema == "IFC2X3" else CONDITION)
    key = keys.INSPECTIONS if is_home else keys.FOREIGN_INSPECTIONS
    value = values.get(key) or Value((), stored_in=name, foreign=not is_home)
    if is_home:
        recorded = {each.day: each for each in value.content}
        inspections = [_edited(new, recorded[new.day], pset) if new.day in recorded else new for new in inspections]
    values[key] = replace(value, content=one_a_day([*value.content, *inspections]))


def _edited(summary: Inspection, recorded: Inspection, pset: Pset) -> Inspection:
    """Return what another tool has changed in the summary of one of our inspections."""
    if pset.name != CONDITION:
        return Inspection(summary.day, summary.criteria)
    worst, score = _worst(recorded), summary.criteria[0].value
    if score == worst.figure[:255].strip():
        return Inspection(summary.day, ())
    edited = replace(worst, value=score.removesuffix(basis_unit(worst.basis)).strip())
    is_odd = isinstance(worst.basis, Gauge) and edited.share() is None
    return Inspection(summary.day, summary.criteria if is_odd else (edited,))


def _in_pset(pset: Pset, dialect: Dialect) -> Iterator[Inspection]:
    props = {squash(prop.name): prop for prop in pset.props}
    score, dated, described = (props.get(squash(name)) for name in (SCORE, DATE, DESCRIPTION))
    if score is None or ValueKind().decode(score, {}, dialect) is None:
        return
    criterion = read_criterion(OVERALL, score.plain, "", "")
    try:
        day = Day().decode(dated, {}, dialect) if dated else None
        if day is not None:
            Day().check(day)
    except Placeholder:
        day = None
    if day is None:
        raise Refusal("score-without-date", score=criterion.value, property=DATE)
    yield Inspection(day, (criterion,), note=str(described.plain or "") if described else "")


def _in_entities(pset: Pset) -> Iterator[Inspection]:
    note = next((prop.plain for prop in pset.props if prop.ifc_class == SINGLE), "")
    for prop in (each for each in pset.props if each.ifc_class == CRITERION and each.plain not in (None, "")):
        criterion = read_criterion(prop.name or OVERALL, prop.plain, prop.description or "", prop.at(1))
        if not prop.at(2):
            raise Refusal("criterion-without-date", criterion=criterion.name)
        yield Inspection(parse_date(prop.at(2)), (criterion,), note=note)


def _foreign_series(prop: Prop, kind: Kind, dialect: Dialect, doubts: list[Doubt]) -> list[Any]:
    is_running = squash(prop.name) in map(squash, FIELDS[keys.FOREIGN_READINGS].series_names)
    if is_running and kind is not Kind.OCCURRENCE:
        return []
    if isinstance(target := prop.at(1), Ref) and isinstance(series := target.meaning, TimeSeries):
        series = replace(series, name=prop.name if is_running else OVERALL)
        if is_running and series.description not in QUANTITY_LABELS.values():
            is_state = "BINARY" in series.data_type or all(isinstance(each.value, bool) for each in series.rows[0])
            series = replace(series, description=QUANTITY_LABELS[ReadingKind.STATE if is_state else ReadingKind.METER])
        prop = make_prop(SERIES, prop.name, None, Ref(series))
    result = _records(Readings() if is_running else Inspections(), prop, dialect)
    if isinstance(result, str):
        doubts.append(skipped(keys.READINGS if is_running else keys.INSPECTIONS, prop, FOREIGN_HISTORY, result))
        return []
    return result


def _add_levels(pset: Pset, values: dict[str, Value]) -> None:
    stated = {squash(prop.name): squash(str(prop.plain or "")).upper() for prop in pset.props}
    levels = tuple(stated.get(squash(name), "") for name in LEVELS)
    value = values.get(keys.TRIGGERS) or Value((), stored_in=pset.name)
    if any(levels) and levels != _ratings(value.content):
        trigger = Trigger("", _RATINGS, *levels)
        Triggers().check_record(trigger)
        values[keys.TRIGGERS] = replace(value, content=Triggers().merged([*value.content, trigger]))
