"""An assessment as arrays with one row for each element, so that a step of the year slider is only arithmetic."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..method.inputs.inventory import Kind, Role
from ..method.lives.assessment import Assessment, Result
from ..method.lives.condition import Condition
from ..method.lives.design_lives import Category, find_category, find_design_life
from ..method.lives.estimate import Component
from ..method.numbers.distribution import Floats
from ..method.numbers.uncertainty import Spread
from ..method.numbers.years import year_of
from ..method.plan.forecasts import Forecast, Member, Plan
from ..method.plan.planner import make_plan

_Found = TypeVar("_Found")

LAYERS = {"shortest": "Shortest layer", "outer": "Outer face", "core": "Core", "inner": "Inner face"}
PARTS = {
    "all": "Everything",
    "structure": "Structure",
    "envelope": "Envelope",
    "finishes": "Finishes",
    "services": "Services",
}


class Columns:
    """Measures of every element. `layer` says which component speaks for a layered one. NaN is unknown.

    `plan` gives the plan of the building, and is called only for the modes that need it. Without it nothing is
    measured, so only rates per item count.
    """

    def __init__(self, assessment: Assessment, layer: str = "shortest", plan: Callable[[], Plan] | None = None) -> None:
        self._make_plan = plan or (lambda: make_plan([assessment]))
        self.assessment = assessment
        self.layer = layer
        self.now = year_of(assessment.as_of)
        self.ids = np.fromiter(assessment.results, np.int64, len(assessment.results))
        # Like elements share one Result, so most work is done once for each of those.
        identities = np.fromiter(map(id, assessment.results.values()), np.int64, len(self.ids))
        _, firsts, self._rows = np.unique(identities, return_index=True, return_inverse=True)
        self._distinct = [assessment.results[element_id] for element_id in self.ids[firsts].tolist()]
        self._cached: dict[object, Floats] = {}

    def of_results(self, name: object, measure: Callable[[Result, Component], float | None]) -> Floats:
        if name not in self._cached:
            measures = [measure(result, getattr(result.estimate, self.layer)) for result in self._distinct]
            self._cached[name] = np.array(measures, dtype=np.float64)[self._rows]
        return self._cached[name]

    def of_elements(self, name: object, measure: Callable[[int, Result], float | None]) -> Floats:
        if name not in self._cached:
            measures = [measure(id_, result) for id_, result in self.assessment.results.items()]
            self._cached[name] = np.array(measures, dtype=np.float64)
        return self._cached[name]

    def of_forecasts(self, name: object, measure: Callable[[Forecast], float | None]) -> Floats:
        """Measure each element's forecast. An element that is not in the plan is unknown."""
        if name not in self._cached:
            inventories = [each.inventory for each in self.plan.assessments]
            model = next((at for at, each in enumerate(inventories) if each is self.assessment.inventory), 0)
            measures = {each: measure(each) for each in set(self.plan.forecasts.values())}
            forecasts = (self.plan.forecasts.get(Member(model, id_)) for id_ in self.ids.tolist())
            self._cached[name] = np.array([each and measures[each] for each in forecasts], dtype=np.float64)
        return self._cached[name]

    @cached_property
    def plan(self) -> Plan:
        return self._make_plan()

    @cached_property
    def life(self) -> Floats:
        return self.of_results("life", lambda _, component: component.estimated_life)

    @cached_property
    def first_end(self) -> Floats:
        return self.of_results("first end", self.assessment.first_end_of_life)

    @cached_property
    def start(self) -> Floats:
        """The year of installation; after an inspection, that of a part that aged as estimated."""
        return self.first_end - self.life

    @cached_property
    def spreads(self) -> list[tuple[Spread, NDArray[np.intp]]]:
        """Each uncertain life, with its rows."""

        def uncertain(result: Result) -> Spread | None:
            whole = result.estimate if self.layer == "shortest" else getattr(result.estimate, self.layer)
            return None if whole.spread is None or whole.spread.is_certain else whole.spread

        return self._grouped(uncertain)

    @cached_property
    def conditions(self) -> list[tuple[Condition, NDArray[np.intp]]]:
        """Each condition that sets the end of a life, with its rows."""

        def governing(result: Result) -> Condition | None:
            is_shown = getattr(result.estimate, self.layer).estimated_life == result.estimated_life
            return result.condition if is_shown and result.is_by_condition else None

        return self._grouped(governing)

    def _grouped(self, find: Callable[[Result], _Found | None]) -> list[tuple[_Found, NDArray[np.intp]]]:
        found = [find(result) for result in self._distinct]
        by_identity = {id(each): each for each in found}
        keys = np.fromiter(map(id, found), np.int64, len(found))[self._rows]
        order = np.argsort(keys, kind="stable")
        identities, starts = np.unique(keys[order], return_index=True)
        groups = zip(identities.tolist(), np.split(order, starts[1:]), strict=False)
        return [(each, rows) for identity, rows in groups if (each := by_identity[identity]) is not None]

    @cached_property
    def margin(self) -> Floats:
        def margin(element_id: int, result: Result) -> float | None:
            design_life = find_design_life(self.assessment.inventory, element_id, result.estimate)
            return design_life.margin if design_life else None

        return self.of_elements("margin", margin)

    def in_part(self, part: str) -> NDArray[np.bool_]:
        """Tell which elements belong to a part of the building. An outer wall is both structure and envelope."""
        inventory = self.assessment.inventory

        def belongs(element_id: int, result: Result) -> bool:
            role, is_exposed = inventory.elements[element_id].role, result.estimate.exposure.is_exposed
            if part == "envelope":
                return is_exposed and role not in (Role.SERVICE, Role.FURNITURE, Role.FRAME)
            if part == "finishes":
                return role in (Role.FINISH, Role.FURNITURE)
            wanted = Category.PERMANENT if part == "structure" else Category.SERVICES
            return find_category(inventory, element_id, is_exposed) is wanted

        return self.of_elements(part, belongs) > 0

    def in_storey(self, storey_id: int) -> NDArray[np.bool_]:
        inventory = self.assessment.inventory

        def belongs(element_id: int, _: Result) -> bool:
            return storey_id in inventory.nearest(inventory.elements[element_id], Kind.STOREY)

        return self.of_elements(storey_id, belongs) > 0
