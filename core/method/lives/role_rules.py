"""The one judgement of what job an element, and each of its layers, does. The rules are this product's conventions."""

from collections.abc import Sequence
from typing import NamedTuple

from ..inputs import keys
from ..inputs.inventory import Element, Inventory, Layer
from ..inputs.roles import APART, BUILT_OF, FABRIC, INDOOR_FACES, ROLE_STORED_AS, ROOFS, ClassGroup, Nature, Role
from .build_up import find_core
from .exposure import find_exposure

_THICKEST_COATING, _THICKEST_FINISH, _THINNEST_STRUCTURE = 0.02, 0.05, 0.15  # metres
_THINNEST_JOISTED = 0.25  # a whole floor, whose joists the model may give only as their insulation
_SKINS = (*INDOOR_FACES, Nature.COVERING, Nature.BARRIER)
_BY_NATURE = {
    Nature.SCENERY: (Role.NONE, "it is terrain, planting, a vehicle, a person, formwork or a drawing aid"),
    Nature.MARKING: (Role.DECORATION, "it is a marking"),
    Nature.SITE_WORK: (Role.SITE, "it belongs to the grounds"),
    Nature.FURNITURE: (Role.LOOSE, "it is furniture or an appliance"),
    Nature.PLANT: (Role.SERVICES, "it is part of the services"),
    Nature.FRAME: (Role.STRUCTURE, "it is part of the frame"),
    Nature.FOUNDATION: (Role.STRUCTURE, "it is a foundation"),
}
# An element with one of these roles is of a piece with all that it is made of.
_UNDIVIDED = (Role.NONE, *APART, Role.SERVICES, Role.DECORATION)


class Judgement(NamedTuple):
    role: Role
    because: str
    is_guess: bool = False  # nothing says what it is, so nothing is asked of it


def is_in_scope(inventory: Inventory, element_id: int) -> bool:
    return find_role(inventory, element_id).role is not Role.NONE


def find_role(inventory: Inventory, element_id: int) -> Judgement:
    """Return the role of a whole element. That of a layered one is its core's, but a roof is envelope."""
    element = inventory.elements[element_id]
    for subject_id, where in ((element_id, "the element"), (element.type_id, "its type")):
        if chosen := inventory.stated(subject_id).get(keys.ROLE):
            return Judgement(
                ROLE_STORED_AS[chosen.content], f"set on {where}" + f": {chosen.reason}" * bool(chosen.reason)
            )
    if inventory.is_to_go(element_id):
        return Judgement(Role.NONE, "it is temporary, or to be demolished")
    whole = None if element.assembly_id is None else find_role(inventory, element.assembly_id)
    if whole and whole.role in (Role.NONE, *APART):
        return whole._replace(because="its assembly is")
    if element.nature in _BY_NATURE:
        return Judgement(*_BY_NATURE[element.nature])
    layers = element.build_up.layers
    if len(layers) == 1 and (stored := inventory.content(keys.ROLE, layers[0].material_id)):
        return Judgement(ROLE_STORED_AS[stored], "set on its material")
    if _is_only_coating(element):
        return Judgement(Role.DECORATION, "it is only a coating")
    bears_load = inventory.content(keys.LOAD_BEARING, element_id, element.type_id)
    if any(inventory.elements[id_].class_group is ClassGroup.FACADE for id_ in inventory.assemblies(element)):
        bears_load = False  # Revit marks the panes and mullions of a curtain wall as bearing
    return _by_class(element, whole, bears_load, find_exposure(inventory, element_id).is_outer)


def _is_only_coating(element: Element) -> bool:
    """A door or a wall whose one material is "White paint" is only painted."""
    solids = [layer for layer in element.build_up.layers if not layer.is_air]
    if thickness := _thickness(solids):
        return thickness <= _THICKEST_COATING and all(layer.nature is Nature.COATING for layer in solids)
    return element.nature is Nature.COATING


