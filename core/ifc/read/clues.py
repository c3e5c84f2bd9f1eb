"""What else tells of an element, where its name and its materials may not: its CAD layer, and a door's style."""

from dataclasses import replace

from ...method.inputs.inventory import Inventory
from .. import raw
from ..classes import FILLINGS
from ..raw import Model

_ASSIGNED_ITEMS, _REPRESENTATIONS = 2, 2
_STYLE = ("OperationType", "ConstructionType")


def with_clues(model: Model, inventory: Inventory) -> Inventory:
    return replace(inventory, cad_layers=_cad_layers(model, inventory), styles=_styles(model, inventory))


def _cad_layers(model: Model, inventory: Inventory) -> dict[int, str]:
    """Offices that name no materials often draw on layers such as "Walls, reinforced concrete"."""
    bare = [id_ for id_, element in inventory.elements.items() if not element.build_up.layers]
    names = {
        item.id(): raw.text(layer, 0)
        for layer in (raw.by_type(model, "IfcPresentationLayerAssignment") if bare else ())
        for item in raw.related(layer, _ASSIGNED_ITEMS)
    }
    return {
        id_: names[representation.id()]
        for id_ in (bare if names else ())
        for shape in raw.related(raw.by_id(model, id_), raw.REPRESENTATION)
        for representation in raw.related(shape, _REPRESENTATIONS)
        if representation.id() in names
    }


def _styles(model: Model, inventory: Inventory) -> dict[int, str]:
    styles = {}
    for subject in inventory.subjects.values():
        if subject.ifc_class.startswith(FILLINGS):
            entity = raw.by_id(model, subject.id)
            styles[subject.id] = " ".join(filter(None, (raw.attribute(entity, name) for name in _STYLE)))
    return styles
