"""The plan as panels show it. Making one may measure geometry, so a panel only asks, and a job does the work."""

from dataclasses import dataclass

from .. import core
from ..core.method.plan.forecasts import Plan, Ranges
from ..core.method.plan.parts import PlannedPart
from ..core.support.messages import Refusal
from .snapshot import Snapshot


@dataclass(frozen=True)
class Planned:
    source: Snapshot
    plan: Plan
    ranges: Ranges
    parts: list[PlannedPart]


@dataclass
class _State:
    planned: Planned | None = None
    is_wanted: bool = False
    problem: tuple[Snapshot, str] | None = None


_state = _State()


def ask(latest: Snapshot) -> Planned | None:
    """Return the plan and have it kept current. Just after an edit it is the old one, so the panel does not jump."""
    planned = _state.planned
    _state.is_wanted = not (planned and planned.source is latest) and not problem(latest)
    is_usable = planned and planned.source.model_ref() is latest.model_ref() and not problem(latest)
    return planned if is_usable else None


def problem(latest: Snapshot) -> str:
    return _state.problem[1] if _state.problem and _state.problem[0] is latest else ""


def is_wanted() -> bool:
    return _state.is_wanted


def work_out(latest: Snapshot) -> None:
    try:
        _state.planned = Planned(latest, latest.plan, core.sample_ranges(latest.plan), core.plan_parts(latest.plan))
    except Refusal as refusal:
        _state.problem = latest, str(refusal)
    _state.is_wanted = False


def forget() -> None:
    _state.planned, _state.is_wanted, _state.problem = None, False, None
