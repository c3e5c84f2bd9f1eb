"""Tables. Each record is a `tbody`, so that its rows sort, hide and break across pages together."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from .markup import Content, tag

_LONGEST_UNBROKEN = 8  # a table of no more records stays on one page, and needs no filter


class HtmlColumn(NamedTuple):
    heading: str
    width: int  # in percent
    is_number: bool = False
    unit: str = ""


class Cell(NamedTuple):
    """`order` is what it sorts by in a column of numbers. A cell without one comes last."""

    content: Content
    order: float | None = None


HtmlRow = Sequence[Cell | str]


class HtmlRecord(NamedTuple):
    rows: Sequence[HtmlRow]  # the first is the one that sorts
    group: str = ""


def table(
    name: str, columns: Sequence[HtmlColumn], records: Iterable[HtmlRecord], total: HtmlRow | None = None
) -> Element:
    """Wrapped, so that a narrow screen scrolls the table and not the page."""
    bodies, group, count = [], "", 0
    for record in records:
        count += 1
        if record.group != group:
            group = record.group
            bodies.append(tag("tbody.group", tag("tr", tag("th", group, colspan=len(columns), scope="colgroup"))))
        bodies.append(tag("tbody.record", (_row(columns, row) for row in record.rows)))
    headings = (
        tag("th.number" if each.is_number else "th", each.heading, _unit(each), scope="col") for each in columns
    )
    return tag(
        "div.table.long" if count > _LONGEST_UNBROKEN else "div.table",
        tag(
            "table",
            tag("colgroup", (tag("col", width=f"{each.width}%") for each in columns)),
            tag("thead", tag("tr", headings)),
            bodies,
            tag("tbody.total", _row(columns, total)) if total else None,
            aria_label=name,
        ),
    )


def plain(rows: Iterable[HtmlRow]) -> list[HtmlRecord]:
    return [HtmlRecord([row]) for row in rows]


def _unit(column: HtmlColumn) -> Element | None:
    return tag("small", column.unit) if column.unit else None


def _breakable(content: Content) -> Content:
    """Exporters join long names with colons and underscores, where a browser would not break a line."""
    if not isinstance(content, str):
        return content
    first, *rest = re.split(r"(?<=[:_])(?=\S)", content)
    return first, [(tag("wbr"), each) for each in rest]


def _row(columns: Sequence[HtmlColumn], row: HtmlRow) -> Element:
    cells = (each if isinstance(each, Cell) else Cell(each) for each in row)
    return tag(
        "tr",
        (
            tag("td.number" if column.is_number else "td", _breakable(cell.content), data_order=cell.order)
            for column, cell in zip(columns, cells, strict=True)
        ),
    )
