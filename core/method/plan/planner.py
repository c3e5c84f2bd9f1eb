"""The planner: schedules, rates and quantities, put together once for each set of like elements."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from ...support.messages import Refusal
from ..inputs import keys
from ..inputs.carbon import assumptions_of
from ..inputs.impacts import CARBON, COST, INDICATORS
from ..inputs.inventory import Kind
from ..lives.assessment import Assessment
from ..lives.part_estimates import estimate_element
from .forecaster import NO_TOPICS, CountedElsewhere, Forecaster, LikeElements
from .forecasts import BR18, BR18_PERIOD, DEFAULT_PERIOD, LATEST_START, Forecast, Member, Plan, Study
from .quantities import NoQuantities, Quantities
from .rates import RateTopic, StatedRate, at_first_construction, element_rates, states_rates
from .scheduler import Scheduler


def find_study(
    assessments: Sequence[Assessment],
    *,
    start: int | None = None,
    period: int | None = None,
    discount_rate: float | None = None,
    is_fractional: bool | None = None,
    replaces_cover: bool | None = None,
    price_rise: float | None = None,
    preset: str | None = None,
) -> Study:
    """Return a study from what is given here, else what the first model to state it says, else the defaults."""

    def setting(given: Any, key: str, default: Any) -> Any:
        stated = (given, *(each.inventory.setting(key) for each in assessments))
        return next((each for each in stated if each is not None), default)

    study = Study(
        setting(start, keys.STUDY_START, default_start(assessments)),
        setting(period, keys.STUDY_PERIOD, DEFAULT_PERIOD),
        setting(discount_rate, keys.DISCOUNT_RATE, 0.0),
        next(filter(None, (each.inventory.currency for each in assessments)), ""),
        setting(is_fractional, keys.FRACTIONAL_COUNT, False),
        setting(replaces_cover, keys.REPLACE_COVER, False),
        setting(price_rise, keys.PRICE_RISE, 0.0),
    )
    if not (preset := setting(preset, keys.PRESET, "").upper()):
        return study
    if preset != BR18:
        raise Refusal("not-one-of", text=preset, options=BR18)
    rule = {"period": period or BR18_PERIOD, "is_fractional": False, "replaces_cover": False, "is_new": True}
    return replace(study, preset=preset, **rule)  # type: ignore[arg-type]


def default_start(assessments: Sequence[Assessment]) -> int:
    """Return the year of the as-of date, or that of completion if the building is not there yet."""
    inventories = [each.inventory for each in assessments]
    completed = next(filter(None, (each.setting(keys.COMPLETION_DATE) for each in inventories)), None)
    built = (
        each.content(keys.YEAR_OF_CONSTRUCTION, place.id)
        for each in inventories
        for place in each.of_kind(Kind.BUILDING)
    )
    day = completed or min(filter(None, built), default=date.min)
    return min(max(assessments[0].as_of, day).year, LATEST_START)


def make_plan(
    assessments: Sequence[Assessment],
    quantities: Sequence[Quantities] = (),
    study: Study | None = None,
    only: Collection[Member] | None = None,
) -> Plan:
    """Plan the models of one building, or `only` some elements. `quantities` has one for each model."""
    quantities = quantities or [NoQuantities()] * len(assessments)
    scheduler = Scheduler(study or find_study(assessments))
    by_model = [
        _like_elements(each, each.results if only is None else [id_ for model, id_ in only if model == at])
        for at, each in enumerate(assessments)
    ]
    rates = [rate for groups in by_model for group in groups for rate in group.rates]
    stated = {COST, CARBON, *(rate.impact.indicator for rate in rates)}
    indicators = tuple(name for name in INDICATORS if name in stated)
    built = {rate.impact.indicator for rate in at_first_construction(rates)}

    forecasts: dict[Member, Forecast] = {}
    for at, assessment in enumerate(assessments):
        source, wall = quantities[at], assumptions_of(assessment.inventory)["hollow_wall"] / 1000
        forecasters = [Forecaster(scheduler, group, indicators, built) for group in by_model[at]]
        # Asked together, since each run of the geometry kernel has a price of its own.
        source.measure_all([id_ for each in forecasters if each.needs_sizes for id_ in each.group.element_ids])
        by_element = {id_: forecast for each in forecasters for id_, forecast in each.forecasts(source, wall)}
        forecasts |= {Member(at, id_): by_element[id_] for id_ in assessment.results if id_ in by_element}
    return Plan(scheduler.study, tuple(assessments), forecasts, indicators, tuple(quantities))


def _like_elements(assessment: Assessment, element_ids: Iterable[int]) -> list[LikeElements]:
    inventory = assessment.inventory
    known: dict[object, list[StatedRate]] = {}
    is_priced = {
        id(stated): states_rates(stated) for stated in {id(each): each for each in inventory.values.values()}.values()
    }

    def rates_of(element_id: int) -> list[StatedRate]:
        # A piece that counts in another model has no result here.
        result = assessment.results.get(element_id)
        estimate = result.estimate if result else estimate_element(inventory, element_id)
        # Occurrences that state the same share one mapping of values. Their label seeds the draw of a range.
        values_id = id(inventory.stated(element_id))
        key = estimate, is_priced.get(values_id) and (values_id, inventory.group_label(element_id))
        if key not in known:
            known[key] = element_rates(inventory, element_id, estimate)
        return known[key]

    left_out = assessment.results.keys() - assessment.in_scope.keys()
    pieces = [id_ for id_, each in inventory.elements.items() if each.assembly_id and id_ not in left_out]
    assemblies = {whole for id_ in pieces for whole in inventory.assemblies(inventory.elements[id_])}
    elsewhere_of = _counted_elsewhere(assessment, {id_: rates_of(id_) for id_ in {*pieces, *assemblies}}, pieces)
    groups: dict[object, LikeElements] = {}
    for id_ in dict.fromkeys(element_ids):
        if result := assessment.in_scope.get(id_):
            rates, elsewhere = rates_of(id_), elsewhere_of.get(id_, CountedElsewhere())
            if (key := (id(result), id(rates), elsewhere)) not in groups:
                counted = [each for each in rates if each.topic not in elsewhere.by_pieces]
                groups[key] = LikeElements(result, inventory.elements[id_].build_up, counted, elsewhere, [])
            groups[key].element_ids.append(id_)
    return list(groups.values())


def _counted_elsewhere(
    assessment: Assessment, rates: Mapping[int, list[StatedRate]], pieces: list[int]
) -> dict[int, CountedElsewhere]:
    """Keep an assembly and its pieces from both being counted: for each impact, the pieces count if any states it."""
    inventory = assessment.inventory
    topics = {id_: frozenset(each.topic for each in stated) for id_, stated in rates.items()}
    below: dict[int, set[RateTopic]] = defaultdict(set)
    living = set()
    for id_ in pieces:
        for whole in inventory.assemblies(inventory.elements[id_]):
            below[whole] |= topics[id_]
            if id_ not in assessment.results or assessment.results[id_].estimated_life:
                living.add(whole)
    counted = {}
    for id_ in rates:
        above = (topics[whole] - below[whole] for whole in inventory.assemblies(inventory.elements[id_]))
        by_pieces, by_assembly = frozenset(below.get(id_, ())), NO_TOPICS.union(*above)
        counted[id_] = CountedElsewhere(by_pieces, by_assembly, id_ in below, id_ in living)
    return counted
