"""An office's own library: a CSV or XLSX file of lives, with factors, rates and rules where it has them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from ..exchange.qualifiers import RateUnit, is_in_percent, is_unit, not_understood, rate_unit, years_in_heading
from ..exchange.tables import Record, Sheet, heading_key, keys_by_heading, look_up, read_table
from ..files import PathLike
from ..ifc.fields import FIELDS
from ..method import keys
from ..method.currencies import currency_in
from ..method.distribution import Distribution, bounded
from ..method.errors import Refusal
from ..method.impacts import COST, INDICATORS, in_order
from ..method.notation import time_unit
from .codes import plain
from .facts import bare_class
from .office_columns import COLUMNS, FACTOR_COLUMNS, NO_NUMBER, RULE_COLUMNS
from .office_rates import TIMES, continues_row, read_rates
from .office_rules import OfficeRule, same_name
from .office_saving import save_library
from .records import Library, Row
from .words import Words

__all__ = ["read_office_library", "save_library"]

_LABELS = ("item", "component", "source", "remark")  # a sheet may well have both a Name and a Description
_SIDES = {
    **dict.fromkeys(("exposed", "outside", "external", "exterior"), True),
    **dict.fromkeys(("sheltered", "inside", "internal", "interior"), False),
}


def read_office_library(path: PathLike) -> Library:
    """The library takes the name of its file. One bad cell refuses the file, so that no life is lost unseen."""
    file = Path(path)
    sheet = read_table(file, COLUMNS, required=("component", "life"), repeatable=_LABELS)
    _refuse_misspelt_headings(sheet)
    under = next((each for each in sheet.records[:1] if _holds_units(each)), None)
    units = _rate_units(sheet, under.cells if under else {})
    rows: list[Row] = []
    rules = {}
    for record in sheet.records[bool(under) :]:
        if continues_row(record):
            if not rows:
                raise sheet.refusal(record, "component", "it is empty, and there is no row above for its rates")
            rows[-1] = _with_rates(rows[-1], sheet, record, units)
            continue
        if sum(map(bool, record.cells.values())) == 1 and not record.cells["life"]:
            continue  # a heading between the rows, or a note under them
        if all(text.lower() in NO_NUMBER or time_unit(text.strip("()[]")) == 1 for text in record.cells.values()):
            continue  # a line of dashes, or the units again on a new page
        if rule := _rule(sheet, record):
            rules[len(rows)] = rule
        rows.append(_with_rates(_row(file.stem, sheet, record, len(rows) + 1), sheet, record, units))
    if not rows:
        raise Refusal(f"{file.name} has no lives under its header")
    ruled = tuple((rule, rows[at]) for at, rule in rules.items())
    return Library(file.stem, f"Office library {file.name}", "", tuple(rows), ruled)


def _with_rates(row: Row, sheet: Sheet, record: Record, units: dict[str, RateUnit]) -> Row:
    """A rate that names no source of its own cites the row."""
    impacts = [*row.impacts, *read_rates(sheet, record, row.source, units)]
    if len(ordered := in_order(impacts)) < len(impacts):
        raise sheet.refusal(record, "phase", f"{row.component} already has this rate, in a line above")
    currency = row.currency or currency_in(record.cells.get(COST, "")) or units.get(COST, RateUnit()).currency
    return replace(row, impacts=ordered, currency=currency)


def _refuse_misspelt_headings(sheet: Sheet) -> None:
    """Other columns are the office's own business. But a rule that loses a condition matches too much."""
    absent = {
        heading_key(COLUMNS[key][0]): COLUMNS[key][0]
        for key in (*RULE_COLUMNS, *FACTOR_COLUMNS, "activity", "every")
        if key not in sheet.headings
    }
    for heading in sheet.other_headings:
        for meant in get_close_matches(heading_key(heading), absent, 1, 0.86):
            raise Refusal(f"{sheet.file_name}: the column '{heading}' is not known; is it '{absent[meant]}'?")


def _holds_units(record: Record) -> bool:
    given = {key: text for key, text in record.cells.items() if text.lower() not in NO_NUMBER}
    return "component" not in given and all(map(is_unit, given.values()))


def _rate_units(sheet: Sheet, under: Mapping[str, str]) -> dict[str, RateUnit]:
    """Refuses the file if a heading, or the unit `under` it, has a qualifier that is not understood."""
    units = {}
    known = keys_by_heading(COLUMNS)
    for key, heading in sheet.headings.items():
        qualifiers = look_up(heading, known)[1]
        if (unit := under.get(key, "").strip("()[]")).lower() not in (*NO_NUMBER, *map(str.lower, qualifiers)):
            qualifiers.append(unit)
        try:
            if key in INDICATORS:
                units[key] = rate_unit(key, qualifiers)
            elif key in ("life", "lowest", "highest", *TIMES):
                if years_in_heading(qualifiers) not in (None, 1):
                    raise Refusal("it must be in years; a cell may say '6 months'")
            elif key in (*_LABELS, "rate_source", "activity"):
                continue  # free text, as under `Source (URL)`
            elif qualifiers and (key not in FACTOR_COLUMNS or is_in_percent(qualifiers)):
                raise not_understood(qualifiers[0])
        except Refusal as refusal:
            raise Refusal(f"{sheet.file_name}, column '{heading}': {refusal}") from refusal
    return units


