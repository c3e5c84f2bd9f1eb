"""The kinds of value that are lists of records: how each is checked, merged, and laid out as time series or text."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise
from typing import Any

from ..method.inputs.history import Criterion, DatedBy, Inspection, Replacement, Trigger, one_a_day, sorted_criteria
from ..method.inputs.list_edits import identity_of
from ..method.inputs.readings import HOUR, QUANTITY_LABELS, ReadingKind, Series, moment_of, timestamp_of
from ..method.inputs.scales import ConditionBasis, ConditionScale, Gauge, parse_scale
from ..method.numbers.notation import iso_duration, parse_number, time_unit
from ..method.numbers.years import SECOND
from ..support.dates import parse_date
from ..support.messages import Refusal
from ..support.text import squash
from ..support.wording import counted
from .kinds import Day, Dialect, ValueKind, refuse_unstorable
from .number_kinds import storable
from .psets import DISCRETE, TimeSeries, Typed
from .verdicts import check_verdict, read_verdict, verdict_json

_LONGEST_LABEL = 200  # IFC allows 255 characters, and the name of a property adds a few
_VISITS, _VERDICTS = "Inspector and note", "Surveyor's verdict"
_SERIES_TYPES = {
    ReadingKind.METER: "CONTINUOUS",
    ReadingKind.HOURS: "PIECEWISECONSTANT",
    ReadingKind.STATE: "PIECEWISEBINARY",
    ReadingKind.MEASURED: "CONTINUOUS",
}


class ScaleKind(ValueKind):
    summary = "a condition scale"

    def parse(self, text: str) -> ConditionScale:
        return parse_scale(text)

    def check(self, content: Any) -> None:
        if not isinstance(content, ConditionScale) or parse_scale(content.text) != content:
            raise Refusal("not-a-scale-object", content=content)
        refuse_unstorable(content.text)

    def text(self, content: Any) -> str:
        return content.text


class Records(ValueKind):
    """A tuple of records, in the order of what identifies each."""

    record: type
    noun = plural = ""

    def merged(self, records: Iterable[Any]) -> tuple[Any, ...]:
        """Sort records by identity. Of two with one identity, the later counts."""
        by_identity = {identity_of(each): each for each in records}
        return tuple(by_identity[identity] for identity in sorted(by_identity))

    def check(self, content: Any) -> None:
        if not (isinstance(content, tuple) and content and all(isinstance(each, self.record) for each in content)):
            raise Refusal("records-needed", kind=self.record.__name__)
        if any(identity_of(earlier) >= identity_of(later) for earlier, later in pairwise(content)):
            raise Refusal("records-out-of-order")
        for each in content:
            self.check_record(each)

    def check_record(self, record: Any) -> None:
        raise NotImplementedError

    def text(self, content: Any) -> str:
        return counted(len(content), self.noun, self.plural)


class SeriesKind(Records):
    """Records that are kept as time series, in a set of their own on the subject's performance history."""

    summary = "time series"

    def to_series(self, content: Any, dialect: Dialect) -> Iterator[tuple[str, TimeSeries]]:
        """Yield each series with the name of its property."""
        raise NotImplementedError

    def from_series(self, series: TimeSeries, dialect: Dialect) -> list[Any]:
        raise NotImplementedError

    def joined(self, records: Iterable[Any]) -> tuple[Any, ...]:
        """Return a field's content from the records of all its series."""
        return self.merged(records)


