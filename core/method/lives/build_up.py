"""Which way a build-up faces, which layer is its core, and which layers the weather reaches. These are conventions."""

from collections.abc import Sequence

from ..inputs import keys
from ..inputs.inventory import Element, Inventory, Layer
from ..inputs.roles import BUILT_OF, FABRIC, INDOOR_FACES, Nature
from .exposure import find_exposure

_THINNEST_CORE = 0.04  # metres
_NEARLY_AS_THICK = 2 / 3
_SHELTERED = (Nature.BARRIER, Nature.LINING, Nature.SURFACE)
# How unlikely a layer is to be the core. One that is not recognised has 1.
_UNLIKE_A_CORE = {
    **dict.fromkeys((Nature.COVERING, *INDOOR_FACES), 2),
    **dict.fromkeys((Nature.BARRIER, Nature.FILL), 3),
    Nature.COATING: 4,
}


def is_turned(inventory: Inventory, element_id: int) -> bool:
    """Tell whether the layers are taken in reverse only because their names say so."""
    element = inventory.elements[element_id]
    if not element.build_up.looks_reversed or inventory.content(keys.OUTER_FACE, element_id, element.type_id):
        return False
    return element.nature is Nature.GROUND_SLAB or find_exposure(inventory, element_id).is_outer


def layers_from_outside(inventory: Inventory, element_id: int) -> tuple[Layer, ...]:
    """Return the layers from the weather inwards. Those of a ground slab run from the ground upwards."""
    element = inventory.elements[element_id]
    is_last = inventory.content(keys.OUTER_FACE, element_id, element.type_id) == keys.LAST_LAYER
    return element.build_up.layers[::-1] if is_last or is_turned(inventory, element_id) else element.build_up.layers


def find_core(layers: Sequence[Layer], lives: Sequence[float] = ()) -> int | None:
    """Return the position of the layer that the element is built of, or None if all are air.

    The thickest alone will not do, since that may be insulation, and IFC seldom says which bears the load.
    """

    def unlikeliness(layer: Layer) -> int:
        if layer.nature in BUILT_OF:
            return int((layer.thickness or _THINNEST_CORE) < _THINNEST_CORE)
        return _UNLIKE_A_CORE.get(layer.nature, 1) if layer.nature else 1

    ranks = {at: unlikeliness(layer) for at, layer in enumerate(layers) if not layer.is_air}
    best = min(ranks.values(), default=0)
    thicknesses = {at: layers[at].thickness or 0 for at, rank in ranks.items() if rank == best}
    least = 0 if best else _NEARLY_AS_THICK * max(thicknesses.values(), default=0)
    likely = (at for at, thickness in thicknesses.items() if thickness >= least)
    return max(likely, key=lambda at: (lives[at] if lives else 0, thicknesses[at], at), default=None)


def find_covering(layers: Sequence[Layer], lives: Sequence[float]) -> int | None:
    """Return the position of the layer that keeps the water out of a roof. Ballast and insulation may lie on it."""
    passed_over = (Nature.COATING, Nature.FILL, Nature.BARRIER)
    solids = [at for at, layer in enumerate(layers) if not layer.is_air]
    return min(solids, key=lambda at: (layers[at].nature in passed_over, not lives[at], at), default=None)


def weathered_layers(element: Element, layers: Sequence[Layer], coatings: set[int], covering: int | None) -> set[int]:
    """Return the positions of the layers that an outdoor grade or factor of the whole element reaches."""
    solids = [at for at, layer in enumerate(layers) if not layer.is_air]
    if not element.build_up.is_layered:
        outer = {at for at in solids if element.class_group not in FABRIC or layers[at].nature not in _SHELTERED}
        return outer or set(solids)
    face = next((at for at in solids if at not in coatings and layers[at].nature is not Nature.FILL), len(layers))
    return {at for at in solids if at <= face or at == covering}
