"""The programme: the survey, the budget, and the jobs of each year."""

from typing import Any

from bpy.types import Context, UILayout

from ..core.display.carbon import mass_text, share_text
from ..core.display.jobs import (
    join_text,
    level_notes,
    money_text,
    programme_notes,
    quantity_text,
    timing_text,
    where_text,
)
from ..core.display.plan_years import year_bars
from ..core.display.plots import bars_plot
from ..core.display.rates import figure_text
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Kind
from ..core.method.plan.coverage import ENOUGH
from ..core.method.plan.jobs import PRIORITY_LABELS, PlannedJob, Priority
from ..core.support.messages import Message
from ..core.support.wording import sentence
from ..scene.awaited import PROGRAMME, Programmed
from ..scene.plan_view import plan_view
from ..scene.snapshot import Snapshot
from . import icons
from .lists import ListRow, calling, scrolling
from .steps import offer
from .widgets import Aim, ask, button, draw_plot, draw_progress, pair, paragraph, section, value_row


def draw_programme(layout: UILayout, context: Context, latest: Snapshot) -> None:
    column, project = layout.column(align=True), Aim((latest.inventory.project_id,), Kind.PROJECT)
    offer(column, latest, "export_survey", icon="EXPORT")
    button(column, "import_table", text="Import Survey Sheet", icon="IMPORT")
    value_row(layout, latest, project, keys.BUDGET, "(No limit)")
    if latest.inventory.setting(keys.BUDGET):
        value_row(layout, latest, project, keys.SAVES_UP, "(No)")
        value_row(layout, latest, project, keys.OPENING_FUND, "(None)")
    if (found := ask(layout, latest, PROGRAMME, "Working out the jobs...")) is None:
        return
    programme = found.programme
    if not programme.jobs:
        paragraph(layout, "Nothing is due in the study period.")
        return
    for note in found.source.keep("programme notes", lambda: list(programme_notes(programme))):
        paragraph(layout, note, icon="INFO")
    if (at := scrolling(layout, "jobs", found.source.keep("job rows", lambda: _rows(found)))) is not None:
        _draw_job(layout.box().column(align=True), found, at)
    if body := section(layout, "years", "By Year"):
        _draw_years(body, found)
    if body := section(layout, "level", "What Budget Is Needed"):
        _draw_level(body, found)
    if found.joins and (body := section(layout, "joins", f"Worth Doing Together ({len(found.joins)})")):
        for join in found.joins:
            row = body.row(align=True)
            paragraph(row, join_text(join), inset=24)
            _point(button(row, "pin_job", text="", icon="PINNED"), found, join.later).year = join.earlier.year
    column = layout.column(align=True)
    if not draw_progress(column, "send_programme"):
        button(column, "send_programme", icon="TIME")
    button(column, "export_plan", icon="EXPORT").by = plan_view().by


def _rows(found: Programmed) -> list[ListRow]:
    def row(at: int, job: PlannedJob) -> ListRow:
        is_apart = job.is_backlog and not found.programme.is_limited and job.year == job.due
        when, what = "Backlog" if is_apart else job.year or "Never", job.name if job.activity else job.part
        icon = "PINNED" if job.priority is Priority.PINNED else "NONE"
        return ListRow((job.name, job.due), f"{when}  {what}", "", icon, calling("show_job", job=job.name, row=at))

    return [row(at, job) for at, job in enumerate(found.programme.jobs)]


def _point(operator: Any, found: Programmed, job: PlannedJob) -> Any:
    operator.job, operator.row = job.name, found.programme.jobs.index(job)
    return operator


def _draw_job(box: UILayout, found: Programmed, at: int) -> None:
    job, row = found.programme.jobs[at], box.row(align=True)
    paragraph(row, job.name, inset=36)
    if job.priority is Priority.PINNED:
        _point(button(row, "pin_job", text="", icon="PINNED", depress=True), found, job).year = 0
    elif not job.activity:
        _point(button(row, "pin_job", text="", icon="UNPINNED"), found, job)
    pair(box, quantity_text(job.size, job.per), money_text(job.cost, found.programme.study.currency), inset=12)
    if job.carbon is not None:
        pair(box, "Carbon", mass_text(job.carbon), inset=12)
    where = found.source.keep(("where", at), lambda: where_text(found.source.plan, job))
    paragraph(
        box,
        ". ".join(filter(None, (where, timing_text(job), PRIORITY_LABELS[job.priority] * found.programme.is_limited))),
        inset=12,
    )
    if job.year:
        button(box, "select_due", text=f"Show All That Is Due in {job.due}").year = job.due


def _draw_years(layout: UILayout, found: Programmed) -> None:
    programme, study = found.programme, found.programme.study
    bars = found.source.keep("bars", lambda: year_bars(programme, found.priced >= ENOUGH))
    backlog = tuple(programme.backlog.tolist())
    draw_plot(
        layout, icons.plot((bars, backlog), lambda: bars_plot(bars, backlog)), str(study.start), str(study.years[-1])
    )
    unit = study.currency if bars.is_money else "m²"
    top = max(*map(sum, zip(bars.replacements, bars.upkeep, strict=True)), *backlog)
    key = "Blue: replacement. Yellow: upkeep." + " Red: the backlog." * any(backlog)
    apart = f" Today's backlog, {figure_text(round(bars.backlog), unit)}, comes on top." * bool(bars.backlog)
    paragraph(layout, f"{key} The top is {figure_text(round(top), unit)}.{apart}")


def _draw_level(layout: UILayout, found: Programmed) -> None:
    if found.level is None or found.priced < ENOUGH:
        paragraph(
            layout,
            f"Price more of the work first: {share_text(found.priced)} has a price."
            if found.priced < ENOUGH
            else sentence(Message("no-level-budget")),
        )
        return
    for note in level_notes(found.level):
        paragraph(layout, note)
    if found.level.budget != found.programme.budget:
        button(layout, "use_level_budget", icon="CHECKMARK")
