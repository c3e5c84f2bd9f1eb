"""Show a match, keep it, change it, and save what was checked in the office library."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from bpy.props import BoolProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.display.xrays import match_focus
from ..core.support.messages import Message, Refusal
from ..scene import snapshot, sync, viewport
from ..scene.awaited import REVIEW
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome
from .files import SavingOperator
from .library import PICK_WIDTH, draw_search, picked_row, row_label, row_labels
from .viewing import select_elements

if TYPE_CHECKING:
    from ..core.library.review import Reviewed


def _review(latest: Snapshot) -> "list[Reviewed]":
    """Return the panel's list if it is current. Otherwise make one, with no sizes."""
    listed = REVIEW.ask(latest) if REVIEW.source is latest else None
    return listed or latest.keep("review", lambda: core.review_matches(latest.assessment, latest.libraries))


def _find(latest: Snapshot, wanted: str) -> "Reviewed | None":
    found = [each for each in _review(latest) if wanted in (each.key, each.label)]
    if len(found) > 1:
        raise Refusal("several-matches", name=wanted, keys=", ".join(each.key for each in found))
    return next(iter(found), None)


def _rows_for_match(self: Any, context: Context, typed: str) -> list[str]:
    """With nothing typed, the other candidates come first."""
    reviewed = None if typed or (latest := snapshot.peek()) is None else _find(latest, self.match)
    candidates = [row_label(each.row) for each in reviewed.matches] if reviewed else []
    return list(dict.fromkeys(candidates + row_labels(self, context, typed)))


class _MatchOperator(ModelOperator):
    match: StringProperty(name="Match", description="Its name in the list of matches", options=UNSEEN)

    def reviewed(self, latest: Snapshot) -> "Reviewed":
        if (found := _find(latest, self.match)) is None:
            raise Refusal("match-gone")
        return found


class SERVICE_LIFE_OT_show_match(_MatchOperator):
    """Show these elements through the building, and say why they were matched"""

    bl_idname = "service_life.show_match"
    bl_label = "Show Match"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        reviewed = self.reviewed(latest)
        select_elements(self, context, latest, element_ids := latest.inventory.with_pieces(reviewed.element_ids))
        sync.focus_on(latest, match_focus(latest.inventory, reviewed, element_ids))
        viewport.frame_selection(context)
        return FINISHED


class SERVICE_LIFE_OT_confirm_match(_MatchOperator):
    """This is right. Take it off the list of those to check"""

    bl_idname = "service_life.confirm_match"
    bl_label = "Keep Match"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        reviewed = self.reviewed(latest)
        return self.apply(context, latest, core.confirm_match(reviewed), Message("match-kept", label=reviewed.label))


class SERVICE_LIFE_OT_change_match(_MatchOperator):
    """Give these elements another row of the libraries"""

    bl_idname = "service_life.change_match"
    bl_label = "Change Match"

    row: StringProperty(
        name="Row", description="A library and item number, such as HUD 3.3.2.1", options=ONCE,
        search=_rows_for_match, search_options={"SUGGESTION"},
    )  # fmt: skip

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        if self.row:
            return self.execute(context)
        self._label = self.reviewed(latest).label
        return self.ask(context, self.bl_label, "Change", PICK_WIDTH)

    def draw(self, context: Context) -> None:
        paragraph(self.layout, getattr(self, "_label", ""), PICK_WIDTH - 20)
        draw_search(self.layout, self)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        row = picked_row(latest, self.row)
        change = core.change_match(latest.inventory, self.reviewed(latest), row)
        return self.apply(context, latest, change, Message("row-set", row=row_label(row)))


class SERVICE_LIFE_OT_save_corrections(SavingOperator):
    """Add the matches that you have checked to an office library, so that the next project starts with them"""

    bl_idname = "service_life.save_corrections"
    bl_label = "Save Corrections"
    suggested_name = "office-library.xlsx"

    filter_glob: StringProperty(default="*.csv;*.xlsx", options=UNSEEN)
    check_existing: BoolProperty(default=False, options=UNSEEN)  # it is added to, not replaced

    def suggested_path(self, latest: Snapshot) -> str:
        from ..core.library.project import library_names

        files = (name for name in library_names(latest.inventory) if Path(name).is_file())
        return next(files, "") or super().suggested_path(latest)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        count = core.save_corrections(latest.inventory, _review(latest), self.path)
        snapshot.mark_stale()  # the project may use this library
        self.report({"INFO"}, Message("corrections-saved", count=count, path=self.path))
        return FINISHED
