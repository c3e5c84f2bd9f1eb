"""The sheets of a COBie workbook that say something of service lives, and their rows by column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

from ...method.inputs import keys
from ...method.inputs.inventory import Kind
from ...support.messages import Refusal
from ...tables.grids import HEADER_WITHIN
from ...tables.header_finder import Table, Vocabulary, find_tables
from ...tables.headings import heading_key
from ...tables.keyed import Record
from ..schedule.meanings import MATCHED_BY, RATES, recognise

FACILITY, TYPE, COMPONENT, ATTRIBUTE, IMPACT = "Facility", "Type", "Component", "Attribute", "Impact"
EPOCH = date(1970, 1, 1)  # what exporters write for a date that nobody entered
PICK_LISTS, AS_EXPORTED = "PickLists", "AsExported"
KINDS = {
    FACILITY: Kind.BUILDING,
    "Floor": Kind.STOREY,
    "Space": Kind.SPACE,
    "Zone": Kind.ZONE,
    "System": Kind.SYSTEM,
    TYPE: Kind.TYPE,
    COMPONENT: Kind.OCCURRENCE,
}
NEW_SHEETS = {
    ATTRIBUTE: "Name CreatedBy CreatedOn Category SheetName RowName Value Unit ExtSystem ExtObject ExtIdentifier"
    " Description AllowedValues",
    IMPACT: "Name CreatedBy CreatedOn ImpactType ImpactStage SheetName RowName Value ImpactUnit LeadInTime Duration"
    " LeadOutTime ExtSystem ExtObject ExtIdentifier Description",
}
_OTHERS = "TypeName ExpectedLife DurationUnit ReplacementCost InstallationDate CurrencyUnit AsExported"
_COLUMNS = {heading_key(name): name for names in (*NEW_SHEETS.values(), _OTHERS) for name in names.split()} | {
    "externalsystem": "ExtSystem",
    "externalobject": "ExtObject",
    "externalidentifier": "ExtIdentifier",
    "externalfacilityidentifier": "ExtIdentifier",
    "extidentifeir": "ExtIdentifier",  # as Table 4 prints it
}


def cobie_column(heading: str) -> str | None:
    return _COLUMNS.get(heading_key(heading))


@dataclass(frozen=True)
class CobieSheet:
    table: Table

    @cached_property
    def places(self) -> dict[str, int]:
        columns = reversed(list(enumerate(map(cobie_column, self.table.header))))
        return {column: index for index, column in columns if column}

    @cached_property
    def records(self) -> list[Record]:
        """Return the rows, without the cells that are empty or n/a."""
        records = []
        for number, cells in self.table.lines:
            self.table.refuse_extra_cells(number, cells)
            known = {column: cells[index] for column, index in self.places.items() if index < len(cells)}
            if given := {column: text for column, text in known.items() if text.lower() not in ("", "n/a")}:
                records.append(Record(number, given))
        return records

    def heading(self, column: str) -> str:
        return self.table.header[self.places[column]] if column in self.places else column


Book = Mapping[str, CobieSheet]


def find_book(tables: Sequence[Table]) -> Book | None:
    """Return the COBie sheets, or None if the tables are not COBie. A sheet saved alone is known by its columns."""
    book: dict[str, CobieSheet] = {}
    for sheet in map(CobieSheet, tables):
        if title := _title(sheet, is_alone=len(tables) == 1):
            book.setdefault(title, sheet)
    marked = any({"ExtIdentifier", "CreatedBy", "RowName"} & sheet.places.keys() for sheet in book.values())
    if not (marked or {TYPE, COMPONENT} <= book.keys()):
        return None
    for table in tables:
        title = sheet_title(table.name) or table.name
        if title in (TYPE, COMPONENT, *NEW_SHEETS) and title not in book and table.lines:
            first = "ImpactType" if title == IMPACT else "Name"
            needed = (first, "SheetName", "RowName", "Value") if title in NEW_SHEETS else (first,)
            raise Refusal("cobie-without-header", sheet=table.name, headings=", ".join(needed))
    return book


def _title(sheet: CobieSheet, is_alone: bool) -> str | None:
    columns = sheet.places.keys()
    if AS_EXPORTED in columns:
        return PICK_LISTS
    if {"SheetName", "RowName", "Value"} <= columns:
        return IMPACT if "ImpactType" in columns else ATTRIBUTE if "Name" in columns else None
    if "Name" not in columns:
        return None
    if named := sheet_title(sheet.table.name):
        return named
    if is_alone and {"CreatedBy", "ExtIdentifier"} <= columns:
        return TYPE if "ExpectedLife" in columns else COMPONENT if "InstallationDate" in columns else None
    return None


def sheet_title(text: str) -> str | None:
    return next((title for title in KINDS if title.casefold() == text.strip().casefold()), None)


def records_of(book: Book, title: str) -> list[Record]:
    return book[title].records if title in book else []


def read_tables(file: Path, encoding: str = "") -> list[Table]:
    """Read the tables of a file that may be our schedule, COBie or any other table."""
    figures = (keys.REFERENCE_LIFE, keys.DESIGN_LIFE, *RATES)
    vocabulary = Vocabulary(lambda heading: recognise(heading) or cobie_column(heading), (), MATCHED_BY, figures)
    if not (tables := list(find_tables(file, vocabulary, encoding))):
        raise Refusal("no-header", file=file.name, limit=HEADER_WITHIN)
    return tables
