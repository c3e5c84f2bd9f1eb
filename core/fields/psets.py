"""Property sets as plain, comparable data. Reading decodes psets; writing edits them and stores the difference."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..method.inputs.values import Stamp

# The sets that hold our fields. A pset carries one of these names whatever the project's prefix.
PREFIX = "{prefix}"
LIFE = "Pset_ServiceLife"
CONTEXT = "Pset_ServiceLifeContext"
INSTALLATION = "Pset_InstallationOccurrence"
OWN = PREFIX + "ServiceLife"
OWN_CONTEXT = PREFIX + "ServiceLifeContext"
ESTIMATE = PREFIX + "ServiceLifeEstimate"
SETTINGS = PREFIX + "ServiceLifeSettings"
PARTS = PREFIX + "ServiceLifeParts"
OWN_SETS = (OWN, OWN_CONTEXT, ESTIMATE, SETTINGS, PARTS)
CONDITION = "Pset_Condition"
TRIGGER_LEVELS = "Pset_MaintenanceTriggerCondition"
# These hang on the subject's performance history, not on the subject.
INSPECTIONS = PREFIX + "Inspections"
REPLACEMENTS = PREFIX + "Replacements"
READINGS = PREFIX + "Readings"
HISTORY_SETS = (INSPECTIONS, REPLACEMENTS, READINGS)
FOREIGN_HISTORY = "IfcPerformanceHistory"
# IFC2X3's IfcServiceLife, IfcServiceLifeFactor and IfcCondition entities are shown as psets too.
NATIVE = "our "
NATIVE_LIFE = NATIVE + "IfcServiceLife"
FOREIGN_CONDITION = "IfcCondition"
NATIVE_CONDITION = NATIVE + FOREIGN_CONDITION
IMPACT_VALUES = "Pset_EnvironmentalImpactValues"
STANDARD_SETS = (LIFE, CONTEXT, INSTALLATION, CONDITION, TRIGGER_LEVELS, IMPACT_VALUES)  # those that we write
IMPACT_INDICATORS = "Pset_EnvironmentalImpactIndicators"
OWN_IMPACTS = PREFIX + "Impacts"  # starts the name of one set for each further phase, activity and basis
APPLIED_VALUE = FOREIGN_IMPACT = "IfcEnvironmentalImpactValue"
NATIVE_IMPACT = NATIVE + APPLIED_VALUE

SINGLE = "IfcPropertySingleValue"
ENUMERATED = "IfcPropertyEnumeratedValue"
BOUNDED = "IfcPropertyBoundedValue"
TABLE = "IfcPropertyTableValue"
COMPLEX = "IfcComplexProperty"
SERIES = "IfcPropertyReferenceValue"
CRITERION = "IfcConditionCriterion"
DISCRETE = "DISCRETE"  # the kind of a time series
MEASURES = {
    "": "IfcMonetaryMeasure",
    "m": "IfcLengthMeasure",
    "m²": "IfcAreaMeasure",
    "m³": "IfcVolumeMeasure",
    "kg": "IfcMassMeasure",
    "MJ": "IfcEnergyMeasure",
}


@dataclass(frozen=True, slots=True)
class Typed:
    """A measure, such as IfcDuration('P30Y')."""

    ifc_type: str
    value: Any


@dataclass(frozen=True, slots=True)
class Choices:
    name: str
    labels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class TimeUnit:
    years: float


@dataclass(frozen=True, slots=True)
class AmountUnit:
    """A unit as a multiple of one of the plan's own, such as 0.001 kg."""

    unit: str
    size: float


@dataclass(frozen=True, slots=True)
class Percent:
    """The unit of a cumulative table's chances (ISO 15686-4 Table 27)."""


@dataclass(frozen=True, slots=True)
class TimeSeries:
    """A regular or irregular series. `timestamps` are seconds since 1970 in UTC, and each has a row of measures."""

    name: str
    description: str
    data_type: str
    unit: str
    timestamps: tuple[int, ...]
    rows: tuple[tuple[Typed, ...], ...]


@dataclass(frozen=True, slots=True)
class Ref:
    """An entity that a property points to. It is compared by meaning; with no id, it is made when first stored."""

    meaning: Choices | TimeUnit | AmountUnit | Percent | TimeSeries | str | int
    id: int | None = field(default=None, compare=False)


YEAR, PERCENT = Ref(TimeUnit(1.0)), Ref(Percent())


class Prop(NamedTuple):
    ifc_class: str
    name: str
    description: str | None
    arguments: tuple[Any, ...]  # the attributes after the description, without trailing empty ones

    def at(self, index: int) -> Any:
        return self.arguments[index] if index < len(self.arguments) else None

    @property
    def plain(self) -> Any:
        """Return the value of a single property, or the first of an enumerated or list one."""
        first = self.at(0)
        if isinstance(first, tuple):
            first = first[0] if first else None
        return first.value if isinstance(first, Typed) else None


def make_prop(ifc_class: str, name: str, *arguments: Any, description: str | None = None) -> Prop:
    while arguments and arguments[-1] is None:
        arguments = arguments[:-1]
    return Prop(ifc_class, name, description, arguments)


class Pset(NamedTuple):
    name: str
    props: tuple[Prop, ...]
    stamp: Stamp | None = None


class StoredPset(NamedTuple):
    """A pset and the entity that holds it."""

    pset: Pset
    entity_id: int


def in_file_order(stored: Iterable[StoredPset]) -> list[StoredPset]:
    """Sort psets by entity id, each once, so that a sweep and a patch agree on which of two rivals is first."""
    return sorted({each.entity_id: each for each in stored}.values(), key=lambda each: each.entity_id)


def size_in_project(units: tuple[AmountUnit, ...], unit: str) -> float:
    """Return the size of the project's unit in one of ours. Where the project states none, it uses the SI unit."""
    return next((each.size for each in units if each.unit == unit), 1e-6 if unit == "MJ" else 1.0)