def _by_class(element: Element, whole: Judgement | None, bears_load: bool | None, is_outer: bool) -> Judgement:
    group, layers = element.class_group, element.build_up.layers
    by_weather = Judgement(Role.FIT_OUT, "it is indoors, and bears no load")
    if is_outer:
        by_weather = Judgement(Role.ENVELOPE, "it meets the weather, and bears no load")
    if group is ClassGroup.SERVICE and element.nature is not Nature.FITTING:
        return Judgement(*_BY_NATURE[Nature.PLANT])
    if group is ClassGroup.ROOFING or (group is ClassGroup.ROOF and len(layers) > 1):
        return Judgement(Role.ENVELOPE, "it is a roof")
    if group in FABRIC and element.nature is not Nature.FITTING:
        return _of_fabric(element, bears_load, is_outer) or by_weather
    if group is ClassGroup.FURNITURE and element.nature is not Nature.FITTING:
        return Judgement(*_BY_NATURE[Nature.FURNITURE])
    if group is ClassGroup.FRAME and element.nature is not Nature.FITTING:
        return Judgement(*_BY_NATURE[Nature.FRAME])
    if bears_load and group is not ClassGroup.FINISH:
        return Judgement(Role.STRUCTURE, "it is load-bearing")
    if element.nature is Nature.BARRIER and group is ClassGroup.FINISH:
        return Judgement(Role.ENVELOPE, "it is insulation or a membrane")
    is_lining = group is ClassGroup.FINISH or element.nature in (*INDOOR_FACES, Nature.COVERING)
    if is_lining and not is_outer:
        return Judgement(Role.FINISH, "it lines a room")
    if whole and group in (ClassGroup.FITTING, ClassGroup.OTHER) and element.nature in (None, *BUILT_OF):
        return whole._replace(because="its assembly is")
    if group is ClassGroup.OTHER and element.nature is None:
        return Judgement(by_weather.role, "nothing says what it is", is_guess=True)
    return by_weather


def _of_fabric(element: Element, bears_load: bool | None, is_outer: bool) -> Judgement | None:
    """Judge a wall, floor or roof. Revit marks all as not load-bearing by default, and floor finishes as bearing."""
    layers, is_floor = element.build_up.layers, element.class_group is ClassGroup.FLOOR
    core = None if (at := find_core(layers)) is None else layers[at]
    nature = core and core.nature
    thickness = (core and core.thickness) or (element.thickness if len(layers) <= 1 else 0) or 0
    is_thin = (
        element.assembly_id is None and 0 < (element.thickness or 0) <= _THICKEST_FINISH
    )  # unlike a stair's treads
    is_slab_finish = is_floor and (element.nature is Nature.SURFACE or is_thin)
    if is_slab_finish or (nature in INDOOR_FACES and thickness and (is_floor or len(layers) == 1)):
        return None if is_outer else Judgement(Role.FINISH, "it lines a room")
    if nature in (Nature.BARRIER, Nature.COVERING) and element.nature is Nature.GROUND_SLAB:
        return Judgement(Role.ENVELOPE, "it is insulation or a membrane")
    if nature in _SKINS and element.class_group is ClassGroup.WALL:
        return None  # boards and insulation bear nothing, whatever the model says
    if bears_load:
        return Judgement(Role.STRUCTURE, "it is load-bearing")
    if element.class_group is ClassGroup.ROOF:
        return Judgement(Role.STRUCTURE, "it is a concrete slab") if nature is Nature.CONCRETE else None
    if nature in _SKINS and thickness:
        return None
    is_joisted = (
        nature is Nature.FRAMING and _thickness([each for each in layers if not each.is_air]) >= _THINNEST_JOISTED
    )
    if is_floor and (bears_load is None or thickness >= _THINNEST_STRUCTURE or is_joisted):
        return Judgement(Role.STRUCTURE, "it is a floor or a stair")
    is_massive = nature is Nature.CONCRETE or (nature is Nature.MASONRY and (is_outer or bears_load is None))
    if is_massive and thickness >= _THINNEST_STRUCTURE:
        return Judgement(Role.STRUCTURE, f"it has {thickness * 1000:.0f} mm of {nature}")
    return Judgement(Role.STRUCTURE, "it is an outer wall") if bears_load is None and is_outer else None


