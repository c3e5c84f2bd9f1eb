"""A replacement plan as plain data. `planner.make_plan` makes one.

An array has one figure for each year of the study period. Impacts are keyed by their names in `impacts.INDICATORS`,
and one that is not known is absent, never zero.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...support.messages import Message, Refusal
from ..inputs.history import Verdict
from ..inputs.impacts import COST, INDICATORS, Impact, phase_label
from ..inputs.roles import APART, Role
from ..lives.assessment import Assessment
from ..lives.condition import Decline
from ..lives.estimate import Part
from ..numbers.distribution import Floats
from .quantities import Quantities
from .renewal import Renewal

DEFAULT_PERIOD, LONGEST_PERIOD = 60, 1000
LATEST_START = 9000
LOWEST_DISCOUNT, HIGHEST_DISCOUNT = -0.1, 0.5
REPAIR = "Repair"  # the activity of a remedy that is no replacement
BR18, BR18_PERIOD = "BR18", 50


@dataclass(frozen=True)
class Study:
    """The assumptions of a plan. It runs from 1 January of `start`."""

    start: int
    period: int = DEFAULT_PERIOD
    discount_rate: float = 0.0
    currency: str = ""
    is_fractional: bool = False
    replaces_cover: bool = False  # whether a trapped layer takes the layers in front of it along
    price_rise: float = 0.0  # a year
    preset: str = ""  # a named rule of counting
    is_new: bool = False  # every part is taken as new at the start, whatever its date and condition

    def __post_init__(self) -> None:
        if not isinstance(self.start, int):
            raise Refusal("start-not-whole", start=self.start)
        if not (isinstance(self.period, int) and 1 <= self.period <= LONGEST_PERIOD):
            raise Refusal("period-out-of-range", limit=LONGEST_PERIOD, period=self.period)
        if not LOWEST_DISCOUNT <= self.discount_rate <= HIGHEST_DISCOUNT:
            percent = self.discount_rate * 100
            raise Refusal("discount-out-of-range", lowest=LOWEST_DISCOUNT, highest=HIGHEST_DISCOUNT, percent=percent)

    @cached_property
    def price_index(self) -> Floats:
        return np.asarray((1 + self.price_rise) ** np.arange(float(self.period)))

    @property
    def years(self) -> range:
        return range(self.start, self.start + self.period)

    @cached_property
    def discount_factors(self) -> Floats:
        return np.asarray((1 + self.discount_rate) ** -np.arange(float(self.period)))

    def unit(self, indicator: str) -> str:
        return INDICATORS[indicator].unit or self.currency


class Member(NamedTuple):
    """An element of the building: the position of its model in `Plan.assessments`, and its id there."""

    model: int
    element_id: int


class Work(StrEnum):
    REPLACEMENT = "replacement"
    DECORATION = "decoration"  # renewed like a part, and counted as upkeep
    IN_USE = "in use"  # maintenance and operation
    REMEDY = "remedy"  # what an inspection asks for, once, at its own cost
    FIRST_CONSTRUCTION = "first construction"
    END_OF_LIFE = "end of life"  # of the building, after the period


class Standing(StrEnum):
    """How a part stands as the plan starts."""

    PLANNED = "planned"
    OVERDUE = "overdue"
    DUE_UNLESS_REPLACED = "due-unless-replaced"  # past its life, if it is as old as the building
    ENDURING = "enduring"  # structure with a shipped life, which is not rebuilt
    TO_SURVEY = "to-survey"  # structure past a shipped life, or past its life by an assumed date
    UNREACHABLE = "unreachable"

    @property
    def is_backlog(self) -> bool:
        return self in (Standing.OVERDUE, Standing.DUE_UNLESS_REPLACED)

    @property
    def needs_survey(self) -> bool:
        return self in (Standing.DUE_UNLESS_REPLACED, Standing.TO_SURVEY)


class GapKind(StrEnum):
    NO_LIFE = "no-life"
    NO_RATE = "no-rate"
    NO_QUANTITY = "no-quantity"
    NO_FIRST_RATE = "no-first-rate"  # leaves out only first construction


class Gap(NamedTuple):
    """What the figures leave out. A missing life has no indicator, since it touches them all."""

    kind: GapKind
    indicator: str
    message: Message

    @property
    def key(self) -> str:
        """A name for scripts: the code with its figures filled in, such as `no-cost-rate-for-Brick`."""
        return "-".join(self.message.figures.get(word, word) for word in self.message.code.split("-"))


class Surveyed(NamedTuple):
    """What the latest inspection found of a part."""

    share: float | None = None
    verdict: Verdict = Verdict()
    remedy_at: int | None = None  # the year of its repair, or of the replacement that it prices, from the start
    note: str = ""


@dataclass(frozen=True, eq=False)
class ReplacementSchedule:
    """When one part is replaced. Like elements share it."""

    part: Part
    renewal: Renewal
    replacements: Floats
    is_undated: bool
    standing: Standing
    declines: tuple[Decline, ...] = ()  # in years from the start, where its condition sets the first due date
    torn_out_with: ReplacementSchedule | None = None
    surveyed: Surveyed = Surveyed()  # noqa: RUF009


class RateLine(NamedTuple):
    """One rate applied to one element. Each time that it is incurred comes to `amount`."""

    work: Work
    impact: Impact
    holder_id: int  # the occurrence, type or material that states the rate
    layer: str  # empty for the whole element
    quantity: float
    schedule: ReplacementSchedule
    times: Floats  # all zero for first construction, which happens once, before the period
    paid: Floats  # the same, with each year's price rise if it is a cost
    included_in: ReplacementSchedule | None = None  # the part whose rate, for the whole element, covers this one too

    @property
    def activity(self) -> str:
        """The name of its maintenance or repair. It is empty for a product's own rates."""
        return self.impact.activity or (phase_label(self.impact.phase) if self.work is Work.IN_USE else "")

    @property
    def amount(self) -> float:
        return self.impact.amount.likely * self.quantity


