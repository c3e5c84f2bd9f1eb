"""The plan as panels show it. Making one may measure geometry, so a panel only asks, and the timer does the work."""

from __future__ import annotations

from dataclasses import dataclass

from .. import core
from ..core.method.errors import Refusal
from ..core.method.plan import Plan, Ranges
from . import snapshot
from .snapshot import Snapshot


@dataclass(frozen=True)
class Planned:
    source: Snapshot
    plan: Plan
    ranges: Ranges


@dataclass
class _State:
    planned: Planned | None = None
    is_wanted: bool = False
    problem: tuple[Snapshot, str] | None = None


_state = _State()


def ask(latest: Snapshot) -> Planned | None:
    """After an edit this is the plan from before it for a moment, so that the panel does not fold and jump."""
    planned = _state.planned
    _state.is_wanted = not (planned and planned.source is latest) and not problem(latest)
    is_usable = planned and planned.source.model_ref() is latest.model_ref() and not problem(latest)
    return planned if is_usable else None


def problem(latest: Snapshot) -> str:
    return _state.problem[1] if _state.problem and _state.problem[0] is latest else ""


def answer() -> bool:
    """Returns whether there is something new to draw."""
    if not (_state.is_wanted and snapshot.is_current()):
        return False
    latest, _state.is_wanted = snapshot.current(), False
    try:
        _state.planned = Planned(latest, latest.plan, core.sample_ranges(latest.plan))
    except Refusal as refusal:
        _state.problem = latest, str(refusal)
    return True


def forget() -> None:
    _state.planned, _state.is_wanted, _state.problem = None, False, None
