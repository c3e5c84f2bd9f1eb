"""An office's own library: a CSV or XLSX file of lives, with factors, rates and rules where it has them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from ..fields.table import FIELDS
from ..method.inputs import keys
from ..method.inputs.impacts import CARBON, COST, INDICATORS, sorted_impacts
from ..method.lives.enduring import enduring_row
from ..method.numbers.currencies import currency_in
from ..method.numbers.distribution import Distribution, bounded, certain
from ..method.numbers.notation import time_unit
from ..support.files import PathLike
from ..support.messages import Message, Refusal
from ..support.text import name_key, one_line, squash
from ..tables.header_finder import Table
from ..tables.headings import KnownColumns, heading_key, keys_by_heading, look_up
from ..tables.keyed import KeyedTable, Record, by_key, find_table, meanings_in
from ..tables.qualifiers import RateUnit, is_in_percent, not_understood, rate_unit, years_in_heading
from .codes import code_key
from .facts import bare_class
from .office_columns import COLUMNS, FACTOR_COLUMNS, LIFE_HEADINGS, NO_NUMBER, PRICE_COLUMNS, RULE_COLUMNS
from .office_rates import TIMES, continues_row, read_rates
from .office_rules import OfficeRule
from .records import Library, LibraryRow
from .shipped import read_csv
from .words import Words

_LABELS = ("item", "component", "source", "remark")  # a library may well have both a Name and a Description
_TOTALS = ("total", "subtotal", "sum", "grandtotal")
_SIDES = {
    **dict.fromkeys(("exposed", "outside", "external", "exterior"), True),
    **dict.fromkeys(("sheltered", "inside", "internal", "interior"), False),
}


def read_office_library(path: PathLike, encoding: str = "") -> Library:
    """Read a library, named after its file. One bad cell refuses the file, so that no life is lost unseen."""
    file = Path(path)
    unkeyed, columns = find_library_table(file, encoding)
    table = by_key(unkeyed, columns, repeatable=_LABELS)
    _refuse_misspelt_headings(table)
    units = _rate_units(table, keys_by_heading(columns))
    rows: list[LibraryRow] = []
    rules = {}
    for record in table.records:
        if continues_row(record):
            if not rows:
                raise table.refusal(record, "component", Message("rates-without-row"))
            rows[-1] = _with_rates(rows[-1], table, record, units)
            continue
        if sum(map(bool, record.cells.values())) == 1 and not record.cells.get("life"):
            continue  # a heading between the rows, or a note under them
        if all(text.lower() in NO_NUMBER or time_unit(text.strip("()[]")) == 1 for text in record.cells.values()):
            continue  # a line of dashes, or the units again on a new page
        if "life" not in table.headings and all(record.cells.get(each, "").lower() in NO_NUMBER for each in INDICATORS):
            continue  # a line of a price list that is not filled in yet
        if rule := _rule(table, record):
            rules[len(rows)] = rule
        elif "life" not in table.headings and not (record.cells.get("per") or any(each[1] for each in units.values())):
            if squash(record.cells["component"]) in _TOTALS:
                continue
            raise table.refusal(record, "component", Message("rate-without-basis"))
        rows.append(_with_rates(_row(file.stem, table, record, len(rows) + 1), table, record, units))
    if not rows:
        raise Refusal("library-without-lives" if "life" in table.headings else "list-without-rates", file=file.name)
    ruled = tuple((rule, rows[at]) for at, rule in rules.items())
    return Library(file.stem, f"Office library {file.name}", "", tuple(rows), ruled)


def find_library_table(file: Path, encoding: str = "") -> tuple[Table, KnownColumns]:
    any_life = COLUMNS | {"life": LIFE_HEADINGS}
    try:
        table = find_table(file, any_life, ("component", "life"), ("life", *INDICATORS), encoding)
    except Refusal as refusal:
        for indicator in (COST, CARBON) if refusal.message.code == "no-header-with" else ():
            with suppress(Refusal):
                return find_table(file, PRICE_COLUMNS, ("component", indicator), INDICATORS, encoding), PRICE_COLUMNS
        raise
    # Beside a heading such as Life, one such as Lifetime is a column of the office's own.
    return table, COLUMNS if "life" in map(meanings_in(COLUMNS), table.header) else any_life


def _with_rates(row: LibraryRow, table: KeyedTable, record: Record, units: dict[str, RateUnit]) -> LibraryRow:
    """Add a line's rates to a row. A rate that names no source of its own cites the row."""
    impacts = [*row.impacts, *read_rates(table, record, row.source, units)]
    if len(ordered := sorted_impacts(impacts)) < len(impacts):
        raise table.refusal(record, "phase", Message("rate-twice", component=row.component))
    currency = row.currency or currency_in(record.cells.get(COST, "")) or units.get(COST, RateUnit()).currency
    return replace(row, impacts=ordered, currency=currency, line_numbers=(*row.line_numbers, record.number))


def _refuse_misspelt_headings(table: KeyedTable) -> None:
    """Refuse a heading that is nearly one of ours, since a rule that loses a condition matches too much."""
    absent = {
        heading_key(COLUMNS[key][0]): COLUMNS[key][0]
        for key in (*RULE_COLUMNS, *FACTOR_COLUMNS, "activity", "every")
        if key not in table.headings
    }
    for heading in table.other_headings:
        for meant in get_close_matches(heading_key(heading), absent, 1, 0.86):
            raise Refusal("misspelt-heading", file=table.file_name, heading=heading, meant=absent[meant])


