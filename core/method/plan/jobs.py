"""A job: like parts that are due together. And the rule by which one job goes before another."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from math import floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..inputs.history import Remedy, Urgency
from ..inputs.impacts import Per
from ..inputs.roles import Role
from ..numbers.distribution import Floats
from .forecasts import REPAIR, Member, Standing
from .strands import Event, Strand


class Priority(IntEnum):
    PINNED = 0
    URGENT = 1
    MAINTENANCE = 2  # the lives rest on it
    PROTECTS = 3  # the structure, and what keeps the weather out
    SERVICES = 4
    INTERIOR = 5
    CAN_WAIT = 6  # decoration, and what a surveyor said can


PRIORITY_LABELS = {
    Priority.PINNED: "Pinned to its year",
    Priority.URGENT: "Urgent, says the surveyor",
    Priority.MAINTENANCE: "Regular maintenance",
    Priority.PROTECTS: "Protects the building",
    Priority.SERVICES: "Services",
    Priority.INTERIOR: "Interior",
    Priority.CAN_WAIT: "Can wait",
}
_PRIORITY_OF_ROLE = {
    Role.STRUCTURE: Priority.PROTECTS,
    Role.ENVELOPE: Priority.PROTECTS,
    Role.SERVICES: Priority.SERVICES,
    Role.DECORATION: Priority.CAN_WAIT,
}
_UNSEEN = 0.5  # the condition of what nobody has inspected


class Task(NamedTuple):
    """One event of some elements of a strand."""

    strand: Strand
    rows: NDArray[np.intp]
    step: int
    delay: int  # the years by which earlier renewals have moved it

    @property
    def event(self) -> Event:
        return self.strand.events[self.step]

    @property
    def due_at(self) -> int:
        return self.event.at + self.delay

    @property
    def costs(self) -> Floats:
        return np.zeros(len(self.rows)) if self.event.cost is None else self.event.cost[self.rows]

    @property
    def is_surveyed(self) -> bool:
        """Whether it is about the part that is there now, of which an inspection or a date tells."""
        event = self.event
        return event.activity == REPAIR or (
            not event.activity and all(each.activity for each in self.strand.events[: self.step])
        )

    @property
    def condition(self) -> float:
        share = self.strand.schedule.surveyed.share
        return share if share is not None and self.is_surveyed else _UNSEEN

    @property
    def overdue_at(self) -> int:
        """When it fell due, which for the backlog is before the start."""
        is_late = self.is_surveyed and not self.event.activity and self.strand.schedule.standing.is_backlog
        return min(floor(self.strand.schedule.renewal.due + 1e-7), self.due_at) if is_late else self.due_at

    @property
    def priority(self) -> Priority:
        event, schedule = self.event, self.strand.schedule
        verdict = schedule.surveyed.verdict
        is_meant = self.is_surveyed and (verdict.remedy is Remedy.REPAIR) == (event.activity == REPAIR)
        urgency = verdict.urgency if is_meant else None
        if event.pinned_at is not None:
            return Priority.PINNED
        if urgency in (Urgency.URGENT, Urgency.LOW):
            return Priority.URGENT if urgency is Urgency.URGENT else Priority.CAN_WAIT
        if event.activity not in ("", REPAIR):
            return Priority.MAINTENANCE
        return _PRIORITY_OF_ROLE.get(schedule.part.role, Priority.INTERIOR)


@dataclass(frozen=True, eq=False)
class PlannedJob:
    """`year` is None for a job that is never funded. Its cost is then at the prices of the year it was due."""

    tasks: tuple[Task, ...]
    due: int
    year: int | None
    price_index: float = 1.0
    is_above_budget: bool = False  # each of its elements alone costs more than the budget can spare

    @property
    def part(self) -> str:
        return self.tasks[0].strand.name

    @property
    def activity(self) -> str:
        return self.tasks[0].event.activity

    @property
    def is_decoration(self) -> bool:
        return self.tasks[0].strand.schedule.part.is_upkeep

    @property
    def name(self) -> str:
        return f"{self.activity or ('Redecorate' if self.is_decoration else 'Replace')}: {self.part}"

    @property
    def per(self) -> Per:
        return self.tasks[0].strand.per

    @property
    def priority(self) -> Priority:
        return min(each.priority for each in self.tasks)

    @cached_property
    def members(self) -> list[Member]:
        return list(dict.fromkeys(each.strand.members[row] for each in self.tasks for row in each.rows.tolist()))

    @cached_property
    def size(self) -> float:
        return sum(each.strand.sizes[row] for each in self.tasks for row in each.rows.tolist())

    @cached_property
    def cost(self) -> float | None:
        known = [float(each.costs.sum()) for each in self.tasks if each.event.cost is not None]
        return sum(known) * self.price_index if known else None

    @cached_property
    def carbon(self) -> float | None:
        known = [float(each.event.carbon[each.rows].sum()) for each in self.tasks if each.event.carbon is not None]
        return sum(known) if known else None

    @property
    def is_fully_priced(self) -> bool:
        return all(each.event.cost is not None for each in self.tasks)

    @property
    def is_backlog(self) -> bool:
        """Whether it was past its time as the plan started."""
        return _is_backlog(self.tasks[0])

    @property
    def overdue_since(self) -> int | None:
        return self.tasks[0].strand.start + min(each.overdue_at for each in self.tasks) if self.is_backlog else None

    @property
    def is_assumed(self) -> bool:
        """Whether it is due only if its parts are as old as the building."""
        return self.is_backlog and all(
            each.strand.schedule.standing is Standing.DUE_UNLESS_REPLACED for each in self.tasks
        )


def _is_backlog(task: Task) -> bool:
    return (
        task.due_at == 0 and not task.event.activity and task.is_surveyed and task.strand.schedule.standing.is_backlog
    )


def job_key(task: Task) -> object:
    """Tasks with one key are one job. An urgent window does not take all the other windows along."""
    priority = task.priority
    apart = priority if priority in (Priority.PINNED, Priority.URGENT, Priority.CAN_WAIT) else None
    return (
        task.strand.name,
        task.event.activity,
        task.strand.per,
        task.due_at,
        task.event.pinned_at,
        apart,
        _is_backlog(task),
    )


def rank_of(tasks: list[Task]) -> tuple[object, ...]:
    """Order jobs by their priority, then by their mean condition, and then by how late they are."""
    counts = [len(each.rows) for each in tasks]
    condition = sum(each.condition * count for each, count in zip(tasks, counts, strict=True)) / sum(counts)
    first = tasks[0]
    return (
        min(each.priority for each in tasks),
        round(condition, 9),
        min(each.overdue_at for each in tasks),
        first.strand.name,
        first.event.activity,
    )
