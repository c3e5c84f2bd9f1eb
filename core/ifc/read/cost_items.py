"""Unit prices from a model's cost schedules, as Bonsai writes them."""

from collections.abc import Iterator
from typing import NamedTuple

from ...fields.psets import size_in_project
from ...method.inputs.impacts import Per
from .. import raw
from ..amount_units import amount_unit, project_units
from ..raw import Entity, Model

_PER_OF_QUANTITY = {
    "IfcQuantityCount": Per.ITEM,
    "IfcQuantityLength": Per.LENGTH,
    "IfcQuantityArea": Per.AREA,
    "IfcQuantityVolume": Per.VOLUME,
    "IfcQuantityWeight": Per.MASS,
}


class CostItem(NamedTuple):
    schedule: str
    name: str
    price: float
    per: Per | None  # None for a lump sum
    global_ids: frozenset[str]  # of the elements and types that it is assigned to


def read_cost_items(model: Model) -> Iterator[CostItem]:
    """Yield the items that have a price of their own. IFC2X3's cost items have none."""
    for item in model.by_type("IfcCostItem") if model.schema != "IFC2X3" else ():
        values = [each for each in item.CostValues or () if each.Category != "*"]  # which sums the items below
        rates = [(_amount(item, each), *_basis(model, item, each)) for each in values]
        if (price := sum(amount / size for amount, _, size in rates)) > 0:
            bases = {per for _, per, _ in rates}
            assigned = (each for link in item.Controls for each in link.RelatedObjects)
            global_ids = frozenset(
                each.GlobalId for each in assigned if each.is_a("IfcElement") or each.is_a("IfcTypeProduct")
            )
            yield CostItem(
                _schedule_name(item),
                item.Name or "Unnamed",
                price,
                bases.pop() if len(bases) == 1 else None,
                global_ids,
            )


def _amount(item: Entity, value: Entity) -> float:
    from ifcopenshell.util.cost import calculate_applied_value

    try:
        return float(calculate_applied_value(item, value))
    except (AttributeError, TypeError):  # it cannot read a measure with its own unit, or a reference
        measure = getattr(value.AppliedValue, "ValueComponent", None)
        return float(measure.wrappedValue) if measure and measure.is_a("IfcMonetaryMeasure") else 0.0


def _basis(model: Model, item: Entity, value: Entity) -> tuple[Per | None, float]:
    """Return what a value is for, and how many metres or kilograms that is."""
    if value.UnitBasis:
        amount, unit = float(value.UnitBasis.ValueComponent.wrappedValue or 1), value.UnitBasis.UnitComponent
        if (known := amount_unit(raw.bare(unit))) and known.unit in list(Per):
            return Per(known.unit), known.size * amount
        return (Per.ITEM, amount) if unit.is_a("IfcContextDependentUnit") else (None, 1)
    quantity = next(iter(item.CostQuantities or ()), None)
    if quantity is None or (per := _PER_OF_QUANTITY.get(quantity.is_a())) is None:
        return None, 1
    if per is Per.ITEM:
        return per, 1
    own = quantity.Unit and amount_unit(raw.bare(quantity.Unit))
    return per, own.size if own else size_in_project(project_units(model), per.value)


def _schedule_name(item: Entity) -> str:
    seen = set()
    while item.Nests and item.id() not in seen:
        seen.add(item.id())
        item = item.Nests[0].RelatingObject
    controls = (link.RelatingControl for link in item.HasAssignments if link.is_a("IfcRelAssignsToControl"))
    return next((each.Name for each in controls if each.is_a("IfcCostSchedule") and each.Name), "Cost schedule")
