"""The factor method for one element: its parts, each with its role, its life and its factors."""

from dataclasses import replace

from ..inputs import keys
from ..inputs.factors import OUTDOOR
from ..inputs.inventory import Inventory, Layer
from ..inputs.roles import ROOFS, Nature, Role
from .build_up import find_core, find_covering, is_turned, layers_from_outside, weathered_layers
from .estimate import Estimate, Part
from .exposure import find_exposure
from .inputs_search import FACTOR_KEYS, Input, find_factors, first_life, part_input
from .role_rules import find_role, layer_roles

_WEATHER = (OUTDOOR.key, OUTDOOR.grade_key)
_ABOVE_GROUND = (Role.STRUCTURE, Role.FINISH, Role.DECORATION)
_ORDER = {key: at for at, key in enumerate((*FACTOR_KEYS, keys.REFERENCE_UTILIZATION, keys.UTILIZATION))}


def estimate_element(inventory: Inventory, element_id: int, *, by_layer: bool = False) -> Estimate:
    """Return an element's parts. One with a life of its own is one part, unless something is stated for a layer."""
    element, lineage = inventory.elements[element_id], inventory.lineage(element_id)
    exposure, judgement = find_exposure(inventory, element_id), find_role(inventory, element_id)
    life = first_life(inventory, lineage)
    # A life that a piece takes from its assembly comes with the factors that are stated beside it.
    depth = lineage.index(life.subject_id) // 2 + 1 if life else 1
    factors = tuple(find_factors(inventory, element, lineage[: 2 * depth], lineage, exposure))
    is_buried = element.nature is Nature.GROUND_SLAB and judgement.role is Role.ENVELOPE and not exposure.is_exposed
    whole = Estimate((Part(life, _used(life, factors), None, judgement.role, not is_buried),), exposure, judgement)
    is_divided = by_layer or life is None or inventory.names_a_part(element_id)
    if not is_divided or all(layer.is_air for layer in element.build_up.layers):
        return whole
    return _by_layer(inventory, element_id, whole, factors)


def _used(life: Input | None, factors: tuple[Input, ...]) -> tuple[Input, ...]:
    return () if life and life.key == keys.STATED_LIFE else factors


def _by_layer(inventory: Inventory, element_id: int, whole: Estimate, factors: tuple[Input, ...]) -> Estimate:
    element, layers = inventory.elements[element_id], layers_from_outside(inventory, element_id)
    lives = [None if layer.is_air else _layer_life(inventory, element_id, layer, whole) for layer in layers]
    years = [life.number.likely if life else 0 for life in lives]
    core = find_core(layers, years) or 0
    covering = find_covering(layers, years) if element.class_group in ROOFS else None
    is_on_ground = element.nature is Nature.GROUND_SLAB and not whole.exposure.is_exposed
    roles = layer_roles(inventory, element_id, whole.role, layers, core, is_on_ground or whole.exposure.is_outer)
    coatings = {at for at, role in enumerate(roles) if role is Role.DECORATION}
    weathered = set() if is_on_ground and len(layers) > 1 else weathered_layers(element, layers, coatings, covering)
    has_own_inputs = inventory.names_a_part(element_id)

    def part(at: int, layer: Layer) -> Part:
        if layer.is_air or roles[at] is Role.NONE is not whole.role:
            return Part(None, (), layer, roles[at])
        # Layers that share the life of the whole age as one, as they did before one of them was singled out.
        is_weathered = at in weathered or (lives[at] is not None and lives[at] is whole.parts[0].life)
        reaching = {each.key: each for each in factors if is_weathered or each.key not in _WEATHER}
        for key in FACTOR_KEYS if has_own_inputs else ():
            reaching |= {key: own} if (own := part_input(inventory, element_id, layer, key)) else {}
        used = _used(lives[at], tuple(sorted(reaching.values(), key=lambda each: _ORDER[each.key])))
        is_under = is_on_ground and at < core and element.build_up.is_layered and roles[at] not in _ABOVE_GROUND
        return Part(lives[at], used, layer, roles[at], whole.parts[0].is_reachable and not is_under)

    parts = [part(at, layer) for at, layer in enumerate(layers)]
    if whole.role is not Role.DECORATION and coatings and all(each.is_upkeep for each in parts if not each.is_void):
        parts.append(whole.parts[0])  # the model names only the paint, and not what is painted
        core, covering = len(layers), None
    chosen = inventory.content(keys.RATED_PART, element_id, element.type_id)
    rated = next(
        (at for at, layer in enumerate(layers) if chosen in layer.names), core if covering is None else covering
    )
    return replace(
        whole,
        parts=tuple(parts),
        is_layered=element.build_up.is_layered,
        is_turned=is_turned(inventory, element_id),
        core_at=core,
        rated_at=rated,
    )


def _layer_life(inventory: Inventory, element_id: int, layer: Layer, whole: Estimate) -> Input | None:
    is_coat = layer.nature is Nature.COATING and whole.role is not Role.DECORATION
    of_whole = None if is_coat else whole.parts[0].life
    own = part_input(inventory, element_id, layer, keys.REFERENCE_LIFE)
    if own and of_whole and of_whole.key == keys.STATED_LIFE and own.subject_id != element_id:
        return of_whole  # an estimate that is stated on the element hides all that its type says
    return own or of_whole or first_life(inventory, [layer.material_id])
