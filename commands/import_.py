"""take lives, dates, inspections and rates from a schedule, any table or a COBie workbook"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from typing import Any, TextIO

from .. import core
from ..core.exchange.importing import DATE_ORDERS
from ..core.exchange.json_results import coded
from ..core.exchange.schedule.matching import OCCURRENCE, TYPE
from ..core.exchange.schedule.outcome import Form
from ..core.support.messages import Message
from ..core.support.wording import counted, sentence
from . import options
from .output import print_json, print_line, progress, say


def add_arguments(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("table", metavar="TABLE", help="a .csv, .xlsx or .ods file")
    parser.add_argument("-o", "--output", metavar="OUT", help="where to save the result; without it, only preview")
    parser.add_argument(
        "--map",
        metavar="HEADING=MEANING",
        type=_pair,
        action="append",
        default=[],
        help=f"what a column holds; repeat it for several. {', '.join(key for key, _ in core.column_meanings())}",
    )
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="for dates such as 03/04/2020")
    parser.add_argument("--target", choices=(OCCURRENCE, TYPE), help="where values go (default: what a row names)")
    parser.add_argument("--format", choices=("table", "json"), default="table")
    options.add_encoding(parser, "a table")
    options.add_author(parser)


def _pair(text: str) -> tuple[str, str]:
    heading, sign, meaning = text.rpartition("=")
    if not sign:
        raise ArgumentTypeError(Message("not-a-mapping", text=text))
    return heading, meaning


def run(arguments: Namespace, results: TextIO) -> int:
    options.check_model_output(arguments.output, arguments.model, arguments.table)
    with progress():
        spreadsheet = core.read_spreadsheet(arguments.table, encoding=arguments.encoding)
        model = core.open_model(arguments.model)
        inventory = core.read_inventory(model)
        preview = core.preview_import(
            inventory, spreadsheet, dict(arguments.map), date_order=arguments.date_order, target=arguments.target
        )
    if preview.obstacle:
        raise core.Refusal(
            Message("map-hint", cause=preview.obstacle) if "headings" in preview.obstacle.figures else preview.obstacle
        )
    if arguments.output is not None:
        core.apply_change(model, preview.change, **options.signature(arguments))
        core.save_model(model, arguments.output)
    if arguments.format == "json":
        print_json(_document(preview, inventory), results)
    else:
        for line in _lines(preview):
            print_line(line, results)
    for note in preview.change.notes:
        say(sentence(note))
    if preview.needs_date_order:
        say(Message("date-order-hint", options=" or ".join(DATE_ORDERS)))
    say(Message("nothing-written") if arguments.output is None else Message("saved", path=arguments.output))
    return int(bool(preview.bad_cells))


def _lines(preview: core.ImportPreview) -> Iterator[str]:
    yield preview.summary
    sections = {
        "Read": [f"{sheet}: {counted(rows, 'row')}, {matched:,} matched" for sheet, rows, matched in preview.rows],
        "Columns": [f"{each.text}: {each.label}" for each in preview.headings if preview.form is Form.TABLE],
        **preview.sections,
    }
    for title, items in sections.items():
        yield from ("", f"{title}:", *(f"  {item}" for item in items)) if items else ()


def _document(preview: core.ImportPreview, inventory: core.Inventory) -> dict[str, Any]:
    return {
        "form": preview.form.value,
        "sheets": [dict(zip(("sheet", "rows", "matched"), each, strict=True)) for each in preview.rows],
        "headings": {each.text: each.meaning for each in preview.headings},
        "changes": [
            {"global_id": inventory.subjects[each.subject_id].global_id or None, **each._asdict()}
            for each in preview.differences
        ],
        "unmatched": [each._asdict() | coded(each.reason) for each in preview.unmatched],
        "bad_cells": [each._asdict() | coded(each.reason) for each in preview.bad_cells],
    }
