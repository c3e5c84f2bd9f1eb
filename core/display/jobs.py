"""Jobs and the programme in words."""

from collections.abc import Iterator

from ..method.inputs.impacts import Per
from ..method.inputs.inventory import Kind
from ..method.plan.forecasts import Plan
from ..method.plan.funding import CUT, Join, LevelBudget
from ..method.plan.jobs import PlannedJob, Priority
from ..method.plan.programme import Programme
from ..support.messages import Message
from ..support.wording import counted
from .rates import figure_text

_PLACES_SHOWN = 3


def quantity_text(size: float, per: Per) -> str:
    """Return `240 m²` or `12 no.`."""
    if per is Per.ITEM:
        return f"{size:,.0f} no."
    return f"{figure_text(round(size, 0 if size >= 10 else 1) or size)} {per}"


def where_text(plan: Plan, job: PlannedJob) -> str:
    """Name the one room that a job is in, or else its storeys from the lowest up."""
    rooms, storeys = set(), set()
    for model, element in {(at, plan.assessments[at].inventory.elements[id_]) for at, id_ in job.members}:
        inventory = plan.assessments[model].inventory
        rooms.add(inventory.subjects[element.space_ids[0]].label if len(element.space_ids) == 1 else "")
        storeys |= {
            (inventory.elevations.get(id_, 0), inventory.subjects[id_].label)
            for id_ in inventory.nearest(element, Kind.STOREY)
        }
    names = list(dict.fromkeys(name for _, name in sorted(storeys)))
    text = ", ".join(names) if len(names) <= _PLACES_SHOWN else f"{names[0]} to {names[-1]}"
    return ", ".join(filter(None, (text, rooms.pop() if len(rooms) == 1 else "")))


def timing_text(job: PlannedJob) -> str:
    """Say how a job stands to its due year. It is empty for one that is on time."""
    due = f"Due since {job.overdue_since}" if job.overdue_since else f"Due in {job.due}"
    due += ", unless it has been replaced" * job.is_assumed
    if job.is_above_budget:
        return f"{due}. One element alone costs more than the budget can spare"
    if job.priority is Priority.PINNED:
        return f"Pinned. {due}"
    return due if job.is_backlog or job.year != job.due else ""


def surveyors_note(job: PlannedJob) -> str:
    """Return the first note of the inspections that made a job urgent."""
    return next(
        filter(None, (each.strand.schedule.surveyed.note for each in job.tasks if each.priority is Priority.URGENT)), ""
    )


def money_text(amount: float | None, currency: str) -> str:
    return "No price" if amount is None else figure_text(round(amount), currency)


def programme_notes(programme: Programme) -> Iterator[Message]:
    """Say what the budget achieves."""
    study, backlog = programme.study, programme.backlog
    if not programme.is_limited:
        return
    if not backlog.any():
        yield Message("budget-is-enough")
    else:
        worst, first = int(backlog.argmax()), int(backlog.nonzero()[0][0])
        figures = {"peak": money_text(float(backlog[worst]), study.currency), "year": study.start + worst}
        if clear := [at for at in range(first, study.period) if not backlog[at]]:
            yield Message("backlog-cleared", first=study.start + first, cleared=study.start + clear[0], **figures)
        else:
            yield Message("backlog-stays", **figures)
    if names := list(dict.fromkeys(each.part for each in programme.jobs if each.is_above_budget)):
        yield Message(
            "above-budget", parts="; ".join(names[:_PLACES_SHOWN]) + "; and more" * (len(names) > _PLACES_SHOWN)
        )
    if count := sum(not each.is_fully_priced for each in programme.jobs):
        yield Message("jobs-unpriced", count=count, total=len(programme.jobs))


def level_notes(level: LevelBudget) -> Iterator[Message]:
    study, budget, backlog = level.cut.study, level.budget, level.cut.backlog
    figures = {"yearly": money_text(budget.yearly, study.currency), "last": study.years[-1]}
    yield (
        Message("level-after-backlog", backlog=money_text(level.cut.opening_backlog, study.currency), **figures)
        if budget.opening
        else Message("level-budget", **figures)
    )
    if backlog.any():
        first, worst = (study.start + int(each) for each in (backlog.nonzero()[0][0], backlog.argmax()))
        cut = money_text(level.cut.budget.yearly, study.currency)
        yield Message(
            "level-cut",
            percent=CUT * 100,
            yearly=cut,
            first=first,
            peak=money_text(float(backlog.max()), study.currency),
            year=worst,
            wait=level.longest_wait,
        )


def join_text(join: Join) -> str:
    later, earlier = join.later, join.earlier
    figures = {"later": later.part, "year": later.year, "earlier": earlier.part, "first": earlier.year}
    return Message("join-jobs", shares=join.shares, given_up=counted(join.years_given_up, "year"), **figures)
