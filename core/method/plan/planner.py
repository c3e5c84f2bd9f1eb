"""Makes a replacement plan: schedules, rates and quantities, put together once for each kind of element."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...support.messages import Message
from ..findings.checks import is_checked
from ..inputs import keys
from ..inputs.impacts import CARBON, COST, INDICATORS, Per, Stage
from ..inputs.inventory import BuildUp, Inventory, Layer
from ..lives.assessment import Assessment, Result
from .forecasts import DEFAULT_PERIOD, Forecast, Gap, GapKind, Member, Plan, RateLine, ReplacementSchedule, Study, Work
from .quantities import QUANTITY_NAMES, Need, NoQuantities, Quantities, find_quantities
from .rates import RateTopic, StatedRate, at_first_construction, at_replacement, element_rates, has_impacts
from .scheduler import Scheduler
from .several_models import without_repeats

_NO_TOPICS: frozenset[RateTopic] = frozenset()


class _CountedElsewhere(NamedTuple):
    """What an element's assemblies and parts take off its hands."""

    by_parts: frozenset[RateTopic] = _NO_TOPICS
    by_assembly: frozenset[RateTopic] = _NO_TOPICS
    has_parts: bool = False
    has_living_parts: bool = False


class _LikeElements(NamedTuple):
    """Elements that differ in nothing but size."""

    result: Result
    build_up: BuildUp
    charges: Sequence[StatedRate]
    family: _CountedElsewhere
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
    """What is given here, else what the first model to state it says, else the default."""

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
    """The plan for the models of one building, or for `only` some elements. `quantities` has one for each model."""
    assessments = without_repeats(assessments)
    scheduler = Scheduler(study or find_study(assessments))
    kinds = [
        _like_elements(each, each.results if only is None else [id_ for model, id_ in only if model == at])
        for at, each in enumerate(assessments)
    ]
    charges = [each for found in kinds for kind in found for each in kind.charges]
    stated = {COST, CARBON, *(each.impact.indicator for each in charges)}
    indicators = tuple(name for name in INDICATORS if name in stated)
    built = {each.impact.indicator for each in at_first_construction(charges)}

    forecasts: dict[Member, Forecast] = {}
    for at, assessment in enumerate(assessments):
        source = quantities[at] if quantities else NoQuantities()
        drafts = [_Forecaster(scheduler, assessment, kind, indicators, built) for kind in kinds[at]]
        # Asked together, since each run of the geometry kernel has a price of its own.
        for per in (Per.AREA, Per.LENGTH, Per.VOLUME):
            source.measure(per, [id_ for each in drafts if each.measures(per) for id_ in each.kind.element_ids])
        found = {id_: forecast for each in drafts for id_, forecast in each.forecasts(source)}
        forecasts |= {Member(at, id_): found[id_] for id_ in assessment.results if id_ in found}
    return Plan(scheduler.study, tuple(assessments), forecasts, indicators)


def _like_elements(assessment: Assessment, element_ids: Iterable[int]) -> list[_LikeElements]:
    inventory = assessment.inventory
    known: dict[object, list[StatedRate]] = {}

    def charges_of(element_id: int) -> list[StatedRate]:
        element = inventory.elements[element_id]
        # Occurrences that state the same share one mapping of values. Their label seeds the draw of a range.
        own = id(inventory.stated(element_id)) if has_impacts(inventory, element_id) else None
        likeness = element.type_id, element.build_up, own, own and inventory.group_label(element_id)
        if likeness not in known:
            known[likeness] = element_rates(inventory, element_id)
        return known[likeness]

    parts = [id_ for id_, each in inventory.elements.items() if each.assembly_id and is_checked(inventory, id_)]
    families = _counted_elsewhere(
        assessment, {id_: charges_of(id_) for id_ in _with_assemblies(inventory, parts)}, parts
    )
    kinds: dict[object, _LikeElements] = {}
    for id_ in dict.fromkeys(element_ids):
        if id_ in assessment.results and is_checked(inventory, id_):
            result, charges, family = assessment.results[id_], charges_of(id_), families.get(id_, _CountedElsewhere())
            if (likeness := (id(result), id(charges), family)) not in kinds:
                counted = [each for each in charges if each.topic not in family.by_parts]
                kinds[likeness] = _LikeElements(result, inventory.elements[id_].build_up, counted, family, [])
            kinds[likeness].element_ids.append(id_)
    return list(kinds.values())


def _with_assemblies(inventory: Inventory, parts: list[int]) -> set[int]:
    return {*parts, *(whole for id_ in parts for whole in inventory.assemblies(inventory.elements[id_]))}


def _counted_elsewhere(
    assessment: Assessment, charges: Mapping[int, list[StatedRate]], parts: list[int]
) -> dict[int, _CountedElsewhere]:
    """An assembly and its parts are never both counted: for each impact, the parts count if any states it."""
    inventory = assessment.inventory
    topics = {id_: frozenset(each.topic for each in found) for id_, found in charges.items()}
    below: dict[int, set[RateTopic]] = defaultdict(set)
    living = set()
    for id_ in parts:
        for whole in inventory.assemblies(inventory.elements[id_]):
            below[whole] |= topics[id_]
            if id_ not in assessment.results or assessment.results[id_].estimated_life:
                living.add(whole)
    return {
        id_: _CountedElsewhere(
            frozenset(below.get(id_, ())),
            _NO_TOPICS.union(
                *(topics[whole] - below[whole] for whole in inventory.assemblies(inventory.elements[id_]))
            ),
            id_ in below,
            id_ in living,
        )
        for id_ in charges
    }


