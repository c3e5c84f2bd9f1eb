"""A plan as records, for JSON and CSV. The names of the fields are a promise: add to them, never rename."""

from collections.abc import Mapping, Sequence

from ..building.options import Swap, compare_options
from ..display.parts import out_of_scope, size_notes
from ..display.rates import range_note
from ..method.inputs.impacts import COST
from ..method.plan.carbon import carbon_account
from ..method.plan.coverage import measure_covered
from ..method.plan.forecasts import Member, Plan, PlanGroup, Range, Summary
from ..method.plan.parts import Size, element_sizes, part_totals, plan_parts
from ..method.plan.programme import Programme
from ..method.plan.ranges import sample_ranges
from .json_programme import carbon_record, covered_record, option_records, programme_record, significant, swap_records
from .json_results import JsonObject, coded, identity_record


def plan_record(
    plan: Plan, programme: Programme, groups: Sequence[PlanGroup], model_names: Sequence[str], swaps: Sequence[Swap]
) -> JsonObject:
    ranges = sample_ranges(plan)
    study, sizes, parts = plan.study, element_sizes(plan), part_records(plan)
    return {
        "as_of": str(plan.assessments[0].as_of),
        "start": study.start,
        "period": study.period,
        "discount_rate": study.discount_rate,
        "fractional": study.is_fractional,
        "replace_cover": study.replaces_cover,
        "price_rise": study.price_rise,
        "preset": study.preset or None,
        "units": {name: plan.study.unit(name) or None for name in plan.indicators},
        **_summary_record(plan.summary),
        "ranges": {
            "totals": {name: _range(each) for name, each in ranges.totals.items()},
            "first_construction": {name: _range(each) for name, each in ranges.first_construction.items()},
            "present_cost": _range(ranges.present_cost),
            "replacements": _range(ranges.replacements),
            "note": range_note(plan.summary, ranges) or None,
        },
        "covered": {name: covered_record(measure_covered(plan, name)) for name in plan.indicators},
        "carbon": carbon_record(carbon_account(plan)),
        "years": year_records(plan),
        **programme_record(plan, programme),
        "options": option_records(compare_options(plan)),
        "swaps": swap_records(swaps),
        "groups": [{"name": each.label, **_summary_record(each.summary)} for each in groups],
        "apart": {role.value: _summary_record(summary) for role, summary in plan.apart.items()},
        "parts": parts,
        "out_of_scope": out_of_scope(plan).total(),
        "quantities_set_aside": sum(each.set_aside_count() for each in plan.quantities),
        "notes": [{"message": note, **coded(note)} for note in size_notes(plan)],
        "elements": [_element_record(plan, each, model_names[each.model], sizes.get(each)) for each in plan.forecasts],
    }


def year_records(plan: Plan) -> list[JsonObject]:
    summary, factors = plan.summary, plan.study.discount_factors
    return [
        {
            "year": year,
            "replacements": significant(summary.replacements[at]),
            **_figures(plan, {name: each[at] for name, each in summary.by_year.items()}),
            "present_cost": significant(summary.by_year[COST][at] * factors[at]) if COST in summary.by_year else None,
        }
        for at, year in enumerate(plan.study.years)
    ]


def group_records(plan: Plan, groups: Sequence[PlanGroup]) -> list[JsonObject]:
    return [
        {
            "group": label,
            "elements": summary.element_count,
            "replacements": significant(summary.replacements.sum()),
            **_figures(plan, summary.totals),
            "present_cost": significant(summary.present_cost),
            **{f"{name}_lacking": count for name, count in summary.lacking.items()},
        }
        for label, _, summary in groups
    ]


def part_records(plan: Plan) -> list[JsonObject]:
    return [
        {
            "part": part.name,
            "activity": part.activity or None,
            "element": part.kind or None,
            "role": part.role.value,
            "apart": part.apart and part.apart.value,
            "count": part.part_count,
            "size": significant(part.size) or None,
            "unit": part.per.value,
            "unmeasured": part.unmeasured,
            "estimated_life": part.life,
            "standing": part.standing.value,
            "first_due": next(iter(plan.years_of(part.times)), None),
            "times": significant(part.times.sum()),
            **_figures(plan, part.totals),
        }
        for part in plan_parts(plan)
    ]


def _figures(plan: Plan, figures: Mapping[str, float]) -> JsonObject:
    return {name: significant(figures.get(name)) for name in plan.indicators}


def _summary_record(summary: Summary) -> JsonObject:
    return {
        "element_count": summary.element_count,
        "undated": summary.undated_count,
        "replacements": significant(summary.replacements.sum()),
        "totals": {name: significant(total) for name, total in summary.totals.items()},
        "present_cost": significant(summary.present_cost),
        "first_construction": {name: significant(total) for name, total in summary.first_construction.items()},
        "lacking": summary.lacking,
        "backlog": {
            "element_count": summary.backlog.element_count,
            "to_survey": summary.backlog.survey_count,
            "totals": {name: significant(total) for name, total in summary.backlog.totals.items()},
        },
    }


def _element_record(plan: Plan, member: Member, model_name: str, size: Size | None) -> JsonObject:
    forecast = plan.forecasts[member]
    return {
        **identity_record(plan.assessments[member.model].inventory, member.element_id),
        "model": model_name,
        "role": forecast.role.value,
        "apart": forecast.apart and forecast.apart.value,
        "size": significant(size.amount) if size else None,
        "unit": size.per.value if size else None,
        "estimated_life": forecast.life,
        "undated": forecast.is_undated,
        "replacement_years": plan.replacement_years(member),
        "replacements": significant(forecast.replacements.sum()) if forecast.life else None,
        "totals": {name: significant(total) for name, total in forecast.totals.items()},
        "upkeep_years": plan.years_of(forecast.upkeep),
        "backlog": forecast.is_backlog,
        "to_survey": forecast.needs_survey,
        "parts": [
            {
                "name": each.part.name or None,
                "role": each.part.role.value,
                "estimated_life": each.part.estimated_life,
                "standing": each.standing.value,
                "years": plan.years_of(each.replacements),
                "totals": {name: significant(total) for name, total in part_totals(forecast, each).items()},
            }
            for each in forecast.schedules
        ],
        "gaps": [
            {"kind": gap.kind.value, "impact": gap.indicator or None, "message": gap.message, **coded(gap.message)}
            for gap in forecast.gaps
        ],
    }


def _range(spread: Range | None) -> JsonObject | None:
    return spread and {name: significant(figure) for name, figure in spread._asdict().items()}
