"""Where the panels stand: in the 3D View's sidebar, and in Bonsai's tabs whenever it is enabled."""

from collections.abc import Callable
from pathlib import Path

import bpy
from bpy.types import Context, Panel, UILayout

from ..core.support.wording import sentence
from ..scene import bonsai_host, snapshot, standalone_host, sync
from ..scene.host import current_host
from ..scene.snapshot import Snapshot
from . import icons
from .colours import draw_colours
from .findings import draw_findings
from .plan import draw_plan
from .programme import draw_programme
from .project import draw_project
from .report import draw_report
from .selection import draw_selection
from .steps import draw_next_step
from .widgets import button, draw_waiting, paragraph


class _FromSnapshot(Panel):
    bl_label = "Service Life"
    draw_body: Callable[[UILayout, Context, Snapshot], None]

    def draw(self, context: Context) -> None:
        latest, sync.state.is_wanted = snapshot.peek(), True
        if not current_host().has_model():
            paragraph(self.layout, "Open an IFC model to start.", icon="INFO")
        elif sync.state.problem:
            paragraph(self.layout, sentence(sync.state.problem), icon="ERROR")
            button(self.layout, "refresh", icon="FILE_REFRESH")
        elif latest is None:
            draw_waiting(self.layout, "Reading the model...")
        else:
            self.draw_body(self.layout, context, latest)


class _Sidebar(_FromSnapshot):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Service Life"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return current_host().has_model()


class SERVICE_LIFE_PT_model(_Sidebar):
    bl_label = "Model"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return not (bonsai_host.is_enabled() and bonsai_host.has_model())

    def draw(self, context: Context) -> None:
        layout = self.layout
        if bonsai_host.is_enabled():
            paragraph(layout, "Open a model with File > Open IFC Project.", icon="INFO")
        elif not standalone_host.is_available():
            paragraph(layout, "Install and enable Bonsai, from Preferences > Get Extensions.", icon="INFO")
        else:
            row = layout.row(align=True)
            button(row, "open_ifc", icon="FILEBROWSER")
            button(row, "save_ifc", icon="FILE_TICK")
            if standalone_host.has_model():
                unsaved = ", with unsaved edits" if standalone_host.has_unsaved_edits() else ""
                paragraph(layout, Path(standalone_host.path()).name + unsaved, icon="ERROR" if unsaved else "NONE")
                for link in standalone_host.links():
                    row = layout.row()
                    row.label(text=link.path.name, icon="LINKED", translate=False)
                    button(row, "unlink_ifc", text="", icon="X", emboss=False).filepath = str(link.path)
                button(layout, "link_ifc", icon="LINKED")


class SERVICE_LIFE_PT_next_step(_Sidebar):
    bl_label = "Next Step"
    bl_options = {"HIDE_HEADER"}
    draw_body = staticmethod(draw_next_step)


class _Later(_Sidebar):
    """The top of the sidebar says if the model is still being read."""

    @classmethod
    def poll(cls, context: Context) -> bool:
        return current_host().has_model() and snapshot.peek() is not None and not sync.state.problem


class SERVICE_LIFE_PT_project(_Later):
    bl_label = "Building"
    bl_options = {"DEFAULT_CLOSED"}
    draw_body = staticmethod(draw_project)


class SERVICE_LIFE_PT_colours(_Later):
    bl_label = "Colours"
    draw_body = staticmethod(draw_colours)


class SERVICE_LIFE_PT_findings(_Later):
    bl_label = "Findings"
    bl_options = {"DEFAULT_CLOSED"}
    draw_body = staticmethod(draw_findings)


class SERVICE_LIFE_PT_selection(_Later):
    bl_label = "Selection"
    draw_body = staticmethod(draw_selection)


class SERVICE_LIFE_PT_plan(_Later):
    bl_label = "Cost and Carbon"
    bl_options = {"DEFAULT_CLOSED"}
    draw_body = staticmethod(draw_plan)


class SERVICE_LIFE_PT_programme(_Later):
    bl_label = "Jobs and Budget"
    bl_options = {"DEFAULT_CLOSED"}
    draw_body = staticmethod(draw_programme)


class SERVICE_LIFE_PT_report(_Later):
    bl_label = "Report"
    bl_options = {"DEFAULT_CLOSED"}
    draw_body = staticmethod(draw_report)


class _InBonsai(_FromSnapshot):
    """No `bl_context`: with one, Bonsai's load handler takes the panel for one of Blender's and fails."""

    bl_space_type = "PROPERTIES"
    bl_region_type = "WINDOW"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return bonsai_host.is_enabled()


class SERVICE_LIFE_PT_bonsai_selection(_InBonsai):
    bl_parent_id = bonsai_host.OBJECT_TAB
    draw_body = staticmethod(draw_selection)


class SERVICE_LIFE_PT_bonsai_project(_InBonsai):
    bl_parent_id = bonsai_host.FACILITY_TAB
    draw_body = staticmethod(draw_project)


class SERVICE_LIFE_PT_bonsai_plan(_InBonsai):
    bl_label = "Service Life: Cost and Carbon"
    bl_parent_id = bonsai_host.FACILITY_TAB
    bl_options = {"DEFAULT_CLOSED"}
    draw_body = staticmethod(draw_plan)


SIDEBAR = (
    SERVICE_LIFE_PT_model,
    SERVICE_LIFE_PT_next_step,
    SERVICE_LIFE_PT_project,
    SERVICE_LIFE_PT_colours,
    SERVICE_LIFE_PT_findings,
    SERVICE_LIFE_PT_selection,
    SERVICE_LIFE_PT_plan,
    SERVICE_LIFE_PT_programme,
    SERVICE_LIFE_PT_report,
)
IN_BONSAI = (SERVICE_LIFE_PT_bonsai_selection, SERVICE_LIFE_PT_bonsai_project, SERVICE_LIFE_PT_bonsai_plan)
_parents: dict[type[Panel], int] = {}


def attach() -> float:
    """Also a timer, since Bonsai may come and go at any time, and a child whose parent went shows on every tab."""
    for panel in IN_BONSAI:
        parent = getattr(bpy.types, panel.bl_parent_id, None)
        identity = parent.bl_rna.as_pointer() if parent else None
        if _parents.get(panel) != identity:
            _detach(panel)
            if identity:
                bpy.utils.register_class(panel)
                _parents[panel] = identity
    return 0.5


def _detach(panel: type[Panel]) -> None:
    if _parents.pop(panel, None):
        bpy.utils.unregister_class(panel)


def register() -> None:
    for panel in SIDEBAR:
        bpy.utils.register_class(panel)
    bpy.app.timers.register(attach, first_interval=attach(), persistent=True)


def unregister() -> None:
    if bpy.app.timers.is_registered(attach):
        bpy.app.timers.unregister(attach)
    for child in IN_BONSAI:
        _detach(child)
    for panel in reversed(SIDEBAR):
        bpy.utils.unregister_class(panel)
    icons.free()
