"""Bring the data of an earlier issue of the model onto the open one, after showing what would happen."""

from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, StringProperty
from bpy.types import Context, PropertyGroup, UILayout, UIList

from .. import core
from ..core.actions.carry_over import CarryOver
from ..scene.snapshot import Snapshot
from .base import ONCE, UNSEEN, FileOperator, Outcome, open_model


def _report() -> Any:
    return bpy.context.window_manager.service_life_report  # type: ignore[attr-defined]


class ServiceLifeReportLine(PropertyGroup):
    is_title: BoolProperty()


class ServiceLifeReport(PropertyGroup):
    lines: CollectionProperty(type=ServiceLifeReportLine)
    active: IntProperty(name="Line", default=-1)


class SERVICE_LIFE_UL_report(UIList):
    def draw_item(  # type: ignore[override]
        self, context: Context, layout: UILayout, data: Any, item: Any, icon: int, active: Any, active_name: str
    ) -> None:
        layout.label(text=item.name, icon="DOWNARROW_HLT" if item.is_title else "BLANK1", translate=False)


class SERVICE_LIFE_OT_carry_over(FileOperator):
    """Bring lives, factors, context, dates and settings from a previous issue of this model"""

    bl_idname = "service_life.carry_over"
    bl_label = "Carry Over"

    filter_glob: StringProperty(default="*.ifc;*.ifczip", options=UNSEEN)
    preview: BoolProperty(name="Preview", description="Show the report, and ask before writing", options=ONCE | UNSEEN)
    _carried: tuple[Snapshot, CarryOver] | None = None

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        if not self.filepath:
            self.preview = True
            return super().prepare(context, latest)
        carried, lines = self._work_out(latest), _report().lines
        lines.clear()
        for section in carried.sections:
            title = lines.add()
            title.name, title.is_title = (
                f"{section.title} ({len(section.items):,})" if section.title != "Matched" else section.title,
                True,
            )
            for item in section.items:
                lines.add().name = item
        return self.ask(context, "Carry Over from Previous IFC", self.bl_label, 720)

    def draw(self, context: Context) -> None:
        if self._carried:
            self.layout.label(text=f"{self._carried[1].summary}.")
            self.layout.template_list(
                SERVICE_LIFE_UL_report.__name__, "", _report(), "lines", _report(), "active", rows=16
            )

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        if self.preview:  # the file browser is done, and an operator can have only one dialog
            bpy.ops.service_life.carry_over("INVOKE_DEFAULT", True, filepath=self.filepath)  # type: ignore[attr-defined]
            return {"CANCELLED"}
        carried = self._work_out(latest)
        return self.apply(context, latest, carried.change, f"Carried over {len(carried.change.edits):,} values")

    def _work_out(self, latest: Snapshot) -> CarryOver:
        if self._carried is None or self._carried[0] is not latest:
            self._carried = latest, core.carry_over(open_model(), core.open_model(self.path))
        return self._carried[1]


classes = (ServiceLifeReportLine, ServiceLifeReport, SERVICE_LIFE_UL_report, SERVICE_LIFE_OT_carry_over)
window_state = {"service_life_report": ServiceLifeReport}
