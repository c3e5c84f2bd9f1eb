"""Import a schedule, a survey sheet, anybody's table or a COBie workbook, after showing what would change."""

from collections.abc import Callable
from typing import Any

from bpy.props import CollectionProperty, EnumProperty, IntProperty, StringProperty
from bpy.types import Context, PropertyGroup, UILayout, UIList

from .. import core
from ..core.support.messages import Message
from ..core.support.wording import sentence
from ..scene import snapshot
from ..scene.choices import held
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import ONCE, UNSEEN, Outcome
from .files import Encoded
from .previews import PreviewingOperator, draw_sections, list_sections

_WIDTH = 860
_AUTOMATIC = "AUTO"
# The menu's columns, each by the meaning that starts it.
_COLUMN_TITLES = {
    "ignore": "Which element",
    "reference_life": "Life, factors and grades",
    "reference_utilization": "Use and dates",
    "inspected": "Inspection",
    "replacement_cost": "Rates",
}


def _meanings(self: Any, context: Context | None) -> list[Any]:
    items: list[Any] = []
    for number, (key, label) in enumerate(core.column_meanings()):
        items += [("", _COLUMN_TITLES[key], "")] if key in _COLUMN_TITLES else []
        items.append((key, label, "", number))
    return held(*items)


class ServiceLifeColumn(PropertyGroup):
    """Named after its heading."""

    example: StringProperty()
    meaning: EnumProperty(name="Holds", description="What this column holds", items=_meanings)
    recognised: StringProperty()


class SERVICE_LIFE_UL_columns(UIList):
    def draw_item(  # type: ignore[override]
        self, context: Context, layout: UILayout, data: Any, item: Any, icon: int, active: Any, active_name: str
    ) -> None:
        heading, example, meaning = _cells(layout)
        heading.label(text=item.name, translate=False)
        example.label(text=item.example, translate=False)
        meaning.prop(item, "meaning", text="")


def _cells(layout: UILayout) -> list[UILayout]:
    split = layout.split()
    return [split.row() for _ in range(3)]


class SERVICE_LIFE_OT_import_table(Encoded, PreviewingOperator):
    """Take lives, dates, inspections or rates from a schedule, a survey sheet, any table or a COBie workbook"""

    bl_idname = "service_life.import_table"
    bl_label = "Import Table"
    reads_afresh = True

    filter_glob: StringProperty(default="*.csv;*.xlsx;*.ods", options=UNSEEN)
    mapping: StringProperty(description="HEADING=MEANING, separated by vertical bars", options=UNSEEN)
    date_order: EnumProperty(
        name="Dates",
        items=[
            (_AUTOMATIC, "As the column shows", "Settled by a date that can be read only one way"),
            ("day-first", "Day first", "03/04/2020 is 3 April"),
            ("month-first", "Month first", "03/04/2020 is 4 March"),
        ],
        options=ONCE,
    )
    target: EnumProperty(
        name="Put values on",
        items=[
            (_AUTOMATIC, "What each row names", ""),
            ("OCCURRENCE", "Elements", "Also where a row names a type"),
            ("TYPE", "Types", "Also where a row names an element"),
        ],
        options=ONCE,
    )
    columns: CollectionProperty(type=ServiceLifeColumn, options=UNSEEN)
    active_column: IntProperty(name="Column", default=-1, options=UNSEEN)
    # Blender evaluates a class's annotations, so naming the types would load every reader as the add-on is enabled.
    _spreadsheet: Any = None
    _read_as = ""  # its encoding
    _shown: Any = None  # the choices, with their preview or the reason that there is none

    def review(self, context: Context, latest: Snapshot) -> Outcome:
        def ask(found: tuple[Any, Any]) -> Outcome:
            self._show(*found)
            return self.ask(context, f"Import {self._spreadsheet.name}", "Apply", _WIDTH)

        return self.start_then_ask(context, self._previewing(latest), ask)

    def check(self, context: Context) -> bool:
        """Blender calls this after each entry, so drawing has nothing to work out."""
        if self._shown and self._shown[0] != self._choices():
            try:
                self._show(*self._previewing(snapshot.current())())
            except core.Refusal as refusal:
                self._shown = self._choices(), sentence(str(refusal))
        return True

    def draw(self, context: Context) -> None:
        if self._shown is None:  # in the file browser
            self.layout.prop(self, "encoding", placeholder="Automatic")
            return
        layout, preview = self.layout, self._shown[1]
        if self.columns:
            for cell, title in zip(_cells(layout), ("  Column", "First cell", "Holds"), strict=True):
                cell.label(text=title)
            rows = min(6, len(self.columns))
            layout.template_list(
                SERVICE_LIFE_UL_columns.__name__, "", self, "columns", self, "active_column", rows=rows
            )
        row = layout.row()
        dates = row.row()
        dates.alert = not isinstance(preview, str) and preview.needs_date_order
        dates.prop(self, "date_order")
        if self.columns:
            row.prop(self, "target")
        if self.filepath.lower().endswith(".csv"):
            layout.prop(self, "encoding", placeholder="Automatic")
        layout.separator()
        if isinstance(preview, str):
            paragraph(layout, preview, _WIDTH - 20, icon="ERROR")
            return
        icon = "ERROR" if preview.obstacle or preview.bad_cells else "INFO"
        paragraph(layout, f"{sentence(preview.summary)}.", _WIDTH - 20, icon=icon)
        draw_sections(layout, _WIDTH, 10)

    def take(self, context: Context, latest: Snapshot) -> Outcome:
        _, preview = self._previewing(latest)()
        if preview.obstacle:
            raise core.Refusal(preview.obstacle)
        left_out = [*preview.bad_cells, *preview.unmatched]
        notes = (Message("rows-left-out", count=len(left_out), first=left_out[0].text),) if left_out else ()
        done = Message("values-imported", count=len(preview.differences))
        return self.apply(context, latest, preview.change + core.Change(notes=notes), done)

    def _choices(self) -> tuple[dict[str, str], str, str, str]:
        pairs = (each.rpartition("=") for each in self.mapping.split("|") if each.strip())
        mapping = {heading.strip(): meaning.strip() for heading, _, meaning in pairs}
        columns = self.columns if self.encoding == self._read_as else ()  # another encoding changes the headings
        mapping |= {each.name: each.meaning for each in columns if each.meaning != each.recognised}
        return mapping, self.encoding, self.date_order, self.target

    def _previewing(self, latest: Snapshot) -> Callable[[], tuple[Any, Any]]:
        """Return the work that reads the file, unless it has been read, and previews it under the present choices."""
        mapping, encoding, *chosen = self._choices()
        order, target = (None if each == _AUTOMATIC else str(each).lower() for each in chosen)
        known, path = encoding == self._read_as and self._spreadsheet, self.path

        def preview() -> tuple[Any, Any]:
            read = known or core.read_spreadsheet(path, encoding=encoding)
            return read, core.preview_import(latest.inventory, read, mapping, date_order=order, target=target)

        return preview

    def _show(self, spreadsheet: "core.Spreadsheet", preview: "core.ImportPreview") -> None:
        if spreadsheet is not self._spreadsheet:
            self._spreadsheet, self._read_as, offered = spreadsheet, self.encoding, dict(core.column_meanings())
            self.columns.clear()
            for heading in (each for each in preview.headings if preview.form == "table" and each.meaning in offered):
                column = self.columns.add()
                column.name, column.example = heading.text, heading.example
                column.meaning = column.recognised = heading.meaning
        self._shown = self._choices(), preview
        list_sections((f"{title} ({len(items):,})", items) for title, items in preview.sections.items())
