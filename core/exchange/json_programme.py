"""Jobs, carbon and options as records. The names of the fields are a promise: add to them, never rename."""

from collections.abc import Sequence

from ..building.options import Swap
from ..display.jobs import where_text
from ..method.plan.carbon import CarbonAccount
from ..method.plan.coverage import Covered
from ..method.plan.forecasts import Plan
from ..method.plan.funding import level_budget
from ..method.plan.jobs import PlannedJob
from ..method.plan.options import OptionComparison
from ..method.plan.programme import Programme
from .json_results import JsonObject


def significant(number: float | None) -> float | None:
    """Round to significant digits, not decimals: ozone depletion is counted in billionths of a kilogram."""
    return None if number is None else float(f"{number:.12g}")


def job_record(plan: Plan, job: PlannedJob) -> JsonObject:
    return {
        "year": job.year,
        "name": job.name,
        "where": where_text(plan, job),
        "quantity": significant(job.size),
        "unit": job.per.value,
        "due": job.due,
        "overdue_since": job.overdue_since,
        "cost": significant(job.cost),
        "carbon": significant(job.carbon),
        "priority": job.priority.name.lower().replace("_", "-"),
        "fully_priced": job.is_fully_priced,
        "above_budget": job.is_above_budget,
    }


def programme_record(plan: Plan, programme: Programme) -> JsonObject:
    def global_ids(job: PlannedJob) -> list[str]:
        return [plan.assessments[model].inventory.subjects[id_].global_id for model, id_ in job.members]

    level, budget = level_budget(programme), programme.budget
    return {
        "jobs": [job_record(plan, each) | {"global_ids": global_ids(each)} for each in programme.jobs],
        "programme": {
            "budget": budget.yearly if programme.is_limited else None,
            "saves_up": budget.saves_up,
            "opening_fund": budget.opening,
            "years": funding_records(programme),
            "level_budget": level and level.budget.yearly,
            "opening_backlog": significant(programme.opening_backlog),
            "with_20_percent_less": level and funding_records(level.cut),
        },
    }


def funding_records(programme: Programme) -> list[JsonObject]:
    return [
        {"year": year, "spent": significant(spent), "backlog": significant(backlog)}
        for year, spent, backlog in zip(
            programme.study.years, programme.spent.tolist(), programme.backlog.tolist(), strict=True
        )
    ]


def covered_record(covered: Covered) -> JsonObject:
    shares = {"first_construction": significant(covered.built), "renewals": significant(covered.renewed)}
    return shares | {"complete_elements": covered.complete_count, "elements": covered.element_count}


def carbon_record(account: CarbonAccount) -> JsonObject:
    return {
        "modules": {module: significant(kg) for module, kg in account.modules.items()},
        "total": significant(account.total),
        "floor_area": account.floor_area,
        "per_m2": significant(account.per_area(account.total)),
        "per_m2_year": significant(account.per_area_and_year(account.total)),
    }


def option_records(comparison: OptionComparison | None) -> list[JsonObject]:
    return (
        [
            {
                "name": side.name,
                "is_design": not at,
                "parts": list(comparison.parts),
                "life": side.lives and side.lives[0],
                "replacements": side.replacements and side.replacements[1],
                "first_cost": significant(side.first_cost),
                "present_cost": significant(side.present_cost),
                "carbon": significant(side.total_carbon),
                "cost_pays_back": side.cost_payback,
                "carbon_pays_back": side.carbon_payback,
                "cumulative_cost": None if side.cost is None else [*map(significant, side.cost[1:].tolist())],
                "cumulative_carbon": None if side.carbon is None else [*map(significant, side.carbon[1:].tolist())],
                "notes": list(side.notes if at else comparison.notes),
            }
            for at, side in enumerate(comparison.sides)
        ]
        if comparison
        else []
    )


def swap_records(swaps: Sequence[Swap]) -> list[JsonObject]:
    return [
        {"part": each.part, "product": each.row.component, "carbon_saved": significant(each.saving)} for each in swaps
    ]
