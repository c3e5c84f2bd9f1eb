"""When each part of an element is replaced within a study period."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from ..inputs.history import Remedy
from ..inputs.impacts import COST
from ..inputs.roles import BUILT_OF, Role
from ..lives.estimate import Estimate, Part
from ..lives.results import PartResult, Result
from ..lives.trapping import find_traps
from ..numbers.distribution import Floats
from .forecasts import ReplacementSchedule, Standing, Study, Surveyed
from .renewal import NEVER, Renewal, cycles_by_year, replacements_by_year

_SLACK = 1e-7  # years


class Scheduler:
    """A maker of schedules. Equal lives and dates give the same array, however many elements have them."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.nothing = np.zeros(study.period)
        self.replacements = cache(lambda renewal: replacements_by_year(renewal, study.period, study.is_fractional))
        self.cycles = cache(lambda renewal, timing: cycles_by_year(renewal, timing, study.period))
        self.alone = cache(lambda renewal, other: np.where(self.replacements(other), 0, self.replacements(renewal)))
        self.once = cache(lambda at: np.eye(1, study.period, at)[0])
        self._paid: dict[int, tuple[Floats, Floats]] = {}
        self._joint: dict[frozenset[Renewal], Floats] = {}

    def schedules(self, result: Result) -> list[ReplacementSchedule]:
        """Return a schedule for each part, in their order. One with no life is never replaced."""
        estimate = result.estimate
        behind = _behind(estimate) if self.study.replaces_cover else {}

        @cache
        def schedule(part: Part) -> ReplacementSchedule:
            return self._schedule(result.of(part), schedule(behind[part]) if part in behind else None)

        core = estimate.core
        if core.layer and core.layer.nature in BUILT_OF and not self.study.preset and schedule(core).replacements.any():
            # Nothing stays in place when what it is fixed to is rebuilt.
            causes = [core]
            while causes[-1] in behind:
                causes.append(behind[causes[-1]])
            behind |= {part: core for part in estimate.solids if part.life and part not in (*causes, *behind)}
        return [schedule(part) for part in estimate.parts]

    def paid(self, times: Floats, indicator: str) -> Floats:
        """Weigh each year's times by its prices."""
        if indicator != COST or not self.study.price_rise:
            return times
        return self._paid.setdefault(id(times), (times, times * self.study.price_index))[1]

    def joint(self, schedules: Iterable[ReplacementSchedule]) -> Floats:
        key = frozenset(each.renewal for each in schedules)
        if key not in self._joint:
            self._joint[key] = np.max([self.nothing, *map(self.replacements, key)], axis=0)
        return self._joint[key]

    def _schedule(self, result: PartResult, trapped: ReplacementSchedule | None) -> ReplacementSchedule:
        if self.study.is_new:
            result = PartResult(result.part, None, self.study.start, None, None)
        start, part, due = self.study.start, result.part, result.due
        # Not the rounded estimate: a thousand lives of a month must end on the turn of a year.
        life = part.life.number.likely * part.combined_factor if part.life else NEVER
        installed = result.start
        if installed is None:
            installed = start if due is None else min(start, due - life)
        standing = self._standing(result)
        if standing in (Standing.UNREACHABLE, Standing.TO_SURVEY):
            return ReplacementSchedule(part, Renewal(NEVER, NEVER, installed - start), self.nothing, False, standing)
        behind = trapped.renewal if trapped else None
        if standing is Standing.ENDURING:
            life, due = NEVER, start + NEVER
        renewal = Renewal(life, life if due is None else due - start, installed - start, behind)
        tracks = result.condition.tracks if result.condition and result.is_by_condition else ()
        declines = tuple(each.decline._replace(year=each.decline.year - start) for each in tracks)
        is_undated = due is None and not self.study.is_new
        times = self.replacements(renewal)
        return ReplacementSchedule(
            part, renewal, times, is_undated, standing, declines, trapped, self._surveyed(result, times)
        )

    def _surveyed(self, result: PartResult, replacements: Floats) -> Surveyed:
        if not (condition := result.condition) or not condition.visit:
            return Surveyed()
        verdict, at = condition.verdict, None
        if verdict.remedy is Remedy.REPAIR:
            at = max(0, (verdict.act_in or condition.visit.day.year) - self.study.start)
            at = at if at < self.study.period and not replacements[: at + 1].any() else None
        elif verdict.cost is not None and replacements.any():
            at = int(replacements.nonzero()[0][0])
        return Surveyed(condition.share, verdict, at, condition.visit.note)

    def _standing(self, result: PartResult) -> Standing:
        if not result.part.is_reachable:
            return Standing.UNREACHABLE
        is_late = result.due is not None and result.due < self.study.start - _SLACK
        is_overdue = result.is_overdue
        if result.part.is_enduring and not result.is_by_condition:
            return Standing.TO_SURVEY if is_late or is_overdue else Standing.ENDURING
        if result.is_due_unless_replaced or (is_late and result.is_assumed):
            return Standing.TO_SURVEY if result.part.role is Role.STRUCTURE else Standing.DUE_UNLESS_REPLACED
        return Standing.OVERDUE if is_late or is_overdue else Standing.PLANNED


def _behind(estimate: Estimate) -> dict[Part, Part]:
    """Map each layer that must come off to reach a trapped one to the nearest such one."""
    places = {part: at for at, part in enumerate(estimate.parts)}
    pairs = [(cover, trap.part) for trap in find_traps(estimate) for cover in trap.covers]
    behind: dict[Part, Part] = {}
    for cover, trapped in sorted(pairs, key=lambda pair: abs(places[pair[0]] - places[pair[1]])):
        behind.setdefault(cover, trapped)
    return behind
