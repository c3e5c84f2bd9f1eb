"""The end of life by condition. The rules are this product's conventions: ISO 15686-4 only says that it can be done."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from math import inf
from statistics import linear_regression
from typing import NamedTuple

import numpy as np

from ...support.text import squash
from ..inputs import keys
from ..inputs.history import Criterion, Inspection, Remedy, Urgency, Verdict
from ..inputs.inventory import Inventory
from ..inputs.recorded import groups_of, inspections_of, readings_of
from ..numbers.distribution import Floats
from ..numbers.years import year_of
from .age import Installation, was_replaced_on
from .estimate import Part

GRACE = 5  # years; the most by which a score in the worse half of its scale puts work off
_LEVEL = 1e-12  # a slope below this is rounding, not a fall


class Point(NamedTuple):
    day: date
    share: float
    criterion: Criterion
    subject_id: int  # the element, or the group whose inspection reaches it
    inspection: Inspection | None = None  # None for the mean of a day's readings
    standing: float = 1.0  # along its scale, from 0 at the worst

    @property
    def is_bad(self) -> bool:
        return self.standing < 0.5


class Decline(NamedTuple):
    """All that a criterion's end of life depends on, but for the estimated life."""

    year: float
    share: float
    rate: float | None
    age: float | None = None  # in that year, where age limits what is left
    stated: float | None = None  # the years left, by the surveyor's word
    is_repaired: bool = False

    def end_of_life(self, life: Floats | float) -> Floats | float:
        if self.stated is not None:
            return self.year + self.stated + 0 * life
        left = np.minimum(self.share / self.rate, life) if self.rate else self.share * life
        by_age = np.maximum(left if self.age is None else life - self.age, GRACE)
        return self.year + (by_age if self.is_repaired else np.minimum(left, by_age))

    def life_to_reach(self, year: float) -> float:
        """Return the estimated life above which the part outlasts a year. It inverts `end_of_life`."""
        years = year - self.year
        if self.stated is not None:
            return 0.0 if self.stated > years else inf
        by_score = years / self.share if self.share else inf
        by_score = (inf if self.share / self.rate <= years else years) if self.rate else by_score
        by_age = 0.0 if years < GRACE else by_score if self.age is None else self.age + years
        return by_age if self.is_repaired else max(by_score, by_age)


class Track(NamedTuple):
    """One criterion over time. `rate` is its fall in a year, where it has a trend."""

    points: tuple[Point, ...]
    rate: float | None
    start: float | None = None  # of the part's life
    visit: Inspection | None = None  # the latest, whose verdict counts for every criterion

    @property
    def latest(self) -> Point:
        return self.points[-1]

    @property
    def name(self) -> str:
        return self.latest.criterion.name

    @property
    def decline(self) -> Decline:
        latest, year = self.latest, year_of(self.latest.day)
        end = stated_end(self.visit) if self.visit else None
        is_repaired = bool(self.visit and self.visit.verdict.remedy is Remedy.REPAIR and latest.is_bad)
        age = year - self.start if latest.is_bad and self.start is not None else None
        share = latest.share if latest.standing else 0.0
        return Decline(year, share, self.rate, age, None if end is None else end - year, is_repaired)

    def end_of_life(self, life: float) -> float:
        return float(self.decline.end_of_life(life))


class Condition(NamedTuple):
    """The governing criterion comes first. There are no tracks if no score has a known scale."""

    tracks: tuple[Track, ...]
    inspected: date | None  # the latest inspection; readings are not inspections
    end_of_life: float | None  # a year with its fraction; None without a track or an estimated life
    is_of_whole: bool = True  # or else only one part was inspected
    visit: Inspection | None = None  # the latest

    @property
    def verdict(self) -> Verdict:
        return self.visit.verdict if self.visit else Verdict()

    @property
    def share(self) -> float | None:
        """The share of life left that the worst criterion last showed."""
        return min((track.latest.share for track in self.tracks), default=None)


def stated_end(inspection: Inspection) -> float | None:
    """Return when the surveyor says that the life ends. The year of a repair says nothing of that."""
    verdict, year = inspection.verdict, year_of(inspection.day)
    if verdict.act_in is not None and verdict.remedy is not Remedy.REPAIR:
        return max(year, verdict.act_in)
    if verdict.years_left is not None:
        return year + verdict.years_left
    return year if verdict.remedy is Remedy.REPLACE and verdict.urgency is Urgency.URGENT else None


