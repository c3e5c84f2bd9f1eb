"""How much of the building a total covers. Parts are weighed by their area, so a coat hook is not a roof."""

from collections.abc import Iterable
from typing import NamedTuple

from ..inputs.impacts import Per
from .forecasts import Forecast, Member, Plan

ENOUGH = 0.75  # a total that covers less is no headline
_ITEM_AREA = 1.0  # m², for what is counted and not measured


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


def measure_covered(plan: Plan, indicator: str) -> Covered:
    """Say what share of the building has this impact, without what is loose or on its grounds."""
    counted = [
        each for each in plan.members() if plan.forecasts[each].lines or not plan.forecasts[each].is_counted_in_pieces
    ]
    is_built, areas = indicator in plan.summary.first_construction, element_areas(plan, counted)
    judged = {each: _judged(each, indicator) for each in {plan.forecasts[member] for member in counted}}
    built = complete = renewals = known = 0.0
    for member, area in areas.items():
        is_complete, times, known_times = judged[plan.forecasts[member]]
        built, complete = built + area * (is_complete and is_built), complete + (is_complete and is_built)
        renewals, known = renewals + area * times, known + area * known_times
    renewed = known / renewals if renewals else float(bool(areas))
    return Covered(built / (sum(areas.values()) or 1), renewed, int(complete), len(areas))


def _judged(forecast: Forecast, indicator: str) -> tuple[bool, float, float]:
    """An element with no life is taken to need one renewal, of which nothing is known."""
    renewals = [(float(each.replacements.sum()), forecast.part_lacks(each, indicator)) for each in forecast.schedules]
    times = sum(count for count, _ in renewals) + (forecast.life is None)
    is_complete = all(gap.indicator != indicator for gap in forecast.gaps)
    return is_complete, times, sum(count for count, lacks in renewals if not lacks)
