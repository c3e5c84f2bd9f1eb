"""Writes a COBie workbook, or a copy of a client's with our data filled in."""

from pathlib import Path
from typing import NamedTuple

from ...ifc.raw import Model
from ...library.project import refuse_overwriting_library
from ...method.inputs.inventory import Subject
from ...method.lives.assessment import Assessment
from ...support.files import PathLike, check_ending, replacing
from ...support.messages import Message, Refusal
from ...support.text import one_line
from ...tables.grids import read_bytes
from ...tables.header_finder import Table
from ...tables.pages import Column, Page
from ...tables.writing import write_pages
from ...tables.xlsx_patching import Patch, patch_xlsx
from .base_sheets import NOT_GIVEN, BaseSheet, cobie_sheets
from .book import AS_EXPORTED, FACILITY, KINDS, NEW_SHEETS, PICK_LISTS, TYPE, Book, CobieSheet, find_book, read_tables
from .contacts import CONTACT, add_contact, credit_every_row, find_contact, new_contact
from .marks import Marks, Place
from .template import ORDER, cost_unit, empty_sheets, instruction_sheet, pick_lists_sheet, respell_units
from .updates import CobieUpdates

_FILLED_HERE = ("ExpectedLife", "DurationUnit", "ReplacementCost", "InstallationDate")
_WHY_MARKS = "Keep this sheet. It tells Service Life which cells have been edited since it filled them in."


class CobieExport(NamedTuple):
    components: tuple[Subject, ...]  # the elements that have a row
    left_out: tuple[Subject, ...]
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        return Message("cobie-counted", components=len(self.components), left_out=len(self.left_out))


def export_cobie(
    model: Model,
    assessment: Assessment,
    path: PathLike,
    *,
    update: PathLike | None = None,
    author: str = "",
    with_notes: bool = False,
) -> CobieExport:
    """Write COBie as XLSX or ODS. With `update`, a client's XLSX workbook, write a copy of it that has our data.

    `author` is the CreatedBy of the rows that are added; without it, that of the row that each belongs to.
    Reasons, and the notes of inspections and accepted findings, go out only `with_notes`.

    >>> export_cobie(model, assess(read_inventory(model)), "handover.xlsx").left_out
    """
    refuse_overwriting_library(assessment.inventory, path)
    author = one_line(author)
    if update:
        updates, notes = _write_updated(assessment, Path(update), path, author, with_notes)
    else:
        updates, notes = _write_new(model, assessment, path, author, with_notes)
    inventory, listed = assessment.inventory, set(updates.components)
    return CobieExport(
        tuple(inventory.subjects[id_] for id_ in inventory.elements if id_ in listed),
        tuple(inventory.subjects[id_] for id_ in inventory.elements if id_ not in listed),
        tuple(notes),
    )


def _write_new(
    model: Model, assessment: Assessment, path: PathLike, author: str, with_notes: bool
) -> tuple[CobieUpdates, list[str]]:
    check_ending(path, ".xlsx", ".ods")
    sheets, notes = cobie_sheets(model)
    sheets |= empty_sheets()
    for title in KINDS.keys() & sheets.keys():
        # ifcfm takes any property called Cost or Expected for these, and prints a range as a Python object.
        for index in (at for at, heading in enumerate(sheets[title].headings) if heading in _FILLED_HERE):
            for row in sheets[title].rows:
                row[index] = NOT_GIVEN
    for row in sheets[FACILITY].rows:
        row[sheets[FACILITY].headings.index("CurrencyUnit")] = cost_unit(assessment.inventory.currency) or NOT_GIVEN
    author = author and add_contact(sheets[CONTACT], author)
    updates = CobieUpdates(assessment, _book(sheets), author, with_notes)
    for title, patch in updates.patches.items():
        rows = sheets[title].rows
        rows += ([NOT_GIVEN] * len(sheets[title].headings) for _ in range(max(patch) - 1 - len(rows)))
        for number, cells in patch.items():
            for index, cell in cells.items():
                rows[number - 2][index] = cell
    credit_every_row(sheets, author)
    respell_units(sheets)
    sheets["Instruction"] = instruction_sheet(model.schema)
    sheets[PICK_LISTS] = pick_lists_sheet(sheets, Marks(assessment.inventory, _book(sheets)).cells(updates.from_model))
    write_pages(path, [_page(title, sheets[title]) for title in ORDER])
    return updates, notes


def _book(sheets: dict[str, BaseSheet]) -> Book:
    def table(title: str, sheet: BaseSheet) -> Table:
        return Table(title, 1, sheet.headings, [(at, [*map(str, row)]) for at, row in enumerate(sheet.rows, 2)])

    return {title: CobieSheet(table(title, sheet)) for title, sheet in sheets.items() if title in KINDS | NEW_SHEETS}


def _page(title: str, sheet: BaseSheet) -> Page:
    columns = [Column(heading, colour=colour) for heading, colour in zip(sheet.headings, sheet.colours, strict=False)]
    return Page(title, columns, sheet.rows, frozen_columns=1)


def _write_updated(
    assessment: Assessment, source: Path, path: PathLike, author: str, with_notes: bool
) -> tuple[CobieUpdates, list[str]]:
    data = read_bytes(source)
    if source.suffix.lower() not in (".xlsx", ".xlsm") or b"xl/" not in data:
        raise Refusal("update-needs-xlsx", file=source.name)
    check_ending(path, source.suffix.lower())
    if Path(path).exists() and source.samefile(path):
        raise Refusal("output-is-workbook", path=path)
    book = find_book(tables := read_tables(source))
    if book is None:
        raise Refusal("not-cobie", file=source.name, sheet=TYPE)
    contacts = next((each for each in tables if each.name.casefold() == CONTACT.casefold() and author), None)
    known = contacts and find_contact(contacts.header, [cells for _, cells in contacts.lines], author)
    updates = CobieUpdates(assessment, book, known or author, with_notes)
    is_credited = any(author in row.values() for rows in updates.patches.values() for row in rows.values())
    if contacts and not known and is_credited:
        updates.patches[contacts.name][contacts.last_row + 1] = dict(enumerate(new_contact(contacts.header, author)))
    with replacing(path) as draft:
        formulas = patch_xlsx(data, draft, updates.patches)
        places = updates.from_model | Marks(assessment.inventory, book).unedited_places()
        patch_xlsx(draft.read_bytes(), draft, _marks_patch(assessment, draft, places))
    return updates, [Message("formula-kept", cell=cell) for cell in formulas]


def _marks_patch(assessment: Assessment, file: Path, places: set[Place]) -> dict[str, Patch]:
    """Return the patch that puts the marks in the workbook's own list of them, or else on a new sheet."""
    book = find_book(read_tables(file)) or {}
    cells = Marks(assessment.inventory, book).cells(places)
    if sheet := book.get(PICK_LISTS):
        table, at = sheet.table, sheet.places[AS_EXPORTED]
        patch = {record.number: {at: ""} for record in sheet.records}
        return {table.name: patch | {number: {at: cell} for number, cell in enumerate(cells, table.header_row + 1)}}
    rows = [(AS_EXPORTED, "Description"), *((cell, "") for cell in cells)]
    rows[1:2] = [(cell, _WHY_MARKS) for cell in cells[:1]]
    return {AS_EXPORTED: {number: dict(enumerate(row)) for number, row in enumerate(rows, 1)}} if cells else {}
