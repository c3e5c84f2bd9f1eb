"""What a Type row's ExpectedLife and ReplacementCost come to, wherever in the model their figures are kept."""

from collections.abc import Iterable
from math import isclose

from ...method.inputs import keys
from ...method.inputs.impacts import COST, Per
from ...method.inputs.inventory import Inventory
from ...method.lives.part_estimates import estimate_element
from ...method.plan.rates import at_replacement, rates_stated_by
from .links import Link


def is_same(first: float | None, second: float | None) -> bool:
    return first is not None and second is not None and isclose(first, second, rel_tol=1e-6)


def expected_life(inventory: Inventory, link: Link) -> float | None:
    """Return the reference life of a row's types, else the one that all its components have, as from materials."""
    stated = (inventory.content(keys.REFERENCE_LIFE, id_) for id_ in link.holders)
    of_components = (estimate_element(inventory, id_).shortest.reference_life for id_ in link.components)
    return _shared(life and life.likely for life in stated) or _shared(of_components)


def replacement_cost(inventory: Inventory, link: Link) -> float | None:
    """Return what the plan counts for replacing one component, if all of that is stated per item."""

    def cost(id_: int) -> float | None:
        element = inventory.elements.get(id_)
        stated = rates_stated_by(inventory, id_, element.type_id if element else None)
        rates = [each.impact for each in at_replacement(each for each in stated if each.impact.indicator == COST)]
        return sum(each.amount.likely for each in rates) if all(each.per is Per.ITEM for each in rates) else None

    return _shared(map(cost, link.holders)) or None


def _shared(numbers: Iterable[float | None]) -> float | None:
    first, *others = [*numbers] or [None]
    return first if all(is_same(first, each) for each in others) else None
