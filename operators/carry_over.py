"""Bring the data of an earlier issue of the model onto the open one, after showing what would happen."""

from typing import Any

from bpy.props import StringProperty
from bpy.types import Context

from .. import core
from ..core.support.messages import Message
from ..scene.snapshot import Snapshot
from .base import UNSEEN, Outcome, open_model
from .previews import PreviewingOperator, draw_sections, list_sections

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
        model, path = open_model(), self.path

        def work_out() -> tuple[Any, Any]:
            return (previous := core.open_model(path)), core.carry_over(model, previous)

        def show(found: tuple[Any, Any]) -> Outcome:
            self._previous, self._carried = found
            sections = self._carried.sections
            list_sections(
                (f"{title} ({len(items):,})" if at else title, items) for at, (title, items) in enumerate(sections)
            )
            return self.ask(context, "Carry Over from Previous IFC", self.bl_label, _WIDTH)

        return self.start_then_ask(context, work_out, show)

    def draw(self, context: Context) -> None:
        if self._carried:
            self.layout.label(text=f"{self._carried.summary}.")
            draw_sections(self.layout, _WIDTH, 16)

    def take(self, context: Context, latest: Snapshot) -> Outcome:
        carried = core.carry_over(open_model(), self._previous or core.open_model(self.path))
        return self.apply(context, latest, carried.change, Message("values-carried", **carried.summary.figures))
