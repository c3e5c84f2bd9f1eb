"""Whether the weather reaches an element. IsExternal alone will not do: exporters leave it false on roofs."""

from typing import NamedTuple

from ..inputs import keys
from ..inputs.inventory import Element, Inventory, Kind
from ..inputs.roles import ROOFS, ClassGroup, Nature
from ..inputs.weather import weathering_in


class Exposure(NamedTuple):
    is_exposed: bool
    because: str
    is_guess: bool = False
    is_covered: bool = False  # an outer part that the weather was found not to reach

    @property
    def is_outer(self) -> bool:
        """Whether it belongs to the building's skin. A wall behind its cladding does, though it stays dry."""
        return self.is_exposed or self.is_covered


def stands_on_site(inventory: Inventory, element: Element) -> bool:
    return element.container_id is not None and inventory.subjects[element.container_id].kind is Kind.SITE


def find_exposure(inventory: Inventory, element_id: int) -> Exposure:
    element = inventory.elements[element_id]
    for subject_id, where in ((element_id, "the element"), (element.type_id, "its type")):
        if chosen := inventory.stated(subject_id).get(keys.EXPOSURE):
            reason = f": {chosen.reason}" if chosen.reason else ""
            return Exposure(chosen.content == keys.EXPOSED, f"set on {where}{reason}")
    assumed = assumed_exposure(inventory, element_id)
    if (found := weathering_in(inventory.stated(element_id))) is None:
        return assumed
    return Exposure(found.is_reached, found.words, is_covered=assumed.is_outer and not found.is_reached)


def assumed_exposure(inventory: Inventory, element_id: int) -> Exposure:
    """Judge by what the model says, where the weather has not been worked out from its geometry."""
    element = inventory.elements[element_id]
    if element.nature is Nature.GROUND_SLAB:
        return Exposure(False, "it lies on the ground")
    if element.class_group in ROOFS:
        return Exposure(True, "it is a roof")
    if element.fills_roof:
        return Exposure(True, "it fills an opening in a roof")
    if stands_on_site(inventory, element):
        return Exposure(True, "it stands directly on the site")
    if element.bounds_outside is not None:
        side = "an external space boundary" if element.bounds_outside else "only internal space boundaries"
        return Exposure(element.bounds_outside, f"it has {side}")
    if element.seems_outer is not None:
        return Exposure(element.seems_outer, "its name, or its wall, says so")
    is_external = inventory.content(keys.IS_EXTERNAL, element_id, element.type_id)
    if is_external is not None:
        return Exposure(is_external, f"the model marks it as {'external' if is_external else 'internal'}")
    if element.assembly_id is not None and element.nature in (Nature.BARRIER, Nature.LINING):
        return Exposure(False, "it is an inner layer of its assembly")
    if element.assembly_id is not None and find_exposure(inventory, element.assembly_id).is_outer:
        return Exposure(True, "its assembly is exposed")
    if element.class_group is ClassGroup.FACADE and not _lines_a_room(inventory, element_id):
        return Exposure(True, "elements of its class usually are", is_guess=True)
    return Exposure(False, "nothing says that it is outside", is_guess=True)


def _lines_a_room(inventory: Inventory, element_id: int) -> bool:
    """IFC calls the finish of any wall cladding, indoors too."""
    element = inventory.elements[element_id]
    is_covering = inventory.subjects[element_id].ifc_class == "IfcCovering"
    is_in_room = element.container_id in element.space_ids
    return is_covering and (is_in_room or element.nature in (Nature.LINING, Nature.SURFACE))
