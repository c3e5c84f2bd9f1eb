"""When each component of an element is replaced within a study period."""

from functools import cache

import numpy as np

from ..lives.assessment import Assessment, Result
from ..lives.estimate import Component, Estimate
from ..numbers.distribution import Floats
from .forecasts import ReplacementSchedule, Study
from .renewal import NEVER, Renewal, cycles_by_year, replacements_by_year


class Scheduler:
    """A maker of schedules. Equal lives and dates give the same array, however many elements have them."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.nothing = np.zeros(study.period)
        self.replacements = cache(lambda renewal: replacements_by_year(renewal, study.period, study.is_fractional))
        self.cycles = cache(lambda renewal, timing: cycles_by_year(renewal, timing, study.period))
        self._joint: dict[frozenset[Renewal], Floats] = {}

    def schedules(self, assessment: Assessment, result: Result) -> list[ReplacementSchedule]:
        """Return a schedule for each component, in their order. One with no life is never replaced."""
        components = result.estimate.components
        behind = covered_layers(result.estimate) if self.study.replaces_cover else {}

        @cache
        def schedule(at: int) -> ReplacementSchedule:
            return self._schedule(assessment, result, components[at], schedule(behind[at]) if at in behind else None)

        return [schedule(at) for at in range(len(components))]

    def joint(self, schedules: list[ReplacementSchedule]) -> Floats:
        key = frozenset(each.renewal for each in schedules)
        if key not in self._joint:
            self._joint[key] = np.max([self.nothing, *(each.replacements for each in schedules)], axis=0)
        return self._joint[key]

    def _schedule(
        self, assessment: Assessment, result: Result, component: Component, trapped: ReplacementSchedule | None
    ) -> ReplacementSchedule:
        start = self.study.start
        # Not the rounded estimate: a thousand lives of a month must end on the turn of a year.
        life = component.life.number.likely * component.combined_factor if component.life else NEVER
        due = assessment.first_end_of_life(result, component)
        installed = assessment.start_by_age(result, life)
        if installed is None:
            installed = start if due is None else min(start, due - life)
        behind = trapped.renewal if trapped else None
        renewal = Renewal(life, life if due is None else due - start, installed - start, behind)
        is_by_condition = result.is_by_condition and component.estimated_life == result.estimated_life
        tracks = result.condition.tracks if result.condition and is_by_condition else ()
        declines = tuple(each.decline._replace(year=each.decline.year - start) for each in tracks)
        return ReplacementSchedule(component, renewal, self.replacements(renewal), due is None, declines, trapped)


def covered_layers(estimate: Estimate) -> dict[int, int]:
    """Map each layer that must come off to reach a trapped one to the nearest such one, both by position."""
    lives = {at: each.estimated_life for at, each in enumerate(estimate.components) if each.estimated_life}
    behind: dict[int, int] = {}
    for trapped, life in lives.items() if estimate.is_layered else ():
        sides = [at for at in lives if at < trapped], [at for at in lives if at > trapped]
        # As in the check, it is reached through the side that has less to lose.
        longest, cover = min((max(map(lives.__getitem__, side), default=0), side) for side in sides)
        for at in cover if longest > life else ():
            if at not in behind or abs(at - trapped) < abs(at - behind[at]):
                behind[at] = trapped
    return behind
