"""The kinds of value behind the plan: a list of impacts, the amount of one, and the settings of a study."""

import re
from dataclasses import dataclass
from typing import Any

from ..method.inputs.impacts import INDICATORS, STAGE_OF_PHASE, Impact, Per, Stage, Timing, unit_size
from ..method.numbers.currencies import currency_code
from ..method.numbers.distribution import CumulativeTable, Distribution, Triangle, certain
from ..method.numbers.notation import parse_distribution, parse_number, refuse_doubtful_comma
from ..method.numbers.years import DAY, SECOND
from ..method.plan.forecasts import HIGHEST_DISCOUNT, LOWEST_DISCOUNT
from ..support.messages import Refusal
from ..support.text import squash
from .kinds import Count, Dialect, FreeText, ValueKind, refuse_unstorable
from .number_kinds import LONGEST_LIFE, Number, decode_number, extremes, storable
from .psets import BOUNDED, MEASURES, SINGLE, TABLE, AmountUnit, Prop, Ref, Typed, make_prop, size_in_project
from .record_kinds import Records

_LARGEST_AMOUNT = 1e15
_LONGEST_NAME = 200
_FORMS = (SINGLE, BOUNDED, TABLE)
_UNIT = re.compile(r"(?<=[\d)])\s*((?![eE][-+]?\d|(?:to|bis|tot|à|till)\s*[\d.])[^\W\d][\w ₂.-]*)$")
_CURRENCY = re.compile(r"^([$€£¥]|[A-Z]{3}(?=[\s\d]))\s*|\s*([$€£¥]|(?<![A-Za-z])[A-Z]{3})$")
# Thousands, where they cannot be anything else. `400 520` could be meant as a range.
_GROUPED = re.compile(
    r"(-?\d{1,3}(?:,\d{3})+)(\.\d+)|(-?\d{1,3}(?:\.\d{3})+)(,\d+)"
    r"|(-?\d{1,3}(?:[\xa0\u202f'’]\d{3})+|-?\d{1,2} \d{3})([.,]\d+|)"
)
_DOUBTFUL_POINT = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d\d0(?![\d,eE])")


class Impacts(Records):
    summary = "rates and maintenance, a set for each phase"
    record, noun = Impact, "rate"

    def check_record(self, record: Impact) -> None:
        if record.indicator not in INDICATORS or record.phase not in STAGE_OF_PHASE or record.per not in list(Per):
            raise Refusal("unknown-impact-kind", indicator=record.indicator, phase=record.phase, per=record.per)
        Amount(record.indicator).check(record.amount)
        refuse_unstorable(record.source + record.activity)
        if record.activity and not (squash(record.activity) and record.activity == record.activity.strip()):
            raise Refusal("bad-activity-name", activity=record.activity)
        if len(record.activity) > _LONGEST_NAME:
            raise Refusal("text-too-long", start=record.activity[:20], limit=_LONGEST_NAME)
        if (record.activity or any(record.timing)) and record.stage is not Stage.USE:
            raise Refusal("phase-does-not-repeat", phase=record.phase.lower())
        check_timing(record.timing)


def check_timing(timing: Timing) -> None:
    if any(timing) and not (min(timing) >= 0 and DAY - SECOND <= timing.cycle <= LONGEST_LIFE):
        raise Refusal("bad-cycle")


