"""What panels show but must not work out, since it may measure geometry. A panel only asks, and a job does the work."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from .. import core
from ..core.method.plan.forecasts import Plan, Ranges
from ..core.method.plan.parts import PlannedPart
from ..core.support.messages import Refusal
from .snapshot import Snapshot

if TYPE_CHECKING:
    from ..core.library.review import Reviewed

_Result = TypeVar("_Result")


class Awaited(Generic[_Result]):
    def __init__(self, work: Callable[[Snapshot], _Result]) -> None:
        self._work = work
        self.forget()

    def forget(self) -> None:
        self.is_wanted = False
        self.source: Snapshot | None = None  # of the result
        self._result: _Result | None = None
        self._problem: tuple[Snapshot, str] | None = None

    def ask(self, latest: Snapshot) -> _Result | None:
        """Return the result and have it kept current. Just after an edit it is the old one, so no panel jumps."""
        self.is_wanted = self.source is not latest and not self.problem(latest)
        is_usable = self.source and self.source.model_ref() is latest.model_ref() and not self.problem(latest)
        return self._result if is_usable else None

    def problem(self, latest: Snapshot) -> str:
        return self._problem[1] if self._problem and self._problem[0] is latest else ""

    def work_out(self, latest: Snapshot) -> None:
        try:
            self._result, self.source = self._work(latest), latest
        except Refusal as refusal:
            self._problem = latest, str(refusal)
        self.is_wanted = False


class Planned(NamedTuple):
    source: Snapshot
    plan: Plan
    ranges: Ranges
    parts: list[PlannedPart]


def _plan(latest: Snapshot) -> Planned:
    return Planned(latest, latest.plan, core.sample_ranges(latest.plan), core.plan_parts(latest.plan))


def _finding_areas(latest: Snapshot) -> list[Mapping[int, float]]:
    found = [(group.model, each) for group in latest.findings() for each in group.findings]
    return [
        core.measure_findings((each for model, each in found if model == at), takeoff)
        for at, takeoff in enumerate(latest.takeoffs)
    ]


def _review(latest: Snapshot) -> "list[Reviewed]":
    return core.review_matches(latest.assessment, latest.libraries, latest.takeoff)


PLAN, FINDING_AREAS, REVIEW = Awaited(_plan), Awaited(_finding_areas), Awaited(_review)
ALL = (FINDING_AREAS, REVIEW, PLAN)  # the quickest first


def forget() -> None:
    for each in ALL:
        each.forget()
