"""The reading of an Inventory. Geometry is asked for the rooms of finishes once a room has something to pass on."""

from collections.abc import Collection
from dataclasses import replace

from ..geometry.rooms import find_rooms
from ..ifc.classes import COVERING
from ..ifc.raw import Model
from ..ifc.read.clues import with_clues
from ..ifc.read.thicknesses import with_thicknesses
from ..ifc.read.values import read_model, read_touched
from ..library.recognition import with_natures
from ..method.inputs import keys
from ..method.inputs.factors import FACTOR_OF_GRADE
from ..method.inputs.inventory import Inventory, Kind
from ..support.garbage import without_collection

_CONTEXT = frozenset({keys.UTILIZATION, keys.TRIGGERS, *keys.OBSERVED, *FACTOR_OF_GRADE})


def read_inventory(model: Model) -> Inventory:
    """Read everything that the method needs from a model, as plain records.

    >>> assessment = assess(read_inventory(open_model("house.ifc")))
    """
    with without_collection():
        return _rooms_if_needed(model, with_natures(with_clues(model, with_thicknesses(model, read_model(model)))))


def patch_inventory(model: Model, inventory: Inventory, touched: Collection[int]) -> Inventory:
    """Return the Inventory after `apply_change`, reading only the subjects that it touched."""
    return _rooms_if_needed(model, read_touched(model, inventory, touched))


def locate_rooms(model: Model, inventory: Inventory) -> Inventory:
    """Give the finishes that no relationship ties to a space the spaces that they lie in."""
    if inventory.rooms_located:
        return inventory
    loose = [
        id_
        for id_, element in inventory.elements.items()
        if inventory.subjects[id_].ifc_class == COVERING and not element.space_ids
    ]
    spaces = [space.id for space in inventory.of_kind(Kind.SPACE)]
    rooms = find_rooms(model, loose, spaces) if loose and spaces else {}
    located = {id_: inventory.elements[id_]._replace(space_ids=found) for id_, found in rooms.items()}
    return replace(inventory, elements=inventory.elements | located, rooms_located=True)


def _rooms_if_needed(model: Model, inventory: Inventory) -> Inventory:
    rooms = () if inventory.rooms_located else inventory.of_kind(Kind.SPACE, Kind.ZONE)
    if any(not _CONTEXT.isdisjoint(inventory.stated(room.id)) for room in rooms):
        return locate_rooms(model, inventory)
    return inventory
