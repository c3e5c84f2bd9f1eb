"""The building in a year of its programme, with only the funded replacements made."""

from collections import defaultdict
from dataclasses import replace

from ..lives.assessment import Assessment
from ..lives.estimate import Part
from ..lives.results import Result, renewed_in
from .forecasts import Member, Plan
from .programme import Programme


def as_funded(plan: Plan, programme: Programme, year: int) -> list[Assessment]:
    """Return each model as it stands at the start of a year."""
    done: dict[Member, dict[Part, int]] = defaultdict(dict)
    for job in (each for each in programme.jobs if each.year is not None and each.year < year and not each.activity):
        for task in job.tasks:
            for row in task.rows.tolist():
                done[task.strand.members[row]][task.strand.schedule.part] = job.year or 0
    results = [dict(each.results) for each in plan.assessments]
    shared: dict[object, Result] = {}
    for (model, id_), years in done.items():
        result = results[model][id_]
        if (key := (id(result), *years.items())) not in shared:
            shared[key] = renewed_in(result, years, plan.assessments[model].as_of)
        results[model][id_] = shared[key]
    return [replace(each, results=own) for each, own in zip(plan.assessments, results, strict=True)]
