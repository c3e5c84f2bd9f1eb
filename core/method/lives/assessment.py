"""The method over a whole model."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

from ...support.dates import parse_date
from ...support.messages import Refusal
from ..inputs import keys
from ..inputs.factors import FACTORS
from ..inputs.inventory import Element, Inventory, Kind
from ..numbers.years import DAY, year_of
from .age import Installation, find_installation, life_left, start_of_life
from .condition import Condition, find_condition
from .estimate import Component, Estimate, estimate_element
from .exposure import stands_on_site

# An occurrence that states none of these has the same estimate as others like it.
_ESTIMATE_INPUTS = keys.LIVES.union(
    (keys.REFERENCE_UTILIZATION, keys.UTILIZATION, keys.READINGS, keys.FOREIGN_READINGS),
    (keys.EXPOSURE, keys.OUTER_FACE),
    *((factor.key, factor.grade_key) for factor in FACTORS),
)


class Result(NamedTuple):
    """The assessment of one element. Lives are in years, and None where unknown."""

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

    def result_of(self, element_id: int) -> Result:
        if element_id not in self.results:
            raise Refusal("not-an-element", element_id=element_id)
        return self.results[element_id]

    def is_stale(self, element_id: int) -> bool:
        """Tell whether the written estimate, or one of its bounds, is more than a day off what its inputs now give."""
        written = self.inventory.content(keys.WRITTEN_ESTIMATE, element_id)
        if written is None:
            return False
        corners, stored = self.results[element_id].estimate.corners, (written.lowest, written.likely, written.highest)
        return corners is None or any(abs(was - now) > DAY for was, now in zip(stored, corners, strict=True))

    def first_end_of_life(self, result: Result, component: Component) -> float | None:
        """Return the year, with its fraction, in which the present component is due, or None if nothing dates it.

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
        start = self.start_by_age(result, life)
        return None if start is None else max(start + life, by_condition or 0)

    def start_by_age(self, result: Result, life: float) -> float | None:
        assume_replaced = self.inventory.setting(keys.ASSUME_REPLACED, False)
        return start_of_life(result.installation, life, year_of(self.as_of), assume_replaced)


def assess(inventory: Inventory, as_of: date | str | None = None) -> Assessment:
    """Run the factor method on every element, as of a date: by default the project's, else today."""
    day = parse_date(str(as_of)) if as_of else inventory.setting(keys.AS_OF_DATE) or date.today()
    return Assessment(inventory, day, _results(inventory, inventory.elements, day))


def reassess(before: Assessment, inventory: Inventory, touched: Collection[int]) -> Assessment:
    """Return what `assess` would after an edit. If only occurrences and types were touched, only they are redone."""
    is_local = all(inventory.subjects[id_].kind in (Kind.OCCURRENCE, Kind.TYPE) for id_ in touched)
    if not is_local or inventory.elements is not before.inventory.elements:
        return assess(inventory)
    reached = [id_ for id_, each in inventory.elements.items() if id_ in touched or each.type_id in touched]
    results = _results(inventory, inventory.with_parts(reached), before.as_of)
    return Assessment(inventory, before.as_of, before.results | results)


def _results(inventory: Inventory, element_ids: Iterable[int], as_of: date) -> dict[int, Result]:
    now, assume_replaced = year_of(as_of), inventory.setting(keys.ASSUME_REPLACED, False)
    number_of = _number_like_elements(inventory)
    estimates: dict[object, Estimate] = {}
    shared: dict[object, Result] = {}
    results = {}
    for element_id in element_ids:
        stated = inventory.stated(element_id)
        estimate_key: object = element_id
        if _ESTIMATE_INPUTS.isdisjoint(stated):
            is_external = stated.get(keys.IS_EXTERNAL)
            estimate_key = (number_of(inventory.elements[element_id]), is_external and is_external.content)
        status = stated.get(keys.STATUS)
        result_key = (estimate_key, element_id if keys.INSTALLATION_DATE in stated else status and status.content)
        result = shared.get(result_key)
        if result is None:
            estimate = estimates[estimate_key] = estimates.get(estimate_key) or estimate_element(inventory, element_id)
            result = shared[result_key] = _result(
                estimate, find_installation(inventory, element_id), now, assume_replaced
            )
        results[element_id] = result
    if not all(map(keys.OBSERVED.isdisjoint, inventory.values.values())):
        results = _with_conditions(inventory, results, as_of)
    return results


def _number_like_elements(inventory: Inventory) -> Callable[[Element], int]:
    """Return a function that gives like elements one number. A place that states nothing makes no difference."""
    numbers: dict[object, int] = {}
    surroundings: dict[object, object] = {}

    @cache
    def number(element: Element) -> int:
        if (place := (element.container_id, element.space_ids)) not in surroundings:
            steps = (tuple(filter(inventory.stated, step)) for step in inventory.places(element))
            surroundings[place] = stands_on_site(inventory, element), *filter(None, steps)
        unplaced = element._replace(container_id=None, space_ids=())
        return numbers.setdefault((unplaced, surroundings[place]), len(numbers))

    return number


def _with_conditions(inventory: Inventory, by_age: dict[int, Result], as_of: date) -> dict[int, Result]:
    shared: dict[object, Result] = {}
    results = {}
    for element_id, result in by_age.items():
        # Elements that share a Result share all groups that have records, so only their own set them apart.
        key = id(result), None if keys.OBSERVED.isdisjoint(inventory.stated(element_id)) else element_id
        if key not in shared:
            condition = find_condition(inventory, element_id, result.estimated_life, result.installation, as_of)
            if condition and condition.end_of_life is not None:
                result = result._replace(residual_life=round(condition.end_of_life - year_of(as_of), 9))
            shared[key] = result._replace(condition=condition)
        results[element_id] = shared[key]
    return results


def _result(estimate: Estimate, installation: Installation | None, now: float, assume_replaced: bool) -> Result:
    life, residual = estimate.shortest.estimated_life, None
    if life and (start := start_of_life(installation, life, now, assume_replaced)) is not None:
        residual = life_left(life, start, now)
    return Result(estimate, installation, estimate.shortest.reference_life, life, residual)
