"""What each element and layer is, by the rulebook. It is found once, as the model is read."""

from dataclasses import replace
from functools import cache

from ..method.inputs import keys
from ..method.inputs.inventory import BuildUp, Element, Inventory, Kind, Layer
from ..method.inputs.roles import FABRIC, INDOOR_FACES, ClassGroup, Nature
from ..method.lives.exposure import stands_on_site
from .facts import Describer, named_side, shape_flags, stem
from .glossary import with_english
from .identifying import Identification, identify
from .rulebook import Thing, rulebook

_ON_THE_GROUNDS = (ClassGroup.FLOOR, ClassGroup.FRAME, ClassGroup.FITTING, ClassGroup.OTHER)
_OF_ITS_OWN = (Nature.SCENERY, Nature.MARKING, Nature.FURNITURE, Nature.PLANT, Nature.FOUNDATION, Nature.GROUND_SLAB)
_NEVER_BY_NAME = (ClassGroup.SERVICE, ClassGroup.FURNITURE, ClassGroup.FRAME)  # an "outdoor air" duct is indoors
_MEMBRANES = ("waterproofing", "EPDM membrane", "single-ply membrane")
_UPPER_FACES = (*INDOOR_FACES, Nature.COATING)
_UNDERSIDES = (Nature.BARRIER, Nature.COVERING, Nature.FILL)


def with_natures(inventory: Inventory) -> Inventory:
    """Return the Inventory with the nature of every element and layer, and the way that each build-up faces."""
    recogniser = _Recogniser(inventory)
    return replace(inventory, elements={id_: recogniser.element(id_) for id_ in inventory.elements})


class _Recogniser:
    def __init__(self, inventory: Inventory) -> None:
        self._inventory, self._describer = inventory, Describer(inventory)
        self._named: dict[object, tuple[Identification, str]] = {}
        self._build_up = cache(self._with_layer_natures)
        self._by_their_walls = _sides_of_fillings(inventory)
        places = {element.container_id for element in inventory.elements.values()} - {None}
        on_site = sum(stands_on_site(inventory, element) for element in inventory.elements.values())
        # Some exporters put the whole building directly on the site.
        has_building = any(inventory.subjects[id_ or 0].kind is not Kind.SITE for id_ in places)
        self._has_grounds = has_building and 2 * on_site <= len(inventory.elements)
        floors = {each.container_id for each in inventory.elements.values() if each.class_group is ClassGroup.FLOOR}
        levels = {id_: level for id_, level in inventory.elevations.items() if id_ in floors}
        self._lowest = min(levels, key=levels.__getitem__) if len(levels) > 1 else None

    def element(self, element_id: int) -> Element:
        element = self._inventory.elements[element_id]
        found, side = self._identified(element_id, element)
        if not side and (host := self._inventory.elements.get(host_id := self._inventory.hosts.get(element_id, 0))):
            side = self._identified(host_id, host)[1]
        is_outdoors = side == "outside"
        nature = self._nature(element_id, element, found.thing.nature if found.thing else None, is_outdoors)
        build_up = self._build_up(element.build_up, element.class_group, nature)
        if _is_ground(element.class_group, build_up):
            nature = Nature.SCENERY
        is_outer_thing = bool(found.thing and found.thing.side == "out" and nature is Nature.FITTING)
        is_outer = is_outer_thing or (is_outdoors and element.class_group not in _NEVER_BY_NAME)
        seems_outer = True if is_outer else None if side else self._by_their_walls.get(element_id)
        element = element._replace(nature=nature, identity=found.identity, build_up=build_up, seems_outer=seems_outer)
        return element._replace(class_group=ClassGroup.ROOF) if self._is_roof(element) else element

    def _is_roof(self, element: Element) -> bool:
        """Modellers draw flat roofs as floors. Their name tells, or the waterproofing on top."""
        if element.identity.thing == "roof as slab":
            return True
        if element.class_group is not ClassGroup.FLOOR or not element.build_up.is_layered:
            return False
        top = next((each for each in element.build_up.layers if each.nature is not Nature.FILL), None)
        is_above = self._lowest is not None and element.container_id != self._lowest
        return bool(is_above and top and top.identity.thing in _MEMBRANES and element.nature is not Nature.GROUND_SLAB)

    def _identified(self, element_id: int, element: Element) -> tuple[Identification, str]:
        inventory = self._inventory
        subject, values = inventory.subjects[element_id], inventory.stated(element_id)
        codes = (
            values.get(keys.UNIFORMAT_CODE),
            values.get(keys.OMNICLASS_CODE),
            inventory.classifications.get(element_id),
        )
        named = (subject[3], *subject[5:7], stem(subject.name), codes)
        materials = id(element.build_up) if element.build_up.layers else self._describer.borrowed_materials(element_id)
        clues = (inventory.cad_layers.get(element_id), inventory.remarks.get(element_id), element.system_ids)
        key = (named, clues, element[1:3], materials, shape_flags(element.thickness))
        if key not in self._named:
            facts = self._describer.element(element_id)
            self._named[key] = identify(facts), named_side(facts.names)
        return self._named[key]

    def _nature(self, element_id: int, element: Element, nature: Nature | None, is_outdoors: bool) -> Nature | None:
        inventory = self._inventory
        if element.class_group is ClassGroup.SERVICE:  # exporters file grab rails and fridges with the services
            return nature if nature in (Nature.FITTING, Nature.FURNITURE) else None
        if nature is Nature.GROUND_SLAB and is_outdoors:
            return None
        if nature is None and element.class_group is ClassGroup.FLOOR and self._lies_on_ground(element_id, element):
            return Nature.GROUND_SLAB
        is_on_grounds = self._has_grounds and stands_on_site(inventory, element) and element.assembly_id is None
        if is_on_grounds and element.class_group in _ON_THE_GROUNDS and nature not in _OF_ITS_OWN:
            return Nature.SITE_WORK
        return nature

    def _lies_on_ground(self, element_id: int, element: Element) -> bool:
        """What lies outside the lowest floor of a building is the ground."""
        subject = self._inventory.subjects[element_id]
        if not subject.ifc_class.startswith("IfcSlab") or subject.predefined_type == "LANDING":
            return False
        is_outer = element.bounds_outside or self._inventory.content(keys.IS_EXTERNAL, element_id, element.type_id)
        return element.bounds_earth or bool(is_outer and self._lowest and element.container_id == self._lowest)

    def _with_layer_natures(self, build_up: BuildUp, group: ClassGroup, nature: Nature | None) -> BuildUp:
        solids = [layer for layer in build_up.layers if not layer.is_air]
        found = {layer: identify(self._describer.lone_layer(layer, len(solids) == 1)) for layer in solids}
        things = {layer: each.thing for layer, each in found.items()}
        layers = tuple(_recognised(layer, found[layer]) if layer in found else layer for layer in build_up.layers)
        bodies = [layer for layer, thing in things.items() if not (thing and thing.nature is Nature.COATING)]
        if not build_up.is_layered or len(solids) < 2 or not bodies or group not in FABRIC:
            return build_up._replace(layers=layers)
        if nature is Nature.GROUND_SLAB:  # with nothing to go by, slabs are listed from the top down
            first, last = (_downwardness(things[layer]) for layer in (solids[0], solids[-1]))
            return BuildUp(layers, True, last >= first)
        first, last = (
            _outwardness(things[layer], with_english(layer.name), group) for layer in (bodies[0], bodies[-1])
        )
        return BuildUp(layers, True, last > first)


