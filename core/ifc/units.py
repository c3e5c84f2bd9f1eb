"""Units of time, the percent, and units that are only a name."""

from ..method.numbers.notation import time_unit
from ..method.numbers.years import SECOND
from . import raw
from .raw import Entity, Model

_SECONDS = {"year": 31_557_600.0, "hour": 3600.0}


def years_in(unit: Entity) -> float | None:
    """Return the length of a unit in years, or None if it is not a unit of time."""
    from ifcopenshell.util.unit import get_prefix_multiplier

    if not unit.is_a("IfcNamedUnit") or raw.text(unit, 1) not in ("TIMEUNIT", "USERDEFINED", ""):
        return None
    if unit.is_a("IfcSIUnit"):
        return SECOND * get_prefix_multiplier(unit.get_argument(2)) if unit.get_argument(3) == "SECOND" else None
    # The name comes first: tools differ on how many seconds a year has.
    if named := time_unit(raw.text(unit, 2)):
        return named
    conversion = raw.attribute(unit, "ConversionFactor")
    if conversion is None or conversion.get_argument(0) is None or conversion.get_argument(1) is None:
        return None
    base = conversion.get_argument(1)
    base_years = years_in(base) if base.is_a("IfcSIUnit") else time_unit(raw.attribute(base, "Name") or "")
    return base_years and base_years * conversion.get_argument(0).get_argument(0)


def project_time_unit(model: Model) -> float:
    """Return the length of the project's unit of time in years. IFC's default is the second."""
    for assignment in raw.by_type(model, "IfcUnitAssignment"):
        for unit in raw.related(assignment, 0):
            if years := years_in(unit):
                return years
    return SECOND


def unit_name(unit: Entity | None) -> str:
    if unit is None:
        return ""
    if unit.is_a("IfcSIUnit"):
        return f"{raw.text(unit, 2)}{raw.text(unit, 3)}".lower().replace("_", " ")
    return raw.attribute(unit, "Name") or raw.attribute(unit, "UserDefinedType") or raw.text(unit, 1).lower()


def named_unit(model: Model, name: str) -> Entity:
    """Find or add a unit as a user types it, such as mm/s. Nothing is converted, so it needs only its name."""
    ifc_class = "IfcConversionBasedUnit" if name in _SECONDS else "IfcContextDependentUnit"
    for unit in raw.by_type(model, ifc_class):
        if raw.text(unit, 2) == name:
            return model.by_id(unit.id())
    if name in _SECONDS:
        return add_time_unit(model, name)
    return model.create_entity(ifc_class, model.create_entity("IfcDimensionalExponents", *[0] * 7), "USERDEFINED", name)


def add_time_unit(model: Model, name: str) -> Entity:
    second = model.create_entity("IfcSIUnit", UnitType="TIMEUNIT", Name="SECOND")
    length = model.create_entity("IfcMeasureWithUnit", model.create_entity("IfcTimeMeasure", _SECONDS[name]), second)
    dimensions = model.create_entity("IfcDimensionalExponents", 0, 0, 1, 0, 0, 0, 0)
    return model.create_entity("IfcConversionBasedUnit", dimensions, "TIMEUNIT", name, length)


def is_percent(unit: Entity) -> bool:
    return unit.is_a("IfcConversionBasedUnit") and raw.text(unit, 2).casefold() in ("percent", "%")


def add_percent_unit(model: Model) -> Entity:
    dimensions = model.create_entity("IfcDimensionalExponents", *[0] * 7)
    one = model.create_entity("IfcContextDependentUnit", dimensions, "USERDEFINED", "ratio")
    size = model.create_entity("IfcMeasureWithUnit", model.create_entity("IfcRatioMeasure", 0.01), one)
    return model.create_entity("IfcConversionBasedUnit", dimensions, "USERDEFINED", "percent", size)
