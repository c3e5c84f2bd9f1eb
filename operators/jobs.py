"""Operators that do long work as a job: Blender draws its progress between slices, and Esc cancels it."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, TypeVar

import bpy
from bpy.types import Context, Event

from ..core.support.jobs import Job
from ..core.support.messages import Message, Refusal
from ..scene import jobs, snapshot, sync
from ..scene.host import current_host
from .base import CANCELLED, FINISHED, ModelOperator, Outcome, Refusing

_Result = TypeVar("_Result")
_handed_over: list[Any] = []  # a job's result, while its operator is invoked again


class JobOperator(Refusing):
    rests_on_model = True
    _is_modal = False

    def start(self, context: Context, work: Callable[[], _Result], finish: Callable[[_Result], Outcome]) -> Outcome:
        """Do `work`, which must not call Blender, and hand its result to `finish`. A script gets both in one go."""
        if bpy.app.background or not self.options.is_invoke:
            return finish(jobs.run_at_once(work))
        if jobs.is_busy():
            raise Refusal("job-in-hand")
        jobs.drop()
        self._job, self._finish, self._version = Job(work), finish, self._model_version()
        if self._job.run_for(jobs.SLICE):
            return finish(self._job.outcome.result())
        jobs.take_up(self._job, self.bl_idname, context)
        self._is_modal = self._is_modal or context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def start_then_ask(
        self, context: Context, work: Callable[[], _Result], ask: Callable[[_Result], Outcome]
    ) -> Outcome:
        """Open a dialog after the work. A running operator cannot open one, so a new one takes over the result."""

        def hand_over(result: _Result) -> Outcome:
            if not self._is_modal:
                return ask(result)
            _handed_over.append(result)
            try:
                return self.invoke_again()
            finally:
                _handed_over.clear()

        return ask(_handed_over.pop()) if _handed_over else self.start(context, work, hand_over)

    def modal(self, context: Context, event: Event) -> Outcome:
        if self._job.is_cancelled:
            return {"CANCELLED", "PASS_THROUGH"}
        if event.type == "ESC" and event.value == "PRESS":
            jobs.drop()
            self.stopped(is_by_user=True)
            return CANCELLED
        return self.attempt(self._run_slice) if event.type == "TIMER" else {"PASS_THROUGH"}

    def cancel(self, context: Context) -> None:
        if (current := jobs.in_hand()) and current.job is getattr(self, "_job", None):
            jobs.drop()

    def stopped(self, is_by_user: bool) -> None:
        self.report({"WARNING"}, Message("cancelled" if is_by_user else "stopped-by-edit", job=self.bl_label))

    def _run_slice(self) -> Outcome:
        is_changed = self._version != self._model_version()
        if not (is_changed or self._job.run_for(jobs.SLICE)):
            jobs.show()
            return {"PASS_THROUGH"}
        jobs.drop()
        if is_changed:
            self.stopped(is_by_user=False)
            return CANCELLED
        return self._finish(self._job.outcome.result())

    def _model_version(self) -> Hashable:
        with suppress(Refusal):  # its file has gone
            return snapshot.model_version() if self.rests_on_model else None
        return None


class ModelJobOperator(ModelOperator, JobOperator):
    """Long work on the whole model, which starts by reading it afresh."""

    reads_afresh = True

    def read_and_run(self, context: Context) -> Outcome:
        return self.start(context, snapshot.reader(), lambda _: ModelOperator.read_and_run(self, bpy.context))


class SERVICE_LIFE_OT_catch_up(JobOperator):
    """Go on measuring the model"""

    bl_idname = "service_life.catch_up"
    bl_label = "Resume"
    bl_options = {"INTERNAL"}

    def execute(self, context: Context) -> Outcome:
        sync.state.is_paused = False
        if jobs.is_busy():  # the timer catches up afterwards
            return CANCELLED
        return self.attempt(lambda: self.start(context, sync.pending_work(), self._refresh))

    def attempt(self, work: Callable[[], Outcome]) -> Outcome:
        try:
            return super().attempt(work)
        except Exception as error:  # or the timer would start it again for ever
            return self.refuse(f"{type(error).__name__}: {error}")

    def refuse(self, message: str) -> Outcome:
        sync.give_up(message)
        return CANCELLED

    def stopped(self, is_by_user: bool) -> None:
        if is_by_user and snapshot.is_current():
            sync.state.is_paused = True
        elif is_by_user:
            sync.give_up(Message("reading-cancelled"))

    def _refresh(self, _: object) -> Outcome:
        sync.refresh()
        return FINISHED


class SERVICE_LIFE_OT_refresh(Refusing):
    """Read the model again, after a change that Blender was not told of"""

    bl_idname = "service_life.refresh"
    bl_label = "Refresh"

    def execute(self, context: Context) -> Outcome:
        snapshot.mark_stale()
        sync.state.is_wanted, sync.state.is_paused, sync.state.problem = True, False, ""
        sync.state.is_drawn = True
        if self.options.is_invoke and current_host().has_model():
            sync.catch_up()
        else:
            sync.refresh(waits=True)
        if sync.state.problem:
            self.report({"ERROR"}, sync.state.problem)
        return FINISHED
