"""Workbooks for tests, and the two ways in which an import is judged."""

import shutil
import subprocess
from datetime import date

import pytest
from openpyxl import Workbook

from service_life import core
from service_life.core.tables.pages import Column, Page
from service_life.core.tables.writing import write_pages

AS_OF = date(2025, 1, 1)


def workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row.split("|") if isinstance(row, str) else row)
    book.save(path)
    return path


def with_doors(small):
    """COBie lists doors, and no walls."""
    from ifcopenshell.util.schema import reassign_class

    for wall in small.walls:
        reassign_class(small.model, wall, "IfcDoor")
    reassign_class(small.model, small.type, "IfcDoorStyle" if small.model.schema == "IFC2X3" else "IfcDoorType")
    return small.model


def preview(model, path, *arguments, **options):
    return core.preview_import(core.read_inventory(model), core.read_spreadsheet(path), *arguments, **options)


def imported(model, path, **options):
    found = preview(model, path, **options)
    assert found.bad_cells == (), found.bad_cells
    core.apply_change(model, found.change)
    return found


def assessed(model):
    return core.assess(core.read_inventory(model), AS_OF)


def outcome(model):
    """The lives of each element and their range, by GlobalId."""
    assessment = assessed(model)
    found = {}
    for id_, result in assessment.results.items():
        spread = result.estimate.spread
        figures = (*result[2:5], *((spread.p10, spread.p90) if spread else ()))
        found[assessment.inventory.subjects[id_].global_id] = [each and round(each, 6) for each in figures]
    return found


def resaved(paths, suffix, folder):
    """As LibreOffice saves them."""
    if not (program := shutil.which("soffice")):
        pytest.skip("needs LibreOffice")
    profile = f"-env:UserInstallation={(folder.parents[1] / 'libreoffice').as_uri()}"
    options = ("--headless", "--convert-to", suffix, "--outdir", folder)
    subprocess.run([program, profile, *options, *paths], check=True, capture_output=True, timeout=300)
    return [folder / f"{path.stem}.{suffix}" for path in paths]


def write_table(path, header, rows):
    write_pages(path, [Page("Table", [Column(heading) for heading in header], list(rows))])
