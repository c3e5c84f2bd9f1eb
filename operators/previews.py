"""A scrolling list of lines for dialogs, and the operators that show one before they take anything from a file."""

from collections.abc import Iterable, Sequence
from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty
from bpy.types import Context, PropertyGroup, UILayout, UIList

from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import UNSEEN, Outcome
from .files import FileOperator

_MOST_LISTED = 2000  # of a section; Blender's lists grow slow


def _listing() -> Any:
    return bpy.context.window_manager.service_life_lines  # type: ignore[attr-defined]


def list_sections(sections: Iterable[tuple[str, Sequence[str]]]) -> None:
    listing = _listing()
    listing.lines.clear()
    listing.active = -1
    for title, items in sections:
        more = [f"and {len(items) - _MOST_LISTED:,} more"] * (len(items) > _MOST_LISTED)
        for at, text in enumerate((title, *items[:_MOST_LISTED], *more) if items else ()):
            line = listing.lines.add()
            line.name, line.is_title = text, not at


def draw_sections(layout: UILayout, width: int, rows: int) -> None:
    """A line that is clicked is shown whole beneath, since the list cuts long ones."""
    listing = _listing()
    layout.template_list(SERVICE_LIFE_UL_lines.__name__, "", listing, "lines", listing, "active", rows=rows)
    if 0 <= listing.active < len(listing.lines):
        paragraph(layout, listing.lines[listing.active].name, width - 20)


class ServiceLifeLine(PropertyGroup):
    is_title: BoolProperty()


class ServiceLifeLines(PropertyGroup):
    lines: CollectionProperty(type=ServiceLifeLine)
    active: IntProperty(name="Show this line whole", default=-1)


class SERVICE_LIFE_UL_lines(UIList):
    def draw_item(  # type: ignore[override]
        self, context: Context, layout: UILayout, data: Any, item: Any, icon: int, active: Any, active_name: str
    ) -> None:
        layout.label(text=item.name, icon="DOWNARROW_HLT" if item.is_title else "BLANK1", translate=False)


class PreviewingOperator(FileOperator):
    """Asks for a file, and then `review` opens a dialog. A script goes straight to `take`."""

    is_browsing: BoolProperty(options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.is_browsing = not self.filepath
        return super().prepare(context, latest) if self.is_browsing else self.review(context, latest)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        if not self.is_browsing:
            return self.take(context, latest)
        self.is_browsing = False
        return self.invoke_again()  # Blender ends an operator with its file browser

    def review(self, context: Context, latest: Snapshot) -> Outcome:
        raise NotImplementedError

    def take(self, context: Context, latest: Snapshot) -> Outcome:
        raise NotImplementedError


window_state = {"service_life_lines": ServiceLifeLines}
