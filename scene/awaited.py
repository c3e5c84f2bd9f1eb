"""What panels show but must not work out, since it may measure geometry. A panel only asks, and a job does the work."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from .. import core
from ..core.method.inputs.impacts import COST
from ..core.method.plan.carbon import CarbonAccount
from ..core.method.plan.forecasts import Plan, Ranges
from ..core.method.plan.funding import Join, LevelBudget
from ..core.method.plan.parts import PlannedPart
from ..core.method.plan.programme import Programme
from ..core.support.messages import Refusal
from .snapshot import Snapshot

if TYPE_CHECKING:
    from ..core.building.options import Swap
    from ..core.library.review import Reviewed
    from ..core.method.plan.options import OptionComparison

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
    carbon: CarbonAccount
    priced: float  # the share of the work


class Programmed(NamedTuple):
    source: Snapshot
    programme: Programme
    level: LevelBudget | None
    joins: list[Join]
    priced: float


def _priced(latest: Snapshot) -> float:
    return latest.keep("priced", lambda: core.measure_covered(latest.plan, COST).renewed)


def _plan(latest: Snapshot) -> Planned:
    plan = latest.plan
    figures = core.sample_ranges(plan), core.plan_parts(plan), core.carbon_account(plan)
    return Planned(latest, plan, *figures, _priced(latest))


def _programme(latest: Snapshot) -> Programmed:
    programme, priced = latest.programme, _priced(latest)
    return Programmed(latest, programme, core.level_budget(programme), core.suggest_joins(programme), priced)


def _options(latest: Snapshot) -> "tuple[OptionComparison | None, list[Swap]]":
    return core.compare_options(latest.plan), core.suggest_swaps(latest.plan, latest.libraries)


def _finding_areas(latest: Snapshot) -> list[Mapping[int, float]]:
    found = [(group.model, each) for group in latest.findings() for each in group.findings]
    return [
        core.measure_findings((each for model, each in found if model == at), takeoff)
        for at, takeoff in enumerate(latest.takeoffs)
    ]


def _review(latest: Snapshot) -> "list[Reviewed]":
    return core.review_matches(latest.assessment, latest.libraries, latest.takeoff)


PLAN, FINDING_AREAS, REVIEW = Awaited(_plan), Awaited(_finding_areas), Awaited(_review)
PROGRAMME, OPTIONS = Awaited(_programme), Awaited(_options)
ALL = (FINDING_AREAS, REVIEW, PLAN, PROGRAMME, OPTIONS)  # the quickest first


def forget() -> None:
    for each in ALL:
        each.forget()
