"""An assessment as arrays with one row for each element, so that a step of the year slider is only arithmetic."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ..method.inputs.inventory import Kind
from ..method.inputs.roles import ROOFS, ClassGroup, Role
from ..method.lives.assessment import Assessment
from ..method.lives.condition import Condition
from ..method.lives.design_lives import find_design_life
from ..method.lives.estimate import Part
from ..method.lives.outlook import due_spread
from ..method.lives.results import Result
from ..method.numbers.distribution import Floats
from ..method.numbers.uncertainty import Spread
from ..method.numbers.years import year_of
from ..method.plan.forecasts import Forecast, Member, Plan
from ..method.plan.planner import make_plan
from .shown_parts import PartChoice

_Found = TypeVar("_Found")

PARTS = {
    "all": "Everything",
    "structure": "Structure",
    "envelope": "Envelope",
    "fit-out": "Fit-out",
    "finishes": "Finishes",
    "services": "Services",
    "loose": "Loose Items",
    "site": "Site",
}


class Columns:
    """Measures of every element. `choice` says which part speaks for a layered one. NaN is unknown.

    `plan` gives the plan of the building, in which this is the model at position `model`. It is called only for the
    modes that need it. Without it nothing is measured, so only rates per item count.
    """

    def __init__(
        self,
        assessment: Assessment,
        choice: PartChoice | None = None,
        plan: Callable[[], Plan] | None = None,
        model: int = 0,
    ) -> None:
        self._make_plan = plan or (lambda: make_plan([assessment]))
        self.assessment, self.choice, self.model = assessment, choice or PartChoice(), model
        self.now = year_of(assessment.as_of)
        self.ids = np.fromiter(assessment.results, np.int64, len(assessment.results))
        # Like elements share one Result, so most work is done once for each of those.
        identities = np.fromiter(map(id, assessment.results.values()), np.int64, len(self.ids))
        _, firsts, self.kinds = np.unique(identities, return_index=True, return_inverse=True)
        self._distinct = {element_id: assessment.results[element_id] for element_id in self.ids[firsts].tolist()}
        self._cached: dict[object, Floats] = {}
        self._of_kinds: dict[PartChoice, Columns] = {}

    def of_kinds(self, layer: str | int | frozenset[str]) -> "Columns":
        """Return the columns of another part, with one row for each kind of element. `kinds` leads back from them."""
        if (choice := self.choice._replace(layer=layer)) not in self._of_kinds:
            self._of_kinds[choice] = Columns(replace(self.assessment, results=self._distinct), choice)
        return self._of_kinds[choice]

    def rows_of(self, ids: NDArray[np.int64]) -> NDArray[np.intp]:
        """Return the row of each element, or -1."""
        if not len(self.ids):
            return np.full(len(ids), -1)
        rows = self._order[np.searchsorted(self.ids, ids, sorter=self._order) % len(self.ids)]
        return np.where(self.ids[rows] == ids, rows, -1)

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        return np.argsort(self.ids)

    def of_results(self, name: object, measure: Callable[[Result, Part], float | None]) -> Floats:
        if name not in self._cached:
            measures = [measure(result, self.choice.part(result.estimate)) for result in self._distinct.values()]
            self._cached[name] = np.array(measures, dtype=np.float64)[self.kinds]
        return self._cached[name]

    def of_elements(self, name: object, measure: Callable[[int, Result], float | None]) -> Floats:
        if name not in self._cached:
            measures = [measure(id_, result) for id_, result in self.assessment.results.items()]
            self._cached[name] = np.array(measures, dtype=np.float64)
        return self._cached[name]

    def of_forecasts(self, name: object, measure: Callable[[Forecast], float | None]) -> Floats:
        """Measure each element's forecast. An element that is not in the plan is unknown."""
        if name not in self._cached:
            measures = {each: measure(each) for each in set(self.plan.forecasts.values())}
            forecasts = (self.plan.forecasts.get(Member(self.model, id_)) for id_ in self.ids.tolist())
            self._cached[name] = np.array([each and measures[each] for each in forecasts], dtype=np.float64)
        return self._cached[name]

    @cached_property
    def plan(self) -> Plan:
        return self._make_plan()

    @cached_property
    def life(self) -> Floats:
        return self.of_results("life", lambda _, part: part.estimated_life)

    @cached_property
    def ageing_life(self) -> Floats:
        return self.of_results("ageing life", lambda result, _: self.choice.ageing(result).part.estimated_life)

    @cached_property
    def first_end(self) -> Floats:
        return self.of_results("first end", lambda result, _: self.choice.ageing(result).due)

    @cached_property
    def is_due_unless_replaced(self) -> NDArray[np.bool_]:
        return self.of_results("doubtful", lambda result, _: self.choice.ageing(result).is_due_unless_replaced) > 0

    @cached_property
    def is_in_scope(self) -> NDArray[np.bool_]:
        return self.of_results("in scope", lambda result, _: result.estimate.role is not Role.NONE) > 0

    @cached_property
    def is_peeled_off(self) -> NDArray[np.bool_]:
        return self.of_results("peeled off", lambda result, _: not self.choice.left(result.estimate)) > 0

    @cached_property
    def start(self) -> Floats:
        """The year of installation; after an inspection, that of a part that aged as estimated."""
        return self.first_end - self.ageing_life

    @cached_property
    def undated_count(self) -> int:
        return int((np.isnan(self.start) & ~np.isnan(self.life) & self.is_in_scope).sum())

    @cached_property
    def spreads(self) -> list[tuple[Spread, NDArray[np.intp]]]:
        """Each uncertain life, with its rows."""
        if self.choice.is_whole:
            return self._grouped(lambda result: _if_uncertain(result.estimate.spread))
        return self._grouped(lambda result: _if_uncertain(self.choice.ageing(result).part.spread))

    @cached_property
    def ageing_spreads(self) -> list[tuple[Spread, NDArray[np.intp]]]:
        return self._grouped(lambda result: _if_uncertain(due_spread(result))) if self.choice.is_whole else self.spreads

    @cached_property
    def conditions(self) -> list[tuple[Condition, NDArray[np.intp]]]:
        """Each condition that sets the end of a life, with its rows."""
        return self._grouped(
            lambda result: part.condition if (part := self.choice.ageing(result)).is_by_condition else None
        )

    def _grouped(self, find: Callable[[Result], _Found | None]) -> list[tuple[_Found, NDArray[np.intp]]]:
        found = [find(result) for result in self._distinct.values()]
        by_identity = {id(each): each for each in found}
        keys = np.fromiter(map(id, found), np.int64, len(found))[self.kinds]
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
        """Tell which elements have a layer with the role. A solid outer wall is both structure and envelope."""
        wanted = (Role.FINISH, Role.DECORATION) if part == "finishes" else (Role(part),)
        elements = self.assessment.inventory.elements

        def belongs(element_id: int, result: Result) -> bool:
            estimate = result.estimate
            is_shell = estimate.role is Role.STRUCTURE and elements[element_id].class_group in (ClassGroup.WALL, *ROOFS)
            is_outer = part == Role.ENVELOPE and is_shell and estimate.exposure.is_outer
            return is_outer or (estimate.role is not Role.NONE and any(each.role in wanted for each in estimate.solids))

        return self.of_elements(part, belongs) > 0

    def in_storey(self, storey_id: int) -> NDArray[np.bool_]:
        inventory = self.assessment.inventory

        def belongs(element_id: int, _: Result) -> bool:
            return storey_id in inventory.nearest(inventory.elements[element_id], Kind.STOREY)

        return self.of_elements(storey_id, belongs) > 0


def _if_uncertain(spread: Spread | None) -> Spread | None:
    return None if spread is None or spread.is_certain else spread


def building_columns(assessments: Sequence[Assessment], choice: PartChoice, plan: Callable[[], Plan]) -> list[Columns]:
    return [Columns(_with_roof_layers(each), choice, plan, at) for at, each in enumerate(assessments)]


def _with_roof_layers(assessment: Assessment) -> Assessment:
    """Give the slabs of a layered roof its layers, unless they have a life or an age of their own."""
    results, lent = assessment.results, {}
    for piece, roof in assessment.inventory.roof_pieces.items():
        own, whole = results.get(piece), results.get(roof)
        ends = {(each.estimated_life, each.first_due.due) for each in (own, whole) if each and each.estimated_life}
        if own and whole and whole.estimated_life and len(ends) == 1:
            lent[piece] = whole
    return replace(assessment, results={**results, **lent}) if lent else assessment
