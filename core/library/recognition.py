"""What each element and layer is, by the rulebook. It is found once, as the model is read."""

from dataclasses import replace
from functools import cache, lru_cache

from ..method.inputs import keys
from ..method.inputs.inventory import BuildUp, Element, Inventory, Kind
from ..method.inputs.roles import FABRIC, INDOOR_FACES, ClassGroup, Nature
from ..method.lives.exposure import stands_on_site
from .facts import LAYER, Describer, Facts, says_outside, stem
from .rulebook import Thing, rulebook
from .words import fold

_ON_THE_GROUNDS = (ClassGroup.FLOOR, ClassGroup.FRAME, ClassGroup.FITTING, ClassGroup.OTHER)
_OF_ITS_OWN = (Nature.SCENERY, Nature.MARKING, Nature.FURNITURE, Nature.PLANT, Nature.FOUNDATION, Nature.GROUND_SLAB)
_UPPER_FACES = (*INDOOR_FACES, Nature.COATING)
_UNDERSIDES = (Nature.BARRIER, Nature.COVERING, Nature.FILL)


def with_natures(inventory: Inventory) -> Inventory:
    """Return the Inventory with the nature of every element and layer, and the way that each build-up faces."""
    recogniser = _Recogniser(inventory)
    return replace(inventory, elements={id_: recogniser.element(id_) for id_ in inventory.elements})


class _Recogniser:
    def __init__(self, inventory: Inventory) -> None:
        self._inventory, self._describer = inventory, Describer(inventory)
        self._named: dict[object, tuple[Nature | None, bool]] = {}
        self._build_up = cache(self._with_layer_natures)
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
        nature = None if element.class_group is ClassGroup.SERVICE else self._nature(element_id, element)
        if nature is None and not element.build_up.layers:
            return element
        return element._replace(nature=nature, build_up=self._build_up(element.build_up, element.class_group, nature))

    def _nature(self, element_id: int, element: Element) -> Nature | None:
        inventory = self._inventory
        subject, values = inventory.subjects[element_id], inventory.stated(element_id)
        codes = (
            values.get(keys.UNIFORMAT_CODE),
            values.get(keys.OMNICLASS_CODE),
            inventory.classifications.get(element_id),
        )
        key = (subject[3], *subject[5:7], stem(subject.name), element[1:3], id(element.build_up), codes)
        if key not in self._named:
            facts = self._describer.element(element_id)
            thing = _thing(facts._replace(flags=frozenset(), type_name="", own_name=""))
            self._named[key] = thing.nature if thing else None, says_outside(facts.names)
        nature, is_outdoors = self._named[key]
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
        things = {}
        for layer in solids:
            named = Facts((LAYER,), names=fold(layer.name))
            facts = named if layer.material_id is None else self._describer.material(layer.material_id)
            # Among other layers, paint is paint however thick it is drawn.
            things[layer] = _thing(facts._replace(thickness=layer.thickness if len(solids) == 1 else None))
        layers = tuple(
            layer._replace(nature=thing.nature) if (thing := things.get(layer)) else layer for layer in build_up.layers
        )
        bodies = [layer for layer, thing in things.items() if not (thing and thing.nature is Nature.COATING)]
        if not build_up.is_layered or len(solids) < 2 or not bodies or group not in FABRIC:
            return build_up._replace(layers=layers)
        if nature is Nature.GROUND_SLAB:  # with nothing to go by, slabs are listed from the top down
            first, last = (_downwardness(things[layer]) for layer in (solids[0], solids[-1]))
            return BuildUp(layers, True, last >= first)
        first, last = (_outwardness(things[layer], fold(layer.name), group) for layer in (bodies[0], bodies[-1]))
        return BuildUp(layers, True, last > first)


@lru_cache(maxsize=4096)
def _thing(facts: Facts) -> Thing | None:
    return rulebook().recognise(facts)


def _downwardness(thing: Thing | None) -> int:
    nature = thing and thing.nature
    return (nature in _UNDERSIDES) - (nature in _UPPER_FACES)


def _outwardness(thing: Thing | None, name: str, group: ClassGroup) -> int:
    """Return 1 for a layer that belongs on the weather side, -1 for one that belongs in the room, and else 0."""
    qualities = rulebook().qualities
    if says_outside(name) or qualities["rendered"].find(name):
        return 1
    if qualities["internal"].find(name) or qualities["plastered"].find(name):
        return -1
    if thing and thing.nature is Nature.SURFACE:  # tiles on a roof, and a deck on a terrace
        return -1 if group is ClassGroup.WALL else 1
    return {"out": 1, "in": -1}.get(thing.side, 0) if thing else 0
