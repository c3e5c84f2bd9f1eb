"""Writes a COBie workbook, or a copy of a client's with our data filled in."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..exchange.grids import read_bytes
from ..exchange.pages import Column, Page
from ..exchange.patching import patch_xlsx
from ..exchange.workbooks import check_table_name, write_pages
from ..files import PathLike, replacing
from ..ifc.cobie_rows import NOT_GIVEN, BaseSheet, cobie_sheets
from ..ifc.raw import Model
from ..method.assessment import Assessment
from ..method.errors import Refusal
from ..method.inventory import Subject
from ..sheets.tables import Table, read_tables
from ..wording import counted
from .book import IMPACT, KINDS, NEW_SHEETS, TYPE, CobieSheet, cobie_column, find_book
from .filling import Filling

_FILLED_HERE = ("ExpectedLife", "DurationUnit", "ReplacementCost", "InstallationDate")


class CobieExport(NamedTuple):
    components: tuple[Subject, ...]  # the elements that have a row
    left_out: tuple[Subject, ...]
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        return (
            f"{counted(len(self.components), 'component')}; COBie leaves out {counted(len(self.left_out), 'element')}"
        )


def export_cobie(
    model: Model, assessment: Assessment, path: PathLike, *, update: PathLike | None = None, author: str = ""
) -> CobieExport:
    """XLSX or ODS. With `update`, a client's XLSX workbook, `path` becomes a copy of it that has our data.

    `author` is the CreatedBy of the rows that are added; without it, that of the row that each belongs to.

    >>> export_cobie(model, assess(read_inventory(model)), "handover.xlsx").left_out
    """
    filling, notes = (
        _update(assessment, Path(update), path, author) if update else _new(model, assessment, path, author)
    )
    inventory, listed = assessment.inventory, set(filling.components)
    return CobieExport(
        tuple(inventory.subjects[id_] for id_ in inventory.elements if id_ in listed),
        tuple(inventory.subjects[id_] for id_ in inventory.elements if id_ not in listed),
        tuple(notes),
    )


def _new(model: Model, assessment: Assessment, path: PathLike, author: str) -> tuple[Filling, list[str]]:
    check_table_name(path, (".xlsx", ".ods"))
    sheets, notes = cobie_sheets(model)
    sheets[IMPACT] = BaseSheet(headings := NEW_SHEETS[IMPACT].split(), [""] * len(headings), [])
    for title in KINDS.keys() & sheets.keys():
        # ifcfm takes any property called Cost or Expected for these, and prints a range as a Python object.
        for index in (at for at, heading in enumerate(sheets[title].headings) if heading in _FILLED_HERE):
            for row in sheets[title].rows:
                row[index] = NOT_GIVEN
    book = {
        title: CobieSheet(
            Table(title, 1, sheet.headings, [(at, [*map(str, row)]) for at, row in enumerate(sheet.rows, 2)])
        )
        for title, sheet in sheets.items()
        if title in KINDS or title in NEW_SHEETS
    }
    filling = Filling(assessment, book, author)
    for title, patch in filling.patches.items():
        rows = sheets[title].rows
        rows += ([NOT_GIVEN] * len(sheets[title].headings) for _ in range(max(patch) - 1 - len(rows)))
        for number, cells in patch.items():
            for index, cell in cells.items():
                rows[number - 2][index] = cell
    write_pages(path, [_page(title, sheet) for title, sheet in sheets.items()])
    return filling, notes


def _page(title: str, sheet: BaseSheet) -> Page:
    columns = [Column(heading, colour=colour) for heading, colour in zip(sheet.headings, sheet.colours, strict=False)]
    return Page(title, columns, sheet.rows, frozen_columns=1)


def _update(assessment: Assessment, source: Path, path: PathLike, author: str) -> tuple[Filling, list[str]]:
    data = read_bytes(source)
    if source.suffix.lower() not in (".xlsx", ".xlsm") or b"xl/" not in data:
        raise Refusal(f"only an XLSX workbook can be updated; save {source.name} as one")
    check_table_name(path, (source.suffix.lower(),))
    if Path(path).exists() and source.samefile(path):
        raise Refusal(f"{path} is the workbook to update; give another name for the copy")
    book = find_book(read_tables(source, cobie_column))
    if book is None:
        raise Refusal(f"{source.name} is not a COBie workbook: it has no {TYPE} or Component sheet")
    filling = Filling(assessment, book, author)
    with replacing(path) as draft:
        formulas = patch_xlsx(data, draft, filling.patches)
    return filling, [f"{cell} holds a formula, so it was left as it was" for cell in formulas]
