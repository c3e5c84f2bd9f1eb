"""The selection's history: inspections, replacements, readings and triggers."""

from bpy.types import UILayout

from ..core.actions.entries import EntryKind
from ..core.display.history import Entry, history_chart, history_entries, trigger_rows
from ..core.display.plots import history_plot
from ..core.fields.table import FIELDS
from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Kind
from ..scene.snapshot import Snapshot
from . import icons
from .widgets import Aim, button, draw_plot, paged, paragraph

_ICONS = {EntryKind.INSPECTION: "VIEWZOOM", EntryKind.REPLACEMENT: "FILE_REFRESH", EntryKind.READINGS: "GRAPH"}


def draw_condition(layout: UILayout, latest: Snapshot, subject_id: int, aimed: Aim) -> None:
    is_element = subject_id in latest.inventory.elements
    column = layout.column(align=True)
    if aimed.subject_ids and aimed.kind in FIELDS[keys.INSPECTIONS].on:
        aimed.point(button(column, "record_inspection", icon="ADD"))
    elif is_element:
        button(column, "record_inspection", icon="ADD")
    if aimed.subject_ids and aimed.kind in FIELDS[keys.TRIGGERS].on:
        aimed.point(button(column, "set_triggers", icon="MARKER"))
    if is_element:
        button(column, "mark_replaced", icon="FILE_REFRESH")
        button(column, "import_readings", icon="IMPORT")
        if latest.inventory.elements[subject_id].system_ids or aimed.kind is Kind.SYSTEM:
            button(column, "select_downstream", icon="FORWARD")
        _draw_chart(layout, latest, subject_id)
    for trigger in latest.keep(("triggers", subject_id), lambda: trigger_rows(latest.inventory, subject_id)):
        row = layout.row(align=True)
        paragraph(row, f"{trigger.title}: {trigger.text}", icon="MARKER", inset=22)
        clear = button(row, "clear_triggers", text="", icon="X", emboss=False)
        clear.subject_id, clear.criterion = trigger.subject_id, trigger.trigger.name
    entries = latest.keep(("history", subject_id), lambda: history_entries(latest.assessment, subject_id))
    for entry in paged(layout, "history", entries):
        _draw_entry(layout.box().column(align=True), entry)


def _draw_chart(layout: UILayout, latest: Snapshot, element_id: int) -> None:
    if chart := latest.keep(("chart", element_id), lambda: history_chart(latest.assessment, element_id)):
        draw_plot(layout, icons.plot(chart, lambda: history_plot(chart)), str(chart.first_year), str(chart.last_year))
        end = f", dashed to its end of life in {int(chart.end_of_life)}" if chart.end_of_life else ""
        others = " Blue: other criteria." if len(chart.curves) > 1 else ""
        expected = " Grey: as expected." if chart.expected else ""
        paragraph(layout, f"Share of life left. Yellow: {chart.curves[0].name}{end}.{others}{expected} White: now.")


def _draw_entry(box: UILayout, entry: Entry) -> None:
    row = box.row(align=True)
    paragraph(row, f"{entry.day}  {entry.title}", icon=_ICONS[entry.kind], inset=74)
    if entry.kind is EntryKind.INSPECTION:
        button(row, "correct_inspection", text="", icon="GREASEPENCIL", emboss=False).entry = entry.id
        button(row, "add_photos", text="", icon="IMAGE_DATA", emboss=False).entry = entry.id
    if not entry.kept_in:
        button(row, "delete_entry", text="", icon="X", emboss=False).entry = entry.id
    for detail in (*entry.details, *([f"From {entry.kept_in}"] if entry.kept_in else ())):
        paragraph(box, detail, inset=12)
    if entry.unused_because:
        paragraph(box, f"Not used. {entry.unused_because}", icon="INFO", inset=12)
