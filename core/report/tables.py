"""Tables. Each record is a `tbody`, so that its rows sort, hide and break across pages together."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from .markup import Content, small, tag

_LONGEST_UNBROKEN = 8  # a table of no more records stays on one page, and needs no filter


class HtmlColumn(NamedTuple):
    heading: str
    width: int  # in percent
    is_number: bool = False
    unit: str = ""
    is_summed: bool = False  # a filter adds up the rows that it keeps


class Cell(NamedTuple):
    """A cell of a table. `order` is what it sorts by in a column of numbers, and a cell without one comes last."""

    content: Content
    order: float | None = None


HtmlRow = Sequence[Cell | str]


class HtmlRecord(NamedTuple):
    rows: Sequence[HtmlRow]  # the first is the one that sorts
    group: str = ""
    is_later: bool = False  # it is not printed, and on screen it is folded away at first


def table(
    name: str,
    columns: Sequence[HtmlColumn],
    rows: Iterable[HtmlRow],
    total: HtmlRow | None = None,
    *,
    has_filter: bool = True,
) -> Element:
    return record_table(name, columns, [HtmlRecord([row]) for row in rows], total, has_filter=has_filter)


def record_table(
    name: str,
    columns: Sequence[HtmlColumn],
    records: Sequence[HtmlRecord],
    total: HtmlRow | None = None,
    *,
    has_filter: bool = True,
) -> Element:
    """Make a table of records. Each cell names its column, for a phone, which shows a record as a card."""
    bodies, group = [], ""
    for record in records:
        later = ".later" * record.is_later
        if record.group != group:
            group = record.group
            bodies.append(
                tag(f"tbody.group{later}", tag("tr", tag("th", group, colspan=len(columns), scope="colgroup")))
            )
        bodies.append(tag(f"tbody.record{later}", (_row(columns, row) for row in record.rows)))
    headings = (
        tag(
            "th.number" if each.is_number else "th",
            each.heading,
            small(each.unit),
            scope="col",
            data_name=each.heading,
            data_sum=each.unit if each.is_summed else None,
        )
        for each in columns
    )
    widths = tag("colgroup", (tag("col", width=f"{column.width}%") for column in columns))
    footer = tag("tbody.total", _row(columns, total)) if total else None
    whole = tag("table", widths, tag("thead", tag("tr", headings)), bodies, footer, aria_label=name)
    return tag("div.table.long" if has_filter and len(records) > _LONGEST_UNBROKEN else "div.table", whole)


def _breakable(content: Content) -> Content:
    """Let a line break at the colons and underscores that exporters join long names with, as browsers do not."""
    if not isinstance(content, str):
        return content
    first, *rest = re.split(r"(?<=[:_])(?=\S)", content)
    return first, [(tag("wbr"), each) for each in rest]


def _row(columns: Sequence[HtmlColumn], row: HtmlRow) -> Element:
    cells = (each if isinstance(each, Cell) else Cell(each) for each in row)
    tags = (
        tag(
            "td.number" if column.is_number else "td",
            _breakable(cell.content),
            data_order=cell.order,
            data_label=f"{column.heading}, {column.unit}" if column.unit else column.heading,
        )
        for column, cell in zip(columns, cells, strict=True)
    )
    return tag("tr", tags)
