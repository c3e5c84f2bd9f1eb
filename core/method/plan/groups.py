"""A plan in groups: by type, role, category, classification, storey or system; and its gaps by kind of element."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache

from ...support.messages import Refusal
from ..inputs.impacts import CARBON, COST
from ..inputs.inventory import Kind
from ..inputs.roles import Role
from ..lives.assessment import Assessment
from ..lives.design_lives import find_category
from .forecasts import Forecast, Gap, GapGroup, GapKind, Member, Plan, PlanGroup


def _category(assessment: Assessment, element_id: int) -> str:
    return (find_category(assessment.inventory, element_id, assessment.results[element_id].estimate) or "").capitalize()


def _classification(assessment: Assessment, element_id: int) -> str:
    inventory = assessment.inventory
    element = inventory.elements[element_id]
    for subject_id in (element_id, element.type_id or 0, *inventory.assemblies(element)):
        if classifications := inventory.classifications.get(subject_id):
            first = min(classifications)
            return f"{first.code} {first.name}".strip()
    return ""


def _storey(assessment: Assessment, element_id: int) -> str:
    inventory = assessment.inventory
    storeys = inventory.nearest(inventory.elements[element_id], Kind.STOREY)
    return inventory.subjects[storeys[0]].label if storeys else ""


def _system(assessment: Assessment, element_id: int) -> str:
    """Name an element's systems. Several make a group of their own, so that the groups add up to the total."""
    inventory = assessment.inventory
    return " + ".join(sorted({inventory.subjects[id_].label for id_ in inventory.elements[element_id].system_ids}))


GROUPINGS: dict[str, Callable[[Assessment, int], str]] = {
    "type": lambda assessment, element_id: assessment.inventory.group_label(element_id),
    "role": lambda assessment, element_id: assessment.results[element_id].estimate.role.label,
    "category": _category,
    "classification": _classification,
    "storey": _storey,
    "system": _system,
}


def group_plan(plan: Plan, by: str = "type", apart: str | None = None) -> list[PlanGroup]:
    """Group the building, or what is `apart` as "loose" or "site". The dearest comes first, then most carbon.

    Each element is in one group, except by role, where each of its parts is in that of its own role.
    """
    if by not in GROUPINGS:
        raise Refusal("no-such-grouping", by=by, options=", ".join(GROUPINGS))
    groups: dict[str, dict[Member, Forecast]] = defaultdict(dict)
    by_role = cache(Forecast.by_role)
    for member in plan.members(Role(apart) if apart else None):
        forecast = plan.forecasts[member]
        if by == "role":
            for role, share in by_role(forecast).items():
                groups[role.label][member] = share
        else:
            groups[GROUPINGS[by](plan.assessments[member.model], member.element_id) or f"No {by}"][member] = forecast

    def rank(group: PlanGroup) -> tuple[float, float, float, str]:
        totals = group.summary.totals
        return -totals.get(COST, 0), -totals.get(CARBON, 0), -float(group.summary.replacements.sum()), group.label

    summed = (PlanGroup(label, tuple(found), plan.sum_of(Counter(found.values()))) for label, found in groups.items())
    return sorted(summed, key=rank)


def group_gaps(plan: Plan) -> list[GapGroup]:
    """Group the gaps of like elements. They are sorted by kind, and then those of most elements come first."""
    members: dict[tuple[str, Gap], list[Member]] = defaultdict(list)
    for member, forecast in plan.forecasts.items():
        label = plan.assessments[member.model].inventory.group_label(member.element_id) if forecast.gaps else ""
        for gap in forecast.gaps:
            members[label, gap].append(member)
    groups = [GapGroup(label, gap, tuple(alike)) for (label, gap), alike in members.items()]
    return sorted(groups, key=lambda each: (list(GapKind).index(each.gap.kind), -len(each.members), *each[:2]))
