"""The pieces that panels are made of."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

import bpy
from bpy.types import UILayout

from ..core.display.explanation import Line
from ..core.display.shared_values import shared_value
from ..core.fields.table import FIELDS
from ..core.method.inputs import keys
from ..core.method.inputs.factors import FACTORS
from ..core.method.inputs.inventory import Kind
from ..core.support.messages import Message
from ..core.support.wording import sentence
from ..scene import jobs, sync, text
from ..scene.awaited import Awaited
from ..scene.snapshot import Snapshot
from .browsing import browsing, pages

_Item = TypeVar("_Item")
_PLOT_UNITS = 9

# Bonsai's tabs are narrow. The full name is in the button's tooltip.
_SHORT_NAMES = dict(
    zip("ABCDEFG", ("Quality", "Design", "Execution", "Indoor", "Outdoor", "Use", "Upkeep"), strict=True)
)
_SHORT_LABELS = {
    keys.REFERENCE_UTILIZATION: "Ref. utilization",
    keys.REPLACEABLE_LIFE: "Envelope, fit-out",
    keys.MAINTAINABLE_LIFE: "Finishes",
    keys.INSTALLATION_DATE: "Installed",
    keys.COMPLETION_DATE: "Completed",
    keys.REPLACE_COVER: "Renew covering",
    keys.FRACTIONAL_COUNT: "Credit life left",
    keys.SAVES_UP: "Save the rest",
    keys.RATED_PART: "Paid with",
}


class Aim(NamedTuple):
    """The subjects whose values a row shows, and how its buttons tell an operator of them."""

    subject_ids: tuple[int, ...]
    kind: Kind
    is_selection: bool = False
    part: str = ""

    def point(self, button: Any) -> Any:
        if self.is_selection:
            button.target = self.kind.name
        else:
            button.subject_id = self.subject_ids[0]
        if self.part:
            button.part = self.part
        return button


def panel_width() -> float:
    """Return the room for text, in pixels at a UI scale of 1."""
    context = bpy.context
    return context.region.width / (context.preferences.system.ui_scale or 1) - (
        58 if context.region.type == "UI" else 52
    )


def paragraph(layout: UILayout, words: str, *, icon: Any = "NONE", inset: int = 0) -> None:
    text.paragraph(layout, words, panel_width() - inset, icon=icon)


def section(layout: UILayout, name: str, title: str) -> UILayout | None:
    """Draw a heading that folds, and return its body unless it is folded."""
    header, body = layout.panel_prop(browsing(), name)
    header.label(text=title)
    return body


def button(layout: UILayout, verb: str, **options: Any) -> Any:
    return layout.operator(f"service_life.{verb}", **options)


def pair(layout: UILayout, label: str, figure: str, *, inset: int = 0, icon: Any = "NONE") -> None:
    """The figure takes the room that it needs, and the label wraps in the rest."""
    room, needed = panel_width() - inset, text.width_of(figure) + 8
    if needed > 0.7 * room:
        paragraph(layout, f"{label}: {figure}", icon=icon, inset=inset)
        return
    split = layout.split(factor=1 - needed / room)
    text.paragraph(split, label, room - needed - 10, icon=icon, spacing=1)
    text.right_label(split, figure)


def paged(layout: UILayout, name: str, items: Sequence[_Item], per_page: int = 5) -> Iterator[_Item]:
    """Yield one page of a long list, then draw the buttons that turn the page."""
    count = max(1, -(-len(items) // per_page))
    page = min(pages.get(name, 0), count - 1)
    yield from items[page * per_page : (page + 1) * per_page]
    if count > 1:
        row = layout.grid_flow(columns=3, even_columns=True, align=True)
        for other, label in ((page - 1, "Back"), (page, f"{page + 1} of {count}"), (page + 1, "More")):
            cell = row.row(align=True)
            cell.enabled = 0 <= other < count
            turn = button(cell, "turn_page", text=label, emboss=other != page)
            turn.list_name, turn.page = name, max(0, other)


def draw_progress(layout: UILayout, operator: str) -> bool:
    """Draw the job in hand if this operator runs it, and return whether it does."""
    current = jobs.in_hand()
    if is_running := bool(current and current.operator == f"SERVICE_LIFE_OT_{operator}"):
        layout.progress(factor=current.job.share, text=current.job.stage)
        layout.label(text="Esc cancels")
    return is_running


def draw_waiting(layout: UILayout, doing: str) -> None:
    """Stand in for what is still being read or measured."""
    if sync.state.is_paused:
        paragraph(layout, "Measuring was cancelled.", icon="INFO")
        button(layout, "catch_up", icon="PLAY")
    elif not draw_progress(layout, "catch_up"):
        layout.label(text=doing, icon="TIME")


def ask(layout: UILayout, latest: Snapshot, awaited: Awaited[_Item], doing: str) -> _Item | None:
    """Return what a panel waits for, or draw why it is not there."""
    result = awaited.ask(latest)
    if problem := awaited.problem(latest):
        paragraph(layout, sentence(problem), icon="ERROR")
    elif result is None or (awaited.source is not latest and (sync.state.is_paused or jobs.in_hand())):
        draw_waiting(layout, doing)
        return None
    return result


def draw_plot(layout: UILayout, icon: int, left: str, right: str) -> None:
    """Draw a chart, with the two ends of its axis beneath."""
    if not icon:
        paragraph(layout, sentence(Message("pictures-need-pillow")), icon="INFO")
        return
    row = layout.row()
    row.alignment = "CENTER"
    column = row.column(align=True)
    column.ui_units_x = _PLOT_UNITS
    column.template_icon(icon_value=icon, scale=_PLOT_UNITS)
    ends = column.row()
    ends.label(text=left)
    text.right_label(ends, right)


def draw_lines(layout: UILayout, lines: list[Line]) -> None:
    for line in lines:
        column = layout.box().column(align=True)
        pair(column, line.label, line.figure, inset=12, icon="FORWARD" if line.is_result else "NONE")
        for detail in line.details:
            paragraph(column, detail, inset=12)


def value_button(layout: UILayout, latest: Snapshot, aim: Aim, key: str, unset: str = "Set...") -> UILayout:
    """A value that comes from elsewhere is in brackets. Returns the row, for more buttons."""
    shared = latest.keep(
        (aim.subject_ids, key, aim.part), lambda: shared_value(latest.assessment, aim.subject_ids, key, aim.part)
    )
    row = layout.row(align=True)
    label = shared.text if shared.is_stated else f"({shared.text})" if shared.text else unset
    aim.point(button(row, "set_value", text=label, translate=False)).field = key
    if shared.is_stated:
        aim.point(button(row, "clear_value", text="", icon="X")).field = key
    return row


def value_row(
    layout: UILayout, latest: Snapshot, aim: Aim, key: str, unset: str = "Set...", label: str = ""
) -> UILayout | None:
    """Nothing is drawn for a field that these subjects cannot hold."""
    if aim.kind not in FIELDS[key].on:
        return None
    split = layout.split(factor=0.48)
    split.label(text=label or _SHORT_LABELS.get(key, FIELDS[key].label))
    return value_button(split, latest, aim, key, unset)


def factor_table(layout: UILayout, latest: Snapshot, aim: Aim) -> None:
    """A product has a number for each factor, a place has a grade, and an element or type may have both."""
    has_numbers, has_grades = (aim.kind in FIELDS[key].on for key in (FACTORS[0].key, FACTORS[0].grade_key))
    for factor in (None, *FACTORS):
        split = layout.split(factor=0.33 if has_numbers and has_grades else 0.48)
        split.label(text=f"{factor.letter} {_SHORT_NAMES[factor.letter]}" if factor else "")
        cells = split.split(factor=0.42, align=True) if has_numbers and has_grades else split
        for is_shown, heading, name in ((has_numbers, "Factor", "key"), (has_grades, "Grade", "grade_key")):
            if is_shown and factor:
                value_button(cells, latest, aim, getattr(factor, name), "–")
            elif is_shown:
                cells.label(text=heading)
