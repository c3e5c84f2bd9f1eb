"""The method over a whole model."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property

from ...support.dates import parse_date
from ...support.messages import Refusal
from ..inputs import keys
from ..inputs.inventory import Element, Inventory, Kind
from ..inputs.recorded import is_observed, parts_named_by
from ..inputs.roles import Role
from ..numbers.years import DAY
from .estimate import Estimate
from .exposure import stands_on_site
from .inputs_search import FACTOR_KEYS
from .part_estimates import estimate_element
from .results import Result, result_by_age, with_condition

# An occurrence that states none of these has the same estimate as others like it.
_ESTIMATE_INPUTS = keys.LIVES.union(
    (keys.REFERENCE_UTILIZATION, keys.UTILIZATION, keys.READINGS, keys.FOREIGN_READINGS),
    (keys.EXPOSURE, keys.WEATHERING, keys.OUTER_FACE, keys.ROLE, keys.RATED_PART),
    FACTOR_KEYS,
)
_FACTS = (keys.IS_EXTERNAL, keys.LOAD_BEARING, keys.STATUS, keys.RENOVATION_STATUS, keys.PHASE_DEMOLISHED)


@dataclass(frozen=True)
class Assessment:
    inventory: Inventory
    as_of: date
    results: dict[int, Result]
    linked_to: Inventory | None = None  # the model whose settings it has taken, and whose elements it leaves out

    @cached_property
    def in_scope(self) -> dict[int, Result]:
        """The results that count: those of the elements whose role is not none."""
        return {id_: result for id_, result in self.results.items() if result.estimate.judgement.role is not Role.NONE}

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
    results = _results(inventory, inventory.with_pieces(reached), before.as_of)
    return Assessment(inventory, before.as_of, before.results | results)


def _results(inventory: Inventory, element_ids: Iterable[int], as_of: date) -> dict[int, Result]:
    number_of = _number_like_elements(inventory)
    likenesses: dict[int, object] = {}
    estimates: dict[object, Estimate] = {}
    shared: dict[object, Result] = {}
    results = {}
    for element_id in element_ids:
        stated = inventory.stated(element_id)
        if id(stated) not in likenesses:  # occurrences that state the same share one mapping
            is_plain = _ESTIMATE_INPUTS.isdisjoint(stated) and not parts_named_by(inventory, element_id)
            likenesses[id(stated)] = is_plain and tuple(inventory.content(key, element_id) for key in _FACTS)
        facts = likenesses[id(stated)]
        estimate_key = (number_of(inventory.elements[element_id]), facts) if facts else element_id
        result_key = element_id if keys.INSTALLATION_DATE in stated or keys.REPLACEMENTS in stated else estimate_key
        result = shared.get(result_key)
        if result is None:
            estimate = estimates[estimate_key] = estimates.get(estimate_key) or estimate_element(inventory, element_id)
            result = shared[result_key] = result_by_age(inventory, element_id, estimate, as_of)
        results[element_id] = result
    if any(map(is_observed, {id(stated): stated for stated in inventory.values.values()}.values())):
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
        key = id(result), element_id if is_observed(inventory.stated(element_id)) else None
        if key not in shared:
            shared[key] = with_condition(inventory, element_id, result, as_of)
        results[element_id] = shared[key]
    return results