class _Forecaster:
    """The forecast of a kind of element, less its quantities."""

    def __init__(
        self,
        scheduler: Scheduler,
        assessment: Assessment,
        kind: _LikeElements,
        indicators: Sequence[str],
        built: set[str],
    ) -> None:
        self.kind, self._scheduler = kind, scheduler
        self._lines: list[tuple[Need, RateLine]] = []
        self._gaps: dict[Gap, None] = {}
        self._schedules = scheduler.schedules(assessment, kind.result)
        self._living = [each for each in self._schedules if each.component.estimated_life]
        self._whole = next(each for each in self._schedules if each.component is kind.result.estimate.shortest)
        self._note_missing_lives()
        for indicator in indicators:
            self._add_products(indicator, indicator in built)
        # An activity at no cost and no impact is how an occurrence does without its type's.
        idle = {each.impact.activity for each in kind.charges} - {""}
        idle -= {each.impact.activity for each in kind.charges if not each.impact.is_nil}
        for charge in kind.charges:
            if charge.impact.stage is Stage.USE and charge.impact.activity not in idle:
                for schedule in self._schedules_of(charge.layer):
                    self._add(Work.IN_USE, [charge], schedule)

    def measures(self, per: Per) -> bool:
        """Whether it is sure to ask for this quantity of the whole element."""
        return any(
            (Per.AREA if basis is Per.VOLUME and layer and layer.thickness else basis) is per
            for (layer, basis), _ in self._lines
        )

    def forecasts(self, source: Quantities) -> Iterator[tuple[int, Forecast]]:
        kind = self.kind
        needs = list(dict.fromkeys(need for need, _ in self._lines))
        found = [find_quantities(source, kind.build_up, need, kind.element_ids) for need in needs]
        positions = [needs.index(need) for need, _ in self._lines]
        replacements = self._scheduler.joint(self._living)
        known: dict[tuple[float | None, ...], Forecast] = {}
        for id_ in kind.element_ids:
            sizes = tuple(each.get(id_) for each in found)
            if sizes not in known:
                lines, gaps = [], dict(self._gaps)
                for at, (_, line) in zip(positions, self._lines, strict=True):
                    if (size := sizes[at]) is not None:
                        lines.append(RateLine(*line[:4], size, *line[5:]))
                    else:
                        gaps[_no_quantity(line)] = None
                known[sizes] = Forecast(
                    kind.result.estimated_life,
                    tuple(self._living),
                    replacements,
                    tuple(lines),
                    tuple(gaps),
                    kind.family.has_living_parts,
                )
            yield id_, known[sizes]

    def _note_missing_lives(self) -> None:
        estimate, family = self.kind.result.estimate, self.kind.family
        if self._living:
            for layer in (each.layer for each in estimate.solids if each.layer and not each.estimated_life):
                self._gaps[Gap(GapKind.NO_LIFE, "", Message("no-life-for-layer", layer=layer.name))] = None
        elif not family.has_parts or any(each.topic[1] is None for each in self.kind.charges):
            self._gaps[Gap(GapKind.NO_LIFE, "", Message("no-life"))] = None

    def _add_products(self, indicator: str, is_built: bool) -> None:
        """What a new one incurs: for the whole element, or failing that for each layer."""
        family, topic = self.kind.family, (indicator, None)
        charges = [each for each in self.kind.charges if each.topic == topic]
        if not charges and (topic in family.by_assembly or family.has_parts):
            return
        layers: list[Layer | None] = [None]
        if charges and charges[0].layer:
            layers = [each for each in self.kind.build_up.layers if not each.is_air]
        label = INDICATORS[indicator].label.lower()
        for layer in dict.fromkeys(layers):
            own = [each for each in charges if each.layer == layer]
            said = {"impact": label} | ({"layer": layer.name} if layer else {})
            for schedule in self._schedules_of(layer):
                if schedule.component.estimated_life:
                    self._add(Work.REPLACEMENT, at_replacement(own), schedule)
                self._add(Work.FIRST_CONSTRUCTION, first := at_first_construction(own), schedule)
                is_due = (schedule.replacements if layer else self._scheduler.joint(self._living)).any()
                if is_due and not own:
                    message = Message("no-impact-rate-for-layer" if layer else "no-impact-rate", **said)
                    self._gaps[Gap(GapKind.NO_RATE, indicator, message)] = None
                elif is_built and not first:
                    message = Message(
                        "no-impact-rate-of-first-construction-for-layer"
                        if layer
                        else "no-impact-rate-of-first-construction",
                        **said,
                    )
                    self._gaps[Gap(GapKind.NO_FIRST_RATE, indicator, message)] = None

    def _schedules_of(self, layer: Layer | None) -> list[ReplacementSchedule]:
        """One for each time that the layer occurs. Where the element has one life, its layers share it."""
        if layer is None:
            return [self._whole]
        own = [each for each in self._schedules if each.component.layer == layer]
        return own or [self._whole] * self.kind.build_up.layers.count(layer)

    def _add(self, work: Work, charges: Iterable[StatedRate], schedule: ReplacementSchedule) -> None:
        for impact, holder_id, layer in charges:
            times = schedule.replacements if work is Work.REPLACEMENT else self._scheduler.nothing
            if work is Work.IN_USE:
                times = self._scheduler.cycles(schedule.renewal, impact.timing)
            line = RateLine(work, impact, holder_id, layer.name if layer else "", 1.0, schedule, times)
            self._lines.append(((layer, impact.per), line))


def _no_quantity(line: RateLine) -> Gap:
    said = {"quantity": QUANTITY_NAMES[line.impact.per], "impact": INDICATORS[line.impact.indicator].label.lower()}
    code = "no-quantity-of-layer-for-its-impact-rate" if line.layer else "no-quantity-for-its-impact-rate"
    return Gap(GapKind.NO_QUANTITY, line.impact.indicator, Message(code, **said, layer=line.layer))
