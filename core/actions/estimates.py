"""Write estimates into the model for other tools to see, and take them out again."""

from functools import cache

from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.assessment import Assessment
from ..method.lives.estimate import Estimate
from ..method.numbers.distribution import Triangle
from ..method.numbers.notation import to_whole_days
from ..method.numbers.years import DAY
from ..support.messages import Message


def write_estimates(assessment: Assessment) -> Change:
    """Put each estimated life on its occurrence, and remove those of ours that no longer have inputs.

    >>> apply_change(model, write_estimates(assess(read_inventory(model))))
    """
    inventory, value_of = assessment.inventory, cache(estimate_value)
    edits, kept = [], 0
    for element_id, result in assessment.results.items():
        stated = inventory.stated(element_id)
        kept += keys.STATED_LIFE in stated
        value = None if keys.STATED_LIFE in stated else value_of(result.estimate)
        if value or keys.WRITTEN_ESTIMATE in stated:
            edits.append(Edit(element_id, keys.WRITTEN_ESTIMATE, value))
    return Change(tuple(edits), (Message("stated-estimates-kept", count=kept),) if kept else ())


def clear_estimates(inventory: Inventory) -> Change:
    """Remove the estimates that this add-on wrote, and bring back what they displaced."""
    written = (id_ for id_, stated in inventory.values.items() if keys.WRITTEN_ESTIMATE in stated)
    return Change(tuple(Edit(element_id, keys.WRITTEN_ESTIMATE, None) for element_id in written))


def estimate_value(estimate: Estimate) -> Value | None:
    corners = estimate.corners
    return Value(Triangle(*(max(DAY, to_whole_days(years)) for years in corners))) if corners else None
