"""The ranges of a plan's totals. They are sampled, with one draw for an input that many elements share."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache, reduce
from zlib import crc32

import numpy as np

from ..inputs import keys
from ..inputs.impacts import COST, Timing
from ..inputs.inventory import Inventory, Kind
from ..lives.condition import Decline
from ..numbers.distribution import Distribution, Floats
from .forecasts import Member, Plan, Range, Ranges, ReplacementSchedule, Work
from .renewal import NEVER, Renewal, cycles_by_year, replacements_by_year

SAMPLES = 1000
_PRESENT, _COUNT = "present cost", "replacements"

# An uncertain input: its name, which seeds its draw, and its distribution.
_Draw = tuple[str, Distribution]
# All that the sampled dates of a part depend on: its schedule, the uncertain inputs of its life, each with
# whether it divides, what its condition says, and the same for the layer that it is torn out with.
_Dates = tuple[Renewal, tuple[tuple[_Draw, bool], ...], tuple[Decline, ...], "_Dates | None"]


def sample_ranges(plan: Plan, members: Iterable[Member] | None = None) -> Ranges:
    """Sample P10, P50 and P90, of the building or of some of its elements. The same inputs give the same figures."""
    weights: dict[tuple[_Dates, Timing | None, _Dates | None], dict[tuple[Work, str, _Draw], float]] = {}
    counts: Counter[frozenset[_Dates]] = Counter()
    remedies: dict[str, Floats] = defaultdict(lambda: np.zeros(plan.study.period))
    dates = lru_cache(maxsize=None)(lambda model, schedule: _dates(plan.assessments[model].inventory, schedule))
    shared = Counter((each.model, plan.forecasts[each]) for each in (plan.members() if members is None else members))
    names = lru_cache(maxsize=None)(lambda model, id_: _holder_name(plan.assessments[model].inventory, id_))
    for (model, forecast), count in shared.items():
        if not forecast.is_counted_in_pieces:
            counts[frozenset(dates(model, each) for each in forecast.schedules if not each.part.is_upkeep)] += count
        for work, impact, holder_id, _, quantity, schedule, _, paid, whole in forecast.lines:
            if work is Work.REMEDY:  # its year and its amount are stated
                remedies[impact.indicator] += impact.amount.likely * quantity * count * paid
                continue
            name = "" if impact.amount.is_certain else f"{names(model, holder_id)} {impact.identity} {impact.source}"
            when = (
                dates(model, schedule),
                impact.timing if work is Work.IN_USE else None,
                dates(model, whole) if whole else None,
            )
            rates = weights.setdefault(when, defaultdict(float))
            rates[work, impact.indicator, (name, impact.amount)] += quantity * count

    totals: dict[str, Floats] = defaultdict(lambda: np.zeros(1))
    first: dict[str, Floats] = defaultdict(lambda: np.zeros(1))
    index = plan.study.price_index
    for indicator, amounts in remedies.items():
        totals[indicator] += amounts.sum()
        totals[_PRESENT] += amounts @ plan.study.discount_factors if indicator == COST else 0
    for (when_due, timing, whole_due), rates in weights.items():
        by_year = _by_year(plan, when_due, timing)
        by_year = np.where(_by_year(plan, whole_due, None), 0, by_year) if whole_due else by_year
        times, paid = by_year.sum(axis=-1), by_year @ index
        discounted = by_year @ (index * plan.study.discount_factors)
        for (work, indicator, draw), quantity in rates.items():
            amounts = quantity * _drawn(draw)
            if work is Work.FIRST_CONSTRUCTION:
                first[indicator] = first[indicator] + amounts
                continue
            totals[indicator] = totals[indicator] + amounts * (paid if indicator == COST else times)
            if indicator == COST:
                totals[_PRESENT] = totals[_PRESENT] + amounts * discounted
    for layers, count in counts.items():
        joint = np.zeros(plan.study.period)
        for layer in layers:
            joint = np.maximum(joint, _by_year(plan, layer, None))
        totals[_COUNT] = totals[_COUNT] + count * joint.sum(axis=-1)
    ranges, of_first = _ranges(totals), _ranges(first)
    return Ranges(
        {name: ranges[name] for name in plan.indicators if name in ranges},
        {name: of_first[name] for name in plan.indicators if name in of_first},
        ranges.get(_PRESENT),
        ranges.get(_COUNT),
        any(dates[1] for dates, _, _ in weights) or _COUNT in ranges,
        any(not draw[1].is_certain for rates in weights.values() for _, _, draw in rates),
    )


def _ranges(samples: dict[str, Floats]) -> dict[str, Range]:
    uncertain = {name: figures for name, figures in samples.items() if figures.size > 1}
    return {name: Range(*np.quantile(figures, (0.1, 0.5, 0.9)).tolist()) for name, figures in uncertain.items()}


def _holder_name(inventory: Inventory, subject_id: int) -> str:
    """Name a holder alike in every model and export. Like occurrences that state the same figures are one input."""
    subject = inventory.subjects[subject_id]
    return inventory.group_label(subject_id) if subject.kind is Kind.OCCURRENCE else subject.global_id or subject.name


def _dates(inventory: Inventory, schedule: ReplacementSchedule) -> _Dates:
    part, behind = schedule.part, schedule.torn_out_with
    draws = tuple(
        (
            (
                f"{_holder_name(inventory, each.subject_id)} {keys.of_part(each.key, each.part)} {each.value.source}",
                each.number,
            ),
            each.divides,
        )
        for each in ((part.life, *part.factors) if part.life else ())
        if not each.number.is_certain and schedule.renewal.life != NEVER
    )
    return schedule.renewal, draws, schedule.declines, _dates(inventory, behind) if behind else None


def _by_year(plan: Plan, dates: _Dates, timing: Timing | None) -> Floats:
    if timing is None:
        return replacements_by_year(_sampled(dates), plan.study.period, plan.study.is_fractional)
    return cycles_by_year(_sampled(dates), timing, plan.study.period)


def _sampled(dates: _Dates) -> Renewal:
    renewal, draws, declines, behind = dates
    if draws:
        stretch = np.ones((SAMPLES, 1))
        for draw, divides in draws:
            stretch = stretch * (_drawn(draw)[:, None] / draw[1].likely) ** (-1 if divides else 1)
        life = renewal.life * stretch
        ends = [each.end_of_life(life) for each in declines] or [renewal.due - renewal.life + life]
        renewal = renewal._replace(life=life, due=reduce(np.minimum, ends))
    return renewal._replace(torn_out_with=behind and _sampled(behind))


@lru_cache(maxsize=512)
def _drawn(draw: _Draw) -> Floats:
    name, number = draw
    if number.is_certain:
        return np.array([number.likely])
    seed = crc32(f"{name!a} {number.lowest:g} {number.likely:g} {number.highest:g}".encode())
    return number.quantiles(np.random.RandomState(seed).permutation((np.arange(SAMPLES) + 0.5) / SAMPLES))
