"""Criteria, days and texts as a user types them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from ..ifc.kinds import Day
from ..ifc.number_kinds import storable
from ..ifc.record_kinds import check_criterion, unit_of
from ..method import keys
from ..method.errors import Refusal
from ..method.history import OVERALL, Criterion
from ..method.inventory import Inventory
from ..method.notation import parse_number, refuse_doubtful_comma, squash
from ..method.recorded import inspections_of, readings_of
from ..method.scales import Basis, Gauge, parse_scale, scale_named_by

Number = str | float


class Observation(NamedTuple):
    """A criterion as it is typed: a score with its scale, or a measured value with its unit, as-new value and limit."""

    value: Number
    name: str = ""
    scale: str = ""  # empty for the project's
    unit: str = ""
    as_new: Number = ""
    limit: Number = ""


def observation_of(criterion: Criterion) -> Observation:
    """What to fill a dialog with."""
    basis = criterion.basis
    if isinstance(basis, Gauge):
        return Observation(
            criterion.value, criterion.name, "", basis.unit, f"{basis.as_new:.13g}", f"{basis.limit:.13g}"
        )
    return Observation(criterion.value, criterion.name, basis.text if basis else "")


def read_observation(inventory: Inventory, subject_ids: Iterable[int], typed: Observation) -> Criterion:
    """A measured value may leave out what was given the last time that these subjects had it measured."""
    name, value = tidy(typed.name) or OVERALL, tidy(typed.value)
    try:
        if not value:
            raise Refusal("no score or value was given")
        earlier = recorded_basis(inventory, subject_ids, name)
        basis = typed_basis(typed, earlier) or scale_named_by(value)
        basis = basis or (earlier if isinstance(earlier, Gauge) else inventory.setting(keys.CONDITION_SCALE))
        criterion = Criterion(name, level_on(basis, value) if basis else value, basis)
    except Refusal as refusal:
        raise Refusal(f"{name}: {refusal}") from refusal
    check_criterion(criterion)
    return criterion


def typed_basis(typed: Observation, earlier: Basis | None) -> Basis | None:
    """None if it names neither a scale nor a measurement."""
    scale, unit, as_new, limit = map(tidy, typed[2:])
    if not (unit or as_new or limit):
        return parse_scale(scale) if scale else None
    if scale:
        raise Refusal("give a scale, or an as-new value and a limit, but not both")
    if isinstance(earlier, Gauge) and unit in ("", unit_of(earlier)):
        return Gauge(
            earlier.unit, number(as_new) if as_new else earlier.as_new, number(limit) if limit else earlier.limit
        )
    if not (as_new and limit):
        raise Refusal("a measured value needs its as-new value and its limit")
    return Gauge(unit, number(as_new), number(limit))


def level_on(basis: Basis, text: str) -> str:
    """A score or value in its usual spelling."""
    if isinstance(basis, Gauge):
        return f"{number(text.removesuffix(basis.unit)):.13g}"
    if basis.share(text) is None:
        raise Refusal(f"'{text}' is not on the scale {basis.text}")
    return next((label for label in basis.labels if basis.share(label) == basis.share(text)), text.replace(",", "."))


def recorded_basis(inventory: Inventory, subject_ids: Iterable[int], name: str) -> Basis | None:
    """That of the latest record of a criterion on any of these subjects."""
    found: list[tuple[date, Basis]] = []
    for id_ in subject_ids:
        found += [
            (inspection.day, each.basis)
            for inspection in inspections_of(inventory, id_)
            for each in inspection.criteria
            if each.basis and squash(each.name) == squash(name)
        ]
        found += [
            (each.daily_means[-1][0], each.gauge)
            for each in readings_of(inventory, id_)
            if each.gauge and squash(each.name) == squash(name)
        ]
    return max(found, key=lambda each: each[0])[1] if found else None


def number(text: str) -> float:
    refuse_doubtful_comma(text)
    if text.endswith("%"):
        raise Refusal(f"write '{text}' without its sign, and give % as the unit")
    if not math.isfinite(found := parse_number(text)):
        raise Refusal(f"'{text}' is too large")
    return storable(found) + 0.0  # without the sign of a negative zero


def read_day(day: str | date | None) -> date:
    """Today, if none is given."""
    try:
        found = Day().parse(tidy(day)) if tidy(day) else date.today()
        Day().check(found)
    except Refusal as refusal:
        raise Refusal(f"Date: {refusal}") from refusal
    return found


def tidy(text: object) -> str:
    return "" if text is None else " ".join(str(text).split())
