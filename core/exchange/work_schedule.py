"""A programme as tasks in the model."""

from collections import Counter

from ..display.jobs import money_text, quantity_text, timing_text, where_text
from ..ifc.raw import Model
from ..ifc.write.work_schedule import WorkItem, write_work_schedule
from ..method.plan.forecasts import Plan
from ..method.plan.programme import Programme


def work_items(plan: Plan, programme: Programme) -> list[WorkItem]:
    """List the funded jobs. A job is known again by its name and its place among those of that name."""
    items, seen = [], Counter[str]()
    for job in programme.jobs:
        if job.year is not None and (ids := [id_ for model, id_ in job.members if not model]):
            seen[job.name] += 1
            said = (
                quantity_text(job.size, job.per),
                where_text(plan, job),
                money_text(job.cost, plan.study.currency),
                timing_text(job),
            )
            items.append(
                WorkItem(
                    f"{job.name} {seen[job.name]}",
                    job.name,
                    "; ".join(filter(None, said)),
                    job.year,
                    not job.activity,
                    ids,
                )
            )
    return items


def send_programme(model: Model, plan: Plan, programme: Programme) -> int:
    """Write the funded jobs into the plan's first model as an IfcWorkSchedule, or update it. Return their number.

    >>> send_programme(model, plan, make_programme(plan, 80_000))
    """
    write_work_schedule(model, items := work_items(plan, programme))
    return len(items)
