"""A subject's rates and maintenance as rows, and the figures of a plan as text."""

from collections import defaultdict
from math import floor, log10
from typing import NamedTuple

from ..actions.rates import rate_id
from ..method.inputs import keys
from ..method.inputs.carbon import MODULE_LABELS, PHASE_OF_MODULE, module_of
from ..method.inputs.impacts import CARBON, COST, INDICATORS, PRODUCTION, Impact, Stage, Timing, phase_label
from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import parts_named_by
from ..method.lives.design_lives import building_life
from ..method.lives.part_estimates import estimate_element
from ..method.numbers.distribution import Distribution
from ..method.numbers.notation import distribution_text, parse_life
from ..method.numbers.years import SECOND, year_of
from ..method.plan.forecasts import Plan, Range, Ranges, Study, Summary
from ..method.plan.rates import StatedRate, element_rates, generic_rates, rates_stated_by
from ..method.plan.what_if import WhatIf, WhatIfSide
from ..support.messages import Message
from ..support.wording import years_text


class RateRow(NamedTuple):
    identifier: str  # for `remove_rate`, and for `replacing` when it is edited
    holder_id: int  # the occurrence, type or material that states it
    is_activity: bool
    label: str  # "Cost, production" or "Repainting, every 6 years"
    text: str  # "450 EUR per m²"
    source: str
    kept_in: str  # where another tool keeps it, so that it can be overridden but not removed. Empty for ours
    typed: dict[str, str]  # the keywords of `set_rate` or `set_maintenance` that give it again
    others: dict[str, str]  # an activity's impacts besides cost and carbon
    part: str = ""  # where it is stated for one part


class ComparisonRow(NamedTuple):
    label: str
    before: str
    after: str
    change: str  # empty where nothing changes, or a side is unknown
    is_better: bool | None


def rate_rows(inventory: Inventory, subject_id: int) -> list[RateRow]:
    """List the rates that count for an element, its type's and materials' included, or those of a type or material."""
    if subject_id in inventory.elements:
        rates = element_rates(inventory, subject_id, estimate_element(inventory, subject_id))
    else:
        rates = rates_stated_by(inventory, subject_id) + generic_rates(inventory, subject_id)
        for part in parts_named_by(inventory, subject_id):
            stated = inventory.content(keys.of_part(keys.IMPACTS, part), subject_id) or ()
            rates += [StatedRate(each, subject_id, None, part) for each in stated]
    grouped: dict[str, list[StatedRate]] = defaultdict(list)
    for rate in rates:
        group = grouped[rate_id(rate.holder_id, rate.impact, rate.part)]
        if all(each.impact != rate.impact for each in group):
            group.append(rate)
    rows = [_row(inventory, identifier, group, inventory.currency) for identifier, group in grouped.items()]
    return sorted(rows, key=lambda row: row.is_activity)


def _row(inventory: Inventory, identifier: str, rates: list[StatedRate], currency: str) -> RateRow:
    first, holder_id, _, part = rates[0]
    amounts = {each.impact.indicator: each.impact.amount for each in rates}
    texts = [_amount_text(amount, INDICATORS[name].unit or currency, name, first) for name, amount in amounts.items()]
    label = first.activity or f"{INDICATORS[first.indicator].label}, {phase_label(first.phase).lower()}"
    if first.indicator == CARBON and first.phase in PHASE_OF_MODULE.values() and first.phase != PRODUCTION:
        label = f"Carbon, {MODULE_LABELS[module_of(first)].lower()} ({module_of(first)})"
    typed = {"phase": first.phase, "per": first.per.value, "source": first.source}
    others = {name: distribution_text(amount) for name, amount in amounts.items()}
    if first.activity:
        typed |= {"name": first.activity, "cost": others.pop(COST, ""), "carbon": others.pop(CARBON, "")}
        typed |= typed_timing(first.timing)
    else:
        typed |= {"indicator": first.indicator, "amount": others.pop(first.indicator)}
    is_ours = part or first in (inventory.content(keys.IMPACTS, holder_id) or ())
    return RateRow(
        identifier,
        holder_id,
        bool(first.activity),
        f"{label}, {timing_text(first.timing)}" if first.stage is Stage.USE else label,
        f"{', '.join(texts)} per {first.per}",
        first.source,
        "" if is_ours else inventory.stated(holder_id)[keys.FOREIGN_IMPACTS].stored_in,
        typed,
        others,
        part,
    )


def _amount_text(amount: Distribution, unit: str, indicator: str, first: Impact) -> str:
    bounds = "" if amount.is_certain else f" ({amount.lowest:,.10g} to {amount.highest:,.10g})"
    what = INDICATORS[indicator].label.lower() if first.activity and indicator != COST else ""
    return " ".join(filter(None, (f"{amount.likely:,.10g}{bounds}", unit, what)))


def timing_text(timing: Timing) -> str:
    return f"every {years_text(timing.cycle).removeprefix('1 ')}" if timing.cycle else "yearly"


