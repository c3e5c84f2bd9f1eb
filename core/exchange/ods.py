"""Reads and writes ODS. Reading streams the XML, since odfpy loads a damaged file in part without raising."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from .cells import MAX_COLUMNS, Lines, column_letters, figure, fit_for_xml, tidy
from .pages import HEADER_COLOUR, LOCKED_COLOUR, LOCKED_MESSAGE, Column, Page

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_LONGEST_GAP = 100  # spaces in a row


def ods_sheets(archive: zipfile.ZipFile, most_rows: int) -> Iterator[tuple[str, bool, Lines]]:
    """Each with its name, and whether it is hidden. A repeated row stops just past `most_rows`."""
    hidden_styles = set()
    lines: list[tuple[int, list[str]]] = []
    number = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_STYLE}style" and any(each.get(f"{_TABLE}display") == "false" for each in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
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
    text = tidy("\n".join(map(_words, cell.findall(f"{_TEXT}p"))))
    # A formula that was never calculated must not pass for an empty cell.
    return text if text or cell.find(f"{_TEXT}p") is not None else cell.get(f"{_TABLE}formula", "")


def _words(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _LONGEST_GAP)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_words(child) + (child.tail or "") for child in element)


def write_ods(file: Path, pages: Sequence[Page]) -> None:
    from odf import table
    from odf.opendocument import OpenDocumentSpreadsheet

    document = OpenDocumentSpreadsheet()
    styles, rules, filters = _Styles(document), table.ContentValidations(), table.DatabaseRanges()
    sheets = [_sheet(page, styles, rules) for page in pages]
    for number, page in enumerate(pages):
        area = f"'{page.title}'.A1:'{page.title}'.{column_letters(len(page.columns))}{len(page.rows) + 1}"
        name = f"__Anonymous_Sheet_DB__{number}"  # LibreOffice's name for a sheet's own filter
        filters.addElement(table.DatabaseRange(name=name, targetrangeaddress=area, displayfilterbuttons="true"))
    for part in (*([rules] if rules.childNodes else []), *sheets, filters):
        document.spreadsheet.addElement(part)
    document.settings.addElement(_frozen_panes(pages))
    document.save(str(file))


class _Styles:
    def __init__(self, document: Any) -> None:
        from odf import number

        self._home, self._names = document.automaticstyles, set[str]()
        day = number.DateStyle(name="day")
        for part in (number.Year, number.Month, number.Day):
            day.addElement(part(style="long"))
            if part is not number.Day:
                day.addElement(number.Text(text="-"))
        self._home.addElement(day)

    def cell(self, colour: str, *, is_heading: bool = False, is_day: bool = False) -> str:
        from odf import style

        name = f"cell{colour}{'Heading' * is_heading}{'Day' * is_day}"
        if name not in self._names:
            made = self._new(name, "table-cell", **({"datastylename": "day"} if is_day else {}))
            fill = f"#{colour}" if colour else "transparent"
            wrap = {"wrapoption": "wrap", "verticalalign": "top"} if is_heading else {}
            made.addElement(style.TableCellProperties(backgroundcolor=fill, **wrap))
            made.addElement(style.TextProperties(fontweight="bold" if is_heading else "normal"))
        return name

    def column(self, characters: int) -> str:
        from odf import style

        if (name := f"column{characters}") not in self._names:
            self._new(name, "table-column").addElement(style.TableColumnProperties(columnwidth=f"{characters * 2}mm"))
        return name

    def _new(self, name: str, family: str, **attributes: str) -> Any:
        from odf import style

        self._names.add(name)
        self._home.addElement(made := style.Style(name=name, family=family, **attributes))
        return made


def _sheet(page: Page, styles: _Styles, rules: Any) -> Any:
    from odf import table

    sheet, header = table.Table(name=page.title), table.TableRow()
    for index, column in enumerate(page.columns):
        sheet.addElement(table.TableColumn(stylename=styles.column(page.width(index))))
        colour = LOCKED_COLOUR if column.is_locked else HEADER_COLOUR
        header.addElement(_cell(column.heading, stylename=styles.cell(colour, is_heading=True)))
    sheet.addElement(header)
    checks = [_rule(column, rules) for column in page.columns]
    for values in page.rows:
        sheet.addElement(row := table.TableRow())
        for value, column, check in zip(values, page.columns, checks, strict=False):
            name = styles.cell(LOCKED_COLOUR if column.is_locked else column.colour, is_day=isinstance(value, date))
            row.addElement(_cell(value, stylename=name, **check))
    return sheet


def _cell(value: object, **attributes: str) -> Any:
    from odf import table, teletype, text

    if value in (None, ""):
        return table.TableCell(**attributes)
    if isinstance(value, date):
        attributes |= {"valuetype": "date", "datevalue": str(value)}
    elif isinstance(value, str):
        attributes |= {"valuetype": "string"}
    else:
        attributes |= {"valuetype": "float", "value": str(value)}
    cell = table.TableCell(**attributes)
    for line in fit_for_xml(str(value)).split("\n"):
        cell.addElement(paragraph := text.P())
        teletype.addTextToElement(paragraph, line)
    return cell


def _rule(column: Column, rules: Any) -> dict[str, str]:
    """Adds the column's rule, and returns the attribute that ties a cell to it."""
    from odf import table, text
    from odf.namespaces import OFNS

    if not (column.is_locked or column.choices or column.help):
        return {}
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
    return {"contentvalidationname": name}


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