def _sides_of_fillings(inventory: Inventory) -> dict[int, bool | None]:
    """Say which doors and windows are outer ones by their walls, where their own flag is an exporter's default."""

    def flag(element_id: int) -> bool | None:
        element = inventory.elements.get(element_id)
        is_external: bool | None = element and inventory.content(keys.IS_EXTERNAL, element_id, element.type_id)
        return is_external

    doors = [id_ for id_, each in inventory.elements.items() if each.class_group is ClassGroup.DOOR]
    walls = {id_: flag(inventory.hosts.get(id_, 0)) for id_ in doors}
    do_walls_tell = len(doors) == 1 or {True, False} <= set(walls.values())
    windows = (id_ for id_, host_id in inventory.hosts.items() if id_ not in walls and flag(host_id))
    return dict.fromkeys(windows, True) | (walls if do_walls_tell and len(set(map(flag, doors))) == 1 else {})


def _is_ground(group: ClassGroup, build_up: BuildUp) -> bool:
    """Modellers draw lawns and beds of sand as floors."""
    return group is ClassGroup.FLOOR and {layer.nature for layer in build_up.layers} == {Nature.FILL}


def _recognised(layer: Layer, found: Identification) -> Layer:
    return layer._replace(nature=found.thing.nature if found.thing else None, identity=found.identity)


def _downwardness(thing: Thing | None) -> int:
    nature = thing and thing.nature
    return (nature in _UNDERSIDES) - (nature in _UPPER_FACES)


def _outwardness(thing: Thing | None, name: str, group: ClassGroup) -> int:
    """Return 1 for a layer that belongs on the weather side, -1 for one that belongs in the room, and else 0."""
    qualities = rulebook().qualities
    if named_side(name) == "outside" or qualities["rendered"].find(name):
        return 1
    if qualities["internal"].find(name) or qualities["plastered"].find(name):
        return -1
    if thing and thing.nature is Nature.SURFACE:  # tiles on a roof, and a deck on a terrace
        return -1 if group is ClassGroup.WALL else 1
    return {"out": 1, "in": -1}.get(thing.side, 0) if thing else 0
