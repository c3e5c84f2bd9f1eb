"""What a check finds."""

from enum import StrEnum
from typing import NamedTuple

from ...support.messages import Message
from ..lives.estimate import Part


class FindingKind(StrEnum):
    SHORT_LIFE = "short-life"
    TRAPPED_LAYER = "trapped-layer"
    EMBEDDED = "embedded"
    OVERDUE = "overdue"
    DUE_UNLESS_REPLACED = "due-unless-replaced"
    REPLACEMENT_TRIGGER = "replacement-trigger"
    MAINTENANCE_TRIGGER = "maintenance-trigger"
    FAST_DECLINE = "fast-decline"
    NO_DATA = "no-data"
    DOUBTFUL_DATA = "doubtful-data"

    @property
    def is_housekeeping(self) -> bool:
        """Whether it is about the model's data, and not about the building."""
        return self in (FindingKind.NO_DATA, FindingKind.DOUBTFUL_DATA)


def kind_title(kind: str) -> str:
    return kind.replace("-", " ").capitalize()


class Shortfall(NamedTuple):
    """The part that fails too soon, and the reference life that would do under the same factors."""

    part: Part
    needed: float


class Finding(NamedTuple):
    kind: FindingKind
    subject_id: int
    message: Message
    years_at_stake: float = 0.0
    accepted_as: str = ""  # an acceptance is stored under this, so its spelling never changes
    note: str | None = None  # set once it is accepted
    shortfall: Shortfall | None = None

    @property
    def fingerprint(self) -> str:
        # One acceptance serves both, since dating a part turns the one finding into the other.
        kind = FindingKind.OVERDUE if self.kind is FindingKind.DUE_UNLESS_REPLACED else self.kind
        return f"{kind}: {self.accepted_as}"
