"""The kinds of value that a field can hold: how each is typed, checked, shown, read and written."""

import math
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any

from ..method.inputs.factors import DEFAULT_SCALE, GradeScale
from ..method.numbers.notation import parse_number
from ..support.dates import parse_date
from ..support.messages import Refusal
from ..support.text import is_placeholder, squash
from .psets import ENUMERATED, SINGLE, AmountUnit, Choices, Prop, Ref, Typed, make_prop


class Placeholder(Refusal):
    """A value that only says that nobody has filled it in."""


@dataclass(frozen=True)
class Dialect:
    """The schema, grades and units that the spelling of a value depends on."""

    schema: str
    grades: tuple[str, ...] = tuple(name for name, _ in DEFAULT_SCALE)
    project_time_unit: float = 1.0  # in years
    project_units: tuple[AmountUnit, ...] = ()


def holds_placeholder(text: str, prop: Prop) -> bool:
    return is_placeholder(text) or squash(text) == squash(prop.name.rpartition(".")[2]) or text == prop.name


def refuse_placeholder(text: str, prop: Prop) -> None:
    if holds_placeholder(text, prop):
        raise Placeholder("placeholder", text=text)


def refuse_epoch(text: str) -> None:
    """Refuse the start of 1970 in any time zone, which exporters write for a date that nobody entered."""
    if re.match(
        r"1970-01-01[T ](0\d|1[0-4]):[0134][05](:00\b|(?!:))|1969-12-31[T ](1[2-9]|2[0-3]):[03]0(:00\b|(?!:))", text
    ):
        raise Placeholder("placeholder-epoch", text=text)


def refuse_extreme_ratio(number: float) -> None:
    """Refuse a ratio so extreme that the product of sixteen might not be a life that can be written down."""
    if not 1e-6 <= number <= 1000:
        raise Refusal("extreme-ratio", number=number)


def refuse_unstorable(text: str) -> None:
    """Refuse a NUL, which cuts text short, and half a surrogate pair, which a wrongly encoded command line gives."""
    if re.search("[\0\ud800-\udfff]", text):
        raise Refusal("unstorable-text", text=text)


class ValueKind:
    """Free text, and the base of the other kinds."""

    summary = "text"
    ifc_type = "IfcText"

    def parse(self, text: str) -> Any:
        return text.strip()

    def check(self, content: Any) -> None:
        if not isinstance(content, str) or not content:
            raise Refusal("no-text")
        refuse_unstorable(content)

    def text(self, content: Any) -> str:
        """Return the content as text that `parse` reads back."""
        return str(content)

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Any:
        """Return a property's content, or None if it is empty. `siblings` are its set's properties by squashed name."""
        if prop.plain in (None, ""):
            return None
        refuse_placeholder(str(prop.plain), prop)
        return self.parse(str(prop.plain))

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(SINGLE, name, Typed(self.ifc_type, self.text(content)))


class FreeText(ValueKind):
    """Text that is never taken for a placeholder: a revision may well be `-` or `TBC`."""

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Any:
        return self.parse(str(prop.plain or "")) or None


class Phase(ValueKind):
    """The phase in which Revit demolishes an element. It writes "None", in its own language, for never."""

    def parse(self, text: str) -> str | None:
        return None if squash(text) in ("keine", "keiner", "aucun", "aucune", "geen", "1") else text.strip()


class Prefix(ValueKind):
    ifc_type = "IfcLabel"

    def check(self, content: Any) -> None:
        if not isinstance(content, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,39}", content):
            raise Refusal("bad-prefix", content=content)
        if squash(content).startswith(("pset", "qto")):
            raise Refusal("reserved-prefix", content=content)


class Names(ValueKind):
    summary = "names, separated by vertical bars"

    def parse(self, text: str) -> tuple[str, ...]:
        return tuple(name.strip() for name in text.split("|") if name.strip())

    def check(self, content: Any) -> None:
        if not content or any("|" in name for name in content):
            raise Refusal("bad-names")
        refuse_unstorable(self.text(content))

    def text(self, content: Any) -> str:
        return " | ".join(content)


class Flag(ValueKind):
    summary = "true or false"
    _WORDS = {"true": True, "yes": True, "t": True, "1": True, "false": False, "no": False, "f": False, "0": False}

    def parse(self, text: str) -> bool:
        if squash(text) not in self._WORDS:
            raise Refusal("not-yes-or-no", text=text)
        return self._WORDS[squash(text)]

    def check(self, content: Any) -> None:
        if not isinstance(content, bool):
            raise Refusal("not-a-boolean", content=content)

    def text(self, content: Any) -> str:
        return "yes" if content else "no"

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(SINGLE, name, Typed("IfcBoolean", content))


