"""Systems and assets with their weakest members, and the lives that replaced parts really gave."""

from bpy.types import UILayout

from ..core.display.explanation import estimate_text, residual_text, span_text
from ..core.display.real_lives import RealLives
from ..core.display.systems import SystemRow
from ..core.method.inputs import keys
from ..core.method.inputs.naming import plain_name
from ..core.support.wording import counted, years_text
from ..scene.snapshot import Snapshot
from .widgets import Aim, button, paged, pair, paragraph, value_row


def draw_systems(layout: UILayout, latest: Snapshot) -> None:
    for system in paged(layout, "systems", latest.systems()):
        _draw_system(layout.box().column(align=True), latest, system)


def _draw_system(box: UILayout, latest: Snapshot, system: SystemRow) -> None:
    row = box.row(align=True)
    paragraph(row, f"{system.label} ({len(system.member_ids):,})", icon="LINKED", inset=52)
    button(row, "record_inspection", text="", icon="ADD", emboss=False).subject_id = system.subject_id
    if system.member_ids:
        button(row, "show_subject", text="", icon="RESTRICT_SELECT_OFF", emboss=False).subject_id = system.subject_id
    if system.weakest_id is not None:
        result, row = latest.assessment.results[system.weakest_id], box.row(align=True)
        left = (
            residual_text(result) + ("" if system.due_ids else " left")
            if system.spread
            else f"lasts {estimate_text(result)}"
        )
        paragraph(row, f"Weakest: {plain_name(latest.inventory, system.weakest_id)}, {left}", inset=32)
        button(row, "show_subject", text="", icon="RESTRICT_SELECT_OFF", emboss=False).subject_id = system.weakest_id
    if system.spread:
        pair(box, "Years left", span_text(system.spread[0], system.spread[2]), inset=12)
    if system.unknown:
        pair(box, "No residual life", f"{system.unknown:,}", inset=12)
    if system.inspected:
        pair(box, "Inspected", str(system.inspected), inset=12)
    value_row(box, latest, Aim((system.subject_id,), system.kind), keys.DESIGN_LIFE, "–")
    if system.due_ids:
        text = f"Downstream of {len(system.due_ids):,} Due"
        button(box, "select_downstream", text=text, icon="FORWARD").subject_id = system.subject_id


def draw_real_lives(layout: UILayout, rows: list[RealLives]) -> None:
    paragraph(layout, "Only replaced parts count, and those tend to be the first to fail.")
    for row in paged(layout, "real lives", rows):
        box = layout.box().column(align=True)
        paragraph(box, row.label, icon="OBJECT_DATA", inset=12)
        pair(box, "Reference life", years_text(row.reference_life) if row.reference_life else "Unknown", inset=12)
        if row.mean is not None:
            pair(box, f"Real, mean of {len(row.lives):,}", years_text(row.mean), inset=12)
        if len(set(row.lives)) > 1:
            pair(box, "Shortest to longest", span_text(row.lives[0], row.lives[-1]), inset=12)
        if row.undated:
            paragraph(box, f"{counted(row.undated, 'replacement')} with no sure installation date", inset=12)
