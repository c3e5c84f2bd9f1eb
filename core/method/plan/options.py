"""The design beside its options. Each is built new at the start, and only the parts that any of them changes count."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...support.messages import Message
from ..inputs.carbon import BEYOND, CORE_MODULES, MAINTAINING, REPLACING, module_of
from ..inputs.impacts import CARBON, COST
from ..numbers.distribution import Floats
from .forecasts import Member, Plan, RateLine, ReplacementSchedule, Study, Work
from .prices import slot_name, slot_of

DESIGN, MOST_OPTIONS = "As designed", 4
_NOISE = 1e-9
_Key = tuple[Member, str]


class OptionSide(NamedTuple):
    """The running totals start with first construction, and then have one figure for each year. None is unknown."""

    name: str
    lives: tuple[float, float] | None  # the shortest and the longest
    replacements: tuple[float, float] | None  # how often a part is replaced: the least and the most
    cost: Floats | None  # discounted
    carbon: Floats | None  # a product's end of life counts as it is built, so that stored carbon is no gain
    cost_payback: int | None = None  # the year from which it has cost no more than the design
    carbon_payback: int | None = None
    notes: tuple[str, ...] = ()
    element_count: int = 0  # of those that it changes

    @property
    def first_cost(self) -> float | None:
        return None if self.cost is None else float(self.cost[0])

    @property
    def present_cost(self) -> float | None:
        """First construction and all that follows, discounted."""
        return None if self.cost is None else float(self.cost[-1])

    @property
    def total_carbon(self) -> float | None:
        return None if self.carbon is None else float(self.carbon[-1])


class OptionComparison(NamedTuple):
    study: Study
    parts: tuple[str, ...]  # the names of those that are compared
    element_count: int
    sides: tuple[OptionSide, ...]  # the design comes first
    notes: tuple[str, ...] = ()


class _Planned(NamedTuple):
    schedule: ReplacementSchedule
    lines: list[RateLine]
    lacking: frozenset[str]

    def figures(self, indicator: str = "") -> object:
        lines = (each for each in self.lines if indicator in ("", each.impact.indicator))
        rates = sorted((each.impact.indicator, each.work, each.impact.phase, round(each.amount, 9)) for each in lines)
        return (
            rates
            if indicator
            else (self.schedule.part.estimated_life, rates, [each.times.tobytes() for each in self.lines])
        )


def compare_plans(design: Plan, options: Mapping[str, Plan]) -> OptionComparison:
    """Compare plans of the same elements under the same study."""
    base, others = _parts(design), {name: _parts(plan) for name, plan in options.items()}
    changed = {name: _differing(base, parts) for name, parts in others.items()}
    scope = {key for keys in changed.values() for key in keys} or set(base)
    every = [{key: parts[key] for key in scope if key in parts} for parts in (base, *others.values())]
    left_out = {name: _left_out(every, name) for name in (COST, CARBON)}
    modules = _common_modules(every)

    def side(name: str, parts: dict[_Key, _Planned], own: set[_Key]) -> OptionSide:
        lives = [life for each in parts.values() if (life := each.schedule.part.estimated_life)]
        counts = [
            float(each.schedule.replacements.sum()) for each in parts.values() if each.schedule.part.estimated_life
        ]

        def running(indicator: str) -> Floats | None:
            counted = (each for key, each in parts.items() if key not in left_out[indicator])
            return _running(design.study, counted, indicator, modules) if (own or scope) - left_out[indicator] else None

        return OptionSide(name, _ends(lives), _ends(counts), running(COST), running(CARBON))

    sides = [first := side(DESIGN, every[0], scope)]
    for (name, own), parts in zip(changed.items(), every[1:], strict=True):
        found = side(name, parts, own)._replace(element_count=len({key[0] for key in own}))
        is_other_product = any(
            key in base and key in parts and _product(base[key]) != _product(parts[key]) for key in own
        )
        is_same_price = all(
            key in base and key in parts and base[key].figures(COST) == parts[key].figures(COST) for key in own
        )
        notes = [Message("option-at-same-price", name=name)] * (
            is_other_product and is_same_price and found.cost is not None
        )
        notes += [Message("option-without-effect", name=name)] * (not own)
        paybacks = (_payback(design.study, *pair) for pair in ((first.cost, found.cost), (first.carbon, found.carbon)))
        sides.append(found._replace(cost_payback=next(paybacks), carbon_payback=next(paybacks), notes=tuple(notes)))
    plans = (design, *options.values())
    gaps = [
        Message(
            "options-leave-out",
            impact="price" if indicator == COST else "carbon",
            parts="; ".join(_names(plans, every, keys)),
        )
        for indicator, keys in left_out.items()
        if keys
    ]
    return OptionComparison(
        design.study, _names(plans, every, scope), len({key[0] for key in scope}), tuple(sides), tuple(gaps)
    )


def _parts(plan: Plan) -> dict[_Key, _Planned]:
    parts = {}
    for member, forecast in plan.forecasts.items():
        lines = (*forecast.lines, *forecast.closing)
        for schedule in dict.fromkeys((*forecast.schedules, *(each.schedule for each in lines))):
            own = [each for each in lines if each.schedule is schedule]
            stated = {each.impact.indicator for each in own if each.work is not Work.IN_USE}
            stated |= {each.impact.indicator for each in lines if not each.layer and each.work is not Work.IN_USE}
            lacking = frozenset(
                each for each in (COST, CARBON) if each not in stated or forecast.part_lacks(schedule, each)
            )
            if lines or not forecast.is_counted_in_pieces:
                slot = slot_of(plan.assessments[member.model], member.element_id, schedule.part)
                parts[member, slot.layer.names[0] if slot.layer else ""] = _Planned(schedule, own, lacking)
    return parts


def _differing(base: dict[_Key, _Planned], parts: dict[_Key, _Planned]) -> set[_Key]:
    return {
        key
        for key in {*base, *parts}
        if key not in base or key not in parts or base[key].figures() != parts[key].figures()
    }


def _product(part: _Planned) -> object:
    return part.schedule.part.reference_life, part.figures(CARBON)


def _left_out(every: Sequence[dict[_Key, _Planned]], indicator: str) -> set[_Key]:
    """A part with no figure on one side is left out on all. Where the sides divide an element unalike, all of it is."""
    lacking = {key for parts in every for key, each in parts.items() if indicator in each.lacking}
    keys = {key for parts in every for key in parts}
    unalike = {key[0] for key in keys if any(key not in parts for parts in every)} & {key[0] for key in lacking}
    return lacking | {key for key in keys if key[0] in unalike}


def _common_modules(every: Sequence[dict[_Key, _Planned]]) -> set[str]:
    """Transport and demolition, which a declaration has and generic figures lack, count only if all have them."""
    stated = (
        {module_of(line.impact) for each in parts.values() for line in each.lines if line.impact.indicator == CARBON}
        for parts in every
    )
    return (set.intersection(*stated) | {*CORE_MODULES, MAINTAINING, REPLACING}) - {BEYOND}


def _running(study: Study, parts: Iterable[_Planned], indicator: str, modules: set[str]) -> Floats:
    first, by_year = 0.0, np.zeros(study.period)
    for part in parts:
        lines = [each for each in part.lines if each.impact.indicator == indicator]
        lines = [each for each in lines if indicator == COST or module_of(each.impact) in modules]
        built = [each for each in lines if each.work in (Work.FIRST_CONSTRUCTION, Work.END_OF_LIFE)]
        renewed = [each for each in lines if each.work in (Work.REPLACEMENT, Work.DECORATION)]
        # A part that has only a price for its replacement costs that to build.
        first += sum(each.amount for each in built or (each for each in renewed if not each.included_in))
        by_year = by_year + sum(
            each.amount * each.paid for each in lines if each.work not in (Work.FIRST_CONSTRUCTION, Work.END_OF_LIFE)
        )
    return np.cumsum([first, *(by_year * study.discount_factors if indicator == COST else by_year)])


def _payback(study: Study, design: Floats | None, option: Floats | None) -> int | None:
    if design is None or option is None or option[-1] >= design[-1] - _NOISE * abs(design[-1]):
        return None
    behind = np.flatnonzero(option > design + _NOISE * np.abs(design))
    return study.start + (int(behind[-1]) if len(behind) else 0)


def _ends(figures: Sequence[float]) -> tuple[float, float] | None:
    return (min(figures), max(figures)) if figures else None


def _names(plans: Sequence[Plan], every: Sequence[dict[_Key, _Planned]], keys: set[_Key]) -> tuple[str, ...]:
    names = set()
    for key in keys:
        plan, parts = next((plan, parts) for plan, parts in zip(plans, every, strict=True) if key in parts)
        assessment = plan.assessments[key[0].model]
        names.add(slot_name(assessment, slot_of(assessment, key[0].element_id, parts[key].schedule.part)))
    return tuple(sorted(names))
