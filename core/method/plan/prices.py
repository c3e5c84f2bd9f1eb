"""The parts that will be replaced, in the few lines that a price list needs."""

from collections import defaultdict
from dataclasses import dataclass, field

from ..inputs.impacts import COST, Impact, Per
from ..inputs.naming import work_name
from ..lives.assessment import Assessment
from ..lives.estimate import Part
from .coverage import cost_weight, element_areas
from .forecasts import Plan, RateLine, Work
from .parts import element_sizes, is_listed
from .rates import Slot

_RENEWALS = (Work.REPLACEMENT, Work.DECORATION)


@dataclass(eq=False)
class PriceLine:
    name: str
    per: Per
    kinds: dict[str, None] = field(default_factory=dict)  # of its elements, such as "Roof"
    slots: dict[Slot, list[RateLine]] = field(default_factory=dict)  # each with the costs that it has
    quantity: float = 0.0
    share: float = 0.0  # of all renewals in the period, by weighted area
    is_priced: bool = True

    @property
    def key(self) -> str:
        return f"{self.name} per {self.per}"

    @property
    def rate(self) -> Impact | None:
        """The one price that all its parts have, if they have."""
        rates = {tuple((each.impact.amount, each.impact.per) for each in lines) for lines in self.slots.values()}
        first = next(iter(self.slots.values()))
        return first[0].impact if len(rates) == len(first) == 1 else None


def slot_of(assessment: Assessment, element_id: int, part: Part) -> Slot:
    """The only layer of an element is the element."""
    return Slot(element_id, part.layer if len(assessment.results[element_id].estimate.solids) > 1 else None)


def slot_name(assessment: Assessment, slot: Slot) -> str:
    return work_name(assessment.inventory, *slot, assessment.results[slot.element_id].estimate.exposure.is_outer)


def price_lines(plan: Plan) -> list[PriceLine]:
    """List the first model's parts that are renewed in the period, with the most work first.

    >>> [(line.name, line.quantity, line.per, line.rate) for line in price_lines(plan)]
    """
    assessment, lines = plan.assessments[0], dict[tuple[str, Per], PriceLine]()
    due = {each: [one for one in each.schedules if one.replacements.any()] for each in set(plan.forecasts.values())}
    members = [
        each
        for each in plan.members()
        if not each.model and due[plan.forecasts[each]] and is_listed(plan.forecasts[each])
    ]
    sizes = element_sizes(plan, members)
    areas = element_areas(plan, members)
    work = defaultdict[PriceLine, float](float)
    for member in members:
        forecast, size = plan.forecasts[member], sizes.get(member)
        for schedule in due[forecast]:
            slot, per = slot_of(assessment, member.element_id, schedule.part), size.per if size else Per.ITEM
            name = slot_name(assessment, slot)
            line = lines.setdefault((name, per), PriceLine(name, per))
            line.kinds[assessment.inventory.kind_label(member.element_id)] = None
            costs = (each for each in forecast.lines if each.impact.indicator == COST and each.work in _RENEWALS)
            line.slots[slot] = [each for each in costs if each.schedule is schedule]
            line.quantity += size.amount if size else 1
            line.is_priced &= not forecast.part_lacks(schedule, COST)
            work[line] += areas[member] * cost_weight(plan, member, schedule.part) * float(schedule.replacements.sum())
    whole = sum(work.values())
    for line, amount in work.items():
        line.share = amount / whole
    return sorted(lines.values(), key=lambda each: (-round(each.share, 9), each.name))
