"""Changes some cells of an XLSX file in its XML.

Loading and saving it with openpyxl would lose the results of its formulas, and whatever else openpyxl does not know.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from html import escape
from pathlib import Path
from xml.etree.ElementTree import fromstring

from ..support.text import without_controls

Patch = Mapping[int, Mapping[int, object]]  # by row number, then by column index

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONSHIPS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_EMPTY_SHEET = f'<worksheet xmlns="{_SCHEMAS}/spreadsheetml/2006/main"><sheetData/></worksheet>'
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


def _element(name: str) -> re.Pattern[str]:
    """Compile the pattern of an XML element. Its groups are the prefix, the attributes and the content."""
    return re.compile(rf"<((?:\w+:)?){name}\b([^>]*?)(?:/>|>(.*?)</\1{name}>)", re.DOTALL)


_DATA, _ROW, _CELL, _FORMULA, _DIMENSION = map(_element, ("sheetData", "row", "c", "f", "dimension"))


def patch_xlsx(data: bytes, file: Path, patches: Mapping[str, Patch]) -> list[str]:
    """Write a patched copy, adding any missing sheet. Return the cells left alone because they hold a formula."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    book = next(target for kind, target in _links(parts, "").values() if kind.endswith("/officeDocument"))
    links = _links(parts, book)
    sheets = {
        each.attrib["name"]: links[next(value for key, value in each.items() if key.endswith("}id"))][1]
        for each in fromstring(parts[book]).iterfind("{*}sheets/{*}sheet")
    }
    kept: list[str] = []
    for title, patch in patches.items():
        part = sheets.get(title) or _add_sheet(parts, book, title)
        formulas: list[str] = []
        parts[part] = _patched(parts[part].decode(), patch, formulas).encode()
        kept += [f"{title}!{cell}" for cell in formulas]
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return kept


def _links_part(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")


def _links(parts: Mapping[str, bytes], part: str) -> dict[str, tuple[str, str]]:
    def path(target: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(part), target)).lstrip("/")

    links = (each.attrib for each in fromstring(parts[_links_part(part)]))
    return {each["Id"]: (each["Type"], path(each["Target"])) for each in links}


def _add_sheet(parts: dict[str, bytes], book: str, title: str) -> str:
    number = max(map(int, re.findall(rb'sheetId="(\d+)"', parts[book])), default=0) + 1
    part, link = posixpath.join(posixpath.dirname(book), f"worksheets/added{number}.xml"), f"added{number}"
    parts[part] = _EMPTY_SHEET.encode()
    kind = f"{_RELATIONSHIPS}/worksheet"
    for name, parent, child in (
        (book, "sheets", f'sheet xmlns:r="{_RELATIONSHIPS}" name="{title}" sheetId="{number}" r:id="{link}"'),
        (_links_part(book), "Relationships", f'Relationship Id="{link}" Type="{kind}" Target="/{part}"'),
        ("[Content_Types].xml", "Types", f'Override PartName="/{part}" ContentType="{_SHEET_TYPE}"'),
    ):
        parts[name] = re.sub(rf"</((?:\w+:)?){parent}>".encode(), rf"<\1{child}/>\g<0>".encode(), parts[name])
    return part


def _patched(xml: str, patch: Patch, formulas: list[str]) -> str:
    xml = _DIMENSION.sub("", xml, count=1)  # it is optional, and would now be too small
    data = _DATA.search(xml)
    assert data, "it was read as a sheet"
    prefix, rows, number = data[1], {}, 0
    for row in _ROW.finditer(data[3] or ""):
        number = int(_attribute(row[2], "r") or number + 1)
        rows[number] = _row(prefix, number, row[2], row[3], patch[number], formulas) if number in patch else row[0]
    rows |= {number: _row(prefix, number, "", "", patch[number], formulas) for number in patch.keys() - rows.keys()}
    body = "".join(rows[number] for number in sorted(rows))
    return f"{xml[: data.start()]}<{prefix}sheetData>{body}</{prefix}sheetData>{xml[data.end() :]}"


def _row(prefix: str, number: int, attributes: str, xml: str, values: Mapping[int, object], formulas: list[str]) -> str:
    from openpyxl.utils import coordinate_to_tuple, get_column_letter

    cells, index = {}, -1
    for cell in _CELL.finditer(xml or ""):
        index = coordinate_to_tuple(address)[1] - 1 if (address := _attribute(cell[2], "r")) else index + 1
        cells[index] = cell[0]
    for index, value in values.items():
        old, address = cells.get(index, ""), f"{get_column_letter(index + 1)}{number}"
        if _FORMULA.search(old):
            formulas.append(address)
            continue
        style = _attribute(old.partition(">")[0], "s")
        start = f'<{prefix}c r="{address}"' + f' s="{style}"' * bool(style)
        if isinstance(value, str):
            text = f'<{prefix}t xml:space="preserve">{escape(without_controls(value), quote=False)}</{prefix}t>'
            cells[index] = f'{start} t="inlineStr"><{prefix}is>{text}</{prefix}is></{prefix}c>'
        else:
            cells[index] = f"{start}><{prefix}v>{value}</{prefix}v></{prefix}c>"
    attributes = re.sub(r"""\s(r|spans)=["'][^"']*["']""", "", attributes)
    return f'<{prefix}row r="{number}"{attributes}>{"".join(cells[each] for each in sorted(cells))}</{prefix}row>'


def _attribute(attributes: str, name: str) -> str:
    found = re.search(rf"""\s{name}=["']([^"']*)""", attributes)
    return found[1] if found else ""
