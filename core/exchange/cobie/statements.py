"""What a subject states, as rows for the Attribute and Impact sheets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...fields.number_kinds import Life, Number
from ...fields.psets import CONDITION, IMPACT_VALUES
from ...fields.record_kinds import basis_unit, describe_basis
from ...fields.storage import EXPECTED, REFERENCE, value_description
from ...method.inputs import keys
from ...method.inputs.history import Criterion
from ...method.inputs.impacts import INDICATORS, Impact, Per, phase_label
from ...method.inputs.inventory import Inventory, Kind
from ...method.inputs.recorded import inspections_of, measured_utilization, readings_of
from ...method.inputs.values import Value
from ...method.lives.assessment import Assessment
from ...method.lives.condition import first_record_day
from ...method.numbers.distribution import CumulativeTable, Distribution
from ...method.numbers.notation import distribution_text
from ...method.plan.rates import override_key
from ..schedule.meanings import COLUMN_FIELDS
from ..schedule.rates import stated_rates
from ..schedule.values import exported_text
from .attribute_names import ESTIMATED_LIFE, LIFE_TYPE_KEY, MEASURED_UTILIZATION, RESIDUAL_LIFE, attribute_name
from .book import ATTRIBUTE, IMPACT
from .entries import DAILY_MEAN, INSPECTION
from .template import BASES, IMPACT_STAGES, IMPACT_TYPES, IMPACT_UNITS

NewRow = tuple[str, dict[str, object]]  # the sheet, and cells by column


class Statement(NamedTuple):
    values: Mapping[str, Value]
    rates: tuple[Impact, ...]

    def over(self, inherited: Statement) -> Statement:
        has_life = keys.STATED_LIFE in self.values
        values = {key: each for key, each in inherited.values.items() if not (has_life and key == keys.REFERENCE_LIFE)}
        taken = set(map(override_key, self.rates))
        rates = (*(each for each in inherited.rates if override_key(each) not in taken), *self.rates)
        return Statement({**values, **self.values}, rates)

    def without(self, common: Statement) -> Statement:
        values = {key: value for key, value in self.values.items() if key not in common.values}
        return Statement(values, tuple(each for each in self.rates if each not in common.rates))


def statement_of(inventory: Inventory, subject_id: int | None) -> Statement:
    values = {key: inventory.stated(subject_id)[key] for key in COLUMN_FIELDS if key in inventory.stated(subject_id)}
    if measured := measured_utilization(inventory, subject_id):
        values = {key: each for key, each in values.items() if key != keys.UTILIZATION}
        values[MEASURED_UTILIZATION] = measured
    return Statement(values, tuple(stated_rates(inventory, subject_id)) if subject_id else ())


def in_common(statements: Iterable[Statement]) -> Statement:
    first, *others = statements
    values = {
        key: value
        for key, value in first.values.items()
        if all(key in each.values and each.values[key].content == value.content for each in others)
    }
    return Statement(values, tuple(rate for rate in first.rates if all(rate in each.rates for each in others)))


def statement_rows(statement: Statement, kind: Kind, with_notes: bool, *, has_own_row: bool = True) -> Iterator[NewRow]:
    for key, value in statement.values.items():
        if key == keys.ACCEPTED_FINDINGS and not with_notes:
            continue
        if key in keys.LIVES:
            yield _attribute(LIFE_TYPE_KEY, kind, EXPECTED if key == keys.STATED_LIFE else REFERENCE)
        field = COLUMN_FIELDS[keys.UTILIZATION if key == MEASURED_UTILIZATION else key]
        if isinstance(field.kind, Number):
            cell, unit = _number(value.content, "year" if isinstance(field.kind, Life) else "")
        else:
            cell, unit = exported_text(field, value.content), ""
        about = value_description(value if with_notes else replace(value, reason="")) or field.label
        yield _attribute(key, kind, cell, unit, about)
    for rate in statement.rates:
        # Other tools take an Impact row for one figure, of the type or component that the row names.
        fits = has_own_row and rate.per is Per.ITEM and rate.indicator in IMPACT_UNITS
        yield _impact(rate) if fits and not isinstance(rate.amount, CumulativeTable) else _rate_attribute(rate)


def result_rows(assessment: Assessment, element_id: int) -> Iterator[NewRow]:
    result = assessment.results[element_id]
    for key, years, about in (
        (ESTIMATED_LIFE, result.estimated_life, "By the factor method"),
        (
            RESIDUAL_LIFE,
            result.residual_life,
            f"On {assessment.as_of}" + ", unless it has been replaced" * result.is_due_unless_replaced,
        ),
    ):
        if years is not None:
            yield _attribute(key, Kind.OCCURRENCE, round(years, 2), "year", about)


def condition_rows(assessment: Assessment, subject_id: int, with_notes: bool) -> Iterator[NewRow]:
    """Yield the present part's condition. COBie is not for series (clause 7.3), so readings go as daily means."""
    inventory, result = assessment.inventory, assessment.results.get(subject_id)
    first = first_record_day(inventory, result.installation if result else None)
    for inspection in inspections_of(inventory, subject_id):
        remarks = {"Inspector": inspection.inspector, "Note": inspection.note * with_notes}
        about = " | ".join(f"{label}: {text}" for label, text in remarks.items() if text)
        for criterion in inspection.criteria if inspection.day >= first else ():
            yield _observed(f"{INSPECTION} {inspection.day}", criterion, about)
    for series in readings_of(inventory, subject_id):
        for day, mean in series.daily_means if series.gauge else ():
            if day >= first:
                yield _observed(f"{DAILY_MEAN} {day}", Criterion(series.name, f"{mean:.10g}", series.gauge), "")


