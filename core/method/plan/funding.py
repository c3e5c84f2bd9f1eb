"""What owners ask of a programme: the level budget, what less would do, and which jobs to do together."""

from collections.abc import Iterator
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from .jobs import PlannedJob, Priority
from .programme import Budget, Programme, fit_budget

CUT = 0.2
_NEAR_YEARS, _MOST_GIVEN_UP, _AHEAD = 3, 0.2, 15
_MOST_JOINS = 5


class LevelBudget(NamedTuple):
    """Once the opening backlog is cleared, `budget` leaves no other. It is the yearly payment into a sinking fund."""

    budget: Budget
    cut: Programme  # with a fifth less each year

    @property
    def longest_wait(self) -> int:
        """With the cut, the most years by which a job that is funded is late."""
        return max(
            (each.year - each.due for each in self.cut.jobs if each.year and each.priority is not Priority.PINNED),
            default=0,
        )


class Join(NamedTuple):
    """A job that could be brought forward to another's year."""

    later: PlannedJob
    earlier: PlannedJob
    shares: str  # "a build-up" or "a scaffold"
    years_given_up: int


def level_budget(programme: Programme) -> LevelBudget | None:
    """Find the least yearly sum that funds each job in its year, if what is not spent is saved. None with no prices.

    >>> level_budget(make_programme(plan)).budget.yearly
    """
    strands, study = programme.strands, programme.study
    free = fit_budget(strands, study, Budget()) if programme.is_limited else programme
    backlog = sum(each.cost or 0 for each in free.jobs if each.is_backlog and each.year == study.start)
    needed = float(((np.cumsum(free.spent) - backlog) / np.arange(1, study.period + 1)).max())
    if needed <= 1e-9 * backlog:
        return None
    budget = Budget(_rounded_up(needed), True, _rounded_up(backlog) if backlog > 0 else 0.0)
    return LevelBudget(budget, fit_budget(strands, study, budget._replace(yearly=budget.yearly * (1 - CUT))))


def _rounded_up(amount: float) -> float:
    step = 10.0 ** (floor(log10(amount)) - 2)
    return round(ceil(round(amount / step, 9)) * step, 9)


def suggest_joins(programme: Programme) -> list[Join]:
    """Suggest replacements that share a build-up or a scaffold with one up to three years before. The dearest first."""
    start = programme.study.start
    jobs = [each for each in programme.jobs if each.year and each.year < start + _AHEAD and not each.activity]
    joins = [
        join
        for later in jobs
        if later.priority is not Priority.PINNED
        if (join := min(_joins(later, jobs), key=_rank, default=None))
    ]
    unlike = {(each.later.part, each.later.year, each.earlier.part): each for each in joins}.values()
    return sorted(unlike, key=lambda each: -(each.later.cost or 0))[:_MOST_JOINS]


def _joins(later: PlannedJob, jobs: list[PlannedJob]) -> Iterator[Join]:
    life = min(each.strand.schedule.part.estimated_life or 0 for each in later.tasks)
    for earlier in jobs:
        year = earlier.year or 0
        given_up = later.due - year
        # What is late for want of money cannot be brought forward.
        if 0 < (later.year or 0) - year <= _NEAR_YEARS and 0 < given_up <= _MOST_GIVEN_UP * life:
            if 2 * len(set(later.members) & set(earlier.members)) > len(later.members):
                yield Join(later, earlier, "a build-up", given_up)
            elif _needs_scaffold(later) and _needs_scaffold(earlier):
                yield Join(later, earlier, "a scaffold", given_up)


def _rank(join: Join) -> tuple[int, str]:
    return join.years_given_up, join.shares


def _needs_scaffold(job: PlannedJob) -> bool:
    return all(each.strand.needs_scaffold for each in job.tasks)