def typed_timing(timing: Timing) -> dict[str, str]:
    def text(years: float) -> str:
        short = years_text(years)
        return short if years < 1 and abs(parse_life(short).likely - years) < SECOND else f"{years:.10g}"

    is_interval = timing.lead_in == timing.cycle
    times = dict(zip(("every", "duration", "lead_out") if is_interval else Timing._fields, timing, strict=True))
    return dict.fromkeys(("every", *Timing._fields), "") | {key: text(years) for key, years in times.items() if years}


def figure_text(number: float | None, unit: str = "") -> str:
    """Format a figure, whole from 100 up and to three digits below: `12,480 EUR`, `3.2 kg`."""
    if number is None:
        return "Unknown"
    decimals = min(12, max(0, 2 - floor(log10(abs(number))))) if number else 0
    text = f"{number:,.{decimals}f}"
    return f"{text.rstrip('0').rstrip('.') if decimals else text} {unit}".strip()


def range_text(spread: Range | None, total: float | None) -> str:
    """Format the range of eight outcomes in ten, stretched to take in its total. It is "" if both ends print alike."""
    ends = [each for each in (spread.p10, spread.p90, total) if each is not None] if spread else [0]
    low, high = figure_text(min(ends)), figure_text(max(ends))
    return "" if low == high else f"{low} to {high}"


def range_scope(ranges: Ranges) -> str:
    """Say what a range covers, so that it does not pass for the uncertainty of the whole."""
    if not (ranges.has_lives or ranges.has_rates):
        return ""
    return Message(
        "range-of-both"
        if ranges.has_lives and ranges.has_rates
        else "range-of-lives"
        if ranges.has_lives
        else "range-of-rates"
    )


def range_note(summary: Summary, ranges: Ranges) -> str:
    """Explain why a total lies outside P10 to P90, as a sum of most likely values can. Return "" if none does."""
    pairs = [(summary.present_cost, ranges.present_cost), (float(summary.replacements.sum()), ranges.replacements)]
    pairs += [(summary.totals.get(name), spread) for name, spread in ranges.totals.items()]
    sides = {
        _side(total, spread) for total, spread in pairs if total is not None and spread and range_text(spread, None)
    }
    if not (sides := sides - {""}):
        return ""
    return Message("range-lopsided" if len(sides) > 1 else "range-higher" if "higher" in sides else "range-lower")


def _side(total: float, spread: Range) -> str:
    """Tell on which side of a total its range lies, judged by the figures as printed."""
    if figure_text(total) in (figure_text(spread.p10), figure_text(spread.p90)):
        return ""
    return "higher" if total < spread.p10 else "lower" if total > spread.p90 else ""


def study_text(study: Study) -> str:
    parts = [f"{study.start} to {study.years[-1]}"]
    parts.append(f"discounted at {study.discount_rate * 100:g}%" if study.discount_rate else "not discounted")
    parts += [f"prices rising by {study.price_rise * 100:g}% a year"] * bool(study.price_rise)
    parts += [f"counted as in {study.preset}"] * bool(study.preset)
    parts += ["unused life credited"] * study.is_fractional + ["covering layers renewed too"] * study.replaces_cover
    return ", ".join(parts)


def horizon_note(plan: Plan) -> str:
    """Return a note if the study goes on after the building's design life has ended, and otherwise ""."""
    for inventory in (each.inventory for each in plan.assessments):
        life, completed = building_life(inventory), inventory.setting(keys.COMPLETION_DATE)
        end = int(year_of(completed) + life.likely) if life and completed else None
        if end is not None and plan.study.start < end <= plan.study.years[-1]:
            return Message("study-outlasts-building", year=end)
    return ""


def comparison_rows(comparison: WhatIf) -> list[ComparisonRow]:
    """Set before and after side by side. A figure that is unknown on both sides has no row, unless it is a main one."""
    study, before, after = comparison.study, comparison.before, comparison.after
    gain = after.shortest_life - before.shortest_life if before.shortest_life and after.shortest_life else None
    change = f"{'+' if gain > 0 else '-'}{years_text(abs(gain))}" if gain else ""
    rows = [ComparisonRow("Life", _lives_text(before), _lives_text(after), change, gain > 0 if gain else None)]
    for label, name, unit, is_main in (
        ("Replacements", "replacements", "", True),
        ("Present cost", "present_cost", study.currency, True),
        ("Carbon", "carbon", "kg", True),
        ("First cost", "first_cost", study.currency, False),
        ("First carbon", "first_carbon", "kg", False),
        ("Total cost", "whole_life_cost", study.currency, False),
        ("Total carbon", "whole_life_carbon", "kg", False),
    ):
        old, new = getattr(before, name), getattr(after, name)
        step = 0 if old is None or new is None else round(new - old, 9)
        change = f"{'+' if step > 0 else ''}{figure_text(step, unit)}" if step else ""
        if is_main or old is not None or new is not None:
            is_better = step < 0 if step else None
            rows.append(ComparisonRow(label, figure_text(old, unit), figure_text(new, unit), change, is_better))
    return rows


def _lives_text(side: WhatIfSide) -> str:
    if not (side.shortest_life and side.longest_life):
        return "Unknown"
    shortest, longest = years_text(side.shortest_life), years_text(side.longest_life)
    if shortest == longest:
        return shortest
    unit = longest.split()[-1]  # said once, so that the range fits its column
    return f"{shortest.removesuffix(f' {unit}')} to {longest}"
