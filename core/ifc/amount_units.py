"""Units of length, area, volume, mass and energy, as multiples of those that the plan works in."""

from contextlib import suppress

from ..fields.psets import AmountUnit
from ..method.inputs.impacts import CARBON, unit_size
from ..support.messages import Refusal
from . import raw
from .raw import Entity, Model

# Our unit, the size in it of the SI unit without a prefix, and the power that a prefix takes.
_SI = {
    "METRE": ("m", 1.0, 1),
    "SQUARE_METRE": ("m²", 1.0, 2),
    "CUBIC_METRE": ("m³", 1.0, 3),
    "GRAM": ("kg", 1e-3, 1),
    "JOULE": ("MJ", 1e-6, 1),
}
_AS_SI = {
    "m": ("LENGTHUNIT", None, "METRE"),
    "m²": ("AREAUNIT", None, "SQUARE_METRE"),
    "m³": ("VOLUMEUNIT", None, "CUBIC_METRE"),
    "kg": ("MASSUNIT", "KILO", "GRAM"),
    "MJ": ("ENERGYUNIT", "MEGA", "JOULE"),
}
_UNIT_OF_TYPE = {unit_type: unit for unit, (unit_type, _, _) in _AS_SI.items()}
_MEASURED_IN = {"kg": CARBON, "MJ": "TotalPrimaryEnergyConsumption", "m³": "WaterConsumption"}
DENSITY = "kg/m³"
_DEEPEST = 8  # conversions of conversions; a damaged file can hold a circle of them


def amount_unit(unit: Entity | None, depth: int = 0) -> AmountUnit | None:
    """Return a unit as a multiple of one of the plan's, or None if it measures anything else."""
    from ifcopenshell.util.unit import get_prefix_multiplier

    if unit is None or depth > _DEEPEST:
        return None
    if unit.is_a("IfcDerivedUnit"):
        return _density_unit(unit) if raw.text(unit, 1) == "MASSDENSITYUNIT" else None
    if unit.is_a("IfcSIUnit"):
        if (known := _SI.get(raw.text(unit, 3))) is None:
            return None
        ours, size, power = known
        return AmountUnit(ours, float(f"{size * get_prefix_multiplier(unit.get_argument(2)) ** power:.13g}"))
    if not unit.is_a("IfcNamedUnit"):
        return None
    conversion = raw.attribute(unit, "ConversionFactor")
    if conversion is not None and conversion.get_argument(0) is not None:
        base, factor = amount_unit(conversion.get_argument(1), depth + 1), conversion.get_argument(0).get_argument(0)
        if base and base.unit == _UNIT_OF_TYPE.get(raw.text(unit, 1), base.unit) and isinstance(factor, int | float):
            return AmountUnit(base.unit, base.size * factor) if factor > 0 else None
    for ours, indicator in _MEASURED_IN.items() if raw.text(unit, 2).strip() else ():
        with suppress(Refusal):  # a unit that is only a name, such as kg CO2e
            return AmountUnit(ours, unit_size(indicator, raw.text(unit, 2)))
    return None


def _density_unit(unit: Entity) -> AmountUnit | None:
    size = 1.0
    for element in raw.related(unit, 0):
        if (factor := amount_unit(element.get_argument(0))) is None:
            return None
        size *= factor.size ** element.get_argument(1)
    return AmountUnit(DENSITY, size)


def project_units(model: Model) -> tuple[AmountUnit, ...]:
    return tuple(filter(None, map(amount_unit, _assigned(model))))


def project_currency(model: Model) -> str:
    return next((raw.text(unit, 0) for unit in _assigned(model) if unit.is_a("IfcMonetaryUnit")), "")


def _assigned(model: Model) -> list[Entity]:
    assignments = [each for project in raw.by_type(model, "IfcProject")[:1] for each in raw.related(project, 8)]
    return [unit for assignment in assignments for unit in raw.related(assignment, 0)]


def find_or_add_unit(model: Model, unit: str) -> Entity:
    for entity in raw.by_type(model, "IfcSIUnit"):
        if (raw.text(entity, 1), entity.get_argument(2), raw.text(entity, 3)) == _AS_SI[unit]:
            return model.by_id(entity.id())
    unit_type, prefix, name = _AS_SI[unit]
    return model.create_entity("IfcSIUnit", UnitType=unit_type, Prefix=prefix, Name=name)
