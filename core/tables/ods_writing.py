"""Writes ODS, through odfpy."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import cache, partial
from html import escape
from pathlib import Path
from typing import Any

from ..support.messages import Message
from ..support.progress import tracked
from ..support.text import without_controls
from .pages import LOCKED_MESSAGE, Column, Page

_SPACES = re.compile(r"^ +| {2,}| $", re.MULTILINE)  # a reader would collapse these


def write_ods(file: Path, pages: Sequence[Page]) -> None:
    from odf import number, table
    from odf.opendocument import OpenDocumentSpreadsheet
    from openpyxl.utils import get_column_letter

    document, rules, filters = OpenDocumentSpreadsheet(), table.ContentValidations(), table.DatabaseRanges()
    document.styles.addElement(day := number.DateStyle(name="day"))
    for part in (number.Year, "-", number.Month, "-", number.Day):
        day.addElement(number.Text(text=part) if isinstance(part, str) else part(style="long"))
    style = cache(partial(_add_cell_style, document))
    sheets = [_sheet(document, page, style, rules) for page in pages]
    for at, page in enumerate(pages):
        area = f"'{page.title}'.A1:'{page.title}'.{get_column_letter(len(page.columns))}{len(page.rows) + 1}"
        name = f"__Anonymous_Sheet_DB__{at}"  # LibreOffice's name for a sheet's own filter
        filters.addElement(table.DatabaseRange(name=name, targetrangeaddress=area, displayfilterbuttons="true"))
    for part in (*([rules] if rules.childNodes else []), *sheets, filters):
        document.spreadsheet.addElement(part)
    document.settings.addElement(_frozen_panes(pages))
    document.save(str(file))


def _add_cell_style(document: Any, colour: str, is_heading: bool, is_day: bool) -> str:
    from odf import style

    name = f"{'Heading' if is_heading else 'Day' if is_day else 'Cell'}{colour}"
    cell_style = style.Style(name=name, family="table-cell", **({"datastylename": "day"} if is_day else {}))
    wrap = {"wrapoption": "wrap", "verticalalign": "top"} if is_heading else {}
    cell_style.addElement(style.TableCellProperties(backgroundcolor=f"#{colour}" if colour else "transparent", **wrap))
    cell_style.addElement(style.TextProperties(fontweight="bold" if is_heading else "normal"))
    document.styles.addElement(cell_style)
    return name


def _sheet(document: Any, page: Page, cell_style: Callable[[str, bool, bool], str], rules: Any) -> Any:
    from odf import element, style, table, text

    sheet = table.Table(name=page.title)
    for index in range(len(page.columns)):
        width = style.Style(name=f"column{len(document.automaticstyles.childNodes)}", family="table-column")
        width.addElement(style.TableColumnProperties(columnwidth=f"{page.width(index) * 2}mm"))
        document.automaticstyles.addElement(width)
        sheet.addElement(table.TableColumn(stylename=width))
    rule_attributes = [_add_rule(column, rules) for column in page.columns]

    def row(values: Sequence[object], is_heading: bool = False) -> str:
        cells = []
        for value, column, rule_attribute in zip(values, page.columns, rule_attributes, strict=False):
            name = cell_style(column.fill(is_heading), is_heading, isinstance(value, date))
            cells.append(_cell(value, f'table:style-name="{name}"{"" if is_heading else rule_attribute}'))
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    # As ready XML: odfpy's object for each cell takes minutes and gigabytes on a large model.
    rows: Any = element.Text("")
    lines = [row([column.heading for column in page.columns], is_heading=True)]
    lines += map(row, tracked(page.rows, Message("writing-sheet", sheet=page.title)))
    text.P()  # declares the prefix that the lines use
    rows.toXml = lambda level, stream: stream.writelines(lines)
    sheet.appendChild(rows)
    return sheet


def _cell(value: object, attributes: str) -> str:
    if value in (None, ""):
        return f"<table:table-cell {attributes}/>"
    if isinstance(value, str):
        typed = 'office:value-type="string"'
        text = _SPACES.sub(lambda spaces: f'<text:s text:c="{len(spaces[0])}"/>', escape(value, quote=False))
        text = without_controls(text).replace("\t", "<text:tab/>").replace("\n", "</text:p><text:p>")
    elif isinstance(value, date):
        typed, text = f'office:value-type="date" office:date-value="{value}"', str(value)
    else:
        typed, text = f'office:value-type="float" office:value="{value}"', str(value)
    return f"<table:table-cell {attributes} {typed}><text:p>{text}</text:p></table:table-cell>"


def _add_rule(column: Column, rules: Any) -> str:
    """Add the column's validation rule, and return the attribute that ties a cell to it."""
    from odf import table, text
    from odf.namespaces import OFNS

    if not (column.is_locked or column.choices or column.help):
        return ""
    rule = table.ContentValidation(name=(name := f"rule{len(rules.childNodes)}"))
    rule.get_nsprefix(OFNS)  # declares the prefix of the conditions
    if column.is_locked:
        rule.setAttribute("condition", "of:cell-content-text-length()=0")
    elif column.choices:
        choices = ";".join(f'"{each}"' for each in column.choices)
        rule.setAttribute("condition", f"of:cell-content-is-in-list({choices})")
        rule.setAttribute("displaylist", "unsorted")
    message = table.ErrorMessage(display="true") if column.is_locked else table.HelpMessage(display="true")
    message.addElement(text.P(text=LOCKED_MESSAGE if column.is_locked else column.help))
    rule.addElement(message)
    rules.addElement(rule)
    return f' table:content-validation-name="{name}"'


def _frozen_panes(pages: Sequence[Page]) -> Any:
    from odf import config
    from odf.namespaces import OOONS

    tables = config.ConfigItemMapNamed(name="Tables")
    for page in pages:
        tables.addElement(entry := config.ConfigItemMapEntry(name=page.title))
        for name, kind, value in (
            ("HorizontalSplitMode", "short", 2 if page.frozen_columns else 0),
            ("VerticalSplitMode", "short", 2),
            ("HorizontalSplitPosition", "int", page.frozen_columns),
            ("VerticalSplitPosition", "int", 1),
            ("PositionRight", "int", page.frozen_columns),
            ("PositionBottom", "int", 1),
        ):
            entry.addElement(config.ConfigItem(name=name, type=kind, text=str(value)))
    view, views = config.ConfigItemMapEntry(), config.ConfigItemMapIndexed(name="Views")
    settings = config.ConfigItemSet(name="ooo:view-settings")
    settings.get_nsprefix(OOONS)
    view.addElement(config.ConfigItem(name="ViewId", type="string", text="view1"))
    for parent, child in ((view, tables), (views, view), (settings, views)):
        parent.addElement(child)
    return settings
