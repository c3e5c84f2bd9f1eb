"""The parts of one finding, one match, one job or one year of the plan, as something to x-ray."""

from typing import TYPE_CHECKING

from ..method.findings.finding import kind_title
from ..method.findings.grouping import FindingGroup
from ..method.inputs.inventory import Inventory, Kind
from ..method.plan.forecasts import Member, Plan
from ..method.plan.jobs import PlannedJob
from .captions import shortened
from .colouring import Focus
from .findings import finding_name

if TYPE_CHECKING:
    from ..library.review import Reviewed


def finding_focus(inventory: Inventory, group: FindingGroup, element_ids: list[int]) -> Focus:
    parts = (each.shortfall.part for each in group.findings if each.shortfall)
    members = frozenset(Member(group.model, id_) for id_ in inventory.with_pieces(element_ids))
    layers = frozenset(part.layer.name for part in parts if part.layer)
    named = {name for each in group.findings if isinstance(name := each.message.figures.get("layer"), str)}
    return Focus(
        f"{kind_title(group.first.kind)}: {shortened(finding_name(inventory, group))}", members, layers | named
    )


def match_focus(inventory: Inventory, reviewed: "Reviewed", element_ids: list[int]) -> Focus:
    subjects = (inventory.subjects[id_] for id_ in reviewed.subject_ids)
    layers = frozenset(each.name for each in subjects if each.kind is Kind.MATERIAL)
    return Focus(f"Match: {shortened(reviewed.label)}", frozenset(Member(0, id_) for id_ in element_ids), layers)


def year_focus(plan: Plan, year: int) -> Focus:
    """Upkeep is shown only in a year with no replacement, since paint would cover everything."""
    replaced, at = plan.due_in(year, with_maintenance=False), year - plan.study.start
    members = replaced or plan.due_in(year)
    schedules = (each for forecast in {plan.forecasts[member] for member in members} for each in forecast.schedules)
    layers = frozenset(each.part.layer.name for each in schedules if each.part.layer and each.replacements[at])
    return Focus(f"{'Replaced' if replaced else 'Maintained'} in {year}", frozenset(members), layers)


def job_focus(plan: Plan, job: PlannedJob) -> Focus:
    models = {model for model, _ in job.members}
    members = (
        Member(at, id_)
        for at in models
        for id_ in plan.assessments[at].inventory.with_pieces(each for model, each in job.members if model == at)
    )
    layers = frozenset(layer.name for each in job.tasks if (layer := each.strand.schedule.part.layer))
    return Focus(f"{shortened(job.name)}, {job.year or 'not funded'}", frozenset(members), layers)
