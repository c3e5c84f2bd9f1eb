"""What the records of a building in use call for, and what is doubtful about them."""

from collections.abc import Iterator
from typing import NamedTuple

from ...support.messages import Message
from ...support.text import squash
from ..inputs import keys
from ..inputs.history import NOT_SCORED, Criterion, Trigger
from ..inputs.inventory import Inventory
from ..inputs.recorded import inspections_of, parts_named_by, readings_of, triggers_for
from ..inputs.scales import Gauge
from ..inputs.values import Doubt
from ..lives.condition import Point, Track
from ..lives.results import PartResult

MUCH_FASTER = 2  # times the expected fall, which is the whole share over the estimated life


class ReachedTrigger(NamedTuple):
    point: Point
    level: Criterion
    is_replacement: bool


def reached_triggers(inventory: Inventory, element_id: int, result: PartResult) -> Iterator[ReachedTrigger]:
    """Yield, for each criterion, the graver of the levels that its latest value has reached."""
    if not result.condition:
        return
    triggers = triggers_for(inventory, element_id)
    for track in result.condition.tracks if triggers else ():
        if stated := triggers.get(squash(track.name)) or triggers.get(""):
            trigger = stated[1]
            for level, is_replacement in ((trigger.replacement, True), (trigger.maintenance, False)):
                if level and _has_reached(track.latest, trigger, level):
                    yield ReachedTrigger(track.latest, Criterion(track.name, level, trigger.basis), is_replacement)
                    break


def _has_reached(point: Point, trigger: Trigger, level: str) -> bool:
    share: float | None = point.share
    measured = point.criterion.basis
    if trigger.name and isinstance(measured, Gauge) and isinstance(trigger.basis, Gauge):
        # Values are compared as they stand, since a level may lie past the limit.
        share = trigger.basis.share(point.criterion.value) if measured.unit == trigger.basis.unit else share
    limit = trigger.basis.share(level)
    return share is not None and limit is not None and share <= limit + 1e-9


def fast_declines(result: PartResult) -> Iterator[tuple[Track, float]]:
    """Yield the criteria that fall much faster than expected, each with how many times faster."""
    for track in result.condition.tracks if result.condition else ():
        if (times := round((track.rate or 0) * (result.part.estimated_life or 0), 6)) > MUCH_FASTER:
            yield track, times


def record_doubts(inventory: Inventory, subject_id: int) -> Iterator[Doubt]:
    """Yield the doubts about the scores and readings of one subject."""
    scale = inventory.setting(keys.CONDITION_SCALE)
    parts = ("", *parts_named_by(inventory, subject_id))
    for inspection in (each for part in parts for each in inspections_of(inventory, subject_id, part)):
        for criterion in inspection.criteria:
            if criterion.share(scale) is None and criterion.value != NOT_SCORED:
                score = {"score": criterion.value, "criterion": criterion.name, "day": inspection.day}
                if basis := criterion.basis_under(scale):
                    message = Message("score-off-scale", **score, scale=basis.text)
                else:
                    message = Message("score-without-scale", **score)
                accepted_as = f"unused-score {criterion.name} {inspection.day} {criterion.value}"
                yield Doubt(keys.INSPECTIONS, message, accepted_as)
    for series in readings_of(inventory, subject_id):
        if series.utilization == 0:
            yield Doubt(keys.READINGS, Message("never-running", series=series.name), f"never-running {series.name}")


def outliving_doubts(result: PartResult) -> Iterator[Doubt]:
    life, condition = result.part.estimated_life, result.condition
    if not (life and condition and condition.end_of_life):
        return
    # An old building says little of the age of a part that is in good condition.
    start = result.start if result.installation and not result.installation.is_assumed else None
    if start is not None and (whole := round(condition.end_of_life - start, 9)) > 2 * life:
        day = condition.tracks[0].latest.day
        message = Message("outlives-estimate", day=day, life=whole, estimate=life)
        yield Doubt(keys.INSPECTIONS, message, f"outlives {day} {whole:.1f} {life:.1f}")
