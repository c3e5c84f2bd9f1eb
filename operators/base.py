"""What every operator shares: a model to work on, refusals as messages, and a Change as one undo step."""

from collections.abc import Callable
from typing import Any

import bpy
from bpy.types import Context, Event, Operator, UILayout

from ..core.ifc.raw import Model
from ..core.method.inputs.values import Change
from ..core.support.messages import Message, Refusal
from ..core.support.wording import sentence
from ..scene import objects, snapshot, sync
from ..scene.host import current_host
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph

Outcome = set[Any]
FINISHED: Outcome = {"FINISHED"}
CANCELLED: Outcome = {"CANCELLED"}
# Blender would otherwise fill in whatever the last call had.
ONCE: set[Any] = {"SKIP_SAVE"}
UNSEEN: set[Any] = {"SKIP_SAVE", "HIDDEN"}


class Refusing(Operator):
    unstored: tuple[str, ...] = ()  # properties with a getter: views of another, or buttons

    def attempt(self, work: Callable[[], Outcome]) -> Outcome:
        try:
            return work()
        except Refusal as refusal:
            return self.refuse(sentence(str(refusal)))
        except OSError as error:  # such as a full disk, where a temporary file is written
            return self.refuse(sentence(str(error.strerror or error)))

    def refuse(self, message: str) -> Outcome:
        self.report({"ERROR"}, message)
        return CANCELLED

    def invoke_again(self) -> Outcome:
        """End this operator, and invoke a new one with the same properties and an undo step of its own."""
        verb = getattr(bpy.ops.service_life, self.bl_idname.rpartition("_OT_")[2])  # type: ignore[attr-defined]
        given = read_properties(self.properties, self.unstored)
        try:
            verb("INVOKE_DEFAULT", True, **{name: each for name, each in given.items() if not isinstance(each, list)})
        except RuntimeError as refusal:
            self.report({"ERROR"}, str(refusal).removeprefix("Error: ").strip())
        return CANCELLED


class _Behind(Exception):
    """The model has been edited since it was read."""


class ModelOperator(Refusing):
    """A subclass has `run`, and `prepare` if it opens a dialog first."""

    bl_options: set[Any] = {"UNDO"}
    # A script can edit the model unseen. Work on the whole model reads it again, and `apply` checks the rest.
    reads_afresh = False

    @classmethod
    def poll(cls, context: Context) -> bool:
        if not current_host().has_model():
            cls.poll_message_set(Message("open-a-model"))
        return current_host().has_model()

    def invoke(self, context: Context, event: Event) -> Outcome:
        return self.attempt(lambda: self.prepare(context, _bound()))

    def execute(self, context: Context) -> Outcome:
        try:
            return self._try_run(context, afresh=self.reads_afresh)
        except _Behind:
            return self._try_run(context, afresh=True)

    def _try_run(self, context: Context, afresh: bool) -> Outcome:
        if afresh:
            snapshot.mark_stale()
        self._is_fresh = afresh
        return self.attempt(lambda: self.read_and_run(context))

    def read_and_run(self, context: Context) -> Outcome:
        return self.run(context, _bound())

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        return self.execute(context)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        raise NotImplementedError

    def warn_of_links(self, latest: Snapshot) -> None:
        for problem in latest.links.problems:
            self.report({"WARNING"}, problem)

    def ask(self, context: Context, title: str, confirm: str, width: int = 420) -> Outcome:
        return context.window_manager.invoke_props_dialog(self, width=width, title=title, confirm_text=confirm)

    def apply(self, context: Context, latest: Snapshot, change: Change, done: str) -> Outcome:
        if not self._is_fresh and snapshot.is_behind(latest, _consulted(context, latest, change)):
            raise _Behind
        is_written = self.write(context, latest, change)
        said = [done if is_written else Message("nothing-to-change"), *change.notes]
        self.report({"WARNING" if change.notes else "INFO"}, ". ".join(sentence(each).rstrip(".") for each in said))
        return FINISHED if is_written else CANCELLED

    def write(self, context: Context, latest: Snapshot, change: Change) -> bool:
        # Worked out first: Bonsai marks the file as changed even for an edit that is refused or does nothing.
        from ..core.ifc.write.apply import write_edits
        from ..core.ifc.write.pset_edits import plan_edits

        model = open_model()
        edits = plan_edits(model, change)
        if edits.touched:
            current_host().edit(self, context, lambda: write_edits(model, edits, **signature()))
            snapshot.patch(latest, edits.touched)
            sync.refresh()
        return bool(edits.touched)


def _consulted(context: Context, latest: Snapshot, change: Change) -> set[int]:
    """List the subjects that an edit of the selection can rest on: those it changes, and the one it copies."""
    inventory = latest.inventory
    found = {*change.subject_ids, objects.subject_of(latest, context.view_layer.objects.active), inventory.project_id}
    found |= {inventory.elements[id_].type_id for id_ in found if id_ in inventory.elements}
    return {id_ for id_ in found if id_}


def draw_refusal(layout: UILayout, check: Callable[[Snapshot], object], width: int) -> None:
    """Show a refusal while the dialog is open, since one after its button is pressed would cost what was typed."""
    try:
        if latest := snapshot.peek():
            check(latest)
    except Refusal as refusal:
        paragraph(layout, sentence(str(refusal)), width - 20, icon="ERROR")


def open_model() -> Model:
    return current_host().model()


def selection(context: Context, latest: Snapshot) -> tuple[int, ...]:
    if not (selected := objects.selected_ids(context, latest)):
        raise Refusal("select-elements")
    return selected


def _bound() -> Snapshot:
    objects.bind(latest := snapshot.current())
    return latest


def read_properties(group: Any, skipped: tuple[str, ...] = ()) -> dict[str, Any]:
    names = (each.identifier for each in group.bl_rna.properties if each.is_runtime and each.identifier not in skipped)
    values = {name: getattr(group, name) for name in names if group.is_property_set(name)}
    return {
        name: [*map(read_properties, value)] if isinstance(value, bpy.types.bpy_prop_collection) else value
        for name, value in values.items()
    }
