"""Runs long work a slice at a time, so that a window can draw its progress and stop it.

The work has a thread only so that it can pause wherever it calls `advance`. It and its caller take turns and never
run at once, so nothing needs a lock. For the same reason it must not pause inside a `cached_property`, which holds one.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from contextvars import ContextVar
from threading import Semaphore, Thread
from time import monotonic
from typing import Any, Generic, TypeVar

from .messages import Message
from .progress import listening

_Result = TypeVar("_Result")
_current: ContextVar[Job[Any] | None] = ContextVar("job", default=None)


class Cancelled(BaseException):
    """Raised inside the work. It is no Exception, so that no handler there takes it for a fault."""


class Job(Generic[_Result]):
    def __init__(self, work: Callable[[], _Result]) -> None:
        self.stage, self.share, self.is_cancelled = "", 0.0, False
        self.outcome: Future[_Result] = Future()
        self._works_turn, self._callers_turn, self._until = Semaphore(0), Semaphore(0), 0.0
        self._errand: Callable[[], None] | None = None
        Thread(target=self._run, args=(work,), daemon=True).start()

    def run_for(self, seconds: float) -> bool:
        """Let the work run until its first pause after this time. Return whether it has ended."""
        errand, self._errand, self._until = self._errand, None, monotonic() + seconds
        if errand and not self.is_cancelled:
            errand()
        if not self.outcome.done():
            self._works_turn.release()
            self._callers_turn.acquire()
        return self.outcome.done()

    def cancel(self) -> None:
        """Stop the work where it is paused, and let it clean up."""
        self.is_cancelled = True
        self.run_for(0)

    def _run(self, work: Callable[[], _Result]) -> None:
        _current.set(self)
        self._works_turn.acquire()
        with listening(self._advance):
            _settle(self.outcome, work)
        self._callers_turn.release()

    def _advance(self, stage: Message, share: float) -> None:
        self.stage, self.share = stage, share
        if monotonic() >= self._until:
            self._pause()

    def _pause(self) -> None:
        if not self.is_cancelled:
            self._callers_turn.release()
            self._works_turn.acquire()
        if self.is_cancelled:
            raise Cancelled


def can_pause() -> bool:
    return _current.get() is not None


def on_callers_thread(errand: Callable[[], _Result]) -> _Result:
    """Run a step of the work that only the main thread may do, such as a call to Blender."""
    if (job := _current.get()) is None:
        return errand()
    outcome: Future[_Result] = Future()
    job._errand = lambda: _settle(outcome, errand)
    job._pause()
    return outcome.result()


def _settle(outcome: Future[_Result], work: Callable[[], _Result]) -> None:
    try:
        outcome.set_result(work())
    except BaseException as error:
        outcome.set_exception(error)