@dataclass(frozen=True, eq=False)
class Forecast:
    """The plan for one element. Like elements of one size share it."""

    life: float | None
    role: Role
    schedules: tuple[ReplacementSchedule, ...]  # of the parts that have a life
    replacements: Floats  # layers that are replaced in the same year are one replacement; decoration is none
    lines: tuple[RateLine, ...] = ()
    gaps: tuple[Gap, ...] = ()
    is_counted_in_pieces: bool = False  # an assembly whose replacements are left out of the count
    closing: tuple[RateLine, ...] = ()  # the carbon of modules C and D, which is in no total of the period
    is_counted_in_whole: bool = False  # its assembly bears the rates

    @property
    def is_undated(self) -> bool:
        return any(each.is_undated for each in self.schedules)

    @property
    def apart(self) -> Role | None:
        """Loose or site, where it is not in the building's totals."""
        return self.role if self.role in APART else None

    @property
    def is_backlog(self) -> bool:
        return any(each.standing.is_backlog and not each.part.is_upkeep for each in self.schedules)

    @property
    def needs_survey(self) -> bool:
        return any(each.standing.needs_survey and not each.part.is_upkeep for each in self.schedules)

    @cached_property
    def upkeep(self) -> Floats:
        """How often its decoration is renewed, or it has a named activity, in each year."""
        coats = (each.replacements for each in self.schedules if each.part.is_upkeep)
        return np.max(
            [0 * self.replacements, *coats, *(each.times for each in self.lines if each.impact.activity)], axis=0
        )

    def by_role(self) -> dict[Role, Forecast]:
        """Split it by the roles of its parts. A gap that names no layer stays with the element's own role."""
        roles = {each.part.role for each in (*self.schedules, *(line.schedule for line in self.lines))}
        if len(roles) < 2:
            return {next(iter(roles), self.role): self}
        role_of = {each.part.layer.name: each.part.role for each in self.schedules if each.part.layer}
        shares = {}
        for role in roles | ({self.role} if self.gaps else set()):
            schedules = tuple(each for each in self.schedules if each.part.role is role)
            counted = (each.replacements for each in schedules if not each.part.is_upkeep)
            shares[role] = replace(
                self,
                schedules=schedules,
                replacements=np.max([0 * self.replacements, *counted], axis=0),
                lines=tuple(each for each in self.lines if each.schedule.part.role is role),
                closing=tuple(each for each in self.closing if each.schedule.part.role is role),
                gaps=tuple(
                    each for each in self.gaps if role_of.get(each.message.figures.get("layer", ""), self.role) is role
                ),
            )
        return shares

    def lacks(self, indicator: str) -> bool:
        """Tell whether its total for the period leaves something out."""
        return any(gap.kind is not GapKind.NO_FIRST_RATE and gap.indicator in ("", indicator) for gap in self.gaps)

    def part_lacks(self, schedule: ReplacementSchedule, indicator: str) -> bool:
        """Tell whether the renewals of one part have no figure, or only part of one."""
        name = schedule.part.layer.name if schedule.part.layer else None
        return any(
            name is None or gap.message.figures.get("layer") in (name, "", None)
            for gap in self.gaps
            if gap.indicator == indicator and gap.kind is not GapKind.NO_FIRST_RATE
        )

    @cached_property
    def totals(self) -> dict[str, float]:
        totals: dict[str, float] = defaultdict(float)
        for line in self.lines:
            if line.work is not Work.FIRST_CONSTRUCTION:
                totals[line.impact.indicator] += line.amount * float(line.paid.sum())
        return dict(totals)


