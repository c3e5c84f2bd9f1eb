"""A workbook's record of what it was exported with, so that importing it again undoes no newer work.

Each cell of the pick list AsExported starts with the mark of a subject, and goes on with those of its values.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

from ...method.inputs import keys
from ...method.inputs.impacts import INDICATORS
from ...method.inputs.inventory import Inventory
from ...support.messages import Refusal
from ...support.text import name_key
from ...tables.keyed import Record
from ..schedule.histories import score_marks
from ..schedule.marks import EXPORTED, as_number, marks, origin_mark, own_origins
from ..schedule.matching import RowMatcher
from ..schedule.meanings import COLUMN_FIELDS, REASON, SOURCE
from ..schedule.rates import rate_marks, read_rate
from ..schedule.values import exported_text, read_content
from .book import AS_EXPORTED, COMPONENT, KINDS, PICK_LISTS, TYPE, Book, records_of, sheet_title
from .entries import INSPECTION, CobieEntry, entries_of
from .links import Links

Place = tuple[str, int, str]  # of a figure: its sheet's title, its row's number and its column

VALUE = "Value"
_FIGURES = {TYPE: ("ExpectedLife", "ReplacementCost"), COMPONENT: ("InstallationDate",)}
# The columns that are read along with a figure.
_READ_WITH = {
    "ExpectedLife": ("DurationUnit",),
    VALUE: (
        *("Unit", "ImpactType", "ImpactStage", "ImpactUnit", "Description", "AllowedValues"),
        *("LeadInTime", "Duration", "LeadOutTime"),
    ),
}
_MARKS_IN_A_CELL = 500


class Marks:
    """The marks of a workbook. They go by GlobalId, so a row may be renamed. Those of another model are not found."""

    def __init__(self, inventory: Inventory, book: Book, links: Links | None = None) -> None:
        self._inventory, self._book = inventory, book
        self._links = links or Links(RowMatcher(inventory), book)
        self._ids = {
            (title, name_key(record.cells.get("Name", ""))): record.cells.get("ExtIdentifier", "")
            for title in KINDS
            for record in records_of(book, title)
        }
        self._by_subject: dict[str, set[str]] = defaultdict(set)  # by the mark of the subject
        for record in records_of(book, PICK_LISTS):
            subject, *checksums = record.cells.get(AS_EXPORTED, "").split() or [""]
            self._by_subject[subject].update(checksums)

    def is_unedited(self, title: str, record: Record, column: str) -> bool:
        return _cell_mark(record, column) in self._recorded(self._subject_of_row(title, record))

    def edited(self, entry: CobieEntry) -> CobieEntry | None:
        """Return an entry with the marks that tell its edited parts, as in the schedule, or None if it is unedited."""
        recorded = self._recorded(subject := self._subject_of(entry))
        if _entry_mark(entry) in recorded:
            return None
        cells = {EXPORTED: " ".join((*recorded, origin_mark(self._inventory, subject))), "global_id": subject}
        return entry._replace(row=replace(entry.row, cells={**entry.row.cells, **cells})) if recorded else entry

    def unedited_places(self) -> set[Place]:
        return {place for place, subject, checksums in self._figures() if checksums[0] in self._recorded(subject)}

    def cells(self, places: Collection[Place]) -> list[str]:
        """Return the cells of the pick list that records these figures as they stand."""
        by_subject: dict[str, list[str]] = defaultdict(list)
        for place, subject, checksums in self._figures():
            if place in places:
                by_subject[origin_mark(self._inventory, subject)] += checksums
        return [
            " ".join((subject, *checksums[at : at + _MARKS_IN_A_CELL]))
            for subject, checksums in by_subject.items()
            for at in range(0, len(checksums), _MARKS_IN_A_CELL)
        ]

    def _figures(self) -> Iterator[tuple[Place, str, list[str]]]:
        """Yield the place, the subject and the marks of each figure. The mark of the whole figure comes first."""
        for title, columns in _FIGURES.items():
            for record in records_of(self._book, title):
                for column in record.cells.keys() & columns:
                    subject = self._subject_of_row(title, record)
                    yield (title, record.number, column), subject, [_cell_mark(record, column)]
        for entry in entries_of(self._book):
            checksums = [_entry_mark(entry), *marks(_parts(entry)).split()]
            yield (entry.title, entry.record.number, VALUE), self._subject_of(entry), checksums

    def _recorded(self, subject: str) -> set[str]:
        first, second = (self._by_subject.get(each) for each in own_origins(self._inventory, subject))
        return (first or second or set()) if self._inventory.data_id else set()

    def _subject_of_row(self, title: str, record: Record) -> str:
        return record.cells.get("ExtIdentifier") or self._subject_named(title, record.cells.get("Name", ""))

    def _subject_of(self, entry: CobieEntry) -> str:
        if rowless := dict(entry.rowless):
            return rowless.get("global_id") or " ".join(rowless.values())
        return self._subject_named(sheet_title(entry.sheet) or "", entry.row_name)

    def _subject_named(self, title: str, name: str) -> str:
        if known := self._ids.get((title, name_key(name))):
            return known
        subjects = self._links.of_name(title, name).subjects if title else ()
        return self._inventory.subjects[subjects[0]].global_id if subjects else name


def _cell_mark(record: Record, column: str, name: str = "") -> str:
    columns = (column, *_READ_WITH.get(column, ()))
    texts = (as_number(record.cells.get(each, "").removesuffix("T00:00:00")).strip() for each in columns)
    return marks([(f"{column} {name}", "|" + "|".join(texts))])


def _entry_mark(entry: CobieEntry) -> str:
    return _cell_mark(entry.record, VALUE, entry.record.cells.get("Name", ""))


def _parts(entry: CobieEntry) -> Iterator[tuple[str, object]]:
    row = entry.row
    with suppress(Refusal):
        if entry.key in INDICATORS:
            rate = read_rate(row, entry.key)
            yield from (*rate_marks(rate).values(), ("rate_source", rate.source))
        elif entry.key == INSPECTION:
            yield from score_marks(row, "score").values()
        elif field := COLUMN_FIELDS.get(entry.key):
            text = exported_text(field, read_content(row, field))
            # Whether a life is a stated estimate is said in a row of its own.
            for key in (entry.key, *[keys.STATED_LIFE] * (entry.key == keys.REFERENCE_LIFE)):
                yield from ((key, text), (key + SOURCE, row.text("source")), (key + REASON, row.text("reason")))
