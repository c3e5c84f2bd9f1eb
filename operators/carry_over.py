"""Bring the data of an earlier issue of the model onto the open one, after showing what would happen."""

from typing import TYPE_CHECKING, Any

from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..scene.snapshot import Snapshot
from .base import UNSEEN, Outcome, open_model
from .previews import PreviewingOperator, draw_sections, list_sections

if TYPE_CHECKING:
    from ..core.actions.carry_over import CarryOver

_WIDTH = 720


class SERVICE_LIFE_OT_carry_over(PreviewingOperator):
    """Bring lives, factors, context, dates and settings from a previous issue of this model"""

    bl_idname = "service_life.carry_over"
    bl_label = "Carry Over"
    reads_afresh = True

    filter_glob: StringProperty(default="*.ifc;*.ifczip", options=UNSEEN)
    _carried: Any = None  # what the dialog shows
    _previous: Any = None  # the earlier model, opened once for the dialog and the edit

    def review(self, context: Context, latest: Snapshot) -> Outcome:
        sections = self._work_out().sections
        list_sections(
            (title if title == "Matched" else f"{title} ({len(items):,})", items) for title, items in sections
        )
        return self.ask(context, "Carry Over from Previous IFC", self.bl_label, _WIDTH)

    def draw(self, context: Context) -> None:
        if self._carried:
            self.layout.label(text=f"{self._carried.summary}.")
            draw_sections(self.layout, _WIDTH, 16)

    def take(self, context: Context, latest: Snapshot) -> Outcome:
        carried = self._work_out()
        return self.apply(context, latest, carried.change, f"Carried over {len(carried.change.edits):,} values")

    def _work_out(self) -> "CarryOver":
        if self._previous is None:
            self._previous = core.open_model(self.path)
        self._carried = core.carry_over(open_model(), self._previous)
        return self._carried


classes = (SERVICE_LIFE_OT_carry_over,)
