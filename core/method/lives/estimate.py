"""The factor method for one element: find each input, and keep where it came from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import NamedTuple

from ..inputs import keys
from ..inputs.factors import FACTORS, INDOOR, OUTDOOR, grade_number
from ..inputs.inventory import PLACES, Element, Inventory, Layer
from ..inputs.recorded import measured_utilization
from ..inputs.values import Value
from ..numbers.distribution import Distribution, Triangle
from ..numbers.uncertainty import Product, Spread, Term, spread_of
from .exposure import Exposure, find_exposure, stands_on_site

_Steps = Iterable[tuple[int | None, ...]]
_SHORTEST_LIFE = 1e-9  # years; lives are divided by


class Input(NamedTuple):
    """A value that a result rests on, the subject that states it, and the number that it stands for."""

    key: str
    subject_id: int
    value: Value
    number: Distribution

    @property
    def divides(self) -> bool:
        return self.key == keys.UTILIZATION

    @property
    def effect(self) -> float:
        return 1 / self.number.likely if self.divides else self.number.likely


@dataclass(frozen=True)
class Component:
    """A part with a life of its own: a layer, a constituent or the whole element."""

    life: Input | None
    factors: tuple[Input, ...] = ()
    layer: Layer | None = None

    @property
    def reference_life(self) -> float | None:
        return self.life.number.likely if self.life and self.life.key == keys.REFERENCE_LIFE else None

    @cached_property
    def combined_factor(self) -> float:
        return prod(factor.effect for factor in self.factors)

    @cached_property
    def estimated_life(self) -> float | None:
        # Rounded, so that 30 x 0.9 is 27 in every table and at every band limit.
        return max(round(self.life.number.likely * self.combined_factor, 9), _SHORTEST_LIFE) if self.life else None

    @cached_property
    def spread(self) -> Spread | None:
        return spread_of(self.terms()) if self.life else None

    def terms(self, *, by_layer: bool = False) -> Product:
        """Return the terms of the life. With `by_layer` it is named by its layer, so each material has its own draw."""
        assert self.life
        name = f"{keys.REFERENCE_LIFE}:{self.layer.name}" if by_layer and self.layer else keys.REFERENCE_LIFE
        return Term(name, self.life.number), *(Term(each.key, each.number, each.divides) for each in self.factors)


@dataclass(frozen=True, eq=False)
class Estimate:
    """An element's components, shared by all elements with the same inputs. Layers run from the outer face inwards."""

    components: tuple[Component, ...]
    exposure: Exposure
    is_layered: bool = False

    @cached_property
    def shortest(self) -> Component:
        """The component that needs the first intervention, and so speaks for the element."""
        return min(self.components, key=lambda component: component.estimated_life or float("inf"))

    @cached_property
    def spread(self) -> Spread | None:
        """The spread of the first intervention. A layer that is likely to outlast the shortest may still fail first."""
        spreads = [(each, each.spread) for each in self.components if each.spread]
        ceiling = min((spread.highest for _, spread in spreads), default=0)
        rivals = [each for each, spread in spreads if spread.lowest < ceiling or each is self.shortest]
        if len(rivals) < 2:
            return self.shortest.spread
        return spread_of(*dict.fromkeys(each.terms(by_layer=True) for each in rivals))

    @cached_property
    def corners(self) -> tuple[float, float, float] | None:
        """The lowest, likely and highest life, which is what a written estimate holds."""
        life, spread = self.shortest.estimated_life, self.spread
        return (min(spread.lowest, life), life, max(spread.highest, life)) if life and spread else None

    @property
    def solids(self) -> tuple[Component, ...]:
        return tuple(each for each in self.components if not (each.layer and each.layer.is_air)) or self.components

    @property
    def outer(self) -> Component:
        return self.solids[0] if self.is_layered else self.shortest

    @property
    def inner(self) -> Component:
        return self.solids[-1] if self.is_layered else self.shortest

    @property
    def core(self) -> Component:
        """The longest-lived component. IFC seldom says which bears the load, and the thickest may be insulation."""
        return max(self.components, key=lambda component: component.estimated_life or 0)


def estimate_element(inventory: Inventory, element_id: int) -> Estimate:
    element = inventory.elements[element_id]
    exposure = find_exposure(inventory, element_id)
    lineage = inventory.lineage(element_id)

    life = _first_life(inventory, lineage)
    if life and life.key == keys.STATED_LIFE:
        return Estimate((Component(life),), exposure)
    # A life that a part takes from its assembly comes with the factors that are stated beside it.
    depth = lineage.index(life.subject_id) // 2 + 1 if life else 1
    factors = tuple(_factors(inventory, element, lineage[: 2 * depth], lineage, exposure))
    if life or not element.build_up.layers:
        return Estimate((Component(life, factors),), exposure)
    return Estimate(_layers(inventory, element_id, factors), exposure, element.build_up.is_layered)


def layers_from_outside(inventory: Inventory, element_id: int) -> tuple[Layer, ...]:
    element = inventory.elements[element_id]
    flipped = inventory.content(keys.OUTER_FACE, element_id, element.type_id) == keys.LAST_LAYER
    return element.build_up.layers[::-1] if flipped else element.build_up.layers


def _layers(inventory: Inventory, element_id: int, factors: tuple[Input, ...]) -> tuple[Component, ...]:
    behind_the_face = factors
    if inventory.elements[element_id].build_up.is_layered:
        outdoor = (each for each in factors if each.key == OUTDOOR.grade_key)
        of_place = next((each for each in outdoor if inventory.subjects[each.subject_id].kind in PLACES), None)
        behind_the_face = tuple(each for each in factors if each is not of_place)
    components = []
    for layer in layers_from_outside(inventory, element_id):
        if layer.is_air:
            components.append(Component(None, (), layer))
        else:
            components.append(Component(_first_life(inventory, [layer.material_id]), factors, layer))
            factors = behind_the_face
    return tuple(components)


def _first_life(inventory: Inventory, subject_ids: list[int | None]) -> Input | None:
    for subject_id in subject_ids:
        for key in (keys.STATED_LIFE, keys.REFERENCE_LIFE):
            if life := _find(inventory, key, [(subject_id,)]):
                return life
    return None


def _factors(
    inventory: Inventory, element: Element, product_ids: list[int | None], lineage: list[int | None], exposure: Exposure
) -> Iterator[Input]:
    product, inherited = ([(subject_id,) for subject_id in each] for each in (product_ids, lineage))
    context = [*inherited, *inventory.places(element)]
    for factor in FACTORS:
        if number := _find(inventory, factor.key, [*product, element.system_ids]):
            yield number
        steps = context if _reaches(inventory, element, factor.key, exposure) else inherited
        if grade := _find(inventory, factor.grade_key, steps):
            yield grade
    # A room in use 15% of the time must not make its walls last 600 years.
    reference = _find(inventory, keys.REFERENCE_UTILIZATION, product)
    in_context = _find(inventory, keys.UTILIZATION, context if reference else product)
    yield from (each for each in (reference, in_context) if each)


def _reaches(inventory: Inventory, element: Element, factor_key: str, exposure: Exposure) -> bool:
    """Tell whether a place's grade for this factor applies to the element."""
    if factor_key == OUTDOOR.key:
        return exposure.is_exposed
    return factor_key != INDOOR.key or not stands_on_site(inventory, element)


def _find(inventory: Inventory, key: str, steps: _Steps) -> Input | None:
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
