"""What an import would do, as plain data."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

from ...method.inputs.values import Change
from ...support.messages import Message
from ...support.text import one_line


class Form(StrEnum):
    SCHEDULE = "schedule"
    TABLE = "table"
    COBIE = "COBie"
    SURVEY = "survey sheet"


class Difference(NamedTuple):
    subject_id: int
    subject: str
    kind: str
    field: str
    old: str  # empty where there was nothing
    new: str


class Problem(NamedTuple):
    """A bad cell, or a whole row if `column` is empty."""

    sheet: str
    row: int
    column: str
    reason: Message

    @property
    def text(self) -> str:
        place = {"sheet": self.sheet, "row": self.row, "cause": self.reason}
        message = Message("about-cell", **place, column=self.column) if self.column else Message("about-row", **place)
        return one_line(message)


class Heading(NamedTuple):
    text: str
    meaning: str  # a key of `column_meanings`; "ignore" where it was not recognised
    label: str
    example: str  # its first cell


@dataclass(frozen=True)
class ImportPreview:
    """The outcome of an import. `change` holds every good cell; bad cells and unmatched rows change nothing."""

    form: Form
    change: Change
    differences: tuple[Difference, ...]
    unmatched: tuple[Problem, ...]
    bad_cells: tuple[Problem, ...]
    headings: tuple[Heading, ...]  # none for COBie, whose columns are fixed
    rows: tuple[tuple[str, int, int], ...]  # each sheet's name, its rows, and how many of them matched
    obstacle: Message | Literal[""] = ""  # why no row could be used, such as that no column says what a row is about

    @property
    def needs_date_order(self) -> bool:
        return any(each.reason.code == "date-order-needed" for each in self.bad_cells)

    @property
    def sections(self) -> dict[str, list[str]]:
        """Return the lines to show under each title, with what needs attention first."""
        return {
            "Bad cells, left out": [each.text for each in self.bad_cells],
            "Changes": [
                f"{each.subject} ({each.kind}): {each.field}: {each.old or 'not set'} -> {each.new}"
                for each in self.differences
            ],
            "Did not match": [each.text for each in self.unmatched],
        }

    @property
    def summary(self) -> str:
        count = len(self.differences)
        parts = [
            Message("values-to-change", count=count) if count else Message("nothing-to-change"),
            Message("rows-unmatched", count=len(self.unmatched)) * bool(self.unmatched),
            Message("bad-cells", count=len(self.bad_cells)) * bool(self.bad_cells),
        ]
        return self.obstacle or "; ".join(filter(None, parts))
