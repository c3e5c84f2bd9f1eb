"""Units of time."""

from __future__ import annotations

from ..method.notation import time_unit
from ..method.years import SECOND
from . import raw
from .raw import Entity, Model


def years_in(unit: Entity) -> float | None:
    """The length of a unit in years, or None if it is not a unit of time."""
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
    """In years. IFC's default is the second."""
    for assignment in raw.by_type(model, "IfcUnitAssignment"):
        for unit in raw.related(assignment, 0):
            if years := years_in(unit):
                return years
    return SECOND


def add_year_unit(model: Model) -> Entity:
    second = model.create_entity("IfcSIUnit", UnitType="TIMEUNIT", Name="SECOND")
    length = model.create_entity("IfcMeasureWithUnit", model.create_entity("IfcTimeMeasure", 31_557_600.0), second)
    dimensions = model.create_entity("IfcDimensionalExponents", 0, 0, 1, 0, 0, 0, 0)
    return model.create_entity("IfcConversionBasedUnit", dimensions, "TIMEUNIT", "year", length)
