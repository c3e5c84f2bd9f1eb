"""Finds each input of the factor method, and keeps where it came from."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..inputs import keys
from ..inputs.factors import FACTORS, INDOOR, OUTDOOR, grade_number
from ..inputs.inventory import Element, Inventory, Layer
from ..inputs.recorded import measured_utilization
from ..inputs.values import Value
from ..inputs.weather import has_proposed_grade
from ..numbers.distribution import Distribution, Triangle
from .exposure import Exposure, stands_on_site

_Step = tuple[int | None, ...]
FACTOR_KEYS = tuple(key for factor in FACTORS for key in (factor.key, factor.grade_key))


class Input(NamedTuple):
    """A value that a result rests on, the subject that states it, and the number that it stands for."""

    key: str
    subject_id: int
    value: Value
    number: Distribution
    part: str = ""  # where the subject states it for one of its parts

    @property
    def divides(self) -> bool:
        return self.key == keys.UTILIZATION

    @property
    def effect(self) -> float:
        return 1 / self.number.likely if self.divides else self.number.likely


def first_life(inventory: Inventory, subject_ids: Iterable[int | None]) -> Input | None:
    for subject_id in subject_ids:
        for key in (keys.STATED_LIFE, keys.REFERENCE_LIFE):
            if life := _find(inventory, key, [(subject_id,)]):
                return life
    return None


def part_input(inventory: Inventory, element_id: int, layer: Layer, key: str) -> Input | None:
    """Return what an element, or else its type, states for one of its layers."""
    for subject_id in (element_id, inventory.elements[element_id].type_id):
        for name in layer.names:
            if found := _find(inventory, keys.of_part(key, name), [(subject_id,)]):
                return found._replace(key=key, part=name)
    return None


def find_factors(
    inventory: Inventory, element: Element, product_ids: list[int | None], lineage: list[int | None], exposure: Exposure
) -> Iterator[Input]:
    product, inherited = ([(subject_id,) for subject_id in each] for each in (product_ids, lineage))
    context: list[_Step] = [*inherited, *inventory.places(element)]
    for factor in FACTORS:
        if number := _find(inventory, factor.key, [*product, element.system_ids]):
            yield number
        steps = context if _reaches(inventory, element, factor.key, exposure) else context[: len(inherited)]
        if factor is OUTDOOR:
            steps = _with_proposals_last(inventory, steps, len(inherited), exposure)
        if grade := _find(inventory, factor.grade_key, steps):
            yield grade
    # A room in use 15% of the time must not make its walls last 600 years.
    reference = _find(inventory, keys.REFERENCE_UTILIZATION, product)
    in_context = _find(inventory, keys.UTILIZATION, context if reference else product)
    yield from (each for each in (reference, in_context) if each)


def place_grade(inventory: Inventory, element: Element) -> str | None:
    """Return the outdoor grade of the nearest place that has one."""
    found = _find(inventory, OUTDOOR.grade_key, inventory.places(element))
    return found.value.content if found else None


def _with_proposals_last(inventory: Inventory, steps: list[_Step], products: int, exposure: Exposure) -> list[_Step]:
    """A grade from the geometry yields to what a person set on the type or assembly, but not to that of a place."""
    proposed = [step for step in steps[:products] if has_proposed_grade(inventory.stated(step[0]))]
    chosen = [step for step in steps[:products] if step not in proposed]
    return chosen + proposed * exposure.is_exposed + steps[products:]


def _reaches(inventory: Inventory, element: Element, factor_key: str, exposure: Exposure) -> bool:
    """Tell whether a place's grade for this factor applies to the element."""
    if factor_key == OUTDOOR.key:
        return exposure.is_exposed
    return factor_key != INDOOR.key or not stands_on_site(inventory, element)


def _find(inventory: Inventory, key: str, steps: Iterable[_Step]) -> Input | None:
    """Return the value at the first step that has one. Of several at one step, take that with the shortest life."""
    for step in steps:
        inputs = []
        for subject_id in step:
            stated = inventory.stated(subject_id)
            value = stated.get(key)
            if key == keys.UTILIZATION and (keys.READINGS in stated or keys.FOREIGN_READINGS in stated):
                value = measured_utilization(inventory, subject_id) or value
            if subject_id is not None and value and (number := _number(inventory, value)):
                inputs.append(Input(key, subject_id, value, number))
        if inputs:
            return min(inputs, key=lambda each: each.effect)
    return None


def _number(inventory: Inventory, value: Value) -> Distribution | None:
    if not isinstance(value.content, str):
        return value.content
    number = grade_number(inventory.grade_scale, value.content)
    if number is None:
        return None
    spread = inventory.setting(keys.GRADE_SPREAD)
    margin = number * spread.likely if spread else 0
    return Triangle(number - margin, number, number + margin)
