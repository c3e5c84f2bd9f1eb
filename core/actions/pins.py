"""Pin a job to a year, or set it free."""

from ..method.inputs import keys
from ..method.inputs.pins import Pin, pins_text, stored_pins
from ..method.inputs.values import Change, Edit, Value
from ..method.plan.forecasts import Plan
from ..method.plan.jobs import PlannedJob
from ..method.plan.programme import stored_budget
from ..support.messages import Refusal


def pin_job(plan: Plan, job: PlannedJob, year: int | None) -> Change:
    """Have a replacement done in a year, ahead of all other work in it. With None, it goes by its priority again.

    >>> pin_job(plan, make_programme(plan).jobs[0], 2029)
    """
    inventory, years = plan.assessments[0].inventory, plan.study.years
    if job.activity:
        raise Refusal("only-replacements-pinned")
    if year is not None and year not in years:
        raise Refusal("year-not-in-period", year=year, first=years[0], last=years[-1])
    budget, dearest = stored_budget(inventory), max(float(each.costs.max()) for each in job.tasks)
    if year is not None and dearest > budget.opening + budget.yearly * (year - years[0] + 1 if budget.saves_up else 1):
        raise Refusal("pin-above-budget", cost=round(dearest), year=year)
    pins = dict.fromkeys(each for each in stored_pins(inventory) if each.year >= years[0])
    for task in job.tasks:
        part, due = task.strand.schedule.part, years[0] + task.event.at
        old = [each[2:] for each in task.strand.pins if each.year - years[0] == task.event.pinned_at]
        for model, id_ in (task.strand.members[row] for row in task.rows.tolist()):
            global_id = plan.assessments[model].inventory.subjects[id_].global_id
            for rest in old:
                pins.pop(Pin(global_id, part.name, *rest), None)
            pins |= {} if year is None else {Pin(global_id, part.name, due, year): None}
    return Change((Edit(inventory.project_id, keys.PINS, Value(pins_text(pins)) if pins else None),))
