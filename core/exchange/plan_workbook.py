"""The plan as a workbook, for a cost consultant."""

from collections.abc import Sequence

from ..library.project import refuse_overwriting_library
from ..method.inputs.impacts import COST, INDICATORS
from ..method.plan.forecasts import Plan
from ..method.plan.groups import group_plan
from ..method.plan.programme import make_programme
from ..support.files import PathLike
from ..tables.pages import Column, Page
from ..tables.writing import write_pages
from .json_plan import group_records, part_records, year_records
from .json_programme import funding_records, job_record
from .json_results import JsonObject


def export_plan(plan: Plan, path: PathLike, by: str = "type") -> None:
    """Write the sums by year, by group and by part, and the jobs, as XLSX, ODS or CSV. Unknown is left empty."""
    for assessment in plan.assessments:
        refuse_overwriting_library(assessment.inventory, path)
    headings = {"group": by.title(), "present_cost": _with_unit("Present cost", plan.study.unit(COST))}
    headings |= {key: _with_unit(key.title(), plan.study.unit(COST)) for key in ("cost", "spent", "backlog")}
    headings["carbon"] = _with_unit("Carbon", "kg")
    for name in plan.indicators:
        label = INDICATORS[name].label
        headings |= {name: _with_unit(label, plan.study.unit(name)), f"{name}_lacking": f"Left out of {label.lower()}"}

    def page(title: str, records: Sequence[JsonObject]) -> Page:
        columns = [
            Column(headings.get(key, key.replace("_", " ").capitalize()))
            for key in (records[0] if records else ["group"])
        ]
        return Page(title, columns, [list(each.values()) for each in records], frozen_columns=1)

    groups = group_records(plan, group_plan(plan, by))
    programme = make_programme(plan)
    pages = [page("By year", year_records(plan)), page(f"By {by}", groups), page("By part", part_records(plan))]
    pages += [page("Jobs", [job_record(plan, each) for each in programme.jobs])] * bool(programme.jobs)
    pages += [page("Budget", funding_records(programme))] * programme.is_limited
    write_pages(path, pages)


def _with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
