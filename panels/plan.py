"""Cost and carbon: the totals with what they cover, prices, options, what is missing, and the assumptions."""

from collections import Counter

from bpy.types import Context, UILayout

from .. import core
from ..core.actions.carbon import assumptions_in_use
from ..core.display.carbon import carbon_notes, mass_text, module_rows, share_text
from ..core.display.jobs import money_text
from ..core.display.rates import figure_text, horizon_note, range_scope, range_text, study_text
from ..core.method.inputs import keys
from ..core.method.inputs.carbon import ASSUMPTIONS, assumptions_of
from ..core.method.inputs.impacts import COST
from ..core.method.inputs.inventory import Kind
from ..core.method.inputs.naming import plain_name
from ..core.method.plan.coverage import ENOUGH
from ..core.method.plan.forecasts import DEFAULT_PERIOD, Gap, GapKind, Plan
from ..core.method.plan.planner import default_start
from ..scene.awaited import PLAN, Planned
from ..scene.plan_view import plan_view
from ..scene.snapshot import Snapshot
from .options import draw_options
from .steps import offer
from .widgets import Aim, ask, button, paged, pair, paragraph, section, value_row

_ROWS = 10


def ask_plan(layout: UILayout, latest: Snapshot) -> Planned | None:
    return ask(layout, latest, PLAN, "Working out the plan...")


def draw_plan(layout: UILayout, context: Context, latest: Snapshot) -> None:
    if planned := ask_plan(layout, latest):
        _draw_totals(layout.box().column(align=True), planned)
        offer(layout, latest, "enter_prices", icon="GREASEPENCIL")
        if body := section(layout, "price_lists", "Price Lists"):
            column = body.column(align=True)
            button(column, "fill_rates", text="Fill from Office or Cost Schedule", icon="ASSET_MANAGER")
            for verb, icon in (("export_prices", "EXPORT"), ("import_prices", "IMPORT"), ("save_prices", "FILE_TICK")):
                button(column, verb, icon=icon)
        if body := section(layout, "options", "Options"):
            draw_options(body, latest)
        if planned.carbon.modules and (body := section(layout, "modules", "Carbon by Stage")):
            _draw_modules(body, planned)
        if body := section(layout, "groups", "By Group"):
            _draw_groups(body, planned)
        gaps = planned.source.keep("gaps", lambda: _count_gaps(planned.plan))
        if gaps and (body := section(layout, "gaps", "What Is Missing")):
            _draw_gaps(body, gaps)
    if body := section(layout, "study", "Assumptions"):
        _draw_study(body, latest, planned)


def _draw_totals(box: UILayout, planned: Planned) -> None:
    study, summary, carbon = planned.plan.study, planned.plan.summary, planned.carbon
    paragraph(box, study_text(study).replace(", not discounted", ""), inset=12)
    box.separator()
    if carbon.total is None or carbon.covered.built < ENOUGH:
        pair(box, "Carbon", "Unknown", inset=12)
    else:
        pair(box, "Carbon", mass_text(carbon.total), inset=12)
        for label, figure in (
            ("per m²", carbon.per_area(carbon.total)),
            ("per m² and year", carbon.per_area_and_year(carbon.total)),
        ):
            if figure is not None:
                pair(box, label, figure_text(figure, "kg"), inset=12, icon="BLANK1")
    pair(box, "building covered", share_text(carbon.covered.built), inset=12, icon="BLANK1")
    box.separator()
    total = summary.totals.get(COST) if planned.priced >= ENOUGH else None
    pair(box, "Cost, not discounted", "Unknown" if total is None else money_text(total, study.currency), inset=12)
    if total is not None and study.discount_rate:
        pair(box, "discounted", money_text(summary.present_cost, study.currency), inset=12, icon="BLANK1")
    pair(box, "work priced", share_text(planned.priced), inset=12, icon="BLANK1")
    if total is not None and (between := range_text(planned.ranges.totals.get(COST), total)):
        paragraph(box, f"Range: {between}. {range_scope(planned.ranges)}", icon="INFO", inset=12)
    if note := horizon_note(planned.plan):
        paragraph(box, note, icon="INFO", inset=12)


def _draw_modules(layout: UILayout, planned: Planned) -> None:
    column, account = layout.column(align=True), planned.carbon
    for row in module_rows(account):
        figure = mass_text(row.kg) if row.per_area is None else figure_text(row.per_area, "kg/m²")
        pair(column, f"{row.module} {row.label}".strip(), figure)
    paragraph(layout, " ".join(carbon_notes(account)), icon="INFO")


def _draw_groups(layout: UILayout, planned: Planned) -> None:
    view, plan = plan_view(), planned.plan
    row = layout.row()
    row.prop(view, "by", text="")
    row.prop(view, "measure", text="")

    def ranked() -> list[tuple[str, str, float | None]]:
        rows = []
        for label, ((model, id_), *_), summary in core.group_plan(plan, view.by):
            name = plain_name(plan.assessments[model].inventory, id_) if view.by == "type" else label
            rows.append((label, name, summary.totals.get(view.measure)))
        return sorted(rows, key=lambda each: -(each[2] or 0))

    paragraph(layout, "Of replacements and upkeep, not discounted:")
    column = layout.column(align=True)
    for label, name, figure in paged(
        column, "groups", planned.source.keep(("groups", view.by, view.measure), ranked), _ROWS
    ):
        row = column.row(align=True)
        pair(row, name, figure_text(figure, plan.study.unit(view.measure)), inset=22)
        select = button(row, "select_plan_group", text="", icon="RESTRICT_SELECT_OFF", emboss=False)
        select.by, select.group = view.by, label


def _count_gaps(plan: Plan) -> list[tuple[Gap, int]]:
    """Nobody prices what is never replaced, so that is not listed."""
    counts: Counter[Gap] = Counter()
    for _, gap, members in core.group_gaps(plan):
        counts[gap] += len(members) * (gap[:2] != (GapKind.NO_FIRST_RATE, COST))
    return [each for each in counts.items() if each[1]]


def _draw_gaps(layout: UILayout, gaps: list[tuple[Gap, int]]) -> None:
    column = layout.column(align=True)
    for gap, count in paged(column, "gaps", gaps):
        row = column.row(align=True)
        pair(row, gap.message, f"{count:,}", inset=22)
        button(row, "select_left_out", text="", icon="RESTRICT_SELECT_OFF", emboss=False).gap = gap.key


def _draw_study(layout: UILayout, latest: Snapshot, planned: Planned | None) -> None:
    project, area = Aim((latest.inventory.project_id,), Kind.PROJECT), planned and planned.carbon.floor_area
    for key, default in {
        keys.STUDY_START: default_start([latest.assessment]),
        keys.STUDY_PERIOD: DEFAULT_PERIOD,
        keys.DISCOUNT_RATE: "None",
        keys.PRICE_RISE: "None",
        keys.CURRENCY: "The model's",
        keys.FLOOR_AREA: figure_text(area or None, "m²"),
        keys.PRESET: "Our own",
        keys.REPLACE_COVER: "No",
        keys.FRACTIONAL_COUNT: "No",
    }.items():
        value_row(layout, latest, project, key, f"({default})")
    assumed = assumptions_of(latest.inventory)
    for name in latest.keep("assumptions", lambda: assumptions_in_use(latest.inventory)):
        split, (label, _, unit) = layout.split(factor=0.62), ASSUMPTIONS[name]
        paragraph(split, label, inset=85)
        button(split, "set_assumption", text=f"{assumed[name]:g} {unit}", translate=False).name = name
