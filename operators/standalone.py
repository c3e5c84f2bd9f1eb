"""Open, link and save an IFC where there is no Bonsai to do it."""

from functools import partial
from pathlib import Path

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, Event

from ..core.support.messages import Message, Refusal
from ..scene import bonsai_host, links, standalone_host, sync
from .base import FINISHED, ONCE, UNSEEN, Outcome
from .files import chosen_path, refuse_link
from .jobs import JobOperator


class _StandaloneOperator(JobOperator):
    rests_on_model = False
    filepath: StringProperty(name="File", subtype="FILE_PATH", options=ONCE)
    filter_glob: StringProperty(default="*.ifc;*.ifczip", options=UNSEEN)

    @classmethod
    def poll(cls, context: Context) -> bool:
        if bonsai_host.is_enabled() or not standalone_host.is_available():
            cls.poll_message_set(
                Message("bonsai-opens-models") if bonsai_host.is_enabled() else Message("install-bonsai")
            )
            return False
        return True

    def invoke(self, context: Context, event: Event) -> Outcome:
        if standalone_host.has_model() and not self.filepath:
            self.filepath = standalone_host.path()
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


class SERVICE_LIFE_OT_open_ifc(_StandaloneOperator):
    """Open an IFC model, in place of the one that is open"""

    bl_idname = "service_life.open_ifc"
    bl_label = "Open IFC"
    bl_options = {"UNDO"}

    def execute(self, context: Context) -> Outcome:
        def load(opened: standalone_host.Opened) -> Outcome:
            standalone_host.load(opened)
            sync.refresh()
            return FINISHED

        return self.attempt(
            lambda: self.start(context, partial(standalone_host.read, chosen_path(self.filepath)), load)
        )


class _OpenModelOperator(_StandaloneOperator):
    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set(Message("open-a-model"))
        return super().poll(context) and standalone_host.has_model()


class SERVICE_LIFE_OT_save_ifc(_OpenModelOperator):
    """Save the IFC model. Saving the .blend does not"""

    bl_idname = "service_life.save_ifc"
    bl_label = "Save IFC"

    check_existing: BoolProperty(default=True, options=UNSEEN)

    def execute(self, context: Context) -> Outcome:
        def save() -> Outcome:
            refuse_link(path := chosen_path(self.filepath or standalone_host.path()))
            standalone_host.save(path)
            self.report({"INFO"}, Message("saved", path=standalone_host.path()))
            return FINISHED

        return self.attempt(save)


class _LinkOperator(_OpenModelOperator):
    bl_options = {"UNDO"}

    def execute(self, context: Context) -> Outcome:
        def relink() -> Outcome:
            linked = [each.path for each in standalone_host.links()]
            standalone_host.set_links(self.changed(linked, Path(chosen_path(self.filepath)).resolve()))
            if bpy.app.background:  # timers do not run there
                sync.refresh()
            return FINISHED

        return self.attempt(relink)

    def changed(self, linked: list[Path], path: Path) -> list[Path]:
        raise NotImplementedError


class SERVICE_LIFE_OT_link_ifc(_LinkOperator):
    """Assess another model of the building with the open one. It is never changed"""

    bl_idname = "service_life.link_ifc"
    bl_label = "Link IFC"

    def changed(self, linked: list[Path], path: Path) -> list[Path]:
        if path == Path(standalone_host.path()):
            raise Refusal("link-is-open-model", name=path.name)
        links.open_link(path)
        return [*linked, path]


class SERVICE_LIFE_OT_unlink_ifc(_LinkOperator):
    """Leave this linked model out again"""

    bl_idname = "service_life.unlink_ifc"
    bl_label = "Unlink IFC"

    def invoke(self, context: Context, event: Event) -> Outcome:
        return self.execute(context)

    def changed(self, linked: list[Path], path: Path) -> list[Path]:
        if path not in linked:
            raise Refusal("no-such-link", name=path.name)
        return [each for each in linked if each != path]
