"""Fill the model, or give the selection a life, from the libraries."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, UILayout

from .. import core
from ..core.display.explanation import content_text
from ..core.fields.table import FIELDS
from ..core.method.inputs import keys
from ..core.method.inputs.carbon import assumptions_of
from ..core.method.inputs.impacts import CARBON
from ..core.method.inputs.inventory import Inventory
from ..core.method.inputs.values import Change, Edit, Value
from ..core.support.library_paths import full_names, is_path
from ..core.support.messages import Message
from ..scene import snapshot
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from ..scene.view import view_settings
from . import fill_dialog
from .aiming import PartOperator, reach_text, subjects_text
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome
from .files import FileOperator, SavingOperator

if TYPE_CHECKING:
    from ..core.library.records import Library, LibraryRow

PICK_WIDTH = 640
_FOUND_BY = "  ·  "


def _use_libraries(inventory: Inventory, names: tuple[str, ...]) -> Change:
    from ..core.library.project import library_names

    if not names or names == library_names(inventory):
        return Change()
    if not inventory.folders and any(map(is_path, names)):
        raise core.Refusal("save-before-library")
    return Change((Edit(inventory.project_id, keys.LIBRARIES, Value(names)),))


class SERVICE_LIFE_OT_fill_from_library(ModelOperator):
    """Give a published life and generic carbon to everything that has none"""

    bl_idname = "service_life.fill_from_library"
    bl_label = "Fill from Library"
    reads_afresh = True

    libraries: StringProperty(
        name="Libraries",
        description="Names or files, separated by vertical bars. Empty for the project's",
        options=ONCE,
    )
    is_from_dialog: BoolProperty(options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        fill_dialog.start(latest.inventory.after(_use_libraries(latest.inventory, self._names())))
        self.is_from_dialog = True
        return self.ask(context, self.bl_label, "Fill", fill_dialog.WIDTH)

    def draw(self, context: Context) -> None:
        fill_dialog.draw(self.layout)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        inventory, names = latest.inventory, self._names()
        is_first = not inventory.setting(keys.COMPLETION_DATE) and 2 * latest.coverage().known < latest.coverage().total
        if self.is_from_dialog:
            names, change = fill_dialog.chosen_names(), core.fill_gaps(inventory, fill_dialog.chosen_libraries())
        else:
            change = core.fill_gaps(inventory, map(core.load_library, names) if names else None)
        lives = sum(edit.key == keys.REFERENCE_LIFE for edit in change.edits)
        rates = sum(keys.split(edit.key)[0] == keys.IMPACTS for edit in change.edits)
        done = Message("lives-and-rates-set", count=lives, rates=rates) if rates else Message("lives-set", count=lives)
        self.apply(context, latest, change + _use_libraries(inventory, names), done)
        view_settings().show_colours = True
        if self.is_from_dialog and lives and is_first:
            bpy.ops.service_life.describe_building("INVOKE_DEFAULT", True)  # type: ignore[attr-defined]
        return FINISHED

    def _names(self) -> tuple[str, ...]:
        return full_names(
            FIELDS[keys.LIBRARIES].kind.parse(self.libraries), (".", *snapshot.current().inventory.folders)
        )


def _searched(latest: Snapshot) -> "list[Library]":
    """List the project's libraries, then the shipped ones that it does not fill from, and the generic products."""
    from ..core.library.catalogue import shipped_libraries, shipped_rows
    from ..core.library.product_rows import generic_library

    def listed() -> "list[Library]":
        generic = generic_library(shipped_rows(), assumptions_of(latest.inventory))
        return [*dict.fromkeys([*latest.libraries, *shipped_libraries()]), generic]

    return latest.keep("libraries", listed)


def row_label(row: "LibraryRow") -> str:
    life = content_text(keys.REFERENCE_LIFE, row.life) if row.life else "no life"
    return f"{row.source}: {life}" + ", with carbon" * any(each.indicator == CARBON for each in row.impacts)


def row_labels(self: Any, context: Context, typed: str) -> list[str]:
    from ..core.library.catalogue import search_rows

    latest, typed = snapshot.peek(), typed.rpartition(_FOUND_BY)[2]
    labels = [row_label(row) for row in search_rows(_searched(latest), typed)] if latest else []
    # Blender drops a result that lacks the typed words, as one that was found by its German name does.
    words = typed.casefold().split()
    return [each if all(word in each.casefold() for word in words) else f"{each}{_FOUND_BY}{typed}" for each in labels]


def find_row(latest: Snapshot, wanted: str) -> "LibraryRow | None":
    rows = (row for library in _searched(latest) for row in library.rows)
    wanted = wanted.partition(_FOUND_BY)[0]
    return next((row for row in rows if wanted.strip() in (row_label(row), row.source, row.citation)), None)


def picked_row(latest: Snapshot, wanted: str) -> "LibraryRow":
    if (row := find_row(latest, wanted)) is None:
        raise core.Refusal("no-such-library-row", wanted=wanted)
    return row


def draw_search(layout: UILayout, operator: Any) -> None:
    field, latest = layout.row(), snapshot.peek()
    field.activate_init = True
    hint = "Type to search: timber window, Heizkessel, moquette"
    field.prop(operator, "row", text="", icon="VIEWZOOM", placeholder=hint)
    if latest and (row := find_row(latest, operator.row)) and row.remark:
        paragraph(layout, row.remark, PICK_WIDTH - 20, icon="INFO")


class SERVICE_LIFE_OT_pick_from_library(PartOperator):
    """Search the libraries for a reference life"""

    bl_idname = "service_life.pick_from_library"
    bl_label = "Pick from Library"

    row: StringProperty(
        name="Row", description="A library and item number, such as HUD 3.3.2.1", options=ONCE,
        search=row_labels, search_options={"SUGGESTION"},
    )  # fmt: skip

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        subject_ids = self.aimed(context, latest)
        title = f"Reference life for {subjects_text(latest.inventory, subject_ids, self.part)}"
        return self.ask(context, title, f"Set for {reach_text(latest, subject_ids, keys.REFERENCE_LIFE)}", PICK_WIDTH)

    def draw(self, context: Context) -> None:
        draw_search(self.layout, self)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        row = picked_row(latest, self.row)
        change = core.assign_row(latest.inventory, self.aimed(context, latest), row, part=self.part)
        return self.apply(context, latest, change, Message("row-set", row=row_label(row)))


class SERVICE_LIFE_OT_add_office_library(FileOperator):
    """Make a table of your own lives and rates, or a folder of product files, this project's first library"""

    bl_idname = "service_life.add_office_library"
    bl_label = "Add Office Library"

    filter_glob: StringProperty(default="*.csv;*.xlsx", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.library.project import library_names

        path = str(Path(self.path).resolve()) + os.sep * Path(self.path).is_dir()
        library, names = core.load_library(path), tuple(dict.fromkeys((path, *library_names(latest.inventory))))
        done = Message("library-added", library=library.name, count=len(library.rows))
        return self.apply(context, latest, _use_libraries(latest.inventory, names), done)


class SERVICE_LIFE_OT_save_office_library(SavingOperator):
    """Save this model's reference lives as a library for the next project"""

    bl_idname = "service_life.save_office_library"
    bl_label = "Save as Office Library"
    suggested_name = "office-library.xlsx"

    filter_glob: StringProperty(default="*.csv;*.xlsx", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.library.office_saving import save_library

        save_library(latest.inventory, self.path)
        return self.saved()
