"""How much of the building a total covers. Parts are weighed by their area, so a coat hook is not a roof."""

from collections.abc import Iterable
from typing import NamedTuple

from ..inputs.impacts import COST, Per
from ..inputs.roles import ClassGroup
from ..lives.estimate import Part
from .forecasts import Member, Plan

ENOUGH = 0.75  # a total that covers less is no headline
_ITEM_AREA = 1.0  # m², for what is counted and not measured
# Before there are prices, only the kind of part can tell that a m² of window is more work than a m² of paint.
_DECORATION, _GLAZED_OR_HUNG, _PLANT = 0.2, 8.0, 5.0
_OPENINGS = ("IfcWindow", "IfcDoor", "IfcCurtainWall", "IfcPlate")


class Covered(NamedTuple):
    built: float  # the share of the building whose first construction has a figure
    renewed: float  # the share of the period's renewals that has one
    complete_count: int
    element_count: int


def element_areas(plan: Plan, members: Iterable[Member]) -> dict[Member, float]:
    areas = dict.fromkeys(members, _ITEM_AREA)
    for at, source in enumerate(plan.quantities):
        measured = [id_ for model, id_ in areas if model == at and source.usual_basis(id_) is not Per.ITEM]
        areas |= {Member(at, id_): area for id_, area in source.measure(Per.AREA, measured).items()}
    return areas


def cost_weight(plan: Plan, member: Member, part: Part) -> float:
    """Return by how much a part's area counts, in the share of the work that has a price."""
    inventory = plan.assessments[member.model].inventory
    if part.is_upkeep:
        return _DECORATION
    if inventory.subjects[member.element_id].ifc_class.startswith(_OPENINGS):
        return _GLAZED_OR_HUNG
    return _PLANT if inventory.elements[member.element_id].class_group is ClassGroup.SERVICE else 1.0


def measure_covered(plan: Plan, indicator: str) -> Covered:
    """Say what share of the building has this impact, without what is loose or on its grounds."""
    counted = [
        each for each in plan.members() if plan.forecasts[each].lines or not plan.forecasts[each].is_counted_in_pieces
    ]
    is_built, areas = indicator in plan.summary.first_construction, element_areas(plan, counted)
    like = {plan.forecasts[member]: member for member in counted}
    judged = {forecast: _judged(plan, member, indicator) for forecast, member in like.items()}
    built = complete = renewals = known = 0.0
    for member, area in areas.items():
        is_complete, times, known_times = judged[plan.forecasts[member]]
        built, complete = built + area * (is_complete and is_built), complete + (is_complete and is_built)
        renewals, known = renewals + area * times, known + area * known_times
    renewed = known / renewals if renewals else float(bool(areas))
    return Covered(built / (sum(areas.values()) or 1), renewed, int(complete), len(areas))


def _judged(plan: Plan, member: Member, indicator: str) -> tuple[bool, float, float]:
    """An element with no life is taken to need one renewal, of which nothing is known."""
    forecast, renewals = plan.forecasts[member], []
    for each in forecast.schedules:
        weight = cost_weight(plan, member, each.part) if indicator == COST else 1
        renewals.append((weight * float(each.replacements.sum()), forecast.part_lacks(each, indicator)))
    times = sum(count for count, _ in renewals) + (forecast.life is None)
    is_complete = all(gap.indicator != indicator for gap in forecast.gaps)
    return is_complete, times, sum(count for count, lacks in renewals if not lacks)
