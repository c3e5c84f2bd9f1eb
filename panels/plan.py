"""The plan: its totals, a chart by year, its groups, what it leaves out, and its assumptions."""

from collections import Counter

from bpy.types import Context, UILayout

from .. import core
from ..core.display.parts import backlog_note, due_in, due_text, part_lists, size_notes, size_text
from ..core.display.plan_years import COUNT, Bars, year_bars
from ..core.display.plots import bars_plot
from ..core.display.rates import figure_text, horizon_note, range_note, range_text, study_text
from ..core.method.inputs import keys
from ..core.method.inputs.impacts import CARBON, COST
from ..core.method.inputs.inventory import Kind
from ..core.method.plan.forecasts import DEFAULT_PERIOD, Gap, Plan
from ..core.method.plan.planner import default_start
from ..core.support.wording import counted
from ..scene.awaited import PLAN, Planned
from ..scene.plan_view import plan_view
from ..scene.snapshot import Snapshot
from . import icons
from .browsing import pages
from .widgets import Aim, ask, button, draw_plot, paged, pair, paragraph, section, value_row

_ROWS = 10
_DUE_SHOWN = 6


def ask_plan(layout: UILayout, latest: Snapshot) -> Planned | None:
    return ask(layout, latest, PLAN, "Working out the plan...")


def draw_plan(layout: UILayout, context: Context, latest: Snapshot) -> None:
    if planned := ask_plan(layout, latest):
        _draw_totals(layout, planned)
        if body := section(layout, "years", "By Year"):
            _draw_years(body, planned)
        if body := section(layout, "plan_parts", "By Part"):
            _draw_parts(body, planned)
        if body := section(layout, "groups", "By Group"):
            _draw_groups(body, planned)
        gaps = planned.source.keep("gaps", lambda: _count_gaps(planned.plan))
        if gaps and (body := section(layout, "gaps", "What Is Missing")):
            _draw_gaps(body, gaps)
    if body := section(layout, "study", "Assumptions"):
        _draw_study(body, latest)
    button(layout, "export_plan", icon="EXPORT").by = plan_view().by


def _draw_totals(layout: UILayout, planned: Planned) -> None:
    study, summary, ranges = planned.plan.study, planned.plan.summary, planned.ranges
    box = layout.box().column(align=True)
    paragraph(box, study_text(study), inset=12)
    box.separator()
    for label, figure, unit, spread in (
        ("Replacements", float(summary.replacements.sum()), "", ranges.replacements),
        ("Cost", summary.totals.get(COST), study.currency, ranges.totals.get(COST)),
        *([("Present cost", summary.present_cost, study.currency, ranges.present_cost)] * bool(study.discount_rate)),
        ("Carbon", summary.totals.get(CARBON), "kg", ranges.totals.get(CARBON)),
    ):
        pair(box, label, "No rates" if figure is None else figure_text(figure, unit), inset=12)
        if between := range_text(spread):
            pair(box, "P10 to P90", between, inset=12, icon="DOT")
    for role, apart in planned.plan.apart.items():
        cost, count = apart.totals.get(COST), float(apart.replacements.sum())
        pair(
            box,
            f"{role.label}, apart",
            figure_text(cost, study.currency) if cost else figure_text(count, "×"),
            inset=12,
        )
    for note in filter(None, (backlog_note(planned.plan), range_note(summary, ranges), horizon_note(planned.plan))):
        paragraph(layout, note, icon="INFO")
    if summary.undated_count:
        undated = counted(summary.undated_count, "undated element")
        paragraph(layout, f"{undated} taken as new in {study.start}.", icon="INFO")
    if lacking := max((summary.lacking[name] for name in (COST, CARBON) if name in summary.totals), default=0):
        paragraph(layout, f"The totals leave out {counted(lacking, 'element')}, wholly or in part.", icon="INFO")


def _bars(planned: Planned) -> Bars:
    return planned.source.keep(("bars", plan_view().measure), lambda: year_bars(planned.plan, plan_view().measure))


