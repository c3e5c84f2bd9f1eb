"""The review of matches, beside the model: what is doubtful and large comes first."""

from typing import TYPE_CHECKING

from bpy.types import UILayout

from ..core.display.explanation import content_text
from ..core.display.findings import extent_text
from ..core.method.inputs import keys
from ..scene.awaited import REVIEW
from ..scene.snapshot import Snapshot
from .browsing import browsing
from .lists import ListRow, calling, scrolling
from .widgets import ask, button, paragraph

if TYPE_CHECKING:
    from ..core.library.review import Reviewed

_ICONS = {"High": "CHECKMARK", "Checked": "CHECKBOX_HLT", "Medium": "QUESTION", "No match": "QUESTION"}
_OTHERS_SHOWN = 3


def draw_matches(layout: UILayout, latest: Snapshot) -> None:
    if (every := ask(layout, latest, REVIEW, "Measuring the matches...")) is None:
        return
    if not any(each.life for each in every):
        paragraph(layout, "Fill from Library, and review its matches here.", icon="INFO")
        return
    state = browsing()
    lists = {
        "doubtful": [each for each in every if each.is_doubtful],
        "all": every,
        "checked": [each for each in every if each.is_checked],
    }
    row = layout.row()
    row.prop(state, "matches", text="")
    row.label(text=f"{len(lists[state.matches]):,} of {len(every):,}")
    listed = lists[state.matches]
    rows = latest.keep(("match rows", id(every), state.matches), lambda: [*map(_row, listed)])
    if (at := scrolling(layout, "matches", rows)) is not None:
        _draw_match(layout.box(), listed[at])
    if lists["checked"]:
        button(layout, "save_corrections", icon="FILE_TICK")


def _row(reviewed: "Reviewed") -> ListRow:
    icon = _ICONS.get(reviewed.verdict, "ERROR")
    return ListRow(
        reviewed.key, reviewed.label.partition(" (Ifc")[0], "", icon, calling("show_match", match=reviewed.key)
    )


def _draw_match(box: UILayout, reviewed: "Reviewed") -> None:
    row = box.row(align=True)
    row.label(text=reviewed.verdict)
    button(row, "change_match", text="", icon="VIEWZOOM").match = reviewed.key
    if reviewed.life and not reviewed.is_checked:
        keep = row.row(align=True)
        keep.ui_units_x = 2.5
        button(keep, "confirm_match", text="Keep").match = reviewed.key
    paragraph(box, f"{reviewed.label}: {extent_text(reviewed)}", inset=12)
    if life := reviewed.life:
        said = f"{content_text(keys.REFERENCE_LIFE, life.content)}: {life.source or 'no source'}"
        paragraph(box, said, icon="FORWARD", inset=12)
    if reviewed.because:
        paragraph(box, f"{reviewed.because}.", icon="INFO", inset=12)
    others = [each.row for each in reviewed.matches if life and each.row.source != life.source]
    for other in others[:_OTHERS_SHOWN]:
        row = box.row(align=True)
        paragraph(row, f"Or {content_text(keys.REFERENCE_LIFE, other.life)}: {other.source}", inset=40)
        choice = button(row, "change_match", text="", icon="CHECKMARK")
        choice.match, choice.row = reviewed.key, other.source
