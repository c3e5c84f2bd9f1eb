"""Long work in steps, between which Blender draws the progress and Esc can cancel."""

from collections.abc import Generator
from time import monotonic
from typing import Any

import bpy
from bpy.types import Context, Event

from ..core.progress import finish
from ..scene import snapshot, sync, viewport
from ..scene.snapshot import Snapshot
from .base import CANCELLED, FINISHED, ModelOperator, Outcome

Steps = Generator[float, None, None]
_SLICE = 0.25  # seconds of work between two redraws


class SteppingOperator(ModelOperator):
    """A subclass has `steps`, which yields the share that is done. A script gets all of them in one go."""

    bl_options: set[Any] = set()
    reads_afresh = True
    stage = ""  # what it is doing, in a word or two

    def steps(self, latest: Snapshot) -> Steps:
        raise NotImplementedError

    @classmethod
    def poll(cls, context: Context) -> bool:
        if sync.state.progress is not None:
            cls.poll_message_set("Wait for the work in hand, or cancel it with Esc")
            return False
        return super().poll(context)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        finish(self.steps(latest), lambda done: None)
        return FINISHED

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        if bpy.app.background:
            return self.execute(context)
        snapshot.mark_stale()
        self._latest = snapshot.current()
        self._steps = self.steps(self._latest)
        self._timer = context.window_manager.event_timer_add(0.01, window=context.window)
        context.window_manager.modal_handler_add(self)
        self._show(context, 0.0)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Outcome:
        if event.type == "ESC" or snapshot.peek() is not self._latest or not snapshot.is_current():
            self.cancel(context)
            self.report({"WARNING"}, "Cancelled" if event.type == "ESC" else "Stopped, because the model has changed")
            return CANCELLED
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        outcome = CANCELLED
        try:
            outcome = self.attempt(lambda: self._advance(context))
        finally:
            if "PASS_THROUGH" not in outcome:
                self.cancel(context)
        return outcome

    def cancel(self, context: Context) -> None:
        self._steps.close()
        context.window_manager.event_timer_remove(self._timer)
        self._show(context, None)

    def _advance(self, context: Context) -> Outcome:
        stage, until = self.stage, monotonic() + _SLICE
        for done in self._steps:
            if self.stage != stage or monotonic() > until:
                self._show(context, done)
                return {"PASS_THROUGH"}
        return FINISHED

    def _show(self, context: Context, done: float | None) -> None:
        sync.state.progress, sync.state.stage = done, self.stage
        context.workspace.status_text_set(None if done is None else f"{self.stage}, {done:.0%}. Esc cancels")
        viewport.redraw()