def _rate_units(table: KeyedTable, known: Mapping[str, str]) -> dict[str, RateUnit]:
    """Read the units of the rates. Refuse the file if any heading has a qualifier that is not understood."""
    units = {}
    for key, heading in table.headings.items():
        qualifiers = look_up(heading, known)[1]
        try:
            if key in INDICATORS:
                units[key] = rate_unit(key, qualifiers)
            elif key in ("life", "lowest", "highest", *TIMES):
                if years_in_heading(qualifiers) not in (None, 1):
                    raise Refusal("life-not-in-years")
            elif key in (*_LABELS, "rate_source", "activity"):
                continue  # free text, as under `Source (URL)`
            elif qualifiers and (key not in FACTOR_COLUMNS or is_in_percent(qualifiers)):
                raise not_understood(qualifiers[0])
        except Refusal as refusal:
            raise Refusal("about-column", file=table.file_name, heading=heading, cause=refusal) from refusal
    return units


def _row(library: str, table: KeyedTable, record: Record, position: int) -> LibraryRow:
    cells = record.cells
    if not cells["component"]:
        raise table.refusal(record, "component", Message("empty-cell"))
    source = cells.get("source") and f"Source: {cells['source']}"
    life = _life(table, record)
    return LibraryRow(
        library,
        cells.get("item") or str(position),
        one_line(cells["component"]),
        life,
        ". ".join(filter(None, (cells.get("remark"), source))),
        tuple((key, number) for key in FACTOR_COLUMNS if (number := _number(table, record, key, key))),
        origin=_origin(cells.get("source", ""), life),
    )


def _origin(source: str, life: Distribution | None) -> str:
    """Saving a blanket figure in a library does not make it the office's own. Changing it does."""
    library, _, item = (cited := enduring_row(source)).partition(" ")
    lines = read_csv(f"lives/{library.lower()}.csv") if cited else ()
    return cited if any(line["item"] == item and certain(float(line["years"])) == life for line in lines) else ""


def _number(table: KeyedTable, record: Record, column: str, key: str) -> Distribution | None:
    text = record.cells.get(column, "")
    if text.lower() in NO_NUMBER:
        return None
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        raise table.refusal(record, column, Message("range-became-date", text=text))
    if text.startswith(("#", "=")):
        raise table.refusal(record, column, Message("formula-without-result", text=text))
    try:
        return FIELDS[key].parse(text)
    except Refusal as refusal:
        raise table.refusal(record, column, refusal.__cause__ or refusal) from refusal


def _life(table: KeyedTable, record: Record) -> Distribution | None:
    lowest, life, highest = (_number(table, record, key, keys.REFERENCE_LIFE) for key in ("lowest", "life", "highest"))
    if life and not lowest and not highest:
        return life
    if not (lowest or life or highest) and any(
        record.cells.get(each, "").lower() not in NO_NUMBER for each in INDICATORS
    ):
        return None
    try:
        if not all(each.is_certain for each in (lowest, life, highest) if each):
            raise Refusal("range-twice")
        if triangle := bounded(*(each.likely if each else None for each in (lowest, life, highest))):
            return triangle
        raise Refusal("row-without-life")
    except Refusal as refusal:
        raise table.refusal(record, "life", refusal) from refusal


def _rule(table: KeyedTable, record: Record) -> OfficeRule | None:
    cells = {key: record.cells.get(key, "") for key in RULE_COLUMNS}
    if not any(cells.values()):
        return None  # the row can still be picked by hand
    words, material = (Words(cells[key].replace(";", ",")) if cells[key] else None for key in ("words", "material"))
    for key, each in (("words", words), ("material", material)):
        if each and all(entry.startswith("-") for entry in each.entries):
            raise table.refusal(record, key, Message("no-word-to-find", text=cells[key]))
    classes = re.findall(r"[^\s,;|]+", cells["classes"])
    for name in classes:
        if bare_class(name).lower() not in _known_classes():
            raise table.refusal(record, "classes", Message("not-an-element-class", name=name))
    if cells["exposure"] and cells["exposure"].lower() not in _SIDES:
        raise table.refusal(record, "exposure", Message("not-an-exposure", text=cells["exposure"]))
    rule = OfficeRule(
        classes=tuple(bare_class(name).lower() for name in classes),
        predefined=tuple(re.findall(r"\w+", cells["predefined"].upper())),
        codes=tuple(filter(None, map(code_key, re.split(r"[,;|]", cells["codes"])))),
        words=words,
        material=material,
        is_outside=_SIDES.get(cells["exposure"].lower()),
        type_name=name_key(cells["type_name"]),
        element_name=name_key(cells["element_name"]),
        material_name=name_key(cells["material_name"]),
        global_ids=frozenset(re.findall(r"[\w$]+", cells["global_ids"])),
    )
    if rule.material_name and rule.is_for_elements:
        raise table.refusal(record, "material_name", Message("material-name-in-element-rule"))
    if not (rule.is_for_elements or rule.material or rule.material_name):
        given = next(key for key, text in cells.items() if text)
        raise table.refusal(record, given, Message("rule-too-wide"))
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
