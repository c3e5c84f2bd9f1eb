"""What else tells of an element, where its name and its materials may not: its CAD layer, description and style."""

import re
from dataclasses import replace

from ...method.inputs.inventory import Inventory, Kind
from .. import raw
from ..classes import FILLINGS
from ..raw import Model

_ASSIGNED_ITEMS, _REPRESENTATIONS, _DESCRIPTION = 2, 2, 3
_LONGEST_DESCRIPTION = 80  # characters; what follows is seldom about what the thing is
_NUMBERS = re.compile(r"\d+")  # without them, like elements stay alike
_STYLE = ("OperationType", "ConstructionType")


def with_clues(model: Model, inventory: Inventory) -> Inventory:
    return replace(
        inventory, cad_layers=_cad_layers(model, inventory), remarks=_remarks(model, inventory) | _voids(model)
    )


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


def _remarks(model: Model, inventory: Inventory) -> dict[int, str]:
    remarks = {}
    for subject in inventory.of_kind(Kind.OCCURRENCE, Kind.TYPE):
        entity = raw.by_id(model, subject.id)
        texts = [_NUMBERS.sub("", raw.text(entity, _DESCRIPTION)[:_LONGEST_DESCRIPTION])]
        if subject.ifc_class.startswith(FILLINGS):
            texts += [raw.attribute(entity, name) for name in _STYLE]
        if any(texts):
            remarks[subject.id] = " ".join(filter(None, texts))
    return remarks


def _voids(model: Model) -> dict[int, str]:
    """In IFC2X3, only a property set tells a request for an opening from any other proxy."""
    has_proxies = bool(raw.by_type(model, "IfcBuildingElementProxy"))
    return {
        proxy.id(): "provision for void"
        for pset in (raw.by_type(model, "IfcPropertySet") if has_proxies else ())
        if raw.text(pset, raw.NAME) == "Pset_ProvisionForVoid"
        for relation in (*raw.inverse(pset, "PropertyDefinitionOf"), *raw.inverse(pset, "DefinesOccurrence"))
        for proxy in raw.related(relation, raw.OBJECTS)
    }
