"""Long work is a generator that yields the share that is done, so that each front can show that in its own way."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import TypeVar

_Result = TypeVar("_Result")


def finish(work: Generator[float, None, _Result], advance: Callable[[float], object]) -> _Result:
    while True:
        try:
            advance(next(work))
        except StopIteration as end:
            return end.value


def within(work: Generator[float, None, _Result], start: float, end: float) -> Generator[float, None, _Result]:
    """The same work, as a part of a larger one."""
    yield start
    while True:
        try:
            done = next(work)
        except StopIteration as stop:
            return stop.value
        yield start + (end - start) * done
