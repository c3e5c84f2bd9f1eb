"""Export the schedule and COBie."""

from collections import Counter
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, Event, Operator

from .. import core
from ..core.support.messages import Message
from ..core.support.wording import sentence
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import FINISHED, ONCE, UNSEEN, Outcome, open_model
from .files import FileOperator, SavingOperator
from .jobs import ModelJobOperator
from .previews import draw_sections, list_sections

_WIDTH = 720


class SERVICE_LIFE_OT_export_schedule(SavingOperator):
    """Save every input and result as XLSX, ODS or CSV, to edit and import again"""

    bl_idname = "service_life.export_schedule"
    bl_label = "Export Schedule"
    suggested_name = "schedule.xlsx"

    filter_glob: StringProperty(default="*.csv;*.xlsx;*.ods", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.save(context, partial(core.export_schedule, latest.assessment, self.path))


class _CobieOptions:
    with_notes: BoolProperty(
        name="Reasons and Notes", description="Include reasons, and the notes of inspections and findings", options=ONCE
    )


def _export_cobie(operator: Any, context: Context, latest: Snapshot, path: str, update: str | None = None) -> Outcome:
    options = {"update": update, "author": signature()["author"], "with_notes": operator.with_notes}
    work = partial(core.export_cobie, open_model(), latest.assessment, path, **options)
    return operator.start(context, work, partial(_show_export, operator, latest, path))


def _show_export(operator: Operator, latest: Snapshot, path: str, exported: "core.CobieExport") -> Outcome:
    said = Message("cobie-saved", path=path, summary=exported.summary)
    if operator.options.is_invoke and not bpy.app.background and (exported.left_out or exported.notes):
        counts = Counter((latest.inventory.group_label(each.id), each.ifc_class) for each in exported.left_out)
        left_out = [f"{count:,} × {label}  ({ifc_class})" for (label, ifc_class), count in counts.most_common()]
        title = "Left out: COBie lists equipment, doors, windows and furniture, not the building's fabric"
        list_sections([("Notes", [sentence(each) for each in exported.notes]), (title, left_out)])
        bpy.ops.service_life.show_outcome("INVOKE_DEFAULT", summary=f"{said}.")  # type: ignore[attr-defined]
    else:
        operator.report({"WARNING" if exported.notes else "INFO"}, ". ".join(map(sentence, (said, *exported.notes))))
    return FINISHED


class SERVICE_LIFE_OT_export_cobie(_CobieOptions, SavingOperator):
    """Save a COBie workbook with the lives, factors, grades and impacts filled in"""

    bl_idname = "service_life.export_cobie"
    bl_label = "Export COBie"
    suggested_name = "cobie.xlsx"

    filter_glob: StringProperty(default="*.xlsx;*.ods", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return _export_cobie(self, context, latest, self.path)


class SERVICE_LIFE_OT_update_cobie(_CobieOptions, FileOperator, ModelJobOperator):
    """Pick a client's COBie workbook. A copy is saved beside it, with our data filled in and all else as it was"""

    bl_idname = "service_life.update_cobie"
    bl_label = "Update COBie Workbook"
    bl_options = SavingOperator.bl_options

    filter_glob: StringProperty(default="*.xlsx", options=UNSEEN)
    output: StringProperty(description="Where to save the copy. Empty for a free name beside it", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        theirs = Path(self.path)
        names = (theirs.with_stem(f"{theirs.stem} with service life{f' {at}' * (at > 1)}") for at in count(1))
        output = Path(bpy.path.abspath(self.output)) if self.output else next(n for n in names if not n.exists())
        if output.resolve() == theirs.resolve():
            raise core.Refusal("output-is-clients-workbook")
        return _export_cobie(self, context, latest, str(output), str(theirs))


class SERVICE_LIFE_OT_show_outcome(Operator):
    bl_idname = "service_life.show_outcome"
    bl_label = "COBie"
    bl_options = {"INTERNAL"}

    summary: StringProperty(options=UNSEEN)

    def invoke(self, context: Context, event: Event) -> Outcome:
        return context.window_manager.invoke_popup(self, width=_WIDTH)

    def draw(self, context: Context) -> None:
        paragraph(self.layout, self.summary, _WIDTH - 20)
        draw_sections(self.layout, _WIDTH, 14)

    def execute(self, context: Context) -> Outcome:
        return FINISHED
