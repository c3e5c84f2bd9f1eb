"""Reads ODS by streaming its XML: odfpy loads a damaged file in part without raising, and is slow on a large one."""

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from ..support.messages import Message
from ..support.progress import advance
from ..support.text import without_invisibles
from .cells import MAX_COLUMNS, Lines, figure

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_LONGEST_GAP = 100  # spaces in a row


def ods_sheets(archive: zipfile.ZipFile, most_rows: int) -> Iterator[tuple[str, bool, Lines]]:
    """Yield each sheet's name, whether it is hidden, and its lines. A repeated row stops just past `most_rows`."""
    hidden_styles = set()
    lines: list[tuple[int, list[str]]] = []
    number, stage = 0, Message("reading-table")
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_STYLE}style" and any(each.get(f"{_TABLE}display") == "false" for each in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
            advance(stage)
            first, number = number + 1, number + int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if cells := _row(element):
                lines += ((each, cells) for each in range(first, min(number, max(first, most_rows + 1)) + 1))
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") in hidden_styles, iter(lines)
            lines, number = [], 0


def _row(row: Element) -> list[str]:
    cells: list[str] = []
    for cell in row:
        cells += [_text(cell)] * min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), MAX_COLUMNS - len(cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _text(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage") and (value := cell.get(f"{_OFFICE}value")):
        return figure(float(value), kind == "percentage")
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value", "").removesuffix("T00:00:00")
    text = without_invisibles("\n".join(map(_words, cell.findall(f"{_TEXT}p"))))
    # A formula that was never calculated must not pass for an empty cell.
    return text if text or cell.find(f"{_TEXT}p") is not None else cell.get(f"{_TABLE}formula", "")


def _words(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _LONGEST_GAP)
    text = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return text + "".join(_words(child) + (child.tail or "") for child in element)
