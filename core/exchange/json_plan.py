"""A plan as records, for JSON and CSV. The names of the fields are a promise: add to them, never rename."""

from collections.abc import Mapping, Sequence

from ..display.rates import range_note
from ..method.inputs.impacts import COST
from ..method.plan.forecasts import Member, Plan, PlanGroup, Range, Ranges, Summary
from .json_results import JsonObject, coded, identity_record


def plan_record(plan: Plan, ranges: Ranges, groups: Sequence[PlanGroup], model_names: Sequence[str]) -> JsonObject:
    study = plan.study
    return {
        "as_of": str(plan.assessments[0].as_of),
        "start": study.start,
        "period": study.period,
        "discount_rate": study.discount_rate,
        "fractional": study.is_fractional,
        "replace_cover": study.replaces_cover,
        "units": {name: plan.study.unit(name) or None for name in plan.indicators},
        **_summary_record(plan.summary),
        "ranges": {
            "totals": {name: _range(each) for name, each in ranges.totals.items()},
            "first_construction": {name: _range(each) for name, each in ranges.first_construction.items()},
            "present_cost": _range(ranges.present_cost),
            "replacements": _range(ranges.replacements),
            "note": range_note(plan.summary, ranges) or None,
        },
        "years": year_records(plan),
        "groups": [{"name": each.label, **_summary_record(each.summary)} for each in groups],
        "elements": [_element_record(plan, member, model_names[member.model]) for member in plan.forecasts],
    }


def year_records(plan: Plan) -> list[JsonObject]:
    summary, factors = plan.summary, plan.study.discount_factors
    return [
        {
            "year": year,
            "replacements": _rounded(summary.replacements[at]),
            **_figures(plan, {name: each[at] for name, each in summary.by_year.items()}),
            "present_cost": _rounded(summary.by_year[COST][at] * factors[at]) if COST in summary.by_year else None,
        }
        for at, year in enumerate(plan.study.years)
    ]


def group_records(plan: Plan, groups: Sequence[PlanGroup]) -> list[JsonObject]:
    return [
        {
            "group": label,
            "elements": summary.element_count,
            "replacements": _rounded(summary.replacements.sum()),
            **_figures(plan, summary.totals),
            "present_cost": _rounded(summary.present_cost),
            **{f"{name}_lacking": count for name, count in summary.lacking.items()},
        }
        for label, _, summary in groups
    ]


def _figures(plan: Plan, figures: Mapping[str, float]) -> JsonObject:
    return {name: _rounded(figures.get(name)) for name in plan.indicators}


def _summary_record(summary: Summary) -> JsonObject:
    return {
        "element_count": summary.element_count,
        "undated": summary.undated_count,
        "replacements": _rounded(summary.replacements.sum()),
        "totals": {name: _rounded(total) for name, total in summary.totals.items()},
        "present_cost": _rounded(summary.present_cost),
        "first_construction": {name: _rounded(total) for name, total in summary.first_construction.items()},
        "lacking": summary.lacking,
    }


def _element_record(plan: Plan, member: Member, model_name: str) -> JsonObject:
    forecast = plan.forecasts[member]
    return {
        **identity_record(plan.assessments[member.model].inventory, member.element_id),
        "model": model_name,
        "estimated_life": forecast.life,
        "undated": forecast.is_undated,
        "replacement_years": plan.replacement_years(member),
        "replacements": _rounded(forecast.replacements.sum()) if forecast.life else None,
        "totals": {name: _rounded(total) for name, total in forecast.totals.items()},
        "gaps": [
            {"kind": gap.kind.value, "impact": gap.indicator or None, "message": gap.message, **coded(gap.message)}
            for gap in forecast.gaps
        ],
    }


def _range(spread: Range | None) -> JsonObject | None:
    return spread and {name: _rounded(figure) for name, figure in spread._asdict().items()}


def _rounded(number: float | None) -> float | None:
    """Round to significant digits, not decimals: ozone depletion is counted in billionths of a kilogram."""
    return None if number is None else float(f"{number:.12g}")
