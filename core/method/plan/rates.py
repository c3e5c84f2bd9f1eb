"""The rates that count, out of those that an element, its type and its materials state."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ...support.text import squash
from ..inputs import keys
from ..inputs.carbon import PHASE_OF_MODULE, is_generic
from ..inputs.impacts import CARBON, Impact, Stage
from ..inputs.inventory import Inventory, Layer
from ..inputs.values import Value
from ..lives.estimate import Estimate
from ..numbers.distribution import certain

_BUILDING = (Stage.PRODUCTION, Stage.TRANSPORT, Stage.INSTALLATION)
_MAKING = (Stage.PRODUCTION, Stage.WHOLE_LIFE, Stage.REPLACEMENT)

# An indicator, with the name of an activity, "" for other impacts in use, or None for what a new product incurs.
RateTopic = tuple[str, str | None]


class Slot(NamedTuple):
    """What a rate can be for: one layer of an element, or with None the whole."""

    element_id: int
    layer: Layer | None


class StatedRate(NamedTuple):
    impact: Impact
    holder_id: int
    layer: Layer | None = None  # None for the whole element
    part: str = ""  # where an occurrence or a type states it for one of its parts

    @property
    def topic(self) -> RateTopic:
        return self.impact.indicator, squash(self.impact.activity) if self.impact.stage is Stage.USE else None

    @property
    def is_product_carbon(self) -> bool:
        """Whether it includes the making of a product, as a figure for transport or disposal alone does not."""
        return self.impact.indicator == CARBON and self.impact.stage in _MAKING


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
            stated = (
                each for each in inventory.content(keys.of_part(key, part), holder_id) or () if not is_generic(each)
            )
            rates += [StatedRate(each, holder_id) for each in stated if override_key(each) not in taken]
    return rates


def generic_rates(inventory: Inventory, *holder_ids: int | None, part: str = "") -> list[StatedRate]:
    """Return the generic carbon of the nearest subject that has any. The modules of two products never mix."""
    for holder_id in filter(None, holder_ids):
        stated = inventory.content(keys.of_part(keys.IMPACTS, part), holder_id) or ()
        if found := [StatedRate(each, holder_id, None, part) for each in stated if is_generic(each)]:
            return found
    return []


def element_rates(inventory: Inventory, element_id: int, estimate: Estimate) -> list[StatedRate]:
    """List an element's rates. One for the whole includes its materials, except where a layer is renewed by itself.

    Generic carbon counts only where nobody has stated that of the product, however far from the element.
    """
    element = inventory.elements[element_id]
    holder_ids = element_id, element.type_id
    rates = rates_stated_by(inventory, *holder_ids)
    topics, activities = {each.topic for each in rates}, {squash(each.impact.activity) for each in rates} - {""}
    by_itself = {each.layer for each in estimate.solids if each is not estimate.rated}
    layers = [each for each in element.build_up.layers if not each.is_air]
    for layer in layers:
        own = _part_rates(inventory, holder_ids, layer)
        taken = {each.topic for each in own} | {
            each for each in topics if each[1] is not None or layer not in by_itself
        }
        named = activities | {each.topic[1] for each in own if each.impact.activity}
        of_material = rates_stated_by(inventory, layer.material_id)
        rates += own + [
            each._replace(layer=layer) for each in of_material if each.topic not in taken and each.topic[1] not in named
        ]
    stated = {each.layer for each in rates if each.is_product_carbon}
    taken_stages = {(each.layer, override_key(each.impact)) for each in rates}
    generic: list[StatedRate] = []
    whole = [] if None in stated or (layers and stated >= set(layers)) else generic_rates(inventory, *holder_ids)
    for layer in (each for each in layers if each not in stated):
        if layer in by_itself or not (whole or None in stated):
            of_part = (generic_rates(inventory, id_, part=name) for id_ in holder_ids for name in layer.names)
            found = next(filter(None, of_part), None) or generic_rates(inventory, layer.material_id)
            generic += [each._replace(layer=layer) for each in found]
    return rates + [each for each in generic + whole if (each.layer, override_key(each.impact)) not in taken_stages]


def _part_rates(inventory: Inventory, holder_ids: Iterable[int | None], layer: Layer) -> list[StatedRate]:
    rates: list[StatedRate] = []
    for holder_id in filter(None, holder_ids):
        for name in layer.names:
            taken = {override_key(each.impact) for each in rates}
            stated = rates_stated_by(inventory, holder_id, part=name)
            rates += [
                each._replace(layer=layer, part=name) for each in stated if override_key(each.impact) not in taken
            ]
    return rates


def with_stored_carbon_released(rates: list[StatedRate]) -> list[StatedRate]:
    """Give back at the end of a product's life the carbon that it stores, so that no replacement is a gain."""
    released: list[StatedRate] = []
    for made in (each for each in rates if each.impact.stage is Stage.PRODUCTION and each.impact.amount.likely < 0):
        alike = [each for each in rates if each.layer == made.layer and each.impact.per is made.impact.per]
        alike += [each for each in released if each.layer == made.layer]
        if (net := sum(each.impact.amount.likely for each in at_replacement(alike))) < 0:
            impact = replace(made.impact, amount=certain(-net), phase=PHASE_OF_MODULE["C3"])
            released.append(made._replace(impact=impact))
    return rates + released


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