def find_condition(
    inventory: Inventory,
    element_id: int,
    part: Part,
    installation: Installation | None,
    start: float | None,
    as_of: date,
    with_whole: bool,
) -> Condition | None:
    """Return what is recorded of the part that is there now, if anything: `with_whole`, its element's records too."""
    first, life = first_record_day(inventory, installation), part.estimated_life
    of_layer = (
        each
        for name in (part.layer.names if part.layer else ())
        for each in inspections_of(inventory, element_id, name)
    )
    reaching = [(element_id, each) for each in of_layer if first <= each.day <= as_of]
    own_count = len(reaching)
    # Once a part has been looked at by itself, the score of the whole no longer speaks for it until the next visit.
    since = max((each.day + timedelta(1) for _, each in reaching), default=first)
    reaching += reaching_inspections(inventory, element_id, since, as_of) if with_whole else ()
    scale = inventory.setting(keys.CONDITION_SCALE)
    points = [
        Point(inspection.day, share, criterion, subject_id, inspection, criterion.standing(scale) or 0)
        for subject_id, inspection in reaching
        for criterion in inspection.criteria
        if (share := criterion.share(scale)) is not None
    ]
    measured = (
        [point for point in _measured(inventory, element_id) if first <= point.day <= as_of] if with_whole else []
    )
    points += measured
    if not reaching and not points:
        return None
    visitor, visit = max(reaching, key=lambda each: (each[1].day, each[0] == element_id), default=(0, None))
    if visit and life and not points and (end := stated_end(visit)) is not None:
        points = [Point(visit.day, min(1.0, (end - year_of(visit.day)) / life), visit.criteria[0], visitor, visit)]
    by_name: dict[str, dict[date, Point]] = defaultdict(dict)
    # Of several on one day: the element's own before a group's, an inspection before readings, then the worst.
    for point in sorted(
        points, key=lambda each: (each.day, each.subject_id != element_id, each.inspection is None, each.share)
    ):
        by_name[squash(point.criterion.name)].setdefault(point.day, point)
    tracks = [Track(dated := tuple(days.values()), _rate_of_fall(dated), start, visit) for days in by_name.values()]
    tracks.sort(key=lambda track: (track.end_of_life(life) if life else track.latest.share, track.name))
    end = tracks[0].end_of_life(life) if life and tracks else None
    return Condition(
        tuple(tracks), visit.day if visit else None, end, bool(measured) or len(reaching) > own_count, visit
    )


def first_record_day(inventory: Inventory, installation: Installation | None) -> date:
    """Return the first day of records about the present part. The day of a replacement belongs to the old part."""
    if installation is None:
        return date.min
    return installation.day + timedelta(was_replaced_on(inventory, installation))


def reaching_inspections(
    inventory: Inventory, element_id: int, first: date, last: date
) -> Iterator[tuple[int, Inspection]]:
    """Yield the element's inspections, and its groups' from its own latest onwards, each with its subject's id."""
    own = [each for each in inspections_of(inventory, element_id) if first <= each.day <= last]
    yield from ((element_id, each) for each in own)
    since = own[-1].day if own else first
    for group_id in groups_of(inventory, element_id):
        yield from ((group_id, each) for each in inspections_of(inventory, group_id) if since <= each.day <= last)


def _measured(inventory: Inventory, element_id: int) -> Iterator[Point]:
    for series in readings_of(inventory, element_id):
        for day, mean in series.daily_means if series.gauge else ():
            criterion = Criterion(series.name, f"{mean:.10g}", series.gauge)
            if (share := criterion.share()) is not None:
                yield Point(day, share, criterion, element_id, None, share)


def _rate_of_fall(points: Sequence[Point]) -> float | None:
    first, last = points[0].day, points[-1].day
    if (last.year - 1, last.month, last.day) < (first.year, first.month, first.day):
        return None
    slope = linear_regression([year_of(each.day) for each in points], [each.share for each in points]).slope
    return -slope if slope < -_LEVEL else None
