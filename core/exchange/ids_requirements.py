"""What a validator can be told to look for, from the field table."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..fields.kinds import Dialect
from ..fields.number_kinds import Ratio
from ..fields.storage import LIFE_FIELD, Storage
from ..fields.table import FIELDS, STORED_FIELDS, Field
from ..ifc.classes import NOT_ASSESSED
from ..ifc.read.values import storage_of
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory, Kind
from ..method.numbers.distribution import certain

# A proxy may be anything, and an assembly's parts often speak for it. IDS cannot tell, so neither must have a life.
_EXCUSED = {"IfcBuildingElementProxy", "IfcElementAssembly", "IfcRoof", "IfcStair", "IfcRamp", "IfcCurtainWall"}


class Requirement(NamedTuple):
    set_name: str
    name: str
    measure: str


def requirements(inventory: Inventory) -> tuple[Requirement, list[Requirement]]:
    """Return the life that an occurrence must have, and the numbers that it may have."""
    settings = inventory.stated(inventory.project_id)
    storage = storage_of(Dialect(inventory.schema), settings, inventory.setting(keys.PREFIX, Storage.prefix))

    def requirement(field: Field) -> Requirement:
        measure = field.kind.encode(field.name, certain(1), storage.dialect).at(0).ifc_type
        return Requirement(storage.set_name(storage.home(field, Kind.OCCURRENCE)), field.name, measure)

    if inventory.schema == "IFC2X3":
        # IDS cannot see this schema's own entities, and ifctester crashes on its bounded values.
        # Our record of the estimate is always a single value.
        return requirement(FIELDS[keys.WRITTEN_ESTIMATE]), []
    return requirement(LIFE_FIELD), [requirement(field) for field in STORED_FIELDS if isinstance(field.kind, Ratio)]


def element_classes(schema: str) -> tuple[list[str], list[str]]:
    """Return the classes that must have a life, and those that may, in capitals. IDS knows no inheritance."""
    from ifcopenshell import schema_by_name

    def concrete(declaration: Any) -> Iterator[str]:
        if declaration.name() not in NOT_ASSESSED:
            if not declaration.is_abstract():
                yield declaration.name()
            for subtype in declaration.subtypes():
                yield from concrete(subtype)

    names = set(concrete(schema_by_name(schema).declaration_by_name("IfcElement")))
    return sorted(map(str.upper, names - _EXCUSED)), sorted(map(str.upper, names & _EXCUSED))
