"""A comparison of options in words."""

from collections.abc import Callable
from typing import NamedTuple

from ..method.plan.options import OptionComparison, OptionSide
from ..support.messages import Message
from ..support.wording import counted, years_text
from .rates import figure_text

WHOLE_COST, WHOLE_CARBON = "Whole cost", "Whole carbon"


class OptionRow(NamedTuple):
    label: str
    cells: tuple[str, ...]  # one for each side
    best: int | None = None  # the side that is better than all others


def option_rows(comparison: OptionComparison) -> list[OptionRow]:
    study, sides = comparison.study, comparison.sides

    def amounts(label: str, unit: str, figure_of: Callable[[OptionSide], float | None]) -> OptionRow:
        figures = [figure_of(each) for each in sides]
        texts = tuple(figure_text(each if each is None or abs(each) < 10 else round(each), unit) for each in figures)
        known = sorted((figure, at) for at, figure in enumerate(figures) if figure is not None)
        return OptionRow(
            label, texts, known[0][1] if len(known) > 1 and texts[known[0][1]] != texts[known[1][1]] else None
        )

    def payback(label: str, total: str, year: str) -> OptionRow:
        def text(side: OptionSide) -> str:
            own, design = getattr(side, total), getattr(sides[0], total)
            if own is None or design is None:
                return "Unknown"
            if (found := getattr(side, year)) is None:
                return "No difference" if abs(own - design) <= 1e-9 * abs(design) else "Never"
            return "At once" if found == study.start else str(found)

        return OptionRow(label, ("", *map(text, sides[1:])))

    discount = f"discounted at {study.discount_rate * 100:g}%" if study.discount_rate else "not discounted"
    return [
        OptionRow("Life", tuple(_span(each.lives, years_text) for each in sides)),
        OptionRow("Times replaced", tuple(_span(each.replacements, figure_text) for each in sides)),
        amounts("First cost", study.currency, lambda each: each.first_cost),
        amounts(f"{WHOLE_COST}, {discount}", study.currency, lambda each: each.present_cost),
        payback("Cost pays back", "present_cost", "cost_payback"),
        amounts(WHOLE_CARBON, "kg", lambda each: each.total_carbon),
        payback("Carbon pays back", "total_carbon", "carbon_payback"),
    ]


def _span(ends: tuple[float, float] | None, text_of: Callable[[float], str]) -> str:
    if ends is None:
        return "Unknown"
    low, high = map(text_of, ends)
    return low if low == high else f"{low.removesuffix(' years')} to {high}"


def comparison_notes(comparison: OptionComparison) -> list[str]:
    study = comparison.study
    figures = {"parts": "; ".join(comparison.parts), "elements": counted(comparison.element_count, "element")}
    scope = Message("options-scope", start=study.start, last=study.years[-1], **figures)
    partial = (each for each in comparison.sides if 0 < each.element_count < comparison.element_count)
    extents = [Message("option-extent", name=each.name, count=each.element_count) for each in partial]
    credit = [Message("options-without-credit")] * (not study.is_fractional)
    return [scope, *extents, *credit, *(note for each in comparison.sides for note in each.notes), *comparison.notes]
