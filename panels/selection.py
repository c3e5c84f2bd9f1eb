"""The selection: its result, its values, and how the result was reached."""

from bpy.types import Context, UILayout

from ..core.actions.aiming import aim, elements_reached
from ..core.display.explanation import doubts_about, estimate_text, explain, product_facts, residual_text
from ..core.display.unapplied import unapplied_factors
from ..core.method.findings.doubts import runs_full_time
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import BuildUp, Kind
from ..core.method.inputs.naming import plain_name
from ..core.method.inputs.roles import Role
from ..core.support.wording import counted, years_text
from ..scene import objects
from ..scene.choices import TARGET_NOUNS
from ..scene.snapshot import Snapshot
from ..scene.view import view_settings
from .browsing import browsing
from .condition import draw_condition
from .parts import draw_parts
from .ranges import draw_range
from .rates import draw_rates
from .widgets import Aim, button, draw_lines, factor_table, pair, paragraph, section, value_row


def draw_selection(layout: UILayout, context: Context, latest: Snapshot) -> None:
    selected = objects.selected_ids(context, latest)
    if not selected:
        paragraph(layout, "Select elements to see and edit their lives.", icon="RESTRICT_SELECT_OFF")
        return
    active = objects.subject_of(latest, context.view_layer.objects.active)
    element_id = next(
        (id_ for id_ in (active, *selected) if id_ in latest.inventory.elements and id_ in selected), None
    )
    if element_id:
        _draw_result(layout, latest, element_id)
        kind = Kind[view_settings().target]
    else:  # a selected type or place stands for itself
        kind = latest.inventory.subjects[selected[0]].kind
    aimed = Aim(latest.keep(("aim", selected, kind), lambda: tuple(aim(latest.inventory, selected, kind))), kind, True)
    is_product = aimed.kind in (Kind.OCCURRENCE, Kind.TYPE) and bool(aimed.subject_ids)
    _draw_values(layout, latest, aimed, can_aim=bool(element_id))
    if is_product:
        aimed.point(button(layout, "what_if", text="What If...", icon="ARROW_LEFTRIGHT"))
    if body := section(layout, "factors", "Factors") if is_product else layout:
        _draw_factors(body, latest, element_id, aimed)
    build_up = latest.inventory.elements[element_id].build_up if element_id else BuildUp()
    if (
        element_id
        and build_up.layers
        and (body := section(layout, "layers", "Layers" if build_up.is_layered else "Materials"))
    ):
        draw_parts(body, latest, element_id, aimed)
    if (element_id or kind is Kind.TYPE) and (body := section(layout, "rates", "Rates and Maintenance")):
        draw_rates(body, latest, selected, element_id or selected[0], aimed)
    if body := section(layout, "condition", "Date and Condition"):
        if aimed.subject_ids:
            value_row(body, latest, aimed, keys.INSTALLATION_DATE)
        draw_condition(body, latest, element_id or selected[0], aimed)
    if aimed.subject_ids and (body := section(layout, "use", "Role, Use and Target")):
        _draw_use(body, latest, element_id, aimed, can_copy=is_product and len(selected) > 1)


def _draw_result(layout: UILayout, latest: Snapshot, element_id: int) -> None:
    inventory, result = latest.inventory, latest.assessment.results[element_id]
    box = layout.box().column(align=True)
    paragraph(box, name := plain_name(inventory, element_id), icon="OBJECT_DATA", inset=12)
    if name != (own := inventory.group_label(element_id)):
        faint = box.row()
        faint.active = False
        paragraph(faint, own, icon="BLANK1", inset=12)
    box.separator()
    if result.estimate.role is Role.NONE:
        paragraph(box, f"Out of scope: {result.estimate.judgement.because}.", icon="GHOST_ENABLED", inset=12)
        return
    pair(box, "Estimated life", estimate_text(result), inset=12)
    pair(box, "Life left", residual_text(result), inset=12)
    for name, years in {
        each.layer.name: each.estimated_life
        for each in result.estimate.solids
        if each.layer and each not in result.estimate.lasting
    }.items():
        pair(box, name, f"every {years_text(years)}" if years else "Unknown", inset=12)
    for caution in latest.keep(("cautions", element_id), lambda: doubts_about(latest.assessment, element_id)):
        paragraph(layout, caution, icon="ERROR")
    if runs_full_time(result.estimate):
        button(layout, "set_value", text="Set Its Utilization").field = keys.UTILIZATION


def _draw_values(layout: UILayout, latest: Snapshot, aimed: Aim, can_aim: bool) -> None:
    if can_aim:
        split = layout.split(factor=0.48)
        split.label(text="Edit")
        split.prop(view_settings(), "target", text="")
    if not aimed.subject_ids:
        paragraph(layout, f"The selection has no {TARGET_NOUNS[aimed.kind]}.", icon="INFO")
        return
    holders = counted(len(aimed.subject_ids), TARGET_NOUNS[aimed.kind])
    if aimed.kind is not Kind.OCCURRENCE:
        reached = latest.keep(
            ("reach", aimed.subject_ids), lambda: len(elements_reached(latest.inventory, aimed.subject_ids))
        )
        paragraph(layout, f"{holders}, with {counted(reached, 'element')}")
    elif len(aimed.subject_ids) > 1:
        paragraph(layout, holders)
    if row := value_row(layout, latest, aimed, keys.REFERENCE_LIFE):
        aimed.point(button(row, "pick_from_library", text="", icon="VIEWZOOM"))


def _draw_factors(layout: UILayout, latest: Snapshot, element_id: int | None, aimed: Aim) -> None:
    if aimed.subject_ids:
        factor_table(layout.column(), latest, aimed)
    if not element_id:
        return
    for reason in latest.keep(("unapplied", element_id), lambda: unapplied_factors(latest.assessment, element_id)):
        paragraph(layout, reason, icon="INFO")
    result = latest.assessment.results[element_id]
    if result.estimate.spread and not result.estimate.spread.is_certain and (body := section(layout, "range", "Range")):
        draw_range(body, latest, element_id)
    if body := section(layout, "working", "How It Was Worked Out"):
        if part := browsing().part if browsing().layers and result.named(browsing().part) else "":
            paragraph(body, f"For its {part}:")
        draw_lines(body, latest.keep(("lines", element_id, part), lambda: explain(latest.assessment, element_id, part)))


def _draw_use(layout: UILayout, latest: Snapshot, element_id: int | None, aimed: Aim, can_copy: bool) -> None:
    if row := value_row(layout, latest, aimed, keys.ROLE):
        aimed.point(button(row, "leave_out", text="", icon="GHOST_ENABLED"))
    for key in (keys.EXPOSURE, keys.UTILIZATION, keys.REFERENCE_UTILIZATION, keys.DESIGN_LIFE, keys.CATEGORY):
        value_row(layout, latest, aimed, key, "–")
    if can_copy:
        aimed.point(button(layout, "copy_values", icon="COPYDOWN"))
    if element_id:
        draw_lines(layout, product_facts(latest.inventory, element_id))