class Backlog(NamedTuple):
    """What is past its life as the plan starts. It is part of the first year's figures."""

    element_count: int
    totals: dict[str, float]
    survey_count: int  # the elements that are past their life only if they are as old as the building


@dataclass(frozen=True, eq=False)
class Summary:
    """The sum over some elements. `by_year` is `of_replacements` plus `in_use` with decoration, undiscounted."""

    element_count: int
    undated_count: int  # taken as new at the start
    replacements: Floats
    by_year: dict[str, Floats]
    of_replacements: dict[str, Floats]
    in_use: dict[str, Floats]
    totals: dict[str, float]
    present_cost: float | None
    first_construction: dict[str, float]  # beside the totals, not in them
    lacking: dict[str, int]  # for each indicator of the plan, the elements that its total leaves out, wholly or in part
    backlog: Backlog


class Range(NamedTuple):
    p10: float
    p50: float
    p90: float


class Ranges(NamedTuple):
    """The result of `ranges.sample_ranges`. A total that no uncertain input reaches has no range."""

    totals: dict[str, Range]
    first_construction: dict[str, Range]
    present_cost: Range | None
    replacements: Range | None
    has_lives: bool = False  # some life or factor is uncertain
    has_rates: bool = False


class PlanGroup(NamedTuple):
    """One group of `groups.group_plan`."""

    label: str
    members: tuple[Member, ...]
    summary: Summary


