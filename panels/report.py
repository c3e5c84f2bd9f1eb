"""The report's title block and options."""

from bpy.types import Context, UILayout

from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.title_block import report_options, title_texts
from .widgets import button, draw_progress


def draw_report(layout: UILayout, context: Context, latest: Snapshot) -> None:
    options = report_options()
    texts = title_texts(latest.inventory)
    texts["author"] = texts["author"] or signature()["author"]
    column = layout.column(align=True)
    for word, text in texts.items():
        split = column.split(factor=0.3, align=True)
        split.label(text=word.title())
        button(split, "set_title_block", text=text or "Set…", translate=False)
    layout.prop(options, "previous", text="", placeholder="Earlier issue to compare with")
    column = layout.column(align=True)
    column.prop(options, "with_pictures")
    column.prop(options, "with_search")
    if not draw_progress(layout, "save_report"):
        row = layout.row()
        row.scale_y = 1.3
        button(row, "save_report", icon="FILE_TEXT")