def _observed(occasion: str, criterion: Criterion, about: str) -> NewRow:
    score = {"Name": f"{occasion}: {criterion.name}", "Value": criterion.value, "Unit": basis_unit(criterion.basis)}
    context = {"ExtObject": CONDITION, "Description": about, "AllowedValues": describe_basis(criterion.basis)}
    return ATTRIBUTE, {**score, **context}


def _attribute(key: str, kind: Kind, value: object, unit: str = "", about: str = "") -> NewRow:
    name, set_name = attribute_name(key, kind)
    return ATTRIBUTE, {"Name": name, "Value": value, "Unit": unit, "ExtObject": set_name, "Description": about}


def _number(number: Distribution, unit: str) -> tuple[object, str]:
    """Return a number's cell and unit in the forms of Tables 20, 23 and 26, with decimal points."""
    if isinstance(number, CumulativeTable):
        return distribution_text(number), f"{unit or 'ratio'}, percent"
    return float(distribution_text(number)) if number.is_certain else distribution_text(number).replace(";", ","), unit


def _impact(rate: Impact) -> NewRow:
    value, unit = _number(rate.amount, IMPACT_UNITS[rate.indicator])
    return IMPACT, {
        "Name": f"{INDICATORS[rate.indicator].label}, {rate.occasion}",
        "ImpactType": IMPACT_TYPES[rate.indicator],
        "ImpactStage": IMPACT_STAGES.get(rate.phase) or phase_label(rate.phase),
        "Value": value,
        "ImpactUnit": unit,
        **dict(zip(("LeadInTime", "Duration", "LeadOutTime"), rate.timing, strict=True)),
        "ExtObject": IMPACT_VALUES,
        "Description": " | ".join(_remarks(rate)),
    }


def _rate_attribute(rate: Impact) -> NewRow:
    indicator = INDICATORS[rate.indicator]
    value, unit = _number(rate.amount, f"{IMPACT_UNITS.get(rate.indicator, indicator.unit)}/{BASES[rate.per]}")
    times = [f"Years: {' + '.join(f'{each:.10g}' for each in rate.timing)}"] * any(rate.timing)
    return ATTRIBUTE, {
        "Name": f"{indicator.label} per {rate.per}, {rate.occasion}",
        "Value": value,
        "Unit": unit,
        "ExtObject": IMPACT_VALUES,
        "Description": " | ".join((f"Phase: {phase_label(rate.phase)}", *times, *_remarks(rate))),
    }


def _remarks(rate: Impact) -> list[str]:
    activity = rate.activity and f"Activity: {rate.activity}"
    return [remark for remark in (activity, value_description(Value(None, rate.source))) if remark]