@dataclass
class Amount(Number):
    """The amount of one indicator. Unlike a life, it may be zero, or negative for a credit."""

    indicator: str

    def parse(self, text: str) -> Distribution:
        """Parse text such as `450`, `400-520`, `€1,450.50` or `0.06 t`."""
        text = text.replace("−", "-")
        unit = self.typed_unit(text)
        text, size = text.strip().removesuffix(unit).strip(), unit_size(self.indicator, unit)
        if not INDICATORS[self.indicator].unit:
            text = _CURRENCY.sub(lambda match: match[0] * (currency_code(match[0]) is None), text)
            if match := _DOUBTFUL_POINT.search(text):
                number = match[0]
                raise Refusal("ambiguous-number", text=number, whole=number.replace(".", ""), decimal=float(number))
        if grouped := _GROUPED.fullmatch(text):
            whole, decimals = (each for each in grouped.groups() if each is not None)
            text = re.sub(r"[^\d-]", "", whole) + decimals.replace(",", ".")
        if text.endswith("%"):
            raise Refusal("percent-not-amount", text=text)
        refuse_doubtful_comma(text)
        return in_own_unit(parse_distribution(text), size)

    def typed_unit(self, text: str) -> str:
        match = _UNIT.search(text.strip()) if INDICATORS[self.indicator].unit else None
        return match[1] if match else ""

    def check(self, content: Any) -> None:
        for number in extremes(content):
            if not abs(number) < _LARGEST_AMOUNT:
                raise Refusal("amount-too-large", number=number)

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Distribution | None:
        unit = prop.at({BOUNDED: 2, TABLE: 3}.get(prop.ifc_class, 1)) if prop.ifc_class in _FORMS else None

        def read(measure: Typed) -> Distribution:
            return in_own_unit(self._read(measure, unit, siblings, dialect), self._size(measure, unit, dialect))

        return decode_number(prop, read, has_zero=True)

    def _size(self, measure: Typed, unit: Any, dialect: Dialect) -> float:
        our_unit = INDICATORS[self.indicator].unit
        if not our_unit:
            return 1.0
        if not isinstance(unit, Ref):
            return size_in_project(dialect.project_units, our_unit) if measure.ifc_type == MEASURES[our_unit] else 1.0
        if not (isinstance(unit.meaning, AmountUnit) and unit.meaning.unit == our_unit):
            raise Refusal("unit-not-convertible", own=our_unit)
        return unit.meaning.size

    def _measure(self, number: float, dialect: Dialect) -> Typed:
        return Typed(MEASURES[INDICATORS[self.indicator].unit], storable(number))

    def _unit(self, dialect: Dialect) -> Ref | None:
        our_unit = INDICATORS[self.indicator].unit
        return Ref(AmountUnit(our_unit, 1.0)) if our_unit else None


def in_own_unit(amount: Distribution, size: float) -> Distribution:
    """Multiply an amount by the size of its unit, rounding so that 0.07 t is 70 kg."""
    if size == 1:
        return amount
    if isinstance(amount, CumulativeTable):
        return CumulativeTable(tuple(storable(value * size) for value in amount.values), amount.chances)
    if amount.is_certain:
        return certain(storable(amount.likely * size))
    return Triangle(*(storable(each * size) for each in (amount.lowest, amount.likely, amount.highest)))


@dataclass
class CountBetween(Count):
    lowest: int
    highest: int

    def __post_init__(self) -> None:
        self.summary = f"whole number from {self.lowest} to {self.highest}"

    def parse(self, text: str) -> int:
        return super().parse(re.sub(r"(?<=\d)\s*years?\s*$", "", text))

    def check(self, content: Any) -> None:
        if type(content) is not int or not self.lowest <= content <= self.highest:
            raise Refusal("not-of-kind", value=content, kind=self.summary)


class DiscountRate(ValueKind):
    summary = "rate a year, from -10% to 50%"

    def parse(self, text: str) -> float:
        """Parse a rate, taking `3.5%`, `3.5` and `0.035` to be the same."""
        number = parse_number(text)
        if text.strip().endswith("%") or abs(number) <= 0.2:
            return storable(number)
        if abs(number) < 1:
            raise Refusal("ambiguous-percent", text=text, percent=number, hundredfold=number * 100)
        return storable(number / 100)

    def check(self, content: Any) -> None:
        if isinstance(content, bool) or not isinstance(content, int | float):
            raise Refusal("not-a-number-object", content=content)
        if not LOWEST_DISCOUNT <= content <= HIGHEST_DISCOUNT:
            raise Refusal("not-of-kind", value=self.text(content), kind=self.summary)

    def text(self, content: Any) -> str:
        return f"{content * 100:.10g}%"

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Any:
        # Bonsai's editor keeps single precision.
        return round(prop.plain, 7) if isinstance(prop.plain, float) else super().decode(prop, siblings, dialect)

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(SINGLE, name, Typed("IfcRatioMeasure", storable(content)))


class Currency(FreeText):
    """Free text, since a sign such as € has no letter, which for other text marks a placeholder."""

    summary = "a currency's code or sign"
    ifc_type = "IfcLabel"

    def parse(self, text: str) -> str:
        return text.strip().upper() if re.fullmatch(r"[A-Za-z]{3}", text.strip()) else text.strip()

    def check(self, content: Any) -> None:
        if not isinstance(content, str) or not re.fullmatch(r"[^\d\s]{1,8}", content) or not content.isprintable():
            raise Refusal("not-a-currency", content=content, summary=self.summary)
