"""Lives and ratios: the kinds of value that can be certain, triangular or a table (ISO 15686-4 clause 9)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..method.numbers.distribution import CumulativeTable, Distribution, Triangle, bounded, certain, tabulated
from ..method.numbers.notation import distribution_text, iso_duration, parse_distribution, parse_life, time_unit
from ..method.numbers.years import DAY, SECOND
from ..support.messages import Refusal
from ..support.wording import years_text
from .kinds import Dialect, Placeholder, ValueKind, holds_placeholder, refuse_extreme_ratio, refuse_placeholder
from .psets import BOUNDED, ENUMERATED, PERCENT, SINGLE, TABLE, YEAR, Prop, Ref, TimeUnit, Typed, make_prop

LONGEST_LIFE = 1000


def decode_number(prop: Prop, read_measure: Callable[[Typed], Distribution], *, has_zero: bool) -> Distribution | None:
    """Read a single, bounded or table value. Without `has_zero`, a bound of 0 is one that was left out."""

    def read(measure: Any) -> Distribution | None:
        if not isinstance(measure, Typed) or measure.value == "":
            return None
        if isinstance(measure.value, str):
            refuse_placeholder(measure.value, prop)
        elif isinstance(measure.value, bool) or not isinstance(measure.value, int | float):
            raise Refusal("measure-not-a-number", value=measure.value)
        return read_measure(measure)

    def point(measure: Any) -> float | None:
        number = read(measure)
        return number.likely if number and (has_zero or number.likely) else None

    if prop.ifc_class == BOUNDED:
        return bounded(*(point(prop.at(index)) for index in (1, 3, 0)))
    if prop.ifc_class == TABLE and prop.at(0):
        chances = [parse_distribution(str(chance.value)).likely for chance in prop.at(1) or ()]
        return tabulated([point(measure) or 0.0 for measure in prop.at(0)], chances)
    first = prop.at(0)
    return read(first[0] if isinstance(first, tuple) and first else first)


class Number(ValueKind):
    def text(self, content: Any) -> str:
        return distribution_text(content)

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Distribution | None:
        unit = None if prop.ifc_class == ENUMERATED else prop.at({BOUNDED: 2, TABLE: 3}.get(prop.ifc_class, 1))
        number = decode_number(prop, lambda measure: self._read(measure, unit, siblings, dialect), has_zero=False)
        if number == certain(0):
            raise Placeholder("placeholder-zero")
        return number

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        if isinstance(content, CumulativeTable):
            values = tuple(self._measure(value, dialect) for value in content.values)
            percents = tuple(Typed("IfcRatioMeasure", round(chance * 100, 10)) for chance in content.chances)
            return make_prop(TABLE, name, values, percents, None, self._unit(dialect), PERCENT)
        if content.is_certain:
            return make_prop(SINGLE, name, self._measure(content.likely, dialect), self._unit(dialect))
        return self.encode_bounded(name, content, dialect, with_set_point=dialect.schema != "IFC2X3")

    def encode_bounded(self, name: str, content: Distribution, dialect: Dialect, with_set_point: bool) -> Prop:
        upper, lower, likely = (self._measure(n, dialect) for n in (content.highest, content.lowest, content.likely))
        return make_prop(BOUNDED, name, upper, lower, self._unit(dialect), likely if with_set_point else None)

    def _read(self, measure: Typed, unit: Any, siblings: dict[str, Prop], dialect: Dialect) -> Distribution:
        return self.parse(measure.value) if isinstance(measure.value, str) else certain(_as_typed(measure.value))

    def _measure(self, number: float, dialect: Dialect) -> Typed:
        return Typed("IfcPositiveRatioMeasure", storable(number))

    def _unit(self, dialect: Dialect) -> Ref | None:
        return None


@dataclass
class Ratio(Number):
    at_most: float = math.inf

    def __post_init__(self) -> None:
        self.summary = "number above 0" + (f", at most {self.at_most:g}" if self.at_most < math.inf else "")

    def parse(self, text: str) -> Distribution:
        return parse_distribution(text)

    def check(self, content: Any) -> None:
        for number in extremes(content):
            if not (0 < number <= self.at_most and math.isfinite(number)):
                raise Refusal("number-out-of-range", number=number, summary=self.summary)
            refuse_extreme_ratio(number)


class Share(Ratio):
    """A share that is a setting, and so cannot be a range."""

    def __post_init__(self) -> None:
        self.summary = f"share above 0, at most {self.at_most:.0%}"

    def check(self, content: Any) -> None:
        super().check(content)
        if not content.is_certain:
            raise Refusal("range-not-allowed")


@dataclass
class Life(Number):
    """A life in years. An estimate is a result, and may lie outside the limits that hold for an input."""

    is_limited: bool = True

    def __post_init__(self) -> None:
        self.summary = "life, from one day to 1,000 years" if self.is_limited else "life"

    def parse(self, text: str) -> Distribution:
        return parse_life(text)

    def check(self, content: Any) -> None:
        for years in extremes(content):
            if not (DAY - SECOND <= years <= LONGEST_LIFE if self.is_limited else 0 < years < math.inf):
                raise Refusal("life-out-of-range", years=years)

    def text(self, content: Any) -> str:
        short = years_text(content.likely)
        if content.is_certain and content.likely < 1 and abs(parse_life(short).likely - content.likely) < SECOND:
            return short
        return distribution_text(content)

    def _read(self, measure: Typed, unit: Any, siblings: dict[str, Prop], dialect: Dialect) -> Distribution:
        years = _unit_in_years(measure, unit, siblings, dialect)
        if isinstance(measure.value, str):
            life = parse_life(measure.value, years)
        else:
            life = certain(_as_typed(measure.value) * years)
        # Seconds, months and decimal years do not divide each other: 19.8 years and 5 months must come back as such.
        for nearest in (round(life.likely * 12, 0) / 12, round(life.likely, 6)):
            if life.is_certain and abs(nearest - life.likely) < SECOND:
                return certain(nearest)
        return life

    def _measure(self, number: float, dialect: Dialect) -> Typed:
        if dialect.schema == "IFC2X3":
            return Typed("IfcTimeMeasure", storable(number))
        return Typed("IfcDuration", iso_duration(number))

    def _unit(self, dialect: Dialect) -> Ref | None:
        return YEAR if dialect.schema == "IFC2X3" else None


def storable(number: float) -> float:
    """Round a number so that saving keeps it. Some ifcopenshell releases save 15 digits, causing endless rewrites."""
    return float(f"{number:.13g}")


def _unit_in_years(measure: Typed, unit: Any, siblings: dict[str, Prop], dialect: Dialect) -> float:
    if isinstance(unit, Ref):
        if not isinstance(unit.meaning, TimeUnit):
            raise Refusal("unit-not-of-time")
        return unit.meaning.years
    prop = siblings.get("durationunit") or siblings.get("cobietypedurationunit")
    if prop and isinstance(prop.plain, str) and prop.plain and not holds_placeholder(prop.plain, prop):
        if (years := time_unit(prop.plain)) is None:
            raise Refusal("bad-duration-unit", unit=prop.plain)
        return years
    return dialect.project_time_unit if measure.ifc_type == "IfcTimeMeasure" and measure.value > LONGEST_LIFE else 1.0


def extremes(content: Any) -> tuple[float, float]:
    if not isinstance(content, Triangle | CumulativeTable):
        raise Refusal("not-a-distribution", content=content)
    return content.lowest, content.highest


def _as_typed(number: float) -> float:
    """Undo the single precision of Bonsai's editor, which saves 1.1 as 1.100000023841858."""
    if abs(number) < 1e6 and float(np.float32(number)) == number:
        return float(str(np.float32(number)))
    return float(number)
