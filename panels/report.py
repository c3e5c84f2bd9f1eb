"""The report's title block and options."""

from __future__ import annotations

from bpy.types import Context, UILayout

from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.title_block import TEXTS, report_options
from .widgets import button, draw_progress


def draw_report(layout: UILayout, context: Context, latest: Snapshot) -> None:
    options = report_options()
    for name in TEXTS:
        split = layout.split(factor=0.3)
        split.label(text=name.title())
        split.prop(options, name, text="", placeholder=signature()["author"] if name == "author" else "")
    layout.prop(options, "previous", text="", placeholder="Earlier issue to compare with")
    column = layout.column(align=True)
    column.prop(options, "with_pictures")
    column.prop(options, "with_search")
    if not draw_progress(layout):
        row = layout.row()
        row.scale_y = 1.3
        button(row, "save_report", icon="FILE_TEXT")
