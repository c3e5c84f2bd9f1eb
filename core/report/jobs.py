"""What is due in each year, and what a budget makes of it."""

from itertools import groupby
from xml.etree.ElementTree import Element

import numpy as np

from ..display.carbon import share_text
from ..display.jobs import (
    join_text,
    level_notes,
    money_text,
    programme_notes,
    quantity_text,
    surveyors_note,
    timing_text,
    where_text,
)
from ..display.plan_years import year_bars
from ..method.inputs.impacts import CARBON, COST
from ..method.plan.coverage import ENOUGH
from ..method.plan.forecasts import Study
from ..method.plan.funding import level_budget, suggest_joins
from ..method.plan.jobs import PRIORITY_LABELS, PlannedJob, Priority
from ..method.plan.programme import Programme
from ..support.messages import Message
from ..support.wording import counted
from .charts import year_chart
from .content import Building
from .figures import PARTIAL, amount_cell, amount_unit, sum_cell
from .markup import Content, Section, note, small, tag
from .tables import Cell, HtmlColumn, HtmlRecord, HtmlRow, record_table, table

NEAR_YEARS = 10
_JOBS_ON_A_PAGE = 25


def last_near_year(study: Study) -> int:
    return study.years[:NEAR_YEARS][-1]


def jobs_section(building: Building) -> Section | None:
    programme, study = building.programme, building.plan.study
    if not programme.jobs:
        return None
    introduction = (
        "A job is the work on like parts that are due together. The backlog is what is past its time and not yet done."
    )
    money = " Costs are not discounted." * bool(programme.spent.any())
    content = [
        tag("p", introduction, money),
        _budget(building),
        spending_chart(building),
        _backlog_chart(building),
        *_tables(building),
    ]
    if joins := suggest_joins(programme):
        content += [tag("h3", "Worth doing together"), tag("ul.rules", (tag("li", join_text(each)) for each in joins))]
    return Section(
        "jobs", f"Programme from {study.start}" if programme.is_limited else "What is due, and when", content
    )


def _budget(building: Building) -> Content:
    programme, study, priced = building.programme, building.plan.study, building.covered[COST].renewed
    budget, texts = programme.budget, []
    if programme.is_limited:
        fund = f", with {money_text(budget.opening, study.currency)} in hand" * bool(budget.opening)
        saved = "is saved for later years" if budget.saves_up else "is not carried over"
        texts.append(f"The budget is {money_text(budget.yearly, study.currency)} a year{fund}.")
        texts.append(f"What a year does not spend {saved}.")
        texts += programme_notes(programme)
    level = level_budget(programme) if priced >= ENOUGH else None
    too_few = f"Only {share_text(priced)} of the work has a price, so these costs are a part of the whole." * (
        0 < priced < ENOUGH
    )
    paragraphs = (
        " ".join(texts),
        Message("priority-rule") * programme.is_limited,
        " ".join(level_notes(level)) if level else too_few,
    )
    return [tag("p", each) for each in paragraphs if each]


def spending_chart(building: Building) -> Element | None:
    programme, study = building.programme, building.plan.study
    bars = year_bars(programme, building.covered[COST].renewed >= ENOUGH)
    series = [("Replacement", np.array(bars.replacements))] + [("Upkeep", np.array(bars.upkeep))] * any(bars.upkeep)
    title, unit = (
        ("Spending by year, not discounted", study.currency) if bars.is_money else ("Area renewed by year", "m²")
    )
    limit = programme.budget.yearly if programme.is_limited and bars.is_money else None
    is_empty = not (bars.backlog or any(bars.replacements) or any(bars.upkeep))
    return None if is_empty else year_chart(title, unit, study.years, series, backlog=bars.backlog, limit=limit)


def _backlog_chart(building: Building) -> Element | None:
    programme, study = building.programme, building.plan.study
    series = [("Backlog", programme.backlog)]
    return (
        year_chart("Backlog at the end of each year, not discounted", study.currency, study.years, series)
        if programme.backlog.any()
        else None
    )


def _tables(building: Building) -> list[Content]:
    programme, study = building.programme, building.plan.study
    amounts = [
        name
        for name, has in (
            (COST, programme.spent.any() or programme.backlog.any()),
            (CARBON, any(each.carbon for each in programme.jobs)),
        )
        if has
    ]
    figures = [
        HtmlColumn("Cost" if name == COST else "Carbon", 11, True, amount_unit(study, name), is_summed=True)
        for name in amounts
    ]
    columns = (
        HtmlColumn("Year", 7),
        HtmlColumn("Job", 58 - 11 * len(amounts)),
        HtmlColumn("Where", 24),
        HtmlColumn("Size", 11, True),
        *figures,
    )

    def heading(job: PlannedJob) -> str:
        is_apart = job.is_backlog and job.year == study.start and not programme.is_limited
        return "Backlog" if is_apart else "Not funded" if job.year is None else str(job.year)

    records, last = [], _last_printed_year(programme)
    is_unfunded_near = any(each.year is None and each.due <= last for each in programme.jobs)
    for title, group in groupby(sorted(programme.jobs, key=lambda each: heading(each) != "Backlog"), key=heading):
        jobs = list(group)
        cost = sum(each.cost or 0 for each in jobs)
        title += f": {counted(len(jobs), 'job')}" + f", {money_text(cost, study.currency)}" * bool(cost)
        for job in jobs:
            priority = PRIORITY_LABELS[job.priority] * (programme.is_limited or job.priority is Priority.URGENT)
            why = ". ".join(filter(None, (timing_text(job), priority, surveyors_note(job))))
            sums = {COST: sum_cell(job.cost, not job.is_fully_priced), CARBON: sum_cell(job.carbon, False)}
            size = Cell(quantity_text(job.size, job.per), job.size)
            row: HtmlRow = (
                str(job.year or "Never"),
                Cell((job.name, small(why))),
                where_text(building.plan, job),
                size,
                *(sums[name] for name in amounts),
            )
            records.append(HtmlRecord([row], title, is_later=job.year > last if job.year else not is_unfunded_near))
    later = sum(each.is_later for each in records)
    remarks = [f"On paper, the list ends in {last}. The {counted(later, 'later job')} can be read on screen."] * bool(
        later
    )
    remarks += [PARTIAL] * any(each.cost and not each.is_fully_priced for each in programme.jobs)
    return [
        _funding(building),
        tag("h3", "Jobs"),
        record_table("Jobs", columns, records),
        note(" ".join(remarks)) if remarks else None,
    ]


def _last_printed_year(programme: Programme) -> int:
    """A new building has little in its first ten years, so its list goes on until it fills a page."""
    years = [each.year for each in programme.jobs[:_JOBS_ON_A_PAGE] if each.year and not programme.is_limited]
    return max(last_near_year(programme.study), *years, 0)


def _funding(building: Building) -> Content:
    programme, study = building.programme, building.plan.study
    if not programme.is_limited:
        return None
    columns = (
        HtmlColumn("Year", 30),
        *(HtmlColumn(each, 35, True, study.currency) for each in ("Spent", "Backlog at its end")),
    )
    years = zip(study.years[:NEAR_YEARS], programme.spent, programme.backlog, strict=False)
    rows = [(str(year), amount_cell(spent), amount_cell(backlog)) for year, spent, backlog in years]
    return table(
        "Spending and backlog",
        columns,
        rows,
        ("Total", amount_cell(programme.spent[:NEAR_YEARS].sum()), ""),
        has_filter=False,
    )
