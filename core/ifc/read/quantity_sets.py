"""The sizes that a model states: quantity sets, the overall size of doors and windows, and densities."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...fields.psets import size_in_project
from ...method.inputs.impacts import Per
from ...support.text import squash
from .. import raw
from ..amount_units import DENSITY, amount_unit, project_units
from ..raw import Entity, Model
from .loader import definitions_in, material_sets

# The first name that an element has, and that is believed, counts. The area is that of one face, for what has faces.
QUANTITY_NAMES = {
    Per.LENGTH: ("Length", "NetLength", "GrossLength", "NominalLength"),
    Per.AREA: (
        *("NetSideArea", "NetSideAreaLeft", "NetArea", "Area", "GrossSideArea", "GrossSideAreaLeft", "GrossArea"),
        *("OuterSurfaceArea", "NetSurfaceArea", "GrossSurfaceArea"),
    ),
    Per.VOLUME: ("NetVolume", "Volume", "GrossVolume"),
    Per.MASS: ("NetWeight", "Weight", "Mass", "GrossWeight"),
}
_CLASSES = {
    Per.LENGTH: "IfcQuantityLength",
    Per.AREA: "IfcQuantityArea",
    Per.VOLUME: "IfcQuantityVolume",
    Per.MASS: "IfcQuantityWeight",
}
_SIDES = ("length", "height", "width", "depth")
_RANKS = {(_CLASSES[Per.LENGTH], name): (Per.LENGTH, -1) for name in _SIDES} | {
    (_CLASSES[per], squash(name)): (per, rank)
    for per, names in QUANTITY_NAMES.items()
    for rank, name in enumerate(names)
}


class Quantity(NamedTuple):
    rank: int
    name: str  # squashed
    size: float


class StatedSet(NamedTuple):
    """What is stated of one element. Nothing of it has been checked."""

    quantities: dict[Per, list[Quantity]]  # best first
    sides: dict[str, float]  # its length, height, width and depth


class StatedSizes:
    """A model's stated sizes, in metres and kilograms. It keeps no entity."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._units = project_units(model)
        self._of_sets: dict[int, list[tuple[Per, Quantity]]] = {}

    def of_element(self, element_id: int, type_id: int | None) -> StatedSet:
        stated = StatedSet({}, {})
        for definitions in self._definitions(element_id, type_id):
            # Of two with one name, the first.
            listed = sorted(
                (each for definition in definitions for each in self._of_set(definition)), key=lambda each: each[1].rank
            )
            for per, quantity in listed:
                if per is Per.LENGTH and quantity.name in _SIDES:
                    stated.sides.setdefault(quantity.name, quantity.size)
                if quantity.rank >= 0:
                    stated.quantities.setdefault(per, []).append(quantity)
        return stated

    def _definitions(self, element_id: int, type_id: int | None) -> tuple[Sequence[Entity], Sequence[Entity]]:
        """Return an element's own sets, and its type's."""
        links = (each for each in raw.inverse(raw.by_id(self._model, element_id), "IsDefinedBy"))
        direct = [each for link in links if link.is_a("IfcRelDefinesByProperties") for each in definitions_in(link)]
        return direct, raw.related(raw.by_id(self._model, type_id), raw.TYPE_SETS) if type_id else ()

    def overall_area(self, element_id: int) -> float | None:
        """Return a door's or window's overall width times its height, or None if either is missing."""
        element = raw.by_id(self._model, element_id)
        sides = [_positive(raw.attribute(element, name)) for name in ("OverallWidth", "OverallHeight")]
        return math.prod(sides) * size_in_project(self._units, "m") ** 2 or None

    @property
    def kernel_scale(self) -> float:
        """Return the factor for meshes. Of two units of length, the file is in the first; the kernel takes the last."""
        lengths = [each.size for each in self._units if each.unit == "m"]
        return lengths[0] / lengths[-1] if lengths else 1.0

    def _of_set(self, definition: Entity) -> list[tuple[Per, Quantity]]:
        if definition.id() not in self._of_sets:
            is_quantities = definition.is_a("IfcElementQuantity")
            self._of_sets[definition.id()] = list(self._quantities(definition)) if is_quantities else []
        return self._of_sets[definition.id()]

    def _quantities(self, quantity_set: Entity) -> Iterator[tuple[Per, Quantity]]:
        for entity in raw.related(quantity_set, 5):
            name = squash(raw.text(entity, 0))
            if ranked := _RANKS.get((entity.is_a(), name)):
                per, rank = ranked
                if size := _positive(entity.get_argument(3)) * self._size(entity.get_argument(2), per.value):
                    yield per, Quantity(rank, name, size)

    def _size(self, unit: Entity | None, ours: str) -> float:
        """Return the size of a unit in one of ours, or zero if it is of the wrong kind."""
        if unit is None:
            return size_in_project(self._units, ours)
        known = amount_unit(unit)
        return known.size if known and known.unit == ours else 0.0

    def densities(self) -> dict[int, float]:
        by_material = {}
        ifc_class, material_at, properties_at, _ = material_sets(self._model.schema)
        for entity in raw.by_type(self._model, ifc_class):
            for prop in raw.related(entity, properties_at):
                if prop.is_a("IfcPropertySingleValue") and squash(raw.text(prop, 0)) in ("massdensity", "density"):
                    for material in raw.related(entity, material_at) if prop.get_argument(2) is not None else ():
                        number = _positive(prop.get_argument(2).get_argument(0))
                        by_material[material.id()] = number * self._size(prop.get_argument(3), DENSITY)
        for entity in raw.by_type(self._model, "IfcGeneralMaterialProperties"):
            if number := _positive(raw.attribute(entity, "MassDensity")):
                by_material |= {each.id(): number * self._size(None, DENSITY) for each in raw.related(entity, 0)}
        return {material_id: density for material_id, density in by_material.items() if density}

    def fractions(self, element_id: int, type_id: int | None) -> dict[int, float]:
        """Return each material's share of the volume: from its constituents' fractions, or else from their widths."""
        constituents = self._constituents(element_id) or (self._constituents(type_id) if type_id else ())
        parts = [_positive(each.get_argument(3)) for each in constituents]
        if not any(parts):
            widths = self._widths(element_id, type_id)
            names = ([raw.text(each, 0), *(raw.text(of, 0) for of in raw.related(each, 2))] for each in constituents)
            parts = [next((widths[name].pop(0) for name in options if widths.get(name)), 0.0) for options in names]
            whole = sum(parts) if all(parts) else 0
        else:  # some exporters write per cent
            whole = max(sum(parts), 100 if sum(parts) > 1.5 else 1)
        shares: dict[int, float] = defaultdict(float)
        for constituent, part in zip(constituents, parts, strict=True):
            for material in raw.related(constituent, 2) if whole else ():
                shares[material.id()] += part / whole
        return shares

    def _constituents(self, owner_id: int) -> Sequence[Entity]:
        links = (
            each
            for each in raw.inverse(raw.by_id(self._model, owner_id), "HasAssociations")
            if each.is_a("IfcRelAssociatesMaterial")
        )
        definitions = (definition for link in links for definition in raw.related(link, raw.DEFINITION))
        return next((raw.attribute(each, "MaterialConstituents") or () for each in definitions), ())

    def _widths(self, element_id: int, type_id: int | None) -> dict[str, list[float]]:
        """Return the widths of layers by name. Reference View keeps them in complex quantities."""
        widths = defaultdict(list)
        sets = (
            each for sets in self._definitions(element_id, type_id) for each in sets if each.is_a("IfcElementQuantity")
        )
        for layer in (
            each for found in sets for each in raw.related(found, 5) if each.is_a("IfcPhysicalComplexQuantity")
        ):
            for entity in raw.related(layer, 2):
                if entity.is_a("IfcQuantityLength") and squash(raw.text(entity, 0)) in ("width", "thickness"):
                    widths[raw.text(layer, 0)].append(_positive(entity.get_argument(3)))
        return widths


def _positive(number: object) -> float:
    """Return a number if it is positive and finite. Anything else is a placeholder, and gives zero."""
    return float(number) if isinstance(number, int | float) and 0 < number < math.inf else 0.0
