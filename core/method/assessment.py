"""The method over a whole model."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from . import keys
from .age import Installation, find_installation, life_left, start_of_life
from .condition import Condition, find_condition
from .estimate import Component, Estimate, estimate_element
from .factors import FACTORS
from .inventory import Inventory
from .years import DAY, year_of

# An occurrence that states none of these has the same estimate as others like it.
_ESTIMATE_INPUTS = frozenset(
    {
        keys.REFERENCE_LIFE,
        keys.STATED_LIFE,
        keys.REFERENCE_UTILIZATION,
        keys.UTILIZATION,
        keys.EXPOSURE,
        keys.OUTER_FACE,
        keys.READINGS,
        keys.FOREIGN_READINGS,
    }
    | {key for factor in FACTORS for key in (factor.key, factor.grade_key)}
)


class Result(NamedTuple):
    """Lives are in years, and None where unknown."""

    estimate: Estimate
    installation: Installation | None
    reference_life: float | None
    estimated_life: float | None
    residual_life: float | None
    condition: Condition | None = None

    @property
    def is_by_condition(self) -> bool:
        return self.condition is not None and self.condition.end_of_life is not None


@dataclass(frozen=True)
class Assessment:
    inventory: Inventory
    as_of: date
    results: dict[int, Result]

    def is_stale(self, element_id: int) -> bool:
        """Whether the estimate in the file is more than a day off what its inputs now give."""
        written = self.inventory.content(keys.WRITTEN_ESTIMATE, element_id)
        estimated = self.results[element_id].estimated_life
        return written is not None and (estimated is None or abs(written.likely - estimated) > DAY)

    def first_end_of_life(self, result: Result, component: Component) -> float | None:
        """The year, with its fraction, in which the component that is there now is due. None if nothing dates it.

        An inspection speaks for the shortest-lived component. The others go by age, but are not due before it.

        >>> [assessment.first_end_of_life(result, each) for each in result.estimate.components]
        [2034.0, 2070.0]
        """
        life = component.estimated_life
        if life is None:
            return None
        by_condition = result.condition.end_of_life if result.condition else None
        if by_condition is not None and life == result.estimated_life:
            return by_condition
        assume_replaced = self.inventory.setting(keys.ASSUME_REPLACED, False)
        start = start_of_life(result.installation, life, year_of(self.as_of), assume_replaced)
        return None if start is None else max(start + life, by_condition or 0)


def assess(inventory: Inventory, as_of: date | None = None) -> Assessment:
    """Run the factor method on every element, as of a date: by default the project's, else today."""
    as_of = as_of or inventory.setting(keys.AS_OF_DATE) or date.today()
    now, assume_replaced = year_of(as_of), inventory.setting(keys.ASSUME_REPLACED, False)
    estimates: dict[object, Estimate] = {}
    shared: dict[object, Result] = {}
    results = {}
    for element_id, element in inventory.elements.items():
        own = inventory.stated(element_id)
        likeness: object = element_id
        if _ESTIMATE_INPUTS.isdisjoint(own):
            is_external = own.get(keys.IS_EXTERNAL)
            likeness = (element, is_external and is_external.content)
        status = own.get(keys.STATUS)
        dated = (likeness, element_id if keys.INSTALLATION_DATE in own else status and status.content)
        result = shared.get(dated)
        if result is None:
            estimate = estimates.get(likeness) or estimates.setdefault(
                likeness, estimate_element(inventory, element_id)
            )
            result = shared[dated] = _result(estimate, find_installation(inventory, element_id), now, assume_replaced)
        results[element_id] = result
    if not all(map(keys.OBSERVED.isdisjoint, inventory.values.values())):
        results = _with_conditions(inventory, results, as_of)
    return Assessment(inventory, as_of, results)


def _with_conditions(inventory: Inventory, by_age: dict[int, Result], as_of: date) -> dict[int, Result]:
    shared: dict[object, Result] = {}
    results = {}
    for element_id, result in by_age.items():
        # Elements that share a Result are in the same groups, so only records of their own set them apart.
        likeness = id(result), None if keys.OBSERVED.isdisjoint(inventory.stated(element_id)) else element_id
        if likeness not in shared:
            condition = find_condition(inventory, element_id, result.estimated_life, result.installation, as_of)
            if condition and condition.end_of_life is not None:
                result = result._replace(residual_life=round(condition.end_of_life - year_of(as_of), 9))
            shared[likeness] = result._replace(condition=condition)
        results[element_id] = shared[likeness]
    return results


def _result(estimate: Estimate, installation: Installation | None, now: float, assume_replaced: bool) -> Result:
    life, residual = estimate.shortest.estimated_life, None
    if life and (start := start_of_life(installation, life, now, assume_replaced)) is not None:
        residual = life_left(life, start, now)
    return Result(estimate, installation, estimate.shortest.reference_life, life, residual)
