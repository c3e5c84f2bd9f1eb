"""A row of the Attribute or the Impact sheet, as the row of a table that says the same."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...fields.number_kinds import Life, Number
from ...fields.record_kinds import read_basis
from ...fields.storage import source_and_reason
from ...ifc.stamps import APPLICATION
from ...method.inputs import keys
from ...method.inputs.impacts import COST, INDICATORS, STAGE_OF_PHASE, Stage, find_indicator, parse_phase
from ...method.inputs.inventory import Kind
from ...method.inputs.readings import ReadingKind
from ...method.inputs.scales import Gauge
from ...support.dates import date_order
from ...support.messages import Refusal
from ...support.text import is_placeholder, squash
from ...tables.decimals import decimal_sign, doubtful_number, plain_figures
from ...tables.keyed import Record
from ..schedule.meanings import COLUMN_FIELDS
from ..schedule.rows import CellFormats, Row
from .attribute_names import MEASURED_UTILIZATION, attribute_key
from .book import ATTRIBUTE, IMPACT, KINDS, Book, CobieSheet, sheet_title

INSPECTION, DAILY_MEAN = "Inspection", "Daily mean"
UNKNOWN_IMPACT = "unknown_impact"

# COBie has no row for a material, the site or the project. Their rows hang on the facility, and name their subject.
_ROWLESS_NAME = re.compile(rf"(.+?) \(({'|'.join(Kind)})(?: (\d+))?: (.*)\)", re.DOTALL)
_OBSERVED = re.compile(rf"({INSPECTION}|{DAILY_MEAN}) (\d{{4}}-\d\d-\d\d): (.+)")
_ACTIVITY = re.compile(r"(?:Activity: (.*?)(?: \| (?=Source: )|\Z))?(.*)", re.DOTALL)
# A rate that is not one item's has no place in the Impact sheet, so it is an attribute.
_RATE_NAME = re.compile(r"(.+?) per \S+, ")
_RATE = re.compile(r"Phase: (?P<phase>[^|]+?)(?: \| Years: (?P<times>[^|]+?))?(?: \| (?P<rest>.*))?", re.DOTALL)
_VISIT = re.compile(r"(?:Inspector: (.*?)(?: \| (?=Note: )|\Z))?(?:Note: (.*))?", re.DOTALL)
_PICK_LIST = {"primaryenergyconsumption": "TotalPrimaryEnergyConsumption", "reuse": "RECOVERY"}
_TIMES = {"lead_in": "LeadInTime", "duration": "Duration", "lead_out": "LeadOutTime"}


class CobieEntry(NamedTuple):
    key: str  # a field's, an indicator, or another of `attribute_key`
    row: Row
    sheet: str
    row_name: str
    rowless: tuple[tuple[str, str], ...] = ()  # cells for the RowMatcher, if it is not about the row that it hangs on
    doubt: str = ""  # a number with a comma that could also mark thousands
    title: str = ATTRIBUTE  # of the sheet that holds it
    record: Record = Record(0, {})


def rowless_name(name: str, kind: Kind, namesake: int | None, label: str) -> str:
    return f"{name} ({kind}{f' {namesake}' if namesake else ''}: {label})"


def entries_of(book: Book) -> Iterator[CobieEntry]:
    for title, read in ((ATTRIBUTE, attribute_entry), (IMPACT, impact_entry)):
        if sheet := book.get(title):
            values = [record.cells.get("Value", "") for record in sheet.records]
            formats = CellFormats({COST: decimal_sign(values)}, dict.fromkeys(COLUMN_FIELDS, date_order(values)))
            for record in sheet.records:
                if entry := read(sheet, record, formats):
                    yield entry._replace(title=title, record=record)


def attribute_entry(sheet: CobieSheet, record: Record, formats: CellFormats) -> CobieEntry | None:
    cells, title = record.cells, sheet_title(record.cells.get("SheetName", ""))
    name, rowless = _name_and_rowless(record)
    if title is None or "Value" not in cells:
        return None
    if (rate := _RATE.fullmatch(cells.get("Description", ""))) and (named := _RATE_NAME.match(name)):
        times = dict(zip(_TIMES.values(), (rate["times"] or "").split(" + "), strict=False))
        impact = {"ImpactType": named[1], "ImpactStage": rate["phase"], "ImpactUnit": cells.get("Unit", ""), **times}
        impact["Description"] = rate["rest"] or ""
        return impact_entry(sheet, Record(record.number, {**cells, **impact}), formats)
    value, unit = cells["Value"], cells.get("Unit", "").partition(",")[0].strip()
    source, reason = source_and_reason(cells.get("Description"))
    if observed := _OBSERVED.fullmatch(name):
        texts = _observation(record, observed[2], observed[3])
        if observed[1] == DAILY_MEAN:
            texts |= {"series": observed[3], "quantity": ReadingKind.MEASURED, "stamp": observed[2], "reading": value}
        return _entry(sheet, record, observed[1], texts, formats)
    key = attribute_key(name, cells.get("ExtObject", ""), Kind(dict(rowless)["kind"]) if rowless else KINDS[title])
    if key is None or squash(value) == squash(name) or (key != keys.CURRENCY and is_placeholder(value)):
        return None
    if key in INDICATORS:
        return _entry(sheet, record, key, _amount(key, value, unit) | {"source": source}, formats)
    column = keys.UTILIZATION if key == MEASURED_UTILIZATION else key
    kind = COLUMN_FIELDS[column].kind if column in COLUMN_FIELDS else None
    text = _standard_figures(value) if isinstance(kind, Number) else value
    texts = {column: text, "source": source, "reason": reason}
    if isinstance(kind, Number) and is_zero(value):
        return None
    if isinstance(kind, Life):
        texts["life_unit"] = unit
    elif isinstance(kind, Number) and unit.casefold() in ("percent", "%"):
        texts[column] = texts[column].removesuffix("%") + "%"
    return _entry(sheet, record, key, texts, formats)


def impact_entry(sheet: CobieSheet, record: Record, formats: CellFormats) -> CobieEntry | None:
    cells = record.cells
    if is_placeholder(cells.get("Value", "")):
        return None
    name, _ = _name_and_rowless(record)
    typed, stage = cells.get("ImpactType", ""), cells.get("ImpactStage", "")
    if (indicator := _PICK_LIST.get(squash(typed)) or find_indicator(typed)) is None:
        return _entry(sheet, record, UNKNOWN_IMPACT, {UNKNOWN_IMPACT: typed}, formats)
    texts = _amount(indicator, cells["Value"], cells.get("ImpactUnit", "").partition(",")[0])
    texts["phase"] = _PICK_LIST.get(squash(stage), stage)
    described = _ACTIVITY.fullmatch(cells.get("Description", ""))
    assert described
    texts["source"] = source_and_reason(described[2])[0]
    if _is_in_use(texts["phase"]):
        # Only its name tells one of another tool's activities from the next.
        texts["activity"] = described[1] or ("" if cells.get("ExtSystem") == APPLICATION else name)
        texts |= {key: _standard_figures(cells.get(column, "")) for key, column in _TIMES.items()}
    return _entry(sheet, record, indicator, texts, formats)


def is_zero(text: str) -> bool:
    return bool(re.fullmatch(r"0+([.,]0*)?", text))


def _is_in_use(phase: str) -> bool:
    try:
        return STAGE_OF_PHASE[parse_phase(phase)] is Stage.USE
    except Refusal:  # it becomes a bad cell when the rate is read
        return False


def _name_and_rowless(record: Record) -> tuple[str, tuple[tuple[str, str], ...]]:
    name = record.cells.get("Name", "")
    if not (parts := _ROWLESS_NAME.fullmatch(name)):
        return name, ()
    cells = {"kind": parts[2], "namesake": parts[3], "name": parts[4], "global_id": record.cells.get("ExtIdentifier")}
    return parts[1], tuple((key, text) for key, text in cells.items() if text)


def _standard_figures(text: str) -> str:
    """Read a comma that could mark thousands as a decimal comma, since the standard writes 5 kg as 5,000."""
    return plain_figures(text, decimal_sign([text]) or ("," if "," in doubtful_number(text) else "."))


def _amount(indicator: str, value: str, unit: str) -> dict[str, str]:
    unit, per, *_ = *(part.strip() for part in re.split(r"/|\bper\b", unit, maxsplit=1)), ""
    if indicator == COST:  # 1,200 is as likely a sum of money as 1.2, so its column has to settle it
        amount = value if "," in doubtful_number(value) else _standard_figures(value)
        return {COST: amount, keys.CURRENCY: unit, "per": per}
    has_unit = re.search(r"[^\W\d]$", value)
    return {indicator: f"{_standard_figures(value)} {'' if has_unit else unit}".strip(), "per": per}


def _observation(record: Record, day: str, name: str) -> dict[str, str]:
    cells = record.cells
    basis = read_basis(cells.get("AllowedValues", ""), cells.get("Unit", ""))
    visit = _VISIT.fullmatch(cells.get("Description", ""))
    texts = {"inspected": day, "criterion": name, "score": cells["Value"]}
    texts |= {"inspector": visit[1] or "", "note": visit[2] or ""} if visit else {}
    if isinstance(basis, Gauge):
        return texts | {"unit": basis.unit, "as_new": f"{basis.as_new:.13g}", "limit": f"{basis.limit:.13g}"}
    return texts | {"scale": basis.text if basis else ""}


def _entry(sheet: CobieSheet, record: Record, key: str, texts: dict[str, str], formats: CellFormats) -> CobieEntry:
    cells, rowless = record.cells, _name_and_rowless(record)[1]
    unit = "ImpactUnit" if "ImpactUnit" in sheet.places else "Unit"
    columns = {"life_unit": unit, "per": unit, "phase": "ImpactStage", UNKNOWN_IMPACT: "ImpactType", **_TIMES}
    # With no brackets, which in a table's heading would hold a unit.
    headings = {each: columns.get(each, "Value") for each in texts}
    doubt = doubtful_number(cells["Value"]) if key != COST else ""
    if key != COST or "," not in doubtful_number(cells["Value"]):
        formats = CellFormats({}, formats.day_first)
    row = Row(sheet.table.name, record.number, {each: text for each, text in texts.items() if text}, headings, formats)
    return CobieEntry(key, row, cells.get("SheetName", ""), cells.get("RowName", ""), rowless, doubt * ("," in doubt))
