"""The properties and sets that stand for a value under a project's profile and schema."""

import re
from dataclasses import dataclass
from functools import cache

from ..method.inputs import keys
from ..method.inputs.inventory import Kind
from ..method.inputs.values import Value
from ..method.numbers.distribution import CumulativeTable, Distribution, Triangle, certain
from ..method.numbers.years import SECOND
from ..support.text import squash
from .kinds import Choice, Dialect
from .number_kinds import Number
from .psets import CONTEXT, LIFE, NATIVE, NATIVE_CONDITION, NATIVE_IMPACT, NATIVE_LIFE, OWN, OWN_CONTEXT, PREFIX, Prop
from .table import DEFAULT_PREFIX, FIELDS, ISO, STORED_FIELDS, STRICT, Field

LIFE_FIELD = FIELDS[keys.REFERENCE_LIFE]
LIFE_TYPE = "ServiceLifeType"
DURATION_UNIT = "DurationUnit"
REFERENCE, EXPECTED, ACTUAL = "REFERENCESERVICELIFE", "EXPECTEDSERVICELIFE", "ACTUALSERVICELIFE"
OPTIMISTIC, PESSIMISTIC = "OPTIMISTICREFERENCESERVICELIFE", "PESSIMISTICREFERENCESERVICELIFE"
LIFE_TYPES = Choice("PEnum_ServiceLifeType", (ACTUAL, EXPECTED, OPTIMISTIC, PESSIMISTIC, REFERENCE))
# Ends the name of a second property, in our own set, that holds what the first one's form cannot.
DETAIL = "Detail"


@dataclass(frozen=True)
class Storage:
    dialect: Dialect
    profile: str = ISO
    prefix: str = DEFAULT_PREFIX

    def set_name(self, pset_name: str) -> str:
        # The factors' names start as the life's does.
        if pset_name.startswith((NATIVE_LIFE, NATIVE_CONDITION, NATIVE_IMPACT)):
            return pset_name.removeprefix(NATIVE).partition(":")[0]
        return pset_name.replace(PREFIX, self.prefix)

    def home(self, field: Field, kind: Kind) -> str:
        """Return the name of the pset that a field is written to on a subject of this kind."""
        if field.ifc4x3 and self.dialect.schema == "IFC4X3":
            return field.ifc4x3
        if field.key == keys.IMPACTS and self.dialect.schema == "IFC2X3":
            return NATIVE_IMPACT
        if self.profile != STRICT:
            return field.iso
        if kind is Kind.MATERIAL:
            return OWN
        if self.dialect.schema == "IFC2X3" and (field is LIFE_FIELD or field.native):
            return _native_home(field)
        return field.strict

    def place(self, field: Field, kind: Kind, value: Value, life_type: str = REFERENCE) -> list[tuple[str, Prop]]:
        home = self.home(field, kind)
        if isinstance(field.kind, Number):
            main, detail = self._number(field.kind, field.name, value.content, home)
        else:
            main, detail = field.kind.encode(field.name, value.content, self.dialect), None
        placed = [(home, main._replace(description=value_description(value)))]
        if field is LIFE_FIELD:
            beside = OWN if home == LIFE and self.profile == STRICT else home
            placed.insert(0, (beside, LIFE_TYPES.encode(LIFE_TYPE, life_type, self.dialect)))
        if detail:
            placed.append((detail_home(home), detail))
        return placed

    def _number(self, kind: Number, name: str, number: Distribution, home: str) -> tuple[Prop, Prop | None]:
        whole = kind.encode(name + DETAIL, number, self.dialect)
        if home == NATIVE_LIFE:
            return kind.encode(name, certain(number.likely), self.dialect), None if number.is_certain else whole
        if home.startswith(NATIVE) or (home == LIFE and self.profile == STRICT):
            corners = kind.encode_bounded(name, number, self.dialect, with_set_point=True)
            return corners, whole if isinstance(number, CumulativeTable) else None
        lacks_set_point = self.dialect.schema == "IFC2X3" and isinstance(number, Triangle) and not number.is_certain
        mode = kind.encode(name + DETAIL, certain(number.likely), self.dialect) if lacks_set_point else None
        return whole._replace(name=name), mode


def detail_home(home: str) -> str:
    """Return the pset for a home's details. Product and context both have a Utilization, so they cannot share one."""
    return home if home.startswith(PREFIX) else OWN_CONTEXT if home == CONTEXT else OWN


def refine(main: Distribution, detail: Distribution) -> Distribution:
    """Join a property and its detail, unless another tool has edited the first so that they no longer fit."""
    if isinstance(detail, CumulativeTable):
        return detail if abs(detail.likely - main.likely) < 2 * SECOND else main
    point, bounds = (main, detail) if main.is_certain else (detail, main)
    likely = min(max(point.likely, bounds.lowest), bounds.highest)
    # Another tool may have saved one of the two with fewer digits.
    if point.is_certain and not bounds.is_certain and abs(likely - point.likely) < 2 * SECOND:
        return Triangle(bounds.lowest, likely, bounds.highest)
    return main


def _native_home(field: Field) -> str:
    return NATIVE_LIFE if field is LIFE_FIELD else f"{NATIVE}IfcServiceLifeFactor:{field.name}"


@cache
def homes(key: str) -> frozenset[str]:
    """Return every pset in which a property of the field's name is ours to change, under any profile or schema."""
    field = FIELDS[key]
    if field.group is None:
        return frozenset()
    native = {_native_home(field), OWN} if field is LIFE_FIELD or field.native else set()
    return frozenset({field.iso, field.strict, field.ifc4x3, *native} - {""})


@cache
def property_names(key: str) -> frozenset[str]:
    """Return the squashed names of all the properties that belong to a field, and that go when it is edited."""
    field = FIELDS[key]
    companions = (LIFE_TYPE, DURATION_UNIT) if field is LIFE_FIELD else ()
    return frozenset(map(squash, (field.name, field.name + DETAIL, *companions)))


@cache
def is_home(pset_name: str, name: str) -> bool:
    """Tell whether a property holds a field in a set where it is ours to change."""
    return any(pset_name in homes(field.key) and squash(name) == squash(field.name) for field in STORED_FIELDS)


def value_description(value: Value) -> str | None:
    """Return a property's description, which holds the value's source and reason as in ISO 15686-4 Table 15."""
    # One more bar keeps a source that happens to hold the separator apart from the reason.
    parts = {"Source": re.sub(r"\|+ Reason:", r"|\g<0>", value.source), "Reason": value.reason}
    return " | ".join(f"{label}: {text}" for label, text in parts.items() if text) or None


def source_and_reason(description: str | None) -> tuple[str, str]:
    """Read back what `value_description` wrote. Any other description is about the property, and is ignored."""
    parts = re.fullmatch(r"(?:Source: (.*?)(?: \| (?=Reason: )|\Z))?(?:Reason: (.*))?", description or "", re.DOTALL)
    return (re.sub(r"\|(\|+ Reason:)", r"\1", parts[1] or ""), parts[2] or "") if parts else ("", "")