class GapGroup(NamedTuple):
    """One gap of like elements, from `groups.group_gaps`."""

    label: str
    gap: Gap
    members: tuple[Member, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    study: Study
    assessments: tuple[Assessment, ...]  # one for each model
    forecasts: Mapping[Member, Forecast]  # without what is out of scope, or counts in another model
    indicators: tuple[str, ...]  # cost, carbon, and any other that something states
    quantities: tuple[Quantities, ...]  # one for each model

    @cached_property
    def summary(self) -> Summary:
        """The sum for the building, without what is loose or on its grounds."""
        return self.summarise(self.members())

    @cached_property
    def apart(self) -> dict[Role, Summary]:
        """The sums for what is loose and what is on the grounds, where there is any."""
        return {role: self.summarise(members) for role in APART if (members := self.members(role))}

    def members(self, apart: Role | None = None) -> list[Member]:
        return [member for member, forecast in self.forecasts.items() if forecast.apart is apart]

    def years_of(self, times: Floats) -> list[int]:
        return [self.study.start + at for at in np.flatnonzero(times).tolist()]

    def replacement_years(self, member: Member) -> list[int]:
        return self.years_of(self.forecasts[member].replacements)

    def due_in(self, year: int, *, with_maintenance: bool = True) -> list[Member]:
        """List the elements that are replaced in a year, or are decorated or have a named activity in it."""
        if year not in self.study.years:
            return []
        at = year - self.study.start
        due = {
            each
            for each in set(self.forecasts.values())
            if each.replacements[at] or (with_maintenance and each.upkeep[at])
        }
        return [member for member, forecast in self.forecasts.items() if forecast in due]

    def unpriced(self, indicator: str) -> Floats:
        """Return the building's renewals in each year that may lack this impact."""
        lacking = (each for each in {self.forecasts[member] for member in self.members()} if each.lacks(indicator))
        return sum((each.replacements for each in lacking), np.zeros(self.study.period))

    def summarise(self, members: Iterable[Member]) -> Summary:
        return self.sum_of(Counter(self.forecasts[member] for member in members))

    def sum_of(self, counts: Counter[Forecast]) -> Summary:
        # Elements of different sizes still share their arrays, so amounts are added first and spread once.
        amounts: dict[tuple[Work, str, int], float] = defaultdict(float)
        arrays: dict[int, Floats] = {}
        replaced: Counter[int] = Counter()
        late: dict[str, float] = defaultdict(float)
        for forecast, count in counts.items():
            arrays[id(forecast.replacements)] = forecast.replacements
            replaced[id(forecast.replacements)] += 0 if forecast.is_counted_in_pieces else count
            for line in forecast.lines:
                arrays[id(line.paid)] = line.paid
                work = Work.REPLACEMENT if line.work is Work.REMEDY and not line.impact.activity else line.work
                amounts[work, line.impact.indicator, id(line.paid)] += line.amount * count
                if line.schedule.standing.is_backlog and work in (Work.REPLACEMENT, Work.DECORATION):
                    late[line.impact.indicator] += line.amount * count * min(float(line.times[0]), 1)

        nothing = np.zeros(self.study.period)
        by_work: dict[Work, dict[str, Floats]] = {Work.REPLACEMENT: {}, Work.IN_USE: {}}
        first: dict[str, float] = defaultdict(float)
        for (work, indicator, times), amount in amounts.items():
            if work is Work.FIRST_CONSTRUCTION:
                first[indicator] += amount
            else:
                sums = by_work.get(work, by_work[Work.IN_USE])
                sums[indicator] = sums.get(indicator, nothing) + amount * arrays[times]
        known = [name for name in self.indicators if any(name in each for each in by_work.values())]
        of_replacements, in_use = ({name: each.get(name, nothing) for name in known} for each in by_work.values())
        by_year = {name: of_replacements[name] + in_use[name] for name in known}
        counted = {each: count for each, count in counts.items() if not each.is_counted_in_pieces}
        return Summary(
            counts.total(),
            sum(count for forecast, count in counts.items() if forecast.is_undated),
            sum((count * arrays[each] for each, count in replaced.items()), nothing),
            by_year,
            of_replacements,
            in_use,
            {name: float(each.sum()) for name, each in by_year.items()},
            float(by_year[COST] @ self.study.discount_factors) if COST in by_year else None,
            {name: first[name] for name in self.indicators if name in first},
            {name: sum(count for each, count in counts.items() if each.lacks(name)) for name in self.indicators},
            Backlog(
                sum(count for each, count in counted.items() if each.is_backlog),
                {name: late[name] for name in self.indicators if name in late},
                sum(count for each, count in counted.items() if each.needs_survey),
            ),
        )