class Count(ValueKind):
    summary = "whole number"

    def parse(self, text: str) -> int:
        if not re.fullmatch(r"\d{1,9}(\.0*)?", text.strip()):
            raise Refusal("not-a-whole-number", text=text)
        return int(float(text))

    def check(self, content: Any) -> None:
        self.parse(str(content))

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(SINGLE, name, Typed("IfcInteger", content))


class Label(ValueKind):
    """One word from an open list, kept in capitals."""

    summary = "label"

    def parse(self, text: str) -> str:
        return squash(text).upper()


@dataclass
class Choice(Label):
    enumeration: str
    options: tuple[str, ...]

    def __post_init__(self) -> None:
        self.summary = ", ".join(self.options)

    def check(self, content: Any) -> None:
        if content not in self.options:
            raise Refusal("not-one-of", text=content, options=self.summary)

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(ENUMERATED, name, (Typed("IfcLabel", content),), Ref(Choices(self.enumeration, self.options)))


class Grade(Label):
    """A grade's name. Which grades exist is up to the project's scale, so the method checks them, not this table."""

    summary = "a grade of the project's scale"

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        grades = dialect.grades if content in dialect.grades else (*dialect.grades, content)
        return Choice("PEnum_ServiceLifeGrade", grades).encode(name, content, dialect)


class Scale(ValueKind):
    summary = "GRADE=factor pairs, separated by semicolons"

    def parse(self, text: str) -> GradeScale:
        points = []
        for point in filter(str.strip, re.split(r";|,\s*(?=[^\W\d])", text)):
            name, sign, number = point.partition("=")
            if not sign:
                raise Refusal("not-a-grade-pair", point=point.strip())
            points.append((squash(name).upper(), parse_number(number)))
        return tuple(sorted(points, key=lambda point: point[1]))

    def check(self, content: Any) -> None:
        names = [name for name, _ in content]
        if not names:
            raise Refusal("empty-grade-scale")
        for name, number in content:
            if name != squash(name).upper() or is_placeholder(name):
                raise Refusal("bad-grade-name", name=name)
            if names.count(name) > 1:
                raise Refusal("grade-twice", name=name)
            if not 0 < number < math.inf:
                raise Refusal("bad-grade-factor", name=name, number=number)
            refuse_extreme_ratio(number)

    def text(self, content: Any) -> str:
        return "; ".join(f"{name}={number:.10g}" for name, number in content)


class Day(ValueKind):
    summary = "date"

    def parse(self, text: str) -> date:
        return parse_date(text)

    def check(self, content: Any) -> None:
        if type(content) is not date:
            raise Refusal("not-a-date-object", content=content)
        if content.year in (1, 1900, 9999):
            raise Placeholder("placeholder-year", content=content, year=content.year)

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Any:
        if isinstance(target := prop.at(1), Ref) and isinstance(target.meaning, str):  # an IfcCalendarDate
            return parse_date(target.meaning)
        if prop.plain in (0, "0"):
            raise Placeholder("placeholder-zero")
        if isinstance(measure := prop.at(0), Typed) and measure.ifc_type == "IfcTimeStamp":
            try:
                moment = datetime.fromtimestamp(0, UTC) + timedelta(seconds=measure.value)
            except (OSError, OverflowError, TypeError, ValueError) as error:
                raise Refusal("bad-time-stamp-day", value=measure.value) from error
            refuse_epoch(moment.isoformat())
            return moment.date()
        refuse_epoch(str(prop.plain))
        return super().decode(prop, siblings, dialect)

    def encode(self, name: str, content: Any, dialect: Dialect) -> Prop:
        return make_prop(SINGLE, name, Typed("IfcLabel" if dialect.schema == "IFC2X3" else "IfcDate", str(content)))


class Year(Day):
    """1 January of the last year in text such as `2011 - 2012` or `1816 (estimated)`."""

    summary = "year"

    def parse(self, text: str) -> date:
        years = re.findall(r"(?<!\d)[12]\d{3}(?!\d)", text)
        if not years:
            raise Refusal("no-year", text=text)
        return date(int(years[-1]), 1, 1)

    def check(self, content: Any) -> None:
        """Accept any year. Unlike a date in 1900, a building of 1900 is likely to be meant."""
