"""The programme: a plan's jobs, fitted to a yearly budget. Nothing is dropped, and what is not funded waits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from ..inputs import keys
from ..inputs.inventory import Inventory
from ..numbers.distribution import Floats
from .forecasts import Plan, Study
from .jobs import PlannedJob, Priority, Task, job_key, rank_of
from .strands import Strand, plan_strands

_ROUNDING = 1e-12


class Budget(NamedTuple):
    yearly: float = inf
    saves_up: bool = False  # what a year does not spend is kept
    opening: float = 0.0  # money in hand at the start


@dataclass(frozen=True, eq=False)
class Programme:
    """The jobs in the order of their years and then of their priority. Those that are never funded come last."""

    study: Study
    budget: Budget
    jobs: list[PlannedJob]
    spent: Floats
    backlog: Floats  # the cost of what is due and not done, at the end of each year
    strands: Sequence[Strand]

    @property
    def is_limited(self) -> bool:
        return self.budget.yearly < inf

    @property
    def opening_backlog(self) -> float:
        return sum((each.cost or 0) / each.price_index for each in self.jobs if each.is_backlog)


def stored_budget(inventory: Inventory) -> Budget:
    return Budget(
        inventory.setting(keys.BUDGET, inf),
        inventory.setting(keys.SAVES_UP, False),
        inventory.setting(keys.OPENING_FUND, 0.0),
    )


def make_programme(plan: Plan, budget: Budget | float | None = None) -> Programme:
    """Fit the building's jobs to a budget, by default the project's. With none, each is done when it is due.

    >>> [(job.year, job.name, job.cost) for job in make_programme(plan, 80_000).jobs]
    """
    limit = (
        stored_budget(plan.assessments[0].inventory)
        if budget is None
        else budget
        if isinstance(budget, Budget)
        else Budget(budget)
    )
    return fit_budget(plan_strands(plan), plan.study, limit)


def fit_budget(strands: Sequence[Strand], study: Study, budget: Budget) -> Programme:
    fitter = _Fitter(study, budget)
    for strand in strands:
        fitter.release(strand, np.arange(len(strand.members)), 0, 0)
    for at in range(study.period):
        fitter.run_year(at)
    return Programme(study, budget, [*fitter.jobs, *fitter.unfunded()], fitter.spent, fitter.backlog, strands)


class _Waiting(NamedTuple):
    rank: tuple[object, ...]
    tasks: list[Task]
    cost: float  # at the prices of the start
    cheapest: float  # of its elements


def _waiting(tasks: list[Task]) -> _Waiting:
    costs = np.concatenate([each.costs for each in tasks])
    return _Waiting(rank_of(tasks), tasks, float(costs.sum()), float(costs.min()))


class _Fitter:
    def __init__(self, study: Study, budget: Budget) -> None:
        self._study, self._budget, self._fund = study, budget, budget.opening
        self._calendar: dict[int, list[Task]] = defaultdict(list)
        self._queue: list[_Waiting] = []
        self.jobs: list[PlannedJob] = []
        self.spent, self.backlog, self._upkeep = np.zeros((3, study.period))

    def release(self, strand: Strand, rows: np.ndarray, first_step: int, delay: int, earliest: int = 0) -> None:
        """Put on the calendar a part's activities, up to and with its next renewal. What follows moves with that."""
        events = strand.events
        last = next((step for step in range(first_step, len(events)) if not events[step].activity), len(events) - 1)
        pinned = events[last].pinned_at if last >= first_step else None
        for step in range(first_step, last + 1):
            at = max(pinned if step == last and pinned is not None else events[step].at + delay, earliest)
            if step == last or pinned is None or at < pinned:  # a part that has gone is not maintained
                self._calendar[at].append(Task(strand, rows, step, delay))

    def run_year(self, at: int) -> None:
        index, money = float(self._study.price_index[at]), self._budget.yearly + self._fund
        done: dict[object, list[Task]] = defaultdict(list)
        is_saving, waiting = False, list[_Waiting]()
        self._take_up(at)
        while self._queue:
            queue, self._queue = sorted(self._queue, key=lambda each: each.rank), []
            for job in queue:
                funded, rest = self._share_out(job, (0 if is_saving else money - self.spent[at]) / index, at)
                self.spent[at] += (paid := sum(float(each.costs.sum()) for each in funded) * index)
                self._upkeep[at] += paid * (job.rank[0] is Priority.MAINTENANCE)
                for task in funded:
                    done[job_key(task)].append(task)
                    if not task.event.activity:
                        self.release(task.strand, task.rows, task.step + 1, at - task.event.at, at)
                waiting += [rest] if rest else []
                if self._budget.saves_up and rest:  # or small jobs would use up what it needs
                    to_come = self._budget.yearly * (self._study.period - at - 1)
                    is_saving |= rest.cheapest * index <= money - self.spent[at] + to_come
            self._take_up(at)  # a new part may have work in its first year
        self._queue = waiting
        self.jobs += [self._job(tasks, at) for tasks in done.values()]
        self.backlog[at] = sum(each.cost for each in waiting) * index
        left = money - self.spent[at]
        self._fund = left if self._budget.saves_up else min(self._fund, left)

    def _take_up(self, at: int) -> None:
        alike = defaultdict(list)
        for task in self._calendar.pop(at, ()):
            alike[job_key(task)].append(task)
        self._queue += map(_waiting, alike.values())

    def _share_out(self, job: _Waiting, money: float, at: int) -> tuple[list[Task], _Waiting | None]:
        """Return what of a job is funded, and what waits. One that a year's money could pay for first waits whole."""
        money *= 1 + _ROUNDING
        if job.cost <= max(money, 0):
            return job.tasks, None
        may_fit_next_year = job.cost * self._study.price_index[at] <= self._budget.yearly and job.tasks[0].due_at >= at
        if may_fit_next_year or job.cheapest > money:
            return [], job
        funded, rest = [], []
        for task in sorted(job.tasks, key=lambda each: (each.priority, each.condition, each.overdue_at)):
            costs = task.costs
            fits = costs <= money
            fits &= np.cumsum(costs * fits) <= money
            money -= float(costs[fits].sum())
            funded += [task._replace(rows=task.rows[fits])] * bool(fits.any())
            rest += [task._replace(rows=task.rows[~fits])] * bool(not fits.all())
        return funded, _waiting(rest) if rest else None

    def _job(self, tasks: Sequence[Task], at: int | None, is_above_budget: bool = False) -> PlannedJob:
        start, due = self._study.start, tasks[0].due_at
        index = float(self._study.price_index[min(max(due, 0), self._study.period - 1) if at is None else at])
        return PlannedJob(tuple(tasks), start + due, None if at is None else start + at, index, is_above_budget)

    def unfunded(self) -> Iterator[PlannedJob]:
        for job in sorted(self._queue, key=lambda each: each.rank):
            budget, due = self._budget, min(max(job.tasks[0].due_at, 0), self._study.period - 1)
            limit = budget.yearly - self._upkeep[due:].min()
            limit = budget.opening + budget.yearly * self._study.period if budget.saves_up else limit
            limit /= self._study.price_index[due]
            for is_above in (True, False):
                tasks = [each._replace(rows=each.rows[(each.costs > limit) == is_above]) for each in job.tasks]
                if tasks := [each for each in tasks if len(each.rows)]:
                    yield self._job(tasks, None, is_above)
