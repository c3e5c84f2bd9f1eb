"""The one job that Blender has in hand, and its progress in the status bar. An operator runs it."""

import math
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any, NamedTuple, TypeVar

import bpy
from bpy.types import Context

from ..core.support.jobs import Job
from ..core.support.progress import listening
from . import viewport

_Result = TypeVar("_Result")
SLICE = 0.25  # seconds of work between two redraws


class InHand(NamedTuple):
    job: Job[Any]
    operator: str  # its bl_idname
    timer: Any
    workspace: Any


_in_hand: InHand | None = None


def in_hand() -> InHand | None:
    return _in_hand


def is_busy() -> bool:
    """Tell whether a job that the user started is in hand. The timer's own job gives way to any other."""
    return _in_hand is not None and _in_hand.operator != "SERVICE_LIFE_OT_catch_up"


def take_up(job: Job[Any], operator: str, context: Context) -> None:
    global _in_hand
    timer = context.window_manager.event_timer_add(0.01, window=context.window)
    _in_hand = InHand(job, operator, timer, context.workspace)
    show()


def show() -> None:
    _in_hand.workspace.status_text_set(_draw_status)
    viewport.redraw()


def _draw_status(header: Any, context: Context) -> None:
    if _in_hand:
        row = header.layout.row()
        row.ui_units_x = 24
        row.progress(factor=_in_hand.job.share, text=_in_hand.job.stage)
        row.label(text="Cancel", icon="EVENT_ESC")
    header.layout.template_reports_banner()  # or what the last operator said would be covered


def drop() -> None:
    """Cancel the job in hand, unless it has ended."""
    global _in_hand
    if _in_hand:
        (job, _, timer, workspace), _in_hand = _in_hand, None
        job.cancel()
        bpy.context.window_manager.event_timer_remove(timer)
        with suppress(ReferenceError):  # it was deleted meanwhile
            workspace.status_text_set(None)
        viewport.redraw()


def run_at_once(work: Callable[[], _Result]) -> _Result:
    """Do all the work now, as a script expects. The mouse pointer shows the progress."""
    manager = bpy.context.window_manager
    manager.progress_begin(0, 1)
    try:
        with listening(lambda stage, share: manager.progress_update(share)):
            return work()
    finally:
        manager.progress_end()


def try_briefly(work: Callable[[], object]) -> bool:
    """Do the work if it takes one slice, and return whether it did. With no window, nobody waits, so it is all done."""
    job, until = Job(work), monotonic() + (math.inf if bpy.app.background else SLICE)
    # A job also pauses early, for what only this thread may do.
    while not (is_done := job.run_for(until - monotonic())) and monotonic() < until:
        pass
    if is_done:
        job.outcome.result()
    job.cancel()
    return is_done