class Inspections(SeriesKind):
    record, noun = Inspection, "inspection"

    def check_record(self, record: Inspection) -> None:
        Day().check(record.day)
        refuse_unstorable(record.inspector + record.note)
        if not record.criteria or record.criteria != sorted_criteria(record.criteria):
            raise Refusal("bad-criteria")
        for criterion in record.criteria:
            check_criterion(criterion)
        check_verdict(record.verdict, record.day.year)

    def to_series(self, content: Any, dialect: Dialect) -> Iterator[tuple[str, TimeSeries]]:
        scored: dict[tuple[str, ConditionBasis | None], dict[date, tuple[Typed, ...]]] = defaultdict(dict)
        for inspection in content:
            for criterion in inspection.criteria:
                scored[criterion.name, criterion.basis][inspection.day] = (criterion_measure(criterion),)
        for (name, basis), rows in scored.items():
            yield _pascal(name), _dated(name, describe_basis(basis), basis_unit(basis), rows)
        if visits := {each.day: _texts(each.inspector, each.note) for each in content if each.inspector or each.note}:
            yield "InspectorAndNote", _dated(_VISITS, _VISITS, "", visits)
        stated = (each for each in content if not each.verdict.is_empty)
        if verdicts := {
            each.day: _texts(json.dumps(verdict_json(each.verdict), ensure_ascii=False)) for each in stated
        }:
            yield "SurveyorsVerdict", _dated(_VERDICTS, _VERDICTS, "", verdicts)

    def from_series(self, series: TimeSeries, dialect: Dialect) -> list[Any]:
        rows = [
            (moment_of(timestamp).date(), row) for timestamp, row in zip(series.timestamps, series.rows, strict=True)
        ]
        if series.description == _VISITS:
            return [Inspection(day, (), str(row[0].value), str(row[1].value)) for day, row in rows]
        if series.description == _VERDICTS:
            verdicts = [Inspection(day, (), verdict=read_verdict(str(row[0].value))) for day, row in rows]
            for each in verdicts:
                check_verdict(each.verdict, each.day.year)
            return verdicts
        inspections = [
            Inspection(day, (read_criterion(series.name, row[0].value, series.description, series.unit),))
            for day, row in rows
        ]
        for inspection in inspections:
            self.check_record(inspection)
        return inspections

    def joined(self, records: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(each for each in one_a_day(records) if each.criteria)


class Replacements(SeriesKind):
    record, noun = Replacement, "replacement"
    _COLUMNS = "Actual life; installed; dated by; product; reference life in years; note"
    _UNKNOWN = Typed("IfcLabel", "Unknown")

    def check_record(self, record: Replacement) -> None:
        Day().check(record.day)
        refuse_unstorable(record.product + record.note)
        if record.installed and record.installed >= record.day:
            raise Refusal("replaced-before-installed", installed=record.installed, day=record.day)
        if record.reference_life is not None and not 0 < record.reference_life < math.inf:
            raise Refusal("not-a-life", reference_life=record.reference_life)

    def to_series(self, content: Any, dialect: Dialect) -> Iterator[tuple[str, TimeSeries]]:
        is_2x3 = dialect.schema == "IFC2X3"

        def row(record: Replacement) -> tuple[Typed, ...]:
            life = installed = self._UNKNOWN
            if years := record.actual_life:
                life = Typed("IfcTimeMeasure", storable(years)) if is_2x3 else Typed("IfcDuration", iso_duration(years))
                installed = Typed("IfcLabel" if is_2x3 else "IfcDate", str(record.installed))
            reference = Typed("IfcReal", storable(record.reference_life)) if record.reference_life else self._UNKNOWN
            return life, installed, *_texts(record.dated_by.value, record.product), reference, *_texts(record.note)

        rows = {each.day: row(each) for each in content}
        yield "ActualServiceLife", _dated("ACTUALSERVICELIFE", self._COLUMNS, "year" if is_2x3 else "", rows)

    def from_series(self, series: TimeSeries, dialect: Dialect) -> list[Any]:
        rows = zip(series.timestamps, series.rows, strict=True)
        replacements = [
            Replacement(
                moment_of(timestamp).date(),
                None if installed == self._UNKNOWN else parse_date(installed.value),
                DatedBy(dated_by.value),
                str(product.value),
                None if reference == self._UNKNOWN else float(reference.value),
                str(note.value),
            )
            for timestamp, (_, installed, dated_by, product, reference, note) in rows
        ]
        for replacement in replacements:
            self.check_record(replacement)
        return replacements


class Readings(SeriesKind):
    record, noun, plural = Series, "series", "series"

    def check_record(self, record: Series) -> None:
        _check_name(record.name)
        _check_basis(record.gauge)
        if (record.gauge is None) == (record.quantity is ReadingKind.MEASURED):
            raise Refusal("limits-only-for-measured", name=record.name)
        if not record.timestamps or len(record.timestamps) != len(record.values):
            raise Refusal("values-and-times-differ", name=record.name)
        if any(earlier >= later for earlier, later in pairwise(record.timestamps)):
            raise Refusal("times-must-rise", name=record.name)
        lowest, highest = -math.inf if record.gauge else 0, 1 if record.quantity is ReadingKind.STATE else math.inf
        for value in record.values:
            if not (math.isfinite(value) and lowest <= value <= highest) or (highest == 1 and value not in (0, 1)):
                raise Refusal("impossible-reading-of", value=value, name=record.name)

    def to_series(self, content: Any, dialect: Dialect) -> Iterator[tuple[str, TimeSeries]]:
        for series in content:
            if series.quantity is ReadingKind.STATE:
                unit, rows = "", tuple((Typed("IfcBoolean", bool(value)),) for value in series.values)
            else:
                unit, measure = (series.gauge.unit, "IfcReal") if series.gauge else ("hour", "IfcTimeMeasure")
                rows = tuple((Typed(measure, storable(value)),) for value in series.values)
            about = describe_basis(series.gauge) or QUANTITY_LABELS[series.quantity]
            data_type = _SERIES_TYPES[series.quantity]
            yield _pascal(series.name), TimeSeries(series.name, about, data_type, unit, series.timestamps, rows)

    def from_series(self, series: TimeSeries, dialect: Dialect) -> list[Any]:
        gauge = read_basis(series.description, series.unit)
        quantity = next((each for each, label in QUANTITY_LABELS.items() if label == series.description), None)
        if isinstance(gauge, ConditionScale) or not (gauge or quantity):
            raise Refusal("series-undescribed")
        factor = 1.0
        if quantity in (ReadingKind.METER, ReadingKind.HOURS):
            unstated = dialect.project_time_unit if series.rows[0][0].ifc_type == "IfcTimeMeasure" else HOUR * SECOND
            if (years := time_unit(series.unit) if series.unit else unstated) is None:
                raise Refusal("series-unit-not-of-time", unit=series.unit)
            factor = years / (HOUR * SECOND)
        values = tuple(storable(float(row[0].value) * factor) for row in series.rows)
        record = Series(series.name, quantity or ReadingKind.MEASURED, series.timestamps, values, gauge)
        self.check_record(record)
        return [record]


class Triggers(Records):
    summary = "levels by criterion, as JSON"
    record, noun = Trigger, "trigger"

    def check_record(self, record: Trigger) -> None:
        if record.name:
            _check_name(record.name)
        _check_basis(record.basis)
        levels = [level for level in (record.maintenance, record.replacement) if level]
        shares = [share for level in levels if (share := record.basis.share(level)) is not None]
        if not levels:
            raise Refusal("trigger-needs-level")
        if len(shares) < len(levels):
            odd = next(level for level in levels if record.basis.share(level) is None)
            raise Refusal("not-a-level", level=odd, scale=record.basis.text)
        if shares[0] < shares[-1]:
            raise Refusal("levels-reversed", maintenance=levels[0], replacement=levels[1], scale=record.basis.text)

    def parse(self, text: str) -> tuple[Trigger, ...]:
        try:
            return self.merged(
                Trigger(name, basis, str(each.get("maintenance", "")), str(each.get("replacement", "")))
                for name, each in json.loads(text).items()
                if (basis := read_basis(each["on"], str(each.get("unit", ""))))
            )
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise Refusal("not-triggers") from error

    def text(self, content: Any) -> str:
        def entry(trigger: Trigger) -> dict[str, str]:
            levels = {"maintenance": trigger.maintenance, "replacement": trigger.replacement}
            optional = levels | {"unit": basis_unit(trigger.basis)}
            return {"on": describe_basis(trigger.basis)} | {key: text for key, text in optional.items() if text}

        return json.dumps({each.name: entry(each) for each in content}, ensure_ascii=False)


def describe_basis(basis: ConditionBasis | None) -> str:
    """Return a scale or gauge as the description of a series or criterion. The unit is stored separately."""
    if isinstance(basis, Gauge):
        return f"As new: {basis.as_new:.13g}; limit: {basis.limit:.13g}"
    return f"Scale: {basis.text}" if basis else ""


def read_basis(description: str, unit: str) -> ConditionBasis | None:
    """Read back what `describe_basis` wrote. Any other description is another tool's, and gives None."""
    try:
        if ends := re.fullmatch(r"As new: (\S+); limit: (\S+)", description):
            return Gauge(unit, parse_number(ends[1]), parse_number(ends[2]))
        return parse_scale(description.removeprefix("Scale: ")) if description.startswith("Scale: ") else None
    except Refusal:
        return None


def basis_unit(basis: ConditionBasis | None) -> str:
    return basis.unit if isinstance(basis, Gauge) else ""


def criterion_measure(criterion: Criterion) -> Typed:
    if isinstance(criterion.basis, Gauge):
        return Typed("IfcReal", storable(parse_number(criterion.value)))
    return Typed("IfcLabel", criterion.value)


def read_criterion(name: str, value: object, description: str, unit: str) -> Criterion:
    """Read a criterion. A measured value with no limit keeps its unit, so that no scale takes it for a score."""
    basis = read_basis(description, unit)
    text = f"{value:.13g}" if isinstance(value, float) else str(value).strip()
    return Criterion(name, text if basis else f"{text} {unit}".strip(), basis)


def check_criterion(criterion: Criterion) -> None:
    _check_name(criterion.name)
    _check_basis(criterion.basis)
    if not criterion.value:
        raise Refusal("criterion-without-value", criterion=criterion.name)
    _check_label(criterion.value)
    if isinstance(criterion.basis, Gauge) and criterion.share() is None:
        raise Refusal("criterion-not-a-number", value=criterion.value, criterion=criterion.name)


def _check_name(name: str) -> None:
    if not squash(name):
        raise Refusal("name-needs-letter", name=name)
    _check_label(name)


def _check_basis(basis: ConditionBasis | None) -> None:
    if isinstance(basis, ConditionScale):
        ScaleKind().check(basis)
    _check_label(basis_unit(basis))


def _check_label(text: str) -> None:
    refuse_unstorable(text)
    if len(text) > _LONGEST_LABEL:
        raise Refusal("text-too-long", start=text[:20], limit=_LONGEST_LABEL)


def _dated(name: str, description: str, unit: str, rows: dict[date, tuple[Typed, ...]]) -> TimeSeries:
    return TimeSeries(name, description, DISCRETE, unit, tuple(map(timestamp_of, rows)), tuple(rows.values()))


def _texts(*texts: str) -> tuple[Typed, ...]:
    return tuple(Typed("IfcText", text) for text in texts)


def _pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in re.split(r"[\W_]+", name))
