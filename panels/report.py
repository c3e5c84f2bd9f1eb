"""The report's title block and options."""

from bpy.types import Context, UILayout

from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.title_block import report_options, title_texts
from .steps import offer
from .widgets import button, paragraph


def draw_report(layout: UILayout, context: Context, latest: Snapshot) -> None:
    options = report_options()
    texts = title_texts(latest.inventory)
    texts["author"] = texts["author"] or signature()["author"]
    if said := ". ".join(f"{word.title()}: {text}" for word, text in texts.items() if text):
        paragraph(layout, said)
    button(layout, "set_title_block", icon="GREASEPENCIL")
    layout.prop(options, "previous", text="", placeholder="Earlier issue to compare with")
    column = layout.column(align=True)
    column.prop(options, "with_pictures")
    column.prop(options, "with_search", text="Embedded Parts")
    offer(layout, latest, "save_report", icon="FILE_TEXT")
