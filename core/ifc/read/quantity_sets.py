"""The sizes that a model states: quantity sets, the overall size of doors and windows, and densities."""

import math
from collections.abc import Iterator

from ...fields.psets import size_in_project
from ...method.inputs.impacts import Per
from ...support.text import squash
from .. import raw
from ..amount_units import DENSITY, amount_unit, project_units
from ..raw import Entity, Model
from .loader import definitions_in, material_sets

# The first name that an element has counts. The area is that of one face, for what has faces.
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
_BOTH_SIDES = 1.5  # some exporters give the whole surface as a side's area, which then far exceeds its outline
_RANKS = {
    (_CLASSES[per], squash(name)): (per, rank)
    for per, names in QUANTITY_NAMES.items()
    for rank, name in enumerate(names)
}


class StatedSizes:
    """A model's stated sizes, in metres and kilograms. It keeps no entity."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._units = project_units(model)
        self._of_sets: dict[int, list[tuple[int, Per, float]]] = {}

    def of_element(self, element_id: int, type_id: int | None) -> dict[Per, float]:
        element = raw.by_id(self._model, element_id)
        links = (each for each in raw.inverse(element, "IsDefinedBy") if each.is_a("IfcRelDefinesByProperties"))
        direct = [definition for link in links for definition in definitions_in(link)]
        inherited = raw.related(raw.by_id(self._model, type_id), raw.TYPE_SETS) if type_id else ()
        sizes: dict[Per, float] = {}
        for definitions in (inherited, direct):
            quantities = [each for definition in definitions for each in self._of_set(definition)]
            best: dict[Per, float] = {}
            for _, per, size in sorted(quantities, key=lambda each: each[0]):  # of two with one name, the first
                best.setdefault(per, size)
            sizes |= best
        return sizes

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

    def _of_set(self, definition: Entity) -> list[tuple[int, Per, float]]:
        if definition.id() not in self._of_sets:
            is_quantities = definition.is_a("IfcElementQuantity")
            self._of_sets[definition.id()] = list(self._quantities(definition)) if is_quantities else []
        return self._of_sets[definition.id()]

    def _quantities(self, quantity_set: Entity) -> Iterator[tuple[int, Per, float]]:
        named = {(each.is_a(), squash(raw.text(each, 0))): each for each in raw.related(quantity_set, 5)}

        def stated(per: Per, name: str) -> float:
            if (quantity := named.get((_CLASSES[per], name))) is None:
                return 0.0
            return _positive(quantity.get_argument(3)) * self._size(quantity.get_argument(2), per.value)

        for key in filter(_RANKS.__contains__, named):
            (per, rank), name = _RANKS[key], key[1]
            size, outline = stated(per, name), 0.0
            if "sidearea" in name or name == "area":
                across = stated(Per.LENGTH, "length") or (stated(Per.LENGTH, "width") if name == "area" else 0)
                outline = across * stated(Per.LENGTH, "height")
            if size and not 0 < outline * _BOTH_SIDES < size:
                yield rank, per, size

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

    def fractions(self, *owner_ids: int | None) -> dict[int, float]:
        """Return each material's share, from the constituents of the first of these owners that has materials."""
        for owner_id in filter(None, owner_ids):
            for link in raw.inverse(raw.by_id(self._model, owner_id), "HasAssociations"):
                for definition in raw.related(link, raw.DEFINITION) if link.is_a("IfcRelAssociatesMaterial") else ():
                    shares: dict[int, float] = {}
                    for part in raw.attribute(definition, "MaterialConstituents") or ():
                        for material in raw.related(part, 2):
                            shares[material.id()] = shares.get(material.id(), 0) + _positive(part.get_argument(3))
                    return shares
        return {}


def _positive(number: object) -> float:
    """Return a number if it is positive and finite. Anything else is a placeholder, and gives zero."""
    return float(number) if isinstance(number, int | float) and 0 < number < math.inf else 0.0
