"""The rates that count, out of those that an element, its type and its materials state."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...support.text import squash
from ..inputs import keys
from ..inputs.impacts import Impact, Stage
from ..inputs.inventory import Inventory, Layer
from ..inputs.values import Value
from ..lives.estimate import Estimate

_BUILDING = (Stage.PRODUCTION, Stage.TRANSPORT, Stage.INSTALLATION)

# An indicator, with the name of an activity, "" for other impacts in use, or None for what a new product incurs.
RateTopic = tuple[str, str | None]


class StatedRate(NamedTuple):
    impact: Impact
    holder_id: int
    layer: Layer | None = None  # None for the whole element
    part: str = ""  # where an occurrence or a type states it for one of its parts

    @property
    def topic(self) -> RateTopic:
        return self.impact.indicator, squash(self.impact.activity) if self.impact.stage is Stage.USE else None


def has_impacts(inventory: Inventory, subject_id: int | None) -> bool:
    stated = inventory.stated(subject_id)
    return keys.IMPACTS in stated or keys.FOREIGN_IMPACTS in stated


def states_rates(stated: Mapping[str, Value]) -> bool:
    """Tell whether these values hold any rate, for the whole or for a part."""
    return any(keys.split(key)[0] in (keys.IMPACTS, keys.FOREIGN_IMPACTS) for key in stated)


def override_key(impact: Impact) -> object:
    """Return what a nearer statement takes the place of: a whole activity, or one indicator in one stage."""
    return squash(impact.activity) or (impact.indicator, impact.stage)


def rates_stated_by(inventory: Inventory, *holder_ids: int | None, part: str = "") -> list[StatedRate]:
    """List the rates that these subjects state, nearest first. On each, ours hide another tool's."""
    rates: list[StatedRate] = []
    for holder_id in filter(None, holder_ids):
        for key in (keys.IMPACTS, keys.FOREIGN_IMPACTS):
            taken = {override_key(each.impact) for each in rates}
            stated = inventory.content(keys.of_part(key, part), holder_id) or ()
            rates += [StatedRate(each, holder_id) for each in stated if override_key(each) not in taken]
    return rates


def element_rates(inventory: Inventory, element_id: int, estimate: Estimate) -> list[StatedRate]:
    """List an element's rates. One for the whole includes its materials, except where a layer is renewed by itself."""
    element = inventory.elements[element_id]
    rates = rates_stated_by(inventory, element_id, element.type_id)
    topics, activities = {each.topic for each in rates}, {squash(each.impact.activity) for each in rates} - {""}
    by_itself = {each.layer for each in estimate.solids if each is not estimate.rated}
    for layer in (each for each in element.build_up.layers if not each.is_air):
        own = _part_rates(inventory, (element_id, element.type_id), layer)
        taken = {each.topic for each in own} | {
            each for each in topics if each[1] is not None or layer not in by_itself
        }
        named = activities | {each.topic[1] for each in own if each.impact.activity}
        of_material = rates_stated_by(inventory, layer.material_id)
        rates += own + [
            each._replace(layer=layer) for each in of_material if each.topic not in taken and each.topic[1] not in named
        ]
    return rates


def _part_rates(inventory: Inventory, holder_ids: Iterable[int | None], layer: Layer) -> list[StatedRate]:
    rates: list[StatedRate] = []
    for holder_id in filter(None, holder_ids):
        for name in layer.names:
            taken = {override_key(each.impact) for each in rates}
            stated = inventory.content(keys.of_part(keys.IMPACTS, name), holder_id) or ()
            rates += [StatedRate(each, holder_id, layer, name) for each in stated if override_key(each) not in taken]
    return rates


def at_replacement(rates: Iterable[StatedRate]) -> list[StatedRate]:
    """Select, from one product's rates for one indicator, those that a replacement incurs."""
    rates = list(rates)
    stages = {each.impact.stage for each in rates}
    wanted: tuple[Stage, ...] = (*_BUILDING, Stage.DISPOSAL)
    if Stage.REPLACEMENT in stages:
        wanted = (Stage.REPLACEMENT,)
    elif Stage.WHOLE_LIFE in stages and Stage.PRODUCTION not in stages:  # it holds the others, so never both
        wanted = (Stage.WHOLE_LIFE,)
    return [each for each in rates if each.impact.stage in wanted]


def at_first_construction(rates: Iterable[StatedRate]) -> list[StatedRate]:
    return [each for each in rates if each.impact.stage in _BUILDING]