def _draw_years(layout: UILayout, planned: Planned) -> None:
    view, bars, years = plan_view(), _bars(planned), planned.plan.study.years
    if planned.plan.summary.by_year:
        layout.row().prop(view, "measure", expand=True)
    due = [(year, figure) for year, figure in zip(years, bars.totals, strict=True) if figure]
    if not due:
        paragraph(layout, "Nothing is due in the study period.")
        return
    first, largest = min(pages.get("years", 0), (len(due) - 1) // _ROWS) * _ROWS, max(bars.totals) or 1
    listed = range(due[first][0] - years[0], due[first : first + _ROWS][-1][0] - years[0] + 1)
    listed = listed if len(due) > _ROWS else range(0)
    draw_plot(layout, icons.plot((bars, listed), lambda: bars_plot(bars, listed)), str(years[0]), str(years[-1]))
    peak = figure_text(largest, "replacements" if bars.measure == COUNT else bars.unit)
    key = "Blue: replacement. Yellow: maintenance and use. " if any(bars.in_use) else ""
    paragraph(layout, f"{key}{'Grey: the years listed below. ' * bool(listed)}Highest: {peak}.")
    column = layout.column(align=True)
    for year, figure in paged(column, "years", due, _ROWS):
        split = column.split(factor=0.25, align=True)
        button(split, "select_due", text=str(year), depress=year == view.year).year = year
        split.progress(factor=max(0, figure / largest), text=figure_text(figure, bars.unit), translate=False)
    if view.year in years:
        _draw_due(layout.box().column(align=True), planned, view.year)


def _draw_due(box: UILayout, planned: Planned, year: int) -> None:
    rows = planned.source.keep(("due", year), lambda: due_in(planned.parts, year - planned.plan.study.start))
    box.label(text=f"Due in {year}" if rows else f"No part is renewed in {year}")
    for row in rows[:_DUE_SHOWN]:
        paragraph(box, row, icon="DOT", inset=12)
    if len(rows) > _DUE_SHOWN:
        paragraph(box, f"and {len(rows) - _DUE_SHOWN:,} more", inset=12)


def _draw_parts(layout: UILayout, planned: Planned) -> None:
    rows = planned.source.keep("part rows", lambda: {part: at for at, part in enumerate(planned.parts)})
    for listed in planned.source.keep("part lists", lambda: part_lists(planned.parts)):
        layout.label(text=listed.title)
        column = layout.column(align=True)
        for part in paged(column, f"parts {listed.title}", listed.parts):
            box = column.box().column(align=True)
            row = box.row(align=True)
            pair(row, part.label, size_text(part), inset=34)
            button(row, "select_parts", text="", icon="RESTRICT_SELECT_OFF", emboss=False).row = rows[part]
            paragraph(box, ": ".join(filter(None, (part.kind, due_text(planned.plan, part)))), icon="TIME", inset=12)
    for note in size_notes(planned.plan):
        paragraph(layout, note, icon="INFO")


def _draw_groups(layout: UILayout, planned: Planned) -> None:
    by, bars = plan_view().by, _bars(planned)
    layout.prop(plan_view(), "by", text="")

    def ranked() -> list[tuple[str, float | None]]:
        rows = []
        for label, _, summary in core.group_plan(planned.plan, by):
            is_count = bars.measure == COUNT
            rows.append((label, float(summary.replacements.sum()) if is_count else summary.totals.get(bars.measure)))
        return sorted(rows, key=lambda row: -(row[1] or 0))

    column = layout.column(align=True)
    for label, figure in paged(column, "groups", planned.source.keep(("groups", by, bars.measure), ranked), _ROWS):
        row = column.row(align=True)
        pair(row, label, figure_text(figure, "×" if bars.measure == COUNT else bars.unit), inset=22)
        select = button(row, "select_plan_group", text="", icon="RESTRICT_SELECT_OFF", emboss=False)
        select.by, select.group = by, label


def _count_gaps(plan: Plan) -> list[tuple[Gap, int]]:
    counts: Counter[Gap] = Counter()
    for _, gap, members in core.group_gaps(plan):
        counts[gap] += len(members)
    return list(counts.items())


def _draw_gaps(layout: UILayout, gaps: list[tuple[Gap, int]]) -> None:
    column = layout.column(align=True)
    for gap, count in paged(column, "gaps", gaps):
        row = column.row(align=True)
        pair(row, gap.message, f"{count:,}", inset=22)
        button(row, "select_left_out", text="", icon="RESTRICT_SELECT_OFF", emboss=False).gap = gap.key
    button(layout, "fill_rates", icon="ASSET_MANAGER")


def _draw_study(layout: UILayout, latest: Snapshot) -> None:
    project = Aim((latest.inventory.project_id,), Kind.PROJECT)
    for key, default in {
        keys.STUDY_START: default_start([latest.assessment]),
        keys.STUDY_PERIOD: DEFAULT_PERIOD,
        keys.DISCOUNT_RATE: "None",
        keys.CURRENCY: "The model's",
        keys.REPLACE_COVER: "No",
        keys.FRACTIONAL_COUNT: "No",
    }.items():
        value_row(layout, latest, project, key, f"({default})")
