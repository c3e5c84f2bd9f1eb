"""One comparison of the benchmark, and how it is timed."""

from __future__ import annotations

import gc
from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import NamedTuple


class Row(NamedTuple):
    """In seconds. The baseline is None where it was not run."""

    work: str
    ours: float
    baseline: float | None


def timed(work: Callable[[int], object], rounds: int, between: Callable[[], object] = gc.collect) -> float:
    """The median. `work` is given the number of its round, and `between` is not timed."""
    seconds = []
    for number in range(rounds):
        between()
        started = perf_counter()
        work(number)
        seconds.append(perf_counter() - started)
    return median(seconds)


def check_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise SystemExit(f"{what}: the baseline gives another answer, so the times say nothing")
