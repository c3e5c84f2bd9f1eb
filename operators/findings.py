"""Show, accept and reopen findings, and search the solids for more."""

from collections.abc import Generator
from typing import Any

import bpy
from bpy.props import StringProperty
from bpy.types import Context, Event

from ..core.actions.findings import accept_findings, reopen_findings
from ..core.checking import elements_of, search_embedded
from ..core.method.errors import Refusal
from ..core.method.findings import Finding, FindingGroup, Holder
from ..core.wording import counted
from ..scene import snapshot, sync, viewport
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .base import CANCELLED, FINISHED, ONCE, UNSEEN, ModelOperator, Outcome, open_model, selection
from .viewing import select_elements


class _FindingOperator(ModelOperator):
    finding: StringProperty(name="Finding", description="A row of the list. Empty for the selection's", options=UNSEEN)
    kind: StringProperty(name="Kind", description="Of the selection's findings, such as short-life", options=UNSEEN)

    def group(self, context: Context, latest: Snapshot) -> FindingGroup:
        if self.finding:
            found = next((group for group in latest.findings() if group.key == self.finding), None)
            if found is None:
                raise Refusal("that finding no longer holds")
            return found
        selected = set(selection(context, latest))
        every = (each for group in latest.findings() for each in group.findings)
        own: tuple[Finding, ...] = tuple(f for f in every if f.subject_id in selected and self.kind in ("", f.kind))
        if not own:
            raise Refusal(f"the selection has no {self.kind or 'open or accepted'} finding")
        return FindingGroup("The selection", own)


class SERVICE_LIFE_OT_show_finding(_FindingOperator):
    """Select and frame these elements"""

    bl_idname = "service_life.show_finding"
    bl_label = "Show Finding"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        select_elements(
            self,
            context,
            latest,
            latest.inventory.with_parts(elements_of(latest.inventory, self.group(context, latest))),
        )
        viewport.frame_selection(context)
        return FINISHED


class SERVICE_LIFE_OT_accept_finding(_FindingOperator):
    """Accept this with a note. It stays in the list, and comes back if its figures change"""

    bl_idname = "service_life.accept_finding"
    bl_label = "Accept Finding"

    note: StringProperty(name="Note", description="Why this is acceptable", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        group = self.group(context, latest)
        self._message = f"{group.label}: {group.first.message}"
        return self.ask(context, self.bl_label, "Accept")

    def draw(self, context: Context) -> None:
        paragraph(self.layout, getattr(self, "_message", ""), 400)
        row = self.layout.row()
        row.activate_init = True
        row.prop(self, "note", placeholder="Why this is acceptable")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        findings = self.group(context, latest).findings
        change = accept_findings(latest.inventory, findings, self.note)
        return self.apply(context, latest, change, f"{counted(len(findings), 'finding')} accepted")


class SERVICE_LIFE_OT_reopen_finding(_FindingOperator):
    """Take back the acceptance of this finding"""

    bl_idname = "service_life.reopen_finding"
    bl_label = "Reopen Finding"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        findings = self.group(context, latest).findings
        return self.apply(context, latest, reopen_findings(latest.inventory, findings), "Reopened")


class SERVICE_LIFE_OT_search_embedded(ModelOperator):
    """Search the solids for parts that lie inside longer-lived ones, such as a pipe in a slab. Esc cancels"""

    bl_idname = "service_life.search_embedded"
    bl_label = "Search for Embedded Parts"
    bl_options: set[Any] = set()

    _search: Generator[float, None, list[dict[int, Holder]]]

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        if bpy.app.background:
            return self.run(context, latest)
        self._latest, self._search = latest, search_embedded([(open_model(), latest.assessment)])
        self._timer = context.window_manager.event_timer_add(0.01, window=context.window)
        context.window_manager.modal_handler_add(self)
        sync.state.progress = 0.0
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Outcome:
        if event.type == "ESC" or snapshot.peek() is not self._latest or not snapshot.is_current():
            self.cancel(context)
            self.report({"WARNING"}, "Search cancelled" if event.type == "ESC" else "Search stopped: the model changed")
            return CANCELLED
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        is_running = False
        try:
            is_running = self._step(self._latest)
        finally:
            viewport.redraw() if is_running else self.cancel(context)
        return {"PASS_THROUGH"} if is_running else FINISHED

    def cancel(self, context: Context) -> None:
        context.window_manager.event_timer_remove(self._timer)
        sync.state.progress = None
        viewport.redraw()

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        self._search = search_embedded([(open_model(), latest.assessment)])
        while self._step(latest):
            pass
        sync.state.progress = None
        return FINISHED

    def _step(self, latest: Snapshot) -> bool:
        try:
            sync.state.progress = next(self._search)
        except StopIteration as end:
            latest.set_embedded(end.value[0])
            self.report({"INFO"}, f"{counted(len(end.value[0]), 'embedded element')} found")
            return False
        return True


classes = (
    SERVICE_LIFE_OT_show_finding,
    SERVICE_LIFE_OT_accept_finding,
    SERVICE_LIFE_OT_reopen_finding,
    SERVICE_LIFE_OT_search_embedded,
)
