"""What a model can be coloured by. A new mode is one row."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, prod
from typing import NamedTuple

from ..method.inputs import keys
from ..method.inputs.factors import FACTORS, Factor
from ..method.inputs.impacts import CARBON, COST
from ..method.inputs.inventory import Kind
from ..method.lives.ageing import next_due, residual
from ..method.lives.estimate import Part
from ..method.lives.results import Result
from ..method.numbers.distribution import Floats
from ..method.numbers.notation import parse_numbers
from ..method.numbers.years import year_of
from ..method.plan.forecasts import Forecast
from ..support.messages import Refusal
from .columns import Columns
from .palette import WORST_TO_BEST, Colour, spread_colours
from .ranges import failure_chances, of_spreads
from .weather import DIRECTION_CLASSES, WEATHER_CLASSES, weather_classes


class Moment(NamedTuple):
    year: float
    with_replacements: bool


Measure = Callable[[Columns, Moment], Floats]


@dataclass(frozen=True)
class Mode:
    key: str
    label: str
    help: str
    measure: Measure
    limits: tuple[float, ...] = ()  # a band starts at its limit
    unit: str = ""
    classes: tuple[tuple[str, Colour], ...] = ()  # instead of limits: the measure is an index into these
    below_zero: str = ""  # the name of the band that ends at zero
    high_is_bad: bool = False
    ages: bool = False  # whether it changes with the year
    can_replace: bool = True  # whether it can show the years with replacements made
    is_dated: bool = False  # whether it depends on the as-of date, though not on the year slider
    is_count: bool = False  # whether its bands are named by the whole numbers in them
    is_planned: bool = False  # whether it is a sum over the plan's study period
    is_of_parts: bool = True  # whether the layers of one element can differ in it

    def bands(self, limits: tuple[float, ...]) -> list[tuple[str, Colour]]:
        if self.classes:
            return list(self.classes)
        under, over = ("Before", "or later") if self.key == "replacement" else ("Under", "or more")
        first = self.below_zero if self.below_zero and limits[0] == 0 else f"{under} {limits[0]:g}{self.unit}"
        first = first.replace(" 1 years", " 1 year")
        between = [f"{low:g} to {high:g}{self.unit}" for low, high in pairwise(limits)]
        if self.is_count and all(limit % 1 == 0 for limit in limits):
            first = "None" if limits[0] == 1 else first
            between = [f"{low:g}" + f" to {high - 1:g}" * (high - low > 1) for low, high in pairwise(limits)]
        labels = [first, *between, f"{limits[-1]:g}{self.unit} {over}"]
        colours = spread_colours(len(labels))
        return list(zip(labels, colours[::-1] if self.high_is_bad else colours, strict=True))


def parse_limits(text: str) -> tuple[float, ...]:
    limits = parse_numbers(text)
    if not 1 <= len(limits) < len(WORST_TO_BEST):
        raise Refusal("band-limit-count", limit=len(WORST_TO_BEST) - 1)
    if any(low >= high for low, high in pairwise(limits)):
        raise Refusal("band-limits-fall", text=text)
    return limits


def _due(columns: Columns, moment: Moment) -> Floats:
    return next_due(columns.ageing_life, columns.start, columns.now, moment.year, moment.with_replacements)


def years_left(columns: Columns, moment: Moment) -> Floats:
    return residual(columns.ageing_life, _due(columns, moment), moment.year)


def _per_component(name: str, measure: Callable[[Part], float | None]) -> Measure:
    """Return a measure of components that is unknown wherever the life is."""
    return lambda columns, _: columns.of_results(name, lambda _, each: measure(each) if each.life else None)


def _factor_mode(factor: Factor) -> Mode:
    def number(part: Part) -> float:
        return round(prod(each.effect for each in part.factors if each.key in (factor.key, factor.grade_key)), 9)

    key, help = f"factor-{factor.letter.lower()}", "Its number and its grade together"
    return Mode(key, f"{factor.letter}  {factor.label}", help, _per_component(key, number), _FACTOR_LIMITS)


def _origin(columns: Columns, _: Moment) -> Floats:
    subjects = columns.assessment.inventory.subjects
    types = {id_: element.type_id for id_, element in columns.assessment.inventory.elements.items()}

    def holder(element_id: int, result: Result) -> float | None:
        life = columns.choice.part(result.estimate).life
        if life is None:
            return None
        if subjects[life.subject_id].kind is Kind.MATERIAL:
            return 3
        return {element_id: 0, types[element_id]: 1}.get(life.subject_id, 2)

    return columns.of_elements("origin", holder)


def _source(part: Part) -> float:
    assert part.life
    if part.life.key == keys.STATED_LIFE:
        return 1
    return 3 if part.life.value.source else 2 if part.life.value.foreign else 0


def _condition(result: Result, _: Part) -> float | None:
    share = result.condition.share if result.condition else None
    return None if share is None else round(100 * share, 6)


def _since_inspection(columns: Columns, _: Moment) -> Floats:
    def year(result: Result, _: Part) -> float | None:
        return year_of(result.condition.inspected) if result.condition and result.condition.inspected else None

    return (columns.now - columns.of_results("inspected", year)).round(9)


def _replacements(columns: Columns, _: Moment) -> Floats:
    """Count the replacements. One that a fractional count takes in part still counts as one."""
    return columns.of_forecasts(
        "replacements", lambda each: ceil(each.replacements.sum().round(9)) if each.life else None
    )


def _total(indicator: str) -> Measure:
    def total(forecast: Forecast) -> float | None:
        """Return the total, or None if something is missing from it, or an assembly or its parts carry it."""
        if forecast.lacks(indicator):
            return None
        is_spared = forecast.life and not forecast.replacements.any()
        return round(forecast.totals[indicator], 9) if indicator in forecast.totals else 0.0 if is_spared else None

    return lambda columns, _: columns.of_forecasts(indicator, total)


def _classes(*pairs: tuple[str, int]) -> tuple[tuple[str, Colour], ...]:
    return tuple((label, WORST_TO_BEST[index]) for label, index in pairs)


_LIFE_LIMITS = (10, 20, 30, 40, 60)
_FACTOR_LIMITS = (0.75, 0.85, 0.95, 1.05, 1.15)
_TABLE = (
    Mode("estimated", "Estimated life", "The reference life after all factors",
         lambda columns, _: columns.life, _LIFE_LIMITS, " years"),
    Mode("residual", "Residual life", "The years that are left",
         years_left, (0, 5, 10, 20, 40), " years", below_zero="Overdue", ages=True),
    Mode("reference", "Reference life", "The life before any factor",
         _per_component("reference", lambda each: each.reference_life), _LIFE_LIMITS, " years"),
    Mode("used", "Share of life used", "Age as a share of the estimated life",
         lambda columns, moment: (100 - 100 * years_left(columns, moment) / columns.ageing_life).round(6),
         (20, 40, 60, 80, 100), "%", high_is_bad=True, ages=True),
    Mode("replacement", "Next replacement", "The year in which its life ends",
         lambda columns, moment: _due(columns, moment).round(6), (2030, 2040, 2050, 2060, 2080), ages=True),
    Mode("pessimistic", "Pessimistic life", "The life that nine in ten reach",
         lambda columns, _: of_spreads(columns, lambda spread: spread.p10, columns.life), _LIFE_LIMITS, " years"),
    Mode("failure", "Chance of failure", "Before the slider's year, given that it has lasted so far",
         lambda columns, moment: failure_chances(columns, moment.year), (5, 25, 50, 75, 95), "%",
         high_is_bad=True, ages=True, can_replace=False),
    Mode("range", "Width of the range", "The span that holds eight lives in ten. None without a range",
         lambda columns, _: of_spreads(columns, lambda spread: spread.p90 - spread.p10, 0 * columns.life),
         (1, 5, 10, 20, 30), " years", high_is_bad=True),
    Mode("condition", "Condition", "The share of life left that its worst criterion last showed",
         lambda columns, _: columns.of_results("condition", _condition), (20, 40, 60, 80), "%",
         is_dated=True, is_of_parts=False),
    Mode("inspected", "Time since inspection", "The years since it, or a group that it is in, was last inspected",
         _since_inspection, (1, 2, 3, 5, 10), " years", high_is_bad=True, is_dated=True, is_of_parts=False),
    Mode("replacements", "Number of replacements", "How often it is replaced within the study period",
         _replacements, (1, 2, 3, 5, 10), high_is_bad=True, is_count=True, is_planned=True, is_of_parts=False),
    Mode("cost", "Cost", "Its replacements and maintenance over the study period, not discounted",
         _total(COST), (100, 300, 1000, 3000, 10_000), high_is_bad=True, is_planned=True, is_of_parts=False),
    Mode("carbon", "Carbon", "What its replacements and maintenance emit over the study period",
         _total(CARBON), (10, 30, 100, 300, 1000), " kg", high_is_bad=True, is_planned=True, is_of_parts=False),
    Mode("margin", "Margin to design life", "The estimated life less the design life that applies",
         lambda columns, _: columns.margin, (-20, -10, 0, 10, 20), " years", is_of_parts=False),
    Mode("factor", "Combined factor", "All factors, grades and utilization multiplied",
         _per_component("factor", lambda each: round(each.combined_factor, 9)), _FACTOR_LIMITS),
    *map(_factor_mode, FACTORS),
    Mode("exposure", "Exposure", "Whether the outdoor grade of the site reaches it",
         lambda columns, _: columns.of_results("exposure", lambda result, _: not result.estimate.exposure.is_exposed),
         classes=_classes(("Exposed", 1), ("Sheltered", 4)), is_of_parts=False),
    Mode("weather", "Weather exposure", "How much driving rain reaches it, beside the site's mean",
         lambda columns, _: weather_classes(columns, by_direction=False), classes=WEATHER_CLASSES, is_of_parts=False),
    Mode("direction", "Direction", "Which way its weathered face looks",
         lambda columns, _: weather_classes(columns, by_direction=True), classes=DIRECTION_CLASSES, is_of_parts=False),
    Mode("origin", "Where the life is stated", "On the element, its type, its assembly or a material", _origin,
         classes=_classes(("On the element", 1), ("On its type", 4), ("On its assembly", 5), ("On a material", 2))),
    Mode("source", "Source of the life", "Whether the life names a source, or came from another tool",
         _per_component("source", _source),
         classes=_classes(("No source named", 0), ("Stated estimate", 1), ("Another tool's data", 2),
                          ("Source named", 4))),
)  # fmt: skip
MODES = {mode.key: mode for mode in _TABLE}
# As the menu lists them.
MODE_GROUPS = {
    "Most Used": ("estimated", "residual", "replacement", "margin", "cost"),
    "Life and Plan": ("reference", "pessimistic", "range", "replacements", "carbon", "origin", "source"),
    "In Use": ("used", "failure", "condition", "inspected"),
    "Factors": ("factor", *(f"factor-{each.letter.lower()}" for each in FACTORS)),
    "Weather": ("weather", "direction", "exposure"),
}
