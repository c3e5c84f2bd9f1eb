"""The sheets and pick lists of the COBie 2.4 template that ifcfm does not make."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest

from ...ifc.stamps import APPLICATION
from ...method.inputs.impacts import CARBON, COST, Per
from ...method.numbers.currencies import currency_code
from ...support.text import squash
from .base_sheets import NOT_GIVEN, BaseSheet
from .book import AS_EXPORTED, IMPACT, NEW_SHEETS

ORDER = (
    *("Instruction", "Contact", "Facility", "Floor", "Space", "Zone", "Type", "Component", "System", "Assembly"),
    *("Connection", "Spare", "Resource", "Job", "Impact", "Document", "Attribute", "Coordinate", "Issue", "PickLists"),
)
ENERGY = "TotalPrimaryEnergyConsumption"
IMPACT_TYPES = {COST: COST, CARBON: CARBON, ENERGY: "PrimaryEnergyConsumption"}
IMPACT_UNITS = {COST: "currency", CARBON: "kgCO2e", ENERGY: "MJ"}
IMPACT_STAGES = {"USAGE": "Use", "RECOVERY": "Reuse"}  # where the list has another word than IFC
BASES = {
    Per.ITEM: "item",
    Per.LENGTH: "meters",
    Per.AREA: "squaremeters",
    Per.VOLUME: "cubicmeters",
    Per.MASS: "kilogram",
}
_STAGES = ("Production", "Installation", "Maintenance", "Replacement", "Use", "Reuse")
_ORIGIN = "ExtSystem ExtObject ExtIdentifier"
_EMPTY_SHEETS = {
    IMPACT: NEW_SHEETS[IMPACT],
    "Coordinate": "Name CreatedBy CreatedOn Category SheetName RowName CoordinateXAxis CoordinateYAxis CoordinateZAxis"
    f" {_ORIGIN} ClockwiseRotation ElevationalRotation YawRotation",
    "Issue": "Name CreatedBy CreatedOn Type Risk Chance Impact SheetName1 RowName1 SheetName2 RowName2 Description"
    f" Owner Mitigation {_ORIGIN}",
}
# Each list with its usual entries, and the columns that take from it. An entry that a project needs is added.
_LISTS: dict[str, tuple[Iterable[str], Sequence[tuple[str, str]]]] = {
    "AreaUnit": (["squarefeet", "squaremiles", "squaremeters", "squarekilometers"], [("Facility", "AreaUnits")]),
    "CostUnit": (["Dollars", "Euros"], [("Facility", "CurrencyUnit")]),
    "DurationUnit": (
        ["as required", "day", "minute", "month", "quarter", "week", "year"],
        [("Type", "DurationUnit"), ("Type", "WarrantyDurationUnit"), ("Job", "DurationUnit")],
    ),
    "ImpactStage": (_STAGES, [(IMPACT, "ImpactStage")]),
    "ImpactType": (IMPACT_TYPES.values(), []),
    "ImpactUnit": (IMPACT_UNITS.values(), []),
    "LinearUnit": (["inches", "feet", "miles", "millimeters", "meters", "kilometers"], [("Facility", "LinearUnits")]),
    "VolumeUnit": (["cubicfeet", "cubicmeters"], [("Facility", "VolumeUnits")]),
}


def cost_unit(currency: str) -> str:
    return {"EUR": "Euros", "USD": "Dollars"}.get(currency_code(currency) or "", currency)


def empty_sheets() -> dict[str, BaseSheet]:
    return {title: _sheet(headings.split(), []) for title, headings in _EMPTY_SHEETS.items()}


def instruction_sheet(schema: str) -> BaseSheet:
    rows: list[list[object]] = [
        ["Version", 2],
        ["Release", 4],
        ["Status", schema],
        ["Written by", APPLICATION],
        ["Lives", "ExpectedLife is the reference life."],
        ["Impacts", "Each value is for one item."],
        ["Other rates", "Those per m, m², m³ or kg are attributes."],
    ]
    return _sheet(["Title", "COBie2"], rows)


def respell_units(sheets: Mapping[str, BaseSheet]) -> None:
    """Spell units as the pick lists do. ifcfm passes on the model's words, such as `square meters` or `FOOT`."""

    def stem(word: object) -> str:
        return squash(str(word)).replace("foot", "feet").replace("metre", "meter").removesuffix("s").removesuffix("e")

    for usual, users in _LISTS.values():
        spellings = {stem(each): each for each in usual}
        for title, heading in users:
            at = sheets[title].headings.index(heading)
            for row in sheets[title].rows:
                row[at] = spellings.get(stem(row[at]), row[at])


def pick_lists_sheet(sheets: Mapping[str, BaseSheet], marks: Sequence[str]) -> BaseSheet:
    columns: dict[str, list[object]] = {}
    for name, (usual, users) in _LISTS.items():
        used = (row[sheets[title].headings.index(heading)] for title, heading in users for row in sheets[title].rows)
        columns[name] = [each for each in dict.fromkeys([*usual, *used]) if each != NOT_GIVEN]
    columns[AS_EXPORTED] = list(marks)
    return _sheet(list(columns), [list(row) for row in zip_longest(*columns.values())])


def _sheet(headings: list[str], rows: list[list[object]]) -> BaseSheet:
    return BaseSheet(headings, [""] * len(headings), rows)
