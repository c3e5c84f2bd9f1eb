"""The planner: schedules, rates and quantities, put together once for each set of like elements."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...support.messages import Message
from ..findings.checks import is_checked
from ..inputs import keys
from ..inputs.impacts import CARBON, COST, INDICATORS, Per, Stage
from ..inputs.inventory import BuildUp, Layer
from ..lives.assessment import Assessment, Result
from .forecasts import DEFAULT_PERIOD, Forecast, Gap, GapKind, Member, Plan, RateLine, ReplacementSchedule, Study, Work
from .quantities import QUANTITY_NAMES, Need, NoQuantities, Quantities, find_quantities
from .rates import RateTopic, StatedRate, at_first_construction, at_replacement, element_rates, has_impacts
from .scheduler import Scheduler
from .several_models import without_repeats

_NO_TOPICS: frozenset[RateTopic] = frozenset()


class _CountedElsewhere(NamedTuple):
    """The rates of an element that are counted on its assemblies or its parts instead."""

    by_parts: frozenset[RateTopic] = _NO_TOPICS
    by_assembly: frozenset[RateTopic] = _NO_TOPICS
    has_parts: bool = False
    has_living_parts: bool = False


class _LikeElements(NamedTuple):
    """Elements that differ in nothing but size."""

    result: Result
    build_up: BuildUp
    rates: Sequence[StatedRate]
    elsewhere: _CountedElsewhere
    element_ids: list[int]


def find_study(
    assessments: Sequence[Assessment],
    *,
    start: int | None = None,
    period: int | None = None,
    discount_rate: float | None = None,
    is_fractional: bool | None = None,
    replaces_cover: bool | None = None,
) -> Study:
    """Return a study from what is given here, else what the first model to state it says, else the defaults."""

    def setting(given: Any, key: str, default: Any) -> Any:
        stated = (given, *(each.inventory.setting(key) for each in assessments))
        return next((each for each in stated if each is not None), default)

    return Study(
        setting(start, keys.STUDY_START, assessments[0].as_of.year),
        setting(period, keys.STUDY_PERIOD, DEFAULT_PERIOD),
        setting(discount_rate, keys.DISCOUNT_RATE, 0.0),
        next(filter(None, (each.inventory.currency for each in assessments)), ""),
        setting(is_fractional, keys.FRACTIONAL_COUNT, False),
        setting(replaces_cover, keys.REPLACE_COVER, False),
    )


def make_plan(
    assessments: Sequence[Assessment],
    quantities: Sequence[Quantities] = (),
    study: Study | None = None,
    only: Collection[Member] | None = None,
) -> Plan:
    """Plan the models of one building, or `only` some elements. `quantities` has one for each model."""
    assessments = without_repeats(assessments)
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
        source = quantities[at] if quantities else NoQuantities()
        forecasters = [_Forecaster(scheduler, assessment, group, indicators, built) for group in by_model[at]]
        # Asked together, since each run of the geometry kernel has a price of its own.
        for per in (Per.AREA, Per.LENGTH, Per.VOLUME):
            source.measure(per, [id_ for each in forecasters if each.measures(per) for id_ in each.group.element_ids])
        by_element = {id_: forecast for each in forecasters for id_, forecast in each.forecasts(source)}
        forecasts |= {Member(at, id_): by_element[id_] for id_ in assessment.results if id_ in by_element}
    return Plan(scheduler.study, tuple(assessments), forecasts, indicators)


def _like_elements(assessment: Assessment, element_ids: Iterable[int]) -> list[_LikeElements]:
    inventory = assessment.inventory
    known: dict[object, list[StatedRate]] = {}

    def rates_of(element_id: int) -> list[StatedRate]:
        element = inventory.elements[element_id]
        # Occurrences that state the same share one mapping of values. Their label seeds the draw of a range.
        values_id = id(inventory.stated(element_id)) if has_impacts(inventory, element_id) else None
        key = element.type_id, element.build_up, values_id, values_id and inventory.group_label(element_id)
        if key not in known:
            known[key] = element_rates(inventory, element_id)
        return known[key]

    parts = [id_ for id_, each in inventory.elements.items() if each.assembly_id and is_checked(inventory, id_)]
    assemblies = {whole for id_ in parts for whole in inventory.assemblies(inventory.elements[id_])}
    elsewhere_of = _counted_elsewhere(assessment, {id_: rates_of(id_) for id_ in {*parts, *assemblies}}, parts)
    groups: dict[object, _LikeElements] = {}
    for id_ in dict.fromkeys(element_ids):
        if id_ in assessment.results and is_checked(inventory, id_):
            result, rates = assessment.results[id_], rates_of(id_)
            elsewhere = elsewhere_of.get(id_, _CountedElsewhere())
            if (key := (id(result), id(rates), elsewhere)) not in groups:
                counted = [each for each in rates if each.topic not in elsewhere.by_parts]
                groups[key] = _LikeElements(result, inventory.elements[id_].build_up, counted, elsewhere, [])
            groups[key].element_ids.append(id_)
    return list(groups.values())


def _counted_elsewhere(
    assessment: Assessment, rates: Mapping[int, list[StatedRate]], parts: list[int]
) -> dict[int, _CountedElsewhere]:
    """Keep an assembly and its parts from both being counted: for each impact, the parts count if any states it."""
    inventory = assessment.inventory
    topics = {id_: frozenset(each.topic for each in stated) for id_, stated in rates.items()}
    below: dict[int, set[RateTopic]] = defaultdict(set)
    living = set()
    for id_ in parts:
        for whole in inventory.assemblies(inventory.elements[id_]):
            below[whole] |= topics[id_]
            if id_ not in assessment.results or assessment.results[id_].estimated_life:
                living.add(whole)
    counted = {}
    for id_ in rates:
        above = (topics[whole] - below[whole] for whole in inventory.assemblies(inventory.elements[id_]))
        by_parts, by_assembly = frozenset(below.get(id_, ())), _NO_TOPICS.union(*above)
        counted[id_] = _CountedElsewhere(by_parts, by_assembly, id_ in below, id_ in living)
    return counted


class _Forecaster:
    """The forecast of like elements, to which `forecasts` adds the quantities of each."""

    def __init__(
        self,
        scheduler: Scheduler,
        assessment: Assessment,
        group: _LikeElements,
        indicators: Sequence[str],
        built: set[str],
    ) -> None:
        self.group, self._scheduler = group, scheduler
        self._lines: list[tuple[Need, RateLine]] = []
        self._gaps: dict[Gap, None] = {}
        self._schedules = scheduler.schedules(assessment, group.result)
        self._living = [each for each in self._schedules if each.component.estimated_life]
        self._whole = next(each for each in self._schedules if each.component is group.result.estimate.shortest)
        self._note_missing_lives()
        for indicator in indicators:
            self._add_products(indicator, indicator in built)
        # An activity at no cost and no impact is how an occurrence does without its type's.
        idle = {each.impact.activity for each in group.rates} - {""}
        idle -= {each.impact.activity for each in group.rates if not each.impact.is_nil}
        for rate in group.rates:
            if rate.impact.stage is Stage.USE and rate.impact.activity not in idle:
                for schedule in self._schedules_of(rate.layer):
                    self._add(Work.IN_USE, [rate], schedule)

    def measures(self, per: Per) -> bool:
        """Tell whether it is sure to ask for this quantity of the whole element."""
        return any(
            (Per.AREA if basis is Per.VOLUME and layer and layer.thickness else basis) is per
            for (layer, basis), _ in self._lines
        )

    def forecasts(self, source: Quantities) -> Iterator[tuple[int, Forecast]]:
        group = self.group
        needs = list(dict.fromkeys(need for need, _ in self._lines))
        quantities = [find_quantities(source, group.build_up, need, group.element_ids) for need in needs]
        positions = [needs.index(need) for need, _ in self._lines]
        replacements = self._scheduler.joint(self._living)
        life, schedules = group.result.estimated_life, tuple(self._living)
        is_counted_in_parts = group.elsewhere.has_living_parts
        known: dict[tuple[float | None, ...], Forecast] = {}
        for id_ in group.element_ids:
            sizes = tuple(each.get(id_) for each in quantities)
            if sizes not in known:
                lines, gaps = [], dict(self._gaps)
                for at, (_, line) in zip(positions, self._lines, strict=True):
                    if (size := sizes[at]) is not None:
                        lines.append(RateLine(*line[:4], size, *line[5:]))
                    else:
                        gaps[_no_quantity(line)] = None
                known[sizes] = Forecast(life, schedules, replacements, tuple(lines), tuple(gaps), is_counted_in_parts)
            yield id_, known[sizes]

    def _note_missing_lives(self) -> None:
        estimate, elsewhere = self.group.result.estimate, self.group.elsewhere
        if self._living:
            for layer in (each.layer for each in estimate.solids if each.layer and not each.estimated_life):
                self._gaps[Gap(GapKind.NO_LIFE, "", Message("no-life-for-layer", layer=layer.name))] = None
        elif not elsewhere.has_parts or any(each.topic[1] is None for each in self.group.rates):
            self._gaps[Gap(GapKind.NO_LIFE, "", Message("no-life"))] = None

    def _add_products(self, indicator: str, is_built: bool) -> None:
        """Add what a new product incurs: for the whole element, or failing that for each layer."""
        elsewhere, topic = self.group.elsewhere, (indicator, None)
        rates = [each for each in self.group.rates if each.topic == topic]
        if not rates and (topic in elsewhere.by_assembly or elsewhere.has_parts):
            return
        layers: list[Layer | None] = [None]
        if rates and rates[0].layer:
            layers = [each for each in self.group.build_up.layers if not each.is_air]
        label = INDICATORS[indicator].label.lower()
        for layer in dict.fromkeys(layers):
            of_layer = [each for each in rates if each.layer == layer]
            figures = {"impact": label} | ({"layer": layer.name} if layer else {})
            for schedule in self._schedules_of(layer):
                if schedule.component.estimated_life:
                    self._add(Work.REPLACEMENT, at_replacement(of_layer), schedule)
                self._add(Work.FIRST_CONSTRUCTION, first := at_first_construction(of_layer), schedule)
                is_due = (schedule.replacements if layer else self._scheduler.joint(self._living)).any()
                if is_due and not of_layer:
                    message = Message("no-impact-rate-for-layer" if layer else "no-impact-rate", **figures)
                    self._gaps[Gap(GapKind.NO_RATE, indicator, message)] = None
                elif is_built and not first:
                    code = "no-impact-rate-of-first-construction"
                    message = Message("no-impact-rate-of-first-construction-for-layer" if layer else code, **figures)
                    self._gaps[Gap(GapKind.NO_FIRST_RATE, indicator, message)] = None

    def _schedules_of(self, layer: Layer | None) -> list[ReplacementSchedule]:
        """Return a schedule for each time the layer occurs. Where the element has one life, its layers share it."""
        if layer is None:
            return [self._whole]
        schedules = [each for each in self._schedules if each.component.layer == layer]
        return schedules or [self._whole] * self.group.build_up.layers.count(layer)

    def _add(self, work: Work, rates: Iterable[StatedRate], schedule: ReplacementSchedule) -> None:
        for impact, holder_id, layer in rates:
            times = schedule.replacements if work is Work.REPLACEMENT else self._scheduler.nothing
            if work is Work.IN_USE:
                times = self._scheduler.cycles(schedule.renewal, impact.timing)
            line = RateLine(work, impact, holder_id, layer.name if layer else "", 1.0, schedule, times)
            self._lines.append(((layer, impact.per), line))


def _no_quantity(line: RateLine) -> Gap:
    figures = {"quantity": QUANTITY_NAMES[line.impact.per], "impact": INDICATORS[line.impact.indicator].label.lower()}
    code = "no-quantity-of-layer-for-its-impact-rate" if line.layer else "no-quantity-for-its-impact-rate"
    return Gap(GapKind.NO_QUANTITY, line.impact.indicator, Message(code, **figures, layer=line.layer))
