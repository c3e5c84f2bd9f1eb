"""When each part of an element is due, by its age or by its condition."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from ..inputs import keys
from ..inputs.inventory import Inventory
from ..inputs.values import Value
from ..numbers.distribution import certain
from ..numbers.years import year_of
from .age import Installation, find_installation, life_left, start_of_life, still_in_place
from .condition import GRACE, Condition, find_condition
from .estimate import Estimate, Part


class PartResult(NamedTuple):
    """`start` and `due` are years with their fraction, and None without a life or a date."""

    part: Part
    installation: Installation | None
    start: float | None  # by age
    due: float | None
    residual_life: float | None
    condition: Condition | None = None
    is_assumed: bool = False  # `due` rests on nothing but the building's date

    @property
    def is_by_condition(self) -> bool:
        return self.condition is not None and self.condition.end_of_life is not None

    @property
    def is_overdue(self) -> bool:
        """The worst score is due on its own day."""
        return self.residual_life is not None and (
            self.residual_life < 0 or (self.residual_life == 0 and self.is_by_condition)
        )

    @property
    def is_due_unless_replaced(self) -> bool:
        return self.is_assumed and self.residual_life is not None and self.residual_life < 0


class Result(NamedTuple):
    """The assessment of one element. Its lives are its shortest-lived part's, and the rest is of the part due first."""

    estimate: Estimate
    installation: Installation | None
    reference_life: float | None
    estimated_life: float | None
    residual_life: float | None
    condition: Condition | None
    parts: tuple[PartResult, ...]  # in the order of the estimate's
    first_due: PartResult

    @property
    def is_by_condition(self) -> bool:
        return self.first_due.is_by_condition

    @property
    def is_due_unless_replaced(self) -> bool:
        return self.first_due.is_due_unless_replaced

    @property
    def inspected(self) -> PartResult:
        """The part that `condition` is about."""
        return next(each for each in (self.first_due, *self.parts) if each.condition is self.condition)

    def named(self, part: str) -> PartResult | None:
        """Return the first part of this name. An element of one piece has none."""
        return next((each for each in self.parts if each.part.layer and part in each.part.layer.names), None)

    def of(self, part: Part) -> PartResult:
        return next(each for each in self.parts if each.part is part)


def result_by_age(inventory: Inventory, element_id: int, estimate: Estimate, as_of: date) -> Result:
    now, assume_replaced = year_of(as_of), inventory.setting(keys.ASSUME_REPLACED, False)
    has_part_dates = inventory.names_a_part(element_id)
    if has_part_dates or keys.REPLACEMENTS in inventory.stated(element_id):
        estimate = replace(
            estimate,
            parts=tuple(
                _as_it_was(inventory, element_id, each, each is estimate.shortest, as_of) for each in estimate.parts
            ),
        )
    of_whole, parts = find_installation(inventory, element_id, None, as_of), []
    for part in estimate.parts:
        installation = find_installation(inventory, element_id, part.layer, as_of) if has_part_dates else of_whole
        life = part.estimated_life
        if life and installation and (start := start_of_life(installation, life, now, assume_replaced)) is not None:
            is_assumed = installation.is_assumed and not assume_replaced
            parts.append(
                PartResult(part, installation, start, start + life, life_left(life, start, now), None, is_assumed)
            )
        else:
            parts.append(PartResult(part, installation, None, None, None))
    return _result(estimate, parts)


def _as_it_was(inventory: Inventory, element_id: int, part: Part, is_shortest: bool, as_of: date) -> Part:
    """Give a part that has been replaced since a day its old reference life. That of the whole is its shortest's."""
    names = (*(part.layer.names if part.layer else ()), *[""] * is_shortest)
    old = next(filter(None, (still_in_place(inventory, element_id, name, as_of) for name in names)), None)
    if (
        not (old and old.reference_life and part.life and part.reference_life)
        or old.reference_life == part.reference_life
    ):
        return part
    value = Value(certain(old.reference_life), f"The record of its replacement on {old.day}")
    return replace(part, life=part.life._replace(subject_id=element_id, value=value, number=value.content))


def with_condition(inventory: Inventory, element_id: int, by_age: Result, as_of: date) -> Result:
    """Let inspections decide. One of the whole speaks for its shortest-lived part, and no other is due before that."""
    now, estimate = year_of(as_of), by_age.estimate

    def inspected(result: PartResult) -> PartResult:
        part = result.part
        is_spoken_for = part in estimate.lasting and part.estimated_life == by_age.estimated_life
        condition = find_condition(inventory, element_id, part, result.installation, result.start, as_of, is_spoken_for)
        result = result._replace(condition=condition)
        return result if condition is None or condition.end_of_life is None else due_in(result, condition.end_of_life)

    def due_in(result: PartResult, year: float) -> PartResult:
        return result._replace(due=year, residual_life=round(year - now, 9), is_assumed=False)

    parts = [inspected(each) for each in by_age.parts]
    of_whole = (each.condition for each in parts if each.condition and each.condition.is_of_whole)
    earliest = min(filter(None, map(_reprieve, of_whole)), default=None)
    for at, each in enumerate(parts):
        if earliest and each.due and each.due < earliest and each.part in estimate.lasting and not each.is_by_condition:
            parts[at] = due_in(each, earliest)
    return _result(estimate, parts)


def _reprieve(condition: Condition) -> float | None:
    """Return the year before which a visit shows that no layer is due. A bad score vouches for five years at most."""
    if condition.end_of_life is None:
        return None
    limits = (year_of(each.latest.day) + GRACE for each in condition.tracks if each.latest.is_bad)
    return min([condition.end_of_life, *limits])


def renewed_in(result: Result, years: Mapping[Part, int], as_of: date) -> Result:
    """Return a result as it stands once these parts have been replaced, each in its year."""

    def renewed(each: PartResult) -> PartResult:
        if (year := years.get(each.part)) is None or not (life := each.part.estimated_life):
            return each
        return PartResult(each.part, each.installation, year, year + life, year + life - year_of(as_of))

    return _result(result.estimate, [renewed(each) for each in result.parts])


def _result(estimate: Estimate, parts: Sequence[PartResult]) -> Result:
    shortest = estimate.shortest
    first = next(each for each in parts if each.part is shortest)
    if len(parts) > 1:
        # An undated part counts as new, so one that is dated goes before it only if it has less left than that.
        rivals = (each for each in parts if each.part in estimate.lasting and each.part.estimated_life)
        first = min((first, *rivals), key=urgency) if shortest.estimated_life else first
    condition = first.condition or next((each.condition for each in parts if each.condition), None)
    lives = shortest.reference_life, shortest.estimated_life, first.residual_life
    return Result(estimate, first.installation, *lives, condition, tuple(parts), first)


def urgency(result: PartResult) -> tuple[float, bool]:
    left = result.part.estimated_life if result.residual_life is None else result.residual_life
    return left or 0.0, not result.is_by_condition
