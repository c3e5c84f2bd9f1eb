"""A plan as strands: like parts with the same years, each with its own amounts. Jobs are cut from these."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import floor
from typing import NamedTuple

import numpy as np

from ..inputs.history import Remedy
from ..inputs.impacts import CARBON, COST, Per
from ..inputs.pins import Pin, stored_pins
from ..inputs.roles import ClassGroup, Role
from ..lives.assessment import Assessment
from ..lives.estimate import Part
from ..numbers.distribution import Floats
from .forecasts import REPAIR, Forecast, Member, Plan, RateLine, ReplacementSchedule
from .parts import element_sizes, is_listed
from .prices import slot_name, slot_of


class Event(NamedTuple):
    """One renewal or activity, with an amount for each element at today's prices. None is unknown."""

    at: int  # years from the start
    activity: str
    cost: Floats | None
    carbon: Floats | None
    pinned_at: int | None = None


class _Layout(NamedTuple):
    """All that like elements share of one part."""

    schedule: ReplacementSchedule
    lines: tuple[RateLine, ...]
    lacks_cost: bool
    lacks_carbon: bool


@dataclass(eq=False)
class Strand:
    name: str
    per: Per
    needs_scaffold: bool
    layout: _Layout
    pins: Sequence[Pin]
    start: int
    members: list[Member] = field(default_factory=list)
    sizes: list[float] = field(default_factory=list)
    amounts: list[list[float]] = field(default_factory=list)  # for each member, those of the lines

    @property
    def schedule(self) -> ReplacementSchedule:
        return self.layout.schedule

    @cached_property
    def events(self) -> list[Event]:
        """In order of time. In one year the renewal comes first."""
        schedule, lines = self.schedule, self.layout.lines
        amounts, known = np.array(self.amounts).reshape(len(self.members), -1), dict[object, Floats]()
        activities = [each.activity for each in lines]

        def summed(at: int, activity: str, indicator: str) -> Floats | None:
            chosen = [
                name == activity and each.impact.indicator == indicator
                for name, each in zip(activities, lines, strict=True)
            ]
            weights = tuple(float(each.times[at]) * is_chosen for each, is_chosen in zip(lines, chosen, strict=True))
            lacks = self.layout.lacks_cost if indicator == COST else self.layout.lacks_carbon
            if not any(weights) and (activity or lacks):
                return None
            if weights not in known:
                known[weights] = amounts @ np.array(weights)
            return known[weights]

        years = {(at, "") for at in np.flatnonzero(schedule.replacements).tolist()}
        years |= {
            (at, name)
            for name, each in zip(activities, lines, strict=True)
            if name
            for at in np.flatnonzero(each.times).tolist()
        }
        if schedule.surveyed.verdict.remedy is Remedy.REPAIR and schedule.surveyed.remedy_at is not None:
            years.add((schedule.surveyed.remedy_at, REPAIR))
        events = [Event(*each, summed(*each, COST), summed(*each, CARBON)) for each in sorted(years)]
        return self._with_pins(events) if self.pins else events

    def _with_pins(self, events: list[Event]) -> list[Event]:
        """Work that is brought forward brings cycles from beyond the period into it, which cost what the last did."""
        life, period = float(self.schedule.renewal.life), len(self.schedule.replacements)
        if (last := next((each for each in reversed(events) if not each.activity), None)) is None:
            return events
        first, count = max(float(self.schedule.renewal.due), 0), int(2 * period / life) + 1 if life >= 1 else 0
        beyond = (floor(first + cycle * life + 1e-7) for cycle in range(count))
        events = events + [last._replace(at=at) for at in beyond if at >= period]
        renewals = [at for at, each in enumerate(events) if not each.activity]
        for pin in self.pins:
            nearest = min(renewals, key=lambda at: abs(self.start + events[at].at - pin.due))
            if abs(self.start + events[nearest].at - pin.due) <= life / 2:
                events[nearest] = events[nearest]._replace(pinned_at=pin.year - self.start)
        return events


def plan_strands(plan: Plan) -> list[Strand]:
    """Gather the building's parts that have work in the period."""
    pins: dict[tuple[str, str], list[Pin]] = defaultdict(list)
    for pin in stored_pins(plan.assessments[0].inventory):
        pins[pin.global_id, pin.part] += [pin] * (pin.year in plan.study.years)
    is_due: dict[int, bool] = {}
    parts = {each: list(_parts(each, is_due)) for each in set(plan.forecasts.values())}
    members = [each for each in plan.members() if parts[plan.forecasts[each]]]
    sizes, strands, names = element_sizes(plan, members), dict[object, Strand](), dict[object, str]()
    for member in members:
        assessment, id_, size = plan.assessments[member.model], member.element_id, sizes.get(member)
        subject, per = assessment.inventory.subjects[id_], size.per if size else Per.ITEM
        own_name = not assessment.inventory.elements[id_].identity.thing and assessment.inventory.group_label(id_)
        for layout, shape, amounts in parts[plan.forecasts[member]]:
            part = layout.schedule.part
            if (named := (layout.schedule, subject.ifc_class, own_name)) not in names:
                names[named] = slot_name(assessment, slot_of(assessment, id_, part))
            own = pins.get((subject.global_id, part.name), ())
            if (key := (shape, names[named], per, tuple(each[2:] for each in own))) not in strands:
                strands[key] = Strand(
                    names[named], per, _needs_scaffold(assessment, id_, part), layout, own, plan.study.start
                )
            strand = strands[key]
            strand.members.append(member)
            strand.sizes.append(size.amount if size else 1.0)
            strand.amounts.append(amounts)
    return list(strands.values())


def _needs_scaffold(assessment: Assessment, element_id: int, part: Part) -> bool:
    """Take all of the outer face to be worked on from a scaffold, but for doors and floors."""
    estimate, group = assessment.results[element_id].estimate, assessment.inventory.elements[element_id].class_group
    is_on_face = part.role is Role.ENVELOPE or (part.is_upkeep and part is estimate.solids[0])
    return estimate.exposure.is_outer and is_on_face and group not in (ClassGroup.DOOR, ClassGroup.FLOOR)


def _parts(forecast: Forecast, is_due: dict[int, bool]) -> Iterator[tuple[_Layout, object, list[float]]]:
    """Yield each part that has work, with a key that all parts with the same layout share, and its amounts."""

    def happens(times: Floats) -> bool:
        if id(times) not in is_due:
            is_due[id(times)] = bool(times.any())
        return is_due[id(times)]

    lines: dict[ReplacementSchedule, list[RateLine]] = {each: [] for each in forecast.schedules}
    for line in forecast.lines:
        if happens(line.times) and line.impact.indicator in (COST, CARBON):
            lines.setdefault(line.schedule, []).append(line)
    for schedule, own in lines.items() if is_listed(forecast) else ():
        if own or happens(schedule.replacements) or schedule.surveyed.remedy_at is not None:
            lacks = (forecast.part_lacks(schedule, COST), forecast.part_lacks(schedule, CARBON))
            shape = (schedule, lacks, *(id(each.impact) for each in own))
            yield _Layout(schedule, tuple(own), *lacks), shape, [each.amount for each in own]