def _thickness(layers: Sequence[Layer]) -> float:
    return sum(layer.thickness or 0 for layer in layers)


def layer_roles(
    inventory: Inventory, element_id: int, whole: Role, layers: Sequence[Layer], core: int, is_outer: bool
) -> list[Role]:
    """Return the role of each layer, from the outer face inwards. `is_outer` is for weather, or ground."""
    element = inventory.elements[element_id]
    if whole is Role.NONE:
        return [Role.DECORATION if layer.nature is Nature.COATING else whole for layer in layers]
    bodies = [at for at, layer in enumerate(layers) if not layer.is_air and layer.nature is not Nature.COATING]
    faces = {*bodies[:1], *bodies[-1:]} if element.build_up.is_layered else set(bodies)
    # A party wall may be marked as external, but plasterboard never meets the weather.
    is_outer &= not (element.class_group is ClassGroup.WALL and all(layers[at].nature is Nature.LINING for at in faces))
    is_roof = element.class_group is ClassGroup.ROOF
    core_role = whole
    if is_roof and not inventory.content(keys.ROLE, element_id, element.type_id):
        bears_load = inventory.content(keys.LOAD_BEARING, element_id, element.type_id)
        core_role = Role.STRUCTURE if whole is Role.ENVELOPE and _is_deck(layers, core, bears_load) else whole

    def role(at: int, layer: Layer) -> Role:
        if chosen := chosen_role(inventory, element_id, layer):
            return chosen
        if layer.nature is Nature.COATING:
            return Role.DECORATION
        is_product = not element.build_up.is_layered and element.class_group not in FABRIC
        if at == core or whole in _UNDIVIDED or (is_product and whole is not Role.STRUCTURE):
            return core_role
        is_before_core = at < core if element.build_up.is_layered else layer.nature not in INDOOR_FACES
        is_twin = layer.material_id == layers[core].material_id and 2 * (layer.thickness or 0) > (
            layers[core].thickness or 0
        )
        is_sheathing = layer.nature is layers[core].nature is Nature.FRAMING and at not in faces and abs(at - core) == 1
        is_deck = element.class_group is ClassGroup.FLOOR and layer.nature is Nature.CONCRETE and at == core + 1
        if is_twin or is_sheathing or is_deck:
            return core_role
        if is_outer and (is_before_core or layer.nature in (Nature.BARRIER, Nature.COVERING)):
            return Role.ENVELOPE
        if layer.nature in INDOOR_FACES or whole is Role.FINISH:
            return Role.FINISH
        if element.class_group in ROOFS:
            return Role.ENVELOPE
        return Role.FINISH if at in faces else Role.FIT_OUT

    return [role(at, layer) for at, layer in enumerate(layers)]


def _is_deck(layers: Sequence[Layer], core: int, bears_load: bool | None) -> bool:
    """Tell whether a roof's core carries it. The outermost layer may be no more than a metal covering."""
    nature, is_thick = layers[core].nature, (layers[core].thickness or 0) >= _THINNEST_STRUCTURE
    if nature is Nature.CONCRETE or (nature in BUILT_OF and is_thick):
        return True
    return core > 0 and (bool(bears_load) if nature is None else nature in BUILT_OF and bears_load is not False)


def chosen_role(inventory: Inventory, element_id: int, layer: Layer) -> Role | None:
    """Return the role that a user gave a layer: on the element, on its type, or on the material."""
    holder_ids = element_id, inventory.elements[element_id].type_id
    found = (inventory.content(keys.of_part(keys.ROLE, name), id_) for id_ in holder_ids for name in layer.names)
    role = ROLE_STORED_AS.get(next(filter(None, found), None) or inventory.content(keys.ROLE, layer.material_id))
    return None if role in APART else role  # only whole elements are totalled apart
