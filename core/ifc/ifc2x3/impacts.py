"""IFC2X3's IfcEnvironmentalImpactValue, to and from psets, with its unit basis and its trees of values.

A value is shown as a property that is named after its indicator. Its arguments are the amount, or why there is none,
the phase and the basis; and for another tool's, its id and those of all its components.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...fields.number_kinds import storable
from ...fields.psets import APPLIED_VALUE, FOREIGN_IMPACT, MEASURES, NATIVE_IMPACT, Prop, Pset, make_prop
from ...fields.storage import value_description
from ...method.inputs.impacts import INDICATORS, PRODUCTION, Impact, Per, find_indicator, parse_phase
from ...method.inputs.values import Value
from ...support.messages import Refusal
from ...support.text import squash
from .. import raw
from ..amount_units import amount_unit, find_or_add_unit
from ..entities import add_entity
from ..raw import Entity, Model
from ..units import years_in
from .lives import OUR_NAME

_CATEGORIES = {
    "ACQUISITION": "EXTRACTION",
    "MANUFACTURE": "MANUFACTURE",
    "TRANSPORT": "TRANSPORTATION",
    "INSTALLATION": "INSTALLATION",
    "DISPOSAL": "DISPOSAL",
}
_MOST_VALUES = 1000  # in one tree; a few values that share their components can stand for billions
_DEEPEST = 50


class _Figure(NamedTuple):
    number: float
    powers: frozenset[tuple[str, int]] = frozenset()  # of our units
    has_basis: bool = False  # tells kg per kg from a bare ratio

    def times(self, other: _Figure, sign: int = 1) -> _Figure:
        if sign < 0 and not other.number:
            raise Refusal("divides-by-zero")
        powers = Counter(dict(self.powers))
        powers.update({unit: sign * power for unit, power in other.powers})
        number = self.number * other.number if sign > 0 else self.number / other.number
        return _Figure(number, frozenset(each for each in powers.items() if each[1]), self.has_basis or other.has_basis)


def impact_pset(impact: Impact) -> Pset:
    arguments = (storable(impact.amount.likely), impact.phase, impact.per.value)
    prop = make_prop(
        APPLIED_VALUE, impact.indicator, *arguments, description=value_description(Value(None, impact.source))
    )
    return Pset(f"{NATIVE_IMPACT}:{impact.phase} {impact.indicator}", (prop,))


def value_pset(value: Entity) -> Pset:
    seen: list[int] = []
    try:
        props = list(_props(value, find_indicator(raw.text(value, 6)), seen, ()))
    except Refusal as refusal:
        props = [make_prop(APPLIED_VALUE, raw.text(value, 6) or raw.text(value, 0) or "A value", refusal.message)]
    if raw.text(value, 0) == OUR_NAME and len(props) == len(seen) == 1 and props[0].at(1):
        return Pset(f"{NATIVE_IMPACT}:{props[0].at(1)} {props[0].name}", tuple(props))
    tree = value.id(), tuple(sorted({*seen, *_components_below(value)}))
    return Pset(FOREIGN_IMPACT, tuple(each._replace(arguments=(*map(each.at, range(3)), *tree)) for each in props))


def _components_below(value: Entity) -> set[int]:
    ids, pending = set(), [value]
    while pending:
        for link in raw.inverse(pending.pop(), "ValueOfComponents"):
            pending += [each for each in raw.related(link, 1) if each.id() not in ids]
            ids |= {each.id() for each in raw.related(link, 1)}
    return ids


def _props(value: Entity, indicator: str | None, seen: list[int], path: tuple[int, ...]) -> Iterator[Prop]:
    """Yield a value as a property. A sum with no phase yields its components instead, since each may have one."""
    is_impact = value.is_a(APPLIED_VALUE)
    name, category = (raw.text(value, 6), raw.text(value, 7)) if is_impact else ("", "")
    indicator = find_indicator(name) or indicator
    links = raw.inverse(value, "ValueOfComponents")
    is_sum = links and all(raw.text(link, 2) == "ADD" for link in links)
    is_bare = value.get_argument(2) is None and value.get_argument(3) is None
    if is_sum and is_bare and category in ("COMBINEDVALUE", "NOTDEFINED"):
        _visit(value, seen, path)
        for component in (each for link in links for each in raw.related(link, 1)):
            yield from _props(component, indicator, seen, (*path, value.id()))
        return
    if indicator is None:
        raise Refusal("impact-not-counted")
    phase = "OPERATION" if squash(name).startswith("operational") else PRODUCTION
    with suppress(Refusal):
        stated = parse_phase(raw.text(value, 8) if category == "USERDEFINED" else category)
        phase = phase if stated == PRODUCTION else stated
    figure = _figure(value, seen, path)
    if not math.isfinite(figure.number):
        raise Refusal("value-not-finite")
    arguments = (storable(figure.number), phase, _basis(figure, INDICATORS[indicator].unit).value)
    yield make_prop(APPLIED_VALUE, indicator, *arguments, description=value.get_argument(1))


def _visit(value: Entity, seen: list[int], path: tuple[int, ...]) -> None:
    seen.append(value.id())
    if value.id() in path:
        raise Refusal("own-component")
    if len(seen) > _MOST_VALUES or len(path) > _DEEPEST:
        raise Refusal("value-tree-too-large")


def _figure(value: Entity, seen: list[int], path: tuple[int, ...]) -> _Figure:
    """Return the figure that a value states, else that of its components, divided by its unit basis."""
    _visit(value, seen, path)
    if (stated := value.get_argument(2)) is not None:
        figure = _measured(stated)
    else:
        totals = [
            _combined(raw.text(link, 2), [_figure(each, seen, (*path, value.id())) for each in raw.related(link, 1)])
            for link in raw.inverse(value, "ValueOfComponents")
        ]
        figure = _combined("ADD", totals)
    if (basis := value.get_argument(3)) is None:
        return figure
    per = _measured(basis, is_basis=True)
    # A total may repeat the basis that its components have already been divided by.
    return figure if stated is None and figure.has_basis else figure.times(per._replace(has_basis=True), -1)


def _combined(operator: str, figures: list[_Figure]) -> _Figure:
    """Combine figures in the order of the file: the others are subtracted from the first, or divide it."""
    if not figures:
        raise Refusal("value-empty")
    total, *rest = figures
    for figure in rest:
        if operator in ("MULTIPLY", "DIVIDE"):
            total = total.times(figure, 1 if operator == "MULTIPLY" else -1)
        elif figure.powers != total.powers:
            raise Refusal("units-differ")
        else:
            total = total._replace(number=total.number + (-figure.number if operator == "SUBTRACT" else figure.number))
    return total


def _measured(measure: Entity, is_basis: bool = False) -> _Figure:
    unit = measure.get_argument(1) if measure.id() else None
    inner = measure.get_argument(0)
    number = inner.get_argument(0) if measure.id() and inner is not None else inner
    if isinstance(number, bool) or not isinstance(number, int | float):
        raise Refusal("value-not-a-number")
    if known := amount_unit(unit):
        return _Figure(number * known.size, frozenset({(known.unit, 1)}))
    if unit is None or unit.is_a("IfcMonetaryUnit") or inner.is_a() in ("IfcCountMeasure", "IfcRatioMeasure"):
        return _Figure(number)
    if is_basis and (years := years_in(unit)):  # an impact in use is yearly
        return _Figure(number * years)
    raise Refusal("unit-not-of-amount")


def _basis(figure: _Figure, unit: str) -> Per:
    per_item = _Figure(1, frozenset({(unit, 1)} if unit else ()))
    for per in Per:
        wanted = per_item if per is Per.ITEM else per_item.times(_Figure(1, frozenset({(per.value, 1)})), -1)
        if figure.powers == wanted.powers and (per.value != unit or figure.has_basis):
            return per
    raise Refusal("value-not-in-unit", unit=unit) if unit else Refusal("value-not-in-money")


def add_impact_value(model: Model, pset: Pset) -> Entity:
    (prop,) = pset.props
    amount, phase, per = prop.arguments

    def measured(number: float, unit: str) -> Entity:
        measure = model.create_entity(MEASURES[unit], number)
        return add_entity(model, "IfcMeasureWithUnit", measure, find_or_add_unit(model, unit))

    value = measured(amount, INDICATORS[prop.name].unit)
    basis = None if per == Per.ITEM else measured(1.0, per)
    category, other = (_CATEGORIES[phase], None) if phase in _CATEGORIES else ("USERDEFINED", phase)
    named = {"ImpactType": prop.name, "Category": category, "UserDefinedCategory": other}
    return add_entity(model, APPLIED_VALUE, OUR_NAME, prop.description, value, basis, **named)
