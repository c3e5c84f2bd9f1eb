"""The forecast of like elements: which rate is paid when, and what is missing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...support.messages import Message
from ..inputs.carbon import BEYOND, CORE_MODULES, HOLLOW, REPLACING, module_of
from ..inputs.history import Remedy
from ..inputs.impacts import CARBON, COST, INDICATORS, REPLACEMENT, Impact, Per, Stage
from ..inputs.inventory import BuildUp, Layer
from ..lives.results import Result
from ..numbers.distribution import certain
from .forecasts import REPAIR, Forecast, Gap, GapKind, RateLine, ReplacementSchedule, Work
from .quantities import QUANTITY_NAMES, Need, Quantities, find_quantities, hollow_volumes
from .rates import (
    RateTopic,
    StatedRate,
    at_first_construction,
    at_replacement,
    override_key,
    with_stored_carbon_released,
)
from .scheduler import Scheduler

NO_TOPICS: frozenset[RateTopic] = frozenset()


class CountedElsewhere(NamedTuple):
    """The rates of an element that are counted on its assemblies or its pieces instead."""

    by_pieces: frozenset[RateTopic] = NO_TOPICS
    by_assembly: frozenset[RateTopic] = NO_TOPICS
    has_pieces: bool = False
    has_living_pieces: bool = False


class LikeElements(NamedTuple):
    """Elements that differ in nothing but size."""

    result: Result
    build_up: BuildUp
    rates: Sequence[StatedRate]
    elsewhere: CountedElsewhere
    element_ids: list[int]


class Forecaster:
    """What like elements have in common, to which `forecasts` adds the quantities of each."""

    def __init__(self, scheduler: Scheduler, group: LikeElements, indicators: Sequence[str], built: set[str]) -> None:
        if scheduler.study.preset:
            group = group._replace(rates=[each for each in group.rates if _is_counted_by_preset(each)])
        self.group, self._scheduler, self._estimate = group, scheduler, group.result.estimate
        self._lines: list[tuple[Need, RateLine]] = []
        self._gaps: dict[Gap, None] = {}
        self._schedules = scheduler.schedules(group.result)
        self._living = [each for each in self._schedules if each.part.estimated_life]
        self._rated = self._schedules[self._estimate.rated_at]
        self._note_missing_lives()
        for indicator in indicators:
            self._add_products(indicator, indicator in built)
        # An activity at no cost and no impact is how an occurrence does without its type's.
        idle = {each.impact.activity for each in group.rates} - {""}
        idle -= {each.impact.activity for each in group.rates if not each.impact.is_nil}
        for rate in group.rates:
            if rate.impact.stage is Stage.USE and rate.impact.activity not in idle:
                self._add(Work.IN_USE, [rate], self._schedule_of(rate.layer))
        # Layers of one life share an inspection of the whole, whose remedy is paid once.
        for schedule in {
            id(each.surveyed.verdict): each for each in self._living if each.surveyed.remedy_at is not None
        }.values():
            self._add_remedy(schedule)

    @property
    def needs_sizes(self) -> bool:
        return any(per is not Per.ITEM for (_, per), _ in self._lines)

    def forecasts(self, source: Quantities, hollow_wall: float) -> Iterator[tuple[int, Forecast]]:
        group = self.group
        of_lines = [(need, HOLLOW in line.impact.source and need[1] is Per.VOLUME) for need, line in self._lines]
        needs = list(dict.fromkeys(of_lines))
        quantities = []
        for need, may_be_hollow in needs:
            found = find_quantities(source, group.build_up, need, group.element_ids)
            quantities.append(hollow_volumes(source, found, hollow_wall) if may_be_hollow else found)
        positions = [needs.index(need) for need in of_lines]
        replacements = self._scheduler.joint(each for each in self._living if not each.part.is_upkeep)
        common = (group.result.estimated_life, self._estimate.role, tuple(self._living), replacements)
        in_pieces = group.elsewhere.has_living_pieces
        in_whole = any(activity is None for _, activity in group.elsewhere.by_assembly)
        known: dict[tuple[float | None, ...], Forecast] = {}
        for id_ in group.element_ids:
            sizes = tuple(each.get(id_) for each in quantities)
            if sizes not in known:
                lines, closing, gaps = list[RateLine](), list[RateLine](), dict(self._gaps)
                for at, (_, line) in zip(positions, self._lines, strict=True):
                    if (size := sizes[at]) is not None:
                        (closing if line.work is Work.END_OF_LIFE else lines).append(
                            RateLine(*line[:4], size, *line[5:])
                        )
                    else:
                        gaps[_no_quantity(line)] = None
                known[sizes] = Forecast(*common, tuple(lines), tuple(gaps), in_pieces, tuple(closing), in_whole)
            yield id_, known[sizes]

    def _add_remedy(self, schedule: ReplacementSchedule) -> None:
        """Add the cost that a surveyor gave. That of a replacement takes the place of its rates, that one time."""
        verdict, at, layer = schedule.surveyed.verdict, schedule.surveyed.remedy_at, schedule.part.layer
        if verdict.cost is None:
            return
        once, is_repair = self._scheduler.once(at), verdict.remedy is Remedy.REPAIR
        paid = self._scheduler.paid(once, COST)
        for need, line in [] if is_repair else list(self._lines):
            if (
                line.schedule is schedule
                and line.impact.indicator == COST
                and line.work in (Work.REPLACEMENT, Work.DECORATION)
            ):
                credit = replace(line.impact, amount=certain(-line.impact.amount.likely * float(line.times @ once)))
                self._lines.append((need, line._replace(work=Work.REMEDY, impact=credit, times=once, paid=paid)))
        impact = Impact(
            COST,
            certain(verdict.cost),
            "REPAIR" if is_repair else REPLACEMENT,
            source="Inspection",
            activity=REPAIR * is_repair,
        )
        line = RateLine(
            Work.REMEDY, impact, self.group.element_ids[0], layer.name if layer else "", 1.0, schedule, once, paid
        )
        self._lines.append(((None, Per.ITEM), line))

    def _note_missing_lives(self) -> None:
        if self._estimate.shortest.estimated_life:
            for layer in (each.layer for each in self._estimate.solids if each.layer and not each.estimated_life):
                self._gaps[Gap(GapKind.NO_LIFE, "", Message("no-life-for-layer", layer=layer.name))] = None
        elif not self.group.elsewhere.has_pieces or any(each.topic[1] is None for each in self.group.rates):
            self._gaps[Gap(GapKind.NO_LIFE, "", Message("no-life"))] = None

    def _add_products(self, indicator: str, is_built: bool) -> None:
        """Add what a new product incurs: for the whole element, for each layer, or both."""
        elsewhere, topic = self.group.elsewhere, (indicator, None)
        rates = [each for each in self.group.rates if each.topic == topic]
        if not rates and (topic in elsewhere.by_assembly or elsewhere.has_pieces):
            return
        rates = with_stored_carbon_released(rates) if indicator == CARBON else rates
        of_whole = [each for each in rates if each.layer is None]
        layers = [each for each in self.group.build_up.layers if not each.is_air]
        layers = [each for each in layers if not self._schedule_of(each).part.is_void]
        if not rates:
            self._note_missing_rate(indicator, None, any(each.replacements.any() for each in self._living), is_built)
            return
        whole = None
        if indicator == CARBON and layers and not any(each.is_product_carbon for each in of_whole):
            # Transport or disposal of the whole comes on top of what its layers are made of.
            self._add(Work.FIRST_CONSTRUCTION, at_first_construction(of_whole), self._rated)
            self._add(Work.END_OF_LIFE, _at_end_of_life(of_whole), self._rated)
            self._add_replacement(of_whole, self._rated, None)
            of_whole = []
        if of_whole:
            self._add(Work.FIRST_CONSTRUCTION, first := at_first_construction(of_whole), self._rated)
            self._add(Work.END_OF_LIFE, _at_end_of_life(of_whole), self._rated)
            self._note_missing_rate(indicator, None, False, is_built and not first)
            # A rate that a user gave the rated part itself is nearer to the job than a like one for the whole.
            own = [each for each in rates if each.layer and self._schedule_of(each.layer) is self._rated]
            taken = {override_key(each.impact) for each in own}
            joined = own + [each for each in of_whole if override_key(each.impact) not in taken]
            if any(each.layer is None for each in at_replacement(joined)):
                self._add_replacement(joined, whole := self._rated, None)
        for layer in layers:
            if (schedule := self._schedule_of(layer)) is not whole:
                of_layer = [each for each in rates if each.layer == layer]
                is_due = self._add_replacement(of_layer, schedule, whole)
                first = [] if of_whole else at_first_construction(of_layer)
                self._add(Work.FIRST_CONSTRUCTION, first, schedule)
                self._add(Work.END_OF_LIFE, [] if of_whole else _at_end_of_life(of_layer), schedule)
                self._note_missing_rate(indicator, layer, is_due and not of_layer, is_built and not (first or of_whole))

    def _add_replacement(
        self, rates: list[StatedRate], schedule: ReplacementSchedule, whole: ReplacementSchedule | None
    ) -> bool:
        """Add a part's own replacements, and tell whether it has any. Those of the whole element include it."""
        if schedule.part.estimated_life:
            self._add(
                Work.DECORATION if schedule.part.is_upkeep else Work.REPLACEMENT, at_replacement(rates), schedule, whole
            )
        return bool((self._scheduler.alone(schedule.renewal, whole.renewal) if whole else schedule.replacements).any())

    def _note_missing_rate(self, indicator: str, layer: Layer | None, when_due: bool, when_built: bool) -> None:
        if when_due or when_built:
            figures = {"impact": INDICATORS[indicator].label.lower()} | ({"layer": layer.name} if layer else {})
            if when_due:
                message = Message("no-impact-rate-for-layer" if layer else "no-impact-rate", **figures)
            else:
                code = "no-impact-rate-of-first-construction"
                message = Message("no-impact-rate-of-first-construction-for-layer" if layer else code, **figures)
            self._gaps[Gap(GapKind.NO_RATE if when_due else GapKind.NO_FIRST_RATE, indicator, message)] = None

    def _schedule_of(self, layer: Layer | None) -> ReplacementSchedule:
        """Where the element is one part, its layers share that part's schedule."""
        return next((each for each in self._schedules if layer and each.part.layer == layer), self._rated)

    def _add(
        self,
        work: Work,
        rates: Iterable[StatedRate],
        schedule: ReplacementSchedule,
        whole: ReplacementSchedule | None = None,
    ) -> None:
        for impact, holder_id, layer, _ in rates:
            times = self._scheduler.alone(schedule.renewal, whole.renewal) if whole else schedule.replacements
            if work is Work.IN_USE:
                times = self._scheduler.cycles(schedule.renewal, impact.timing)
            elif work is Work.FIRST_CONSTRUCTION:
                times = self._scheduler.nothing
            paid = self._scheduler.paid(times, impact.indicator)
            line = RateLine(work, impact, holder_id, layer.name if layer else "", 1.0, schedule, times, paid, whole)
            self._lines.append(((layer, impact.per), line))


def _is_counted_by_preset(rate: StatedRate) -> bool:
    return rate.impact.indicator != CARBON or module_of(rate.impact) in (*CORE_MODULES, REPLACING, BEYOND)


def _at_end_of_life(rates: Iterable[StatedRate]) -> list[StatedRate]:
    stages = (Stage.DISPOSAL, Stage.BEYOND)
    return [each for each in rates if each.impact.indicator == CARBON and each.impact.stage in stages]


def _no_quantity(line: RateLine) -> Gap:
    figures = {"quantity": QUANTITY_NAMES[line.impact.per], "impact": INDICATORS[line.impact.indicator].label.lower()}
    code = "no-quantity-of-layer-for-its-impact-rate" if line.layer else "no-quantity-for-its-impact-rate"
    return Gap(GapKind.NO_QUANTITY, line.impact.indicator, Message(code, **figures, layer=line.layer))
