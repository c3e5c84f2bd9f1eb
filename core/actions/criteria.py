"""Criteria, days and texts as a user types them."""

import math
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from ..fields.kinds import Day
from ..fields.number_kinds import storable
from ..fields.record_kinds import basis_unit, check_criterion
from ..method.inputs import keys
from ..method.inputs.history import OVERALL, Criterion
from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import inspections_of, readings_of
from ..method.inputs.scales import ConditionBasis, Gauge, parse_scale, scale_named_by
from ..method.numbers.notation import parse_number, refuse_doubtful_comma
from ..support.messages import Refusal, about
from ..support.text import one_line, squash

TypedNumber = str | float


class Observation(NamedTuple):
    """A criterion as it is typed: a score with its scale, or a measured value with its unit, as-new value and limit."""

    value: TypedNumber
    name: str = ""
    scale: str = ""  # empty for the project's
    unit: str = ""
    as_new: TypedNumber = ""
    limit: TypedNumber = ""


def observation_of(criterion: Criterion) -> Observation:
    """Return a criterion as a user would type it, to fill a dialog with."""
    basis = criterion.basis
    if isinstance(basis, Gauge):
        as_new, limit = f"{basis.as_new:.13g}", f"{basis.limit:.13g}"
        return Observation(criterion.value, criterion.name, "", basis.unit, as_new, limit)
    return Observation(criterion.value, criterion.name, basis.text if basis else "")


def read_observation(inventory: Inventory, subject_ids: Iterable[int], typed: Observation) -> Criterion:
    """Parse a typed criterion. A measured value may leave out what these subjects' last measurement gave."""
    name, value = one_line(typed.name) or OVERALL, one_line(typed.value)
    with about(name):
        if not value:
            raise Refusal("no-score")
        earlier = recorded_basis(inventory, subject_ids, name)
        basis = typed_basis(typed, earlier) or scale_named_by(value)
        basis = basis or (earlier if isinstance(earlier, Gauge) else inventory.setting(keys.CONDITION_SCALE))
        criterion = Criterion(name, level_on(basis, value) if basis else value, basis)
    check_criterion(criterion)
    return criterion


def typed_basis(typed: Observation, earlier: ConditionBasis | None) -> ConditionBasis | None:
    """Return the scale or gauge that an observation names, or None if it names neither."""
    scale, unit, as_new, limit = map(one_line, typed[2:])
    if not (unit or as_new or limit):
        return parse_scale(scale) if scale else None
    if scale:
        raise Refusal("scale-and-limits")
    if isinstance(earlier, Gauge) and unit in ("", basis_unit(earlier)):
        start = parse_measure(as_new) if as_new else earlier.as_new
        return Gauge(earlier.unit, start, parse_measure(limit) if limit else earlier.limit)
    if not (as_new and limit):
        raise Refusal("measure-needs-limits")
    return Gauge(unit, parse_measure(as_new), parse_measure(limit))


def level_on(basis: ConditionBasis, text: str) -> str:
    """Return a score or value in its usual spelling."""
    if isinstance(basis, Gauge):
        return f"{parse_measure(text.removesuffix(basis.unit)):.13g}"
    if basis.share(text) is None:
        raise Refusal("not-on-scale", text=text, basis=basis.text)
    return next((label for label in basis.labels if basis.share(label) == basis.share(text)), text.replace(",", "."))


def recorded_basis(inventory: Inventory, subject_ids: Iterable[int], name: str) -> ConditionBasis | None:
    """Return the basis of the latest record of a criterion on any of these subjects."""
    dated: list[tuple[date, ConditionBasis]] = []
    for id_ in subject_ids:
        dated += [
            (inspection.day, each.basis)
            for inspection in inspections_of(inventory, id_)
            for each in inspection.criteria
            if each.basis and squash(each.name) == squash(name)
        ]
        dated += [
            (each.daily_means[-1][0], each.gauge)
            for each in readings_of(inventory, id_)
            if each.gauge and squash(each.name) == squash(name)
        ]
    return max(dated, key=lambda each: each[0])[1] if dated else None


def parse_measure(text: str) -> float:
    refuse_doubtful_comma(text)
    if text.endswith("%"):
        raise Refusal("percent-as-unit", text=text)
    if not math.isfinite(value := parse_number(text)):
        raise Refusal("too-large", text=text)
    return storable(value) + 0.0  # without the sign of a negative zero


def read_day(day: str | date | None) -> date:
    """Parse a typed day, or return today if none is given."""
    try:
        parsed = Day().parse(one_line(day)) if one_line(day) else date.today()
        Day().check(parsed)
    except Refusal as refusal:
        raise Refusal("about-date", cause=refusal) from refusal
    return parsed
