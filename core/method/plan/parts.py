"""A plan as an architect lists it: like parts, with their size and the years in which they are renewed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..inputs.impacts import Per
from ..inputs.inventory import Layer
from ..inputs.roles import Role
from ..numbers.distribution import Floats
from .forecasts import Forecast, Member, Plan, RateLine, ReplacementSchedule, Standing, Work


class Size(NamedTuple):
    amount: float
    per: Per


@dataclass(eq=False)
class PlannedPart:
    """The parts of one name, role and life that are due together, or one activity on them."""

    name: str
    kind: str  # of its element, such as "Window"
    is_layer: bool
    role: Role
    apart: Role | None
    activity: str  # empty for the renewal of the part itself
    life: float  # or the activity's cycle
    standing: Standing
    times: Floats  # of one of them, in each year
    per: Per
    members: list[Member] = field(default_factory=list)
    size: float = 0.0
    unmeasured: int = 0  # the parts that `size` leaves out
    part_count: int = 0
    totals: dict[str, float] = field(default_factory=dict)  # over the period

    @property
    def is_upkeep(self) -> bool:
        return self.role is Role.DECORATION or bool(self.activity)

    @property
    def label(self) -> str:
        return ": ".join(filter(None, (self.activity, self.name)))

    @property
    def short_label(self) -> str:
        """With a layer's material, or else the kind of element: the names of types are often codes."""
        return ": ".join(filter(None, (self.activity, self.name if self.is_layer or not self.kind else self.kind)))

    def joined(self, other: PlannedPart) -> PlannedPart:
        sums = {
            name: getattr(self, name) + getattr(other, name) for name in ("members", "size", "unmeasured", "part_count")
        }
        return replace(self, **sums)

    @property
    def first_at(self) -> int | None:
        """The first year in which it is renewed, counted from the start."""
        return int(self.times.nonzero()[0][0]) if self.times.any() else None


def element_sizes(plan: Plan, members: Iterable[Member] | None = None) -> dict[Member, Size]:
    """Measure each element in the unit that a bill would use. Each of its layers has that size too."""
    wanted: dict[int, dict[Per, list[int]]] = defaultdict(lambda: defaultdict(list))
    for model, id_ in plan.forecasts if members is None else members:
        wanted[model][plan.quantities[model].usual_basis(id_)].append(id_)
    sizes: dict[Member, Size] = {}
    for model, by_basis in wanted.items():
        source = plan.quantities[model]
        source.measure_all([id_ for per, ids in by_basis.items() if per is not Per.ITEM for id_ in ids])
        for per, ids in by_basis.items():
            found = dict.fromkeys(ids, 1.0) if per is Per.ITEM else source.measure(per, ids)
            sizes |= {Member(model, id_): Size(amount, per) for id_, amount in found.items()}
    return sizes


def plan_parts(plan: Plan, members: Iterable[Member] | None = None) -> list[PlannedPart]:
    """List the parts that have a life, those due first at the top. It measures what has not been measured yet.

    >>> [(each.name, each.size, each.per) for each in plan_parts(plan) if each.is_upkeep]
    """
    listed = [each for each in (plan.forecasts if members is None else members) if is_listed(plan.forecasts[each])]
    sizes = element_sizes(plan, listed)
    parts: dict[object, PlannedPart] = {}
    for member in listed:
        forecast, size = plan.forecasts[member], sizes.get(member)
        per = size.per if size else plan.quantities[member.model].usual_basis(member.element_id)
        for schedule, activity, life, times, lines in _jobs(forecast):
            standing = Standing.PLANNED if activity else schedule.standing
            names = _names(plan, member, schedule.part.layer if not activity or lines[0].layer else None)
            common = (*names, schedule.part.role, forecast.apart, activity, life, standing)
            if (key := (*common, times.tobytes(), per)) not in parts:
                parts[key] = PlannedPart(*common, times, per)
            part = parts[key]
            part.members += [member] * (part.members[-1:] != [member])
            part.part_count += 1
            part.size += size.amount if size else 0
            part.unmeasured += size is None
            for indicator, amount in _totals(lines).items():
                part.totals[indicator] = part.totals.get(indicator, 0) + amount
    return sorted(parts.values(), key=_rank)


def is_listed(forecast: Forecast) -> bool:
    """An assembly is listed through its pieces, unless it bears the rates itself, and then they are not."""
    is_elsewhere = forecast.is_counted_in_pieces or forecast.is_counted_in_whole
    return bool(forecast.lines or (forecast.schedules and not is_elsewhere))


def _jobs(forecast: Forecast) -> Iterator[tuple[ReplacementSchedule, str, float, Floats, list[RateLine]]]:
    """Yield the renewal of each part, and then each activity: with its name, its cycle, its years and its rates."""
    lines: dict[tuple[ReplacementSchedule, str], list[RateLine]] = {(each, ""): [] for each in forecast.schedules}
    for line in (each for each in forecast.lines if each.work is not Work.FIRST_CONSTRUCTION):
        activity = line.activity
        lines.setdefault((line.schedule, activity), []).append(line)
    for (schedule, activity), found in lines.items():
        if activity:
            yield schedule, activity, found[0].impact.timing.cycle or 1, found[0].times, found
        else:
            yield schedule, "", schedule.part.estimated_life or 0, schedule.replacements, found


def part_totals(forecast: Forecast, schedule: ReplacementSchedule) -> dict[str, float]:
    """Return what one part incurs over the period, its maintenance included."""
    return _totals(
        each for each in forecast.lines if each.schedule is schedule and each.work is not Work.FIRST_CONSTRUCTION
    )


def _totals(lines: Iterable[RateLine]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for line in lines:
        totals[line.impact.indicator] += line.amount * float(line.paid.sum())
    return totals


def _names(plan: Plan, member: Member, layer: Layer | None) -> tuple[str, str, bool]:
    """A layer goes by its material, whichever wall it is in. The only layer of an element goes by the element."""
    assessment, id_ = plan.assessments[member.model], member.element_id
    layer = layer if len(assessment.results[id_].estimate.solids) > 1 else None
    return (
        layer.name if layer else assessment.inventory.group_label(id_),
        assessment.inventory.kind_label(id_),
        bool(layer),
    )


def _rank(part: PlannedPart) -> tuple[object, ...]:
    first = np.inf if part.first_at is None else part.first_at
    return first, list(Role).index(part.role), part.per is not Per.AREA, -part.size, part.name
