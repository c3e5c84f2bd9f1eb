"""A programme as tasks in the model."""

from collections import Counter

from ..display.jobs import quantity_text, timing_text, where_text
from ..ifc.raw import Model
from ..ifc.write.work_schedule import WorkItem, write_work_schedule
from ..method.plan.forecasts import Plan
from ..method.plan.programme import Programme


def work_items(plan: Plan, programme: Programme) -> list[WorkItem]:
    """List the funded jobs, each known again by its name and due year. Costs stay out, as models get passed on."""
    items, seen = [], Counter[str]()
    for job in programme.jobs:
        if job.year is not None and (ids := [id_ for model, id_ in job.members if not model]):
            seen[key := f"{job.name} {job.due}"] += 1
            said = "; ".join(filter(None, (quantity_text(job.size, job.per), where_text(plan, job), timing_text(job))))
            items.append(WorkItem(f"{key} {seen[key]}", job.name, said, job.year, not job.activity, ids))
    return items


def send_programme(model: Model, plan: Plan, programme: Programme) -> int:
    """Write the funded jobs into the plan's first model as an IfcWorkSchedule, or update it. Return their number.

    >>> send_programme(model, plan, make_programme(plan, 80_000))
    """
    write_work_schedule(model, items := work_items(plan, programme))
    return len(items)
