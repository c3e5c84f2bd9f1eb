"""What the records of a building in use call for, and what is doubtful about them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from . import keys
from .age import start_of_life
from .assessment import Assessment, Result
from .condition import Point, Track
from .history import Criterion, Trigger
from .inventory import Inventory
from .notation import squash
from .recorded import inspections_of, readings_of, triggers_for
from .scales import Gauge
from .values import Doubt
from .years import year_of, years_text

MUCH_FASTER = 2  # times the expected fall, which is the whole share over the estimated life


class Reached(NamedTuple):
    point: Point
    level: Criterion
    is_replacement: bool


def reached_triggers(inventory: Inventory, element_id: int, result: Result) -> Iterator[Reached]:
    """For each criterion, the graver of the levels that its latest value has reached."""
    triggers = triggers_for(inventory, element_id) if result.condition else {}
    for track in result.condition.tracks if result.condition and triggers else ():
        if found := triggers.get(squash(track.name)) or triggers.get(""):
            trigger = found[1]
            for level, is_replacement in ((trigger.replacement, True), (trigger.maintenance, False)):
                if level and _has_reached(track.latest, trigger, level):
                    yield Reached(track.latest, Criterion(track.name, level, trigger.basis), is_replacement)
                    break


def _has_reached(point: Point, trigger: Trigger, level: str) -> bool:
    share: float | None = point.share
    measured = point.criterion.basis
    if trigger.name and isinstance(measured, Gauge) and isinstance(trigger.basis, Gauge):
        # Values are compared as they stand, since a level may lie past the limit.
        share = trigger.basis.share(point.criterion.value) if measured.unit == trigger.basis.unit else share
    limit = trigger.basis.share(level)
    return share is not None and limit is not None and share <= limit + 1e-9


def fast_declines(result: Result) -> Iterator[tuple[Track, float]]:
    """The criteria that fall much faster than expected, each with how many times faster."""
    for track in result.condition.tracks if result.condition else ():
        if (times := round((track.rate or 0) * (result.estimated_life or 0), 6)) > MUCH_FASTER:
            yield track, times


def record_cautions(inventory: Inventory, subject_id: int) -> Iterator[Doubt]:
    """About the scores and readings that one subject holds."""
    scale = inventory.setting(keys.CONDITION_SCALE)
    for inspection in inspections_of(inventory, subject_id):
        for criterion in inspection.criteria:
            if criterion.share(scale) is None:
                basis = criterion.basis_under(scale)
                why = f"is not on the scale {basis.text}" if basis else "has no known scale"
                cure = "correct the inspection" if basis else "correct it, or set the project's condition scale"
                score = f"The score {criterion.value} for {criterion.name} on {inspection.day}"
                figures = f"unused-score {criterion.name} {inspection.day} {criterion.value}"
                yield Doubt(keys.INSPECTIONS, f"{score} {why}, so it is not used; {cure}.", figures)
    for series in readings_of(inventory, subject_id):
        if series.utilization == 0:
            message = f"The readings of {series.name} show it never running, so they give no utilization."
            yield Doubt(keys.READINGS, message, f"never-running {series.name}")


def doubling_cautions(assessment: Assessment, result: Result) -> Iterator[Doubt]:
    life, condition = result.estimated_life, result.condition
    if not (life and condition and condition.end_of_life):
        return
    assume_replaced = assessment.inventory.setting(keys.ASSUME_REPLACED, False)
    start = start_of_life(result.installation, life, year_of(assessment.as_of), assume_replaced)
    if start is not None and (whole := round(condition.end_of_life - start, 9)) > 2 * life:
        day = condition.tracks[0].latest.day
        message = (
            f"Its condition on {day} gives it {years_text(whole)} in all,"
            f" more than twice the estimate of {years_text(life)}."
        )
        yield Doubt(keys.INSPECTIONS, message, f"outlives {day} {whole:.1f} {life:.1f}")
