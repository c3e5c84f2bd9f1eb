"""What is recorded of a building in use: inspections, triggers and replacements."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from ...support.text import squash
from ..numbers.years import year_of
from .scales import ConditionBasis, ConditionScale, Gauge, scale_named_by

OVERALL = "Condition"  # the criterion of a score that names none
NOT_SCORED = "Not scored"  # the value where a surveyor gave only a verdict


@dataclass(frozen=True, slots=True)
class Criterion:
    """A score, or a measured value, as text. A score with no basis is on the project's scale, if there is one."""

    name: str
    value: str
    basis: ConditionBasis | None = None

    def basis_under(self, default: ConditionScale | None) -> ConditionBasis | None:
        return self.basis or scale_named_by(self.value) or default

    def share(self, default: ConditionScale | None = None) -> float | None:
        basis = self.basis_under(default)
        share = basis.share(self.value) if basis else None
        return None if share is None else min(1.0, max(0.0, share))

    def standing(self, default: ConditionScale | None = None) -> float | None:
        """Return how far along its scale the score is: 1 at the best, and 0 at the worst."""
        basis = self.basis_under(default)
        return (
            replace(self, basis=replace(basis, halves=False)).share()
            if isinstance(basis, ConditionScale) and basis.halves
            else self.share(default)
        )

    @property
    def figure(self) -> str:
        return f"{self.value} {self.basis.unit}".strip() if isinstance(self.basis, Gauge) else self.value

    def text(self, default: ConditionScale | None = None) -> str:
        basis = self.basis_under(default)
        return f"{self.name} {self.figure}" + (f" ({basis.text})" if basis else "")


class Remedy(StrEnum):
    REPAIR = "repair"
    REPLACE = "replace"


class Urgency(StrEnum):
    URGENT = "urgent"
    NORMAL = "normal"
    LOW = "low"


class Verdict(NamedTuple):
    """What a surveyor concludes, besides the score. The cost is for one element."""

    years_left: float | None = None
    act_in: int | None = None  # the year of the remedy
    remedy: Remedy | None = None
    cost: float | None = None
    urgency: Urgency | None = None
    photos: tuple[str, ...] = ()  # by their paths from the model's folder

    @property
    def is_empty(self) -> bool:
        return self == Verdict()

    def joined(self, later: Verdict) -> Verdict:
        stated = {name: each for name, each in later._asdict().items() if each is not None}
        return self._replace(**stated)._replace(photos=tuple(dict.fromkeys(self.photos + later.photos)))


@dataclass(frozen=True, slots=True)
class Inspection:
    """One day's findings on a subject, which has at most one a day. Its criteria are in the order of their names."""

    day: date
    criteria: tuple[Criterion, ...]
    inspector: str = ""
    note: str = ""
    verdict: Verdict = Verdict()  # noqa: RUF009

    def joined(self, later: Inspection) -> Inspection:
        """Join two records of one day. Of two criteria with one name, the later counts."""
        inspector, note = _join_texts(self.inspector, later.inspector), _join_texts(self.note, later.note)
        criteria = sorted_criteria((*self.criteria, *later.criteria))
        return Inspection(self.day, criteria, inspector, note, self.verdict.joined(later.verdict))


@dataclass(frozen=True, slots=True)
class Trigger:
    """The levels of a criterion that call for action. With no name, it is for every criterion that has none."""

    name: str
    basis: ConditionBasis
    maintenance: str = ""
    replacement: str = ""


class DatedBy(StrEnum):
    OWN = "OWN"  # the occurrence's date, which the replacement overwrote
    INHERITED = "INHERITED"  # its assembly's, or one that another tool keeps
    ASSUMED = "ASSUMED"


@dataclass(frozen=True, slots=True)
class Replacement:
    """A part taken out. It names the old product and reference life, since the new part may be of another type."""

    day: date
    installed: date | None = None
    dated_by: DatedBy = DatedBy.ASSUMED
    product: str = ""
    reference_life: float | None = None
    note: str = ""

    @property
    def actual_life(self) -> float | None:
        return round(year_of(self.day) - year_of(self.installed), 9) if self.installed else None


def _join_texts(first: str, second: str) -> str:
    parts = [*first.split("; "), *second.split("; ")]
    return "; ".join(dict.fromkeys(filter(None, parts))) if first and second else first or second


def sorted_criteria(criteria: Iterable[Criterion]) -> tuple[Criterion, ...]:
    by_name = {squash(criterion.name): criterion for criterion in criteria}
    return tuple(by_name[name] for name in sorted(by_name))


def one_a_day(inspections: Iterable[Inspection]) -> tuple[Inspection, ...]:
    by_day: dict[date, Inspection] = {}
    for each in inspections:
        by_day[each.day] = by_day[each.day].joined(each) if each.day in by_day else each
    return tuple(by_day[day] for day in sorted(by_day))