def _row(library: str, sheet: Sheet, record: Record, position: int) -> Row:
    cells = record.cells
    if not cells["component"]:
        raise sheet.refusal(record, "component", "it is empty")
    source = cells.get("source") and f"Source: {cells['source']}"
    return Row(
        library,
        cells.get("item") or str(position),
        " ".join(cells["component"].split()),
        _life(sheet, record),
        ". ".join(filter(None, (cells.get("remark"), source))),
        tuple((key, number) for key in FACTOR_COLUMNS if (number := _number(sheet, record, key, key))),
    )


def _number(sheet: Sheet, record: Record, column: str, key: str) -> Distribution | None:
    text = record.cells.get(column, "")
    if text.lower() in NO_NUMBER:
        return None
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        raise sheet.refusal(record, column, f"{text} is a date; format the cell as text and type the range again")
    if text.startswith(("#", "=")):
        raise sheet.refusal(record, column, f"'{text}' is a formula with no result; correct it and save again")
    try:
        return FIELDS[key].parse(text)
    except Refusal as refusal:
        raise sheet.refusal(record, column, refusal.__cause__ or refusal) from refusal


def _life(sheet: Sheet, record: Record) -> Distribution:
    lowest, life, highest = (_number(sheet, record, key, keys.REFERENCE_LIFE) for key in ("lowest", "life", "highest"))
    if life and not lowest and not highest:
        return life
    try:
        if not all(each.is_certain for each in (lowest, life, highest) if each):
            raise Refusal("give a range in one cell or in the columns Lowest and Highest, not in both")
        if triangle := bounded(*(each.likely if each else None for each in (lowest, life, highest))):
            return triangle
        raise Refusal("it has no life")
    except Refusal as refusal:
        raise sheet.refusal(record, "life", refusal) from refusal


def _rule(sheet: Sheet, record: Record) -> OfficeRule | None:
    cells = {key: record.cells.get(key, "") for key in RULE_COLUMNS}
    if not any(cells.values()):
        return None  # the row can still be picked by hand
    words, material = (Words(cells[key].replace(";", ",")) if cells[key] else None for key in ("words", "material"))
    for key, each in (("words", words), ("material", material)):
        if each and all(entry.startswith("-") for entry in each.entries):
            raise sheet.refusal(record, key, f"'{cells[key]}' has no word to look for")
    classes = re.findall(r"[^\s,;|]+", cells["classes"])
    for name in classes:
        if bare_class(name).lower() not in _known_classes():
            raise sheet.refusal(record, "classes", f"'{name}' is not an IFC class of elements")
    if cells["exposure"] and cells["exposure"].lower() not in _SIDES:
        raise sheet.refusal(record, "exposure", f"'{cells['exposure']}' is not Exposed or Sheltered")
    rule = OfficeRule(
        classes=tuple(bare_class(name).lower() for name in classes),
        predefined=tuple(re.findall(r"\w+", cells["predefined"].upper())),
        codes=tuple(filter(None, map(plain, re.split(r"[,;|]", cells["codes"])))),
        words=words,
        material=material,
        is_outside=_SIDES.get(cells["exposure"].lower()),
        type_name=same_name(cells["type_name"]),
        element_name=same_name(cells["element_name"]),
        material_name=same_name(cells["material_name"]),
        global_ids=frozenset(re.findall(r"[\w$]+", cells["global_ids"])),
    )
    if rule.material_name and rule.is_for_elements:
        raise sheet.refusal(record, "material_name", "it names a material, so use 'Material' in a rule for elements")
    if not (rule.is_for_elements or rule.material or rule.material_name):
        given = next(key for key, text in cells.items() if text)
        raise sheet.refusal(record, given, "this alone would match nearly everything; add a class, words or a material")
    return rule


@cache
def _known_classes() -> frozenset[str]:
    from ifcopenshell.ifcopenshell_wrapper import schema_by_name

    schemas = (schema_by_name(name) for name in ("IFC2X3", "IFC4", "IFC4X3_ADD2"))
    roots = ("IfcElement", "IfcTypeObject")
    pending: list[Any] = [schema.declaration_by_name(root) for schema in schemas for root in roots]
    names = set()
    while pending:
        entity = pending.pop()
        names.add(bare_class(entity.name()).lower())
        pending += entity.subtypes()
    return frozenset(names)
