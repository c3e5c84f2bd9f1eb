"""What an import would do, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ..method.values import Change
from ..wording import counted


class Form(StrEnum):
    SCHEDULE = "schedule"
    TABLE = "table"
    COBIE = "COBie"


class Difference(NamedTuple):
    subject_id: int
    subject: str
    kind: str
    field: str
    old: str  # empty where there was nothing
    new: str


class Problem(NamedTuple):
    """A bad cell, or with no column a row."""

    sheet: str
    row: int
    column: str
    reason: str

    @property
    def text(self) -> str:
        column = f", column '{self.column}'" if self.column else ""
        return " ".join(f"{self.sheet}, row {self.row}{column}: {self.reason}".split())


class Heading(NamedTuple):
    text: str
    meaning: str  # a key of `column_meanings`; "ignore" where it was not recognised
    label: str
    example: str  # its first cell


@dataclass(frozen=True)
class ImportPreview:
    """`change` holds every good cell. Bad cells, and rows that did not match, change nothing."""

    form: Form
    change: Change
    differences: tuple[Difference, ...]
    unmatched: tuple[Problem, ...]
    bad_cells: tuple[Problem, ...]
    headings: tuple[Heading, ...]  # none for COBie, whose columns are fixed
    rows: tuple[tuple[str, int, int], ...]  # each sheet's name, its rows, and how many of them matched
    obstacle: str = ""  # why no row could be used, such as that no column says what a row is about
    needs_date_order: bool = False

    @property
    def sections(self) -> dict[str, list[str]]:
        """As lines to show, with what needs attention first."""
        return {
            "Bad cells, left out": [each.text for each in self.bad_cells],
            "Changes": [
                f"{each.subject} ({each.kind}): {each.field}: {each.old or 'none'} -> {each.new}"
                for each in self.differences
            ],
            "Did not match": [each.text for each in self.unmatched],
        }

    @property
    def summary(self) -> str:
        parts = [
            f"{counted(len(self.differences), 'value')} to change" * bool(self.differences) or "Nothing to change",
            f"{counted(len(self.unmatched), 'row')} did not match" * bool(self.unmatched),
            counted(len(self.bad_cells), "bad cell") * bool(self.bad_cells),
        ]
        return self.obstacle or "; ".join(filter(None, parts))
