"""What a validator can be told to look for, from the field table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..method import keys
from ..method.distribution import certain
from ..method.inventory import Inventory, Kind
from .fields import FIELDS, STORED_FIELDS, Field
from .kinds import Dialect
from .layout import LIFE_FIELD, Layout
from .number_kinds import Ratio
from .read import layout_of
from .roles import NOT_ASSESSED
from .sheets import NATIVE

# A proxy may be anything, and an assembly's parts often speak for it. IDS cannot tell, so neither must have a life.
_EXCUSED = {"IfcBuildingElementProxy", "IfcElementAssembly", "IfcRoof", "IfcStair", "IfcRamp", "IfcCurtainWall"}


class Requirement(NamedTuple):
    set_name: str
    name: str
    measure: str


def requirements(inventory: Inventory) -> tuple[Requirement, list[Requirement]]:
    """The life that an occurrence must have, and the numbers that it may have."""
    settings = inventory.stated(inventory.project_id)
    layout = layout_of(Dialect(inventory.schema), settings, inventory.setting(keys.PREFIX, Layout.prefix))

    def requirement(field: Field) -> Requirement | None:
        home = layout.home(field, Kind.OCCURRENCE)
        measure = field.kind.encode(field.name, certain(1), layout.dialect).at(0).ifc_type
        return None if home.startswith(NATIVE) else Requirement(layout.set_name(home), field.name, measure)

    # IDS cannot see IFC2X3's own entities, but it can see our record of the estimate.
    life = requirement(LIFE_FIELD) or requirement(FIELDS[keys.WRITTEN_ESTIMATE])
    assert life is not None
    ratios = (requirement(field) for field in STORED_FIELDS if isinstance(field.kind, Ratio))
    return life, [each for each in ratios if each]


def element_classes(schema: str) -> tuple[list[str], list[str]]:
    """The classes that must have a life, and those that may, in capitals. IDS knows no inheritance."""
    from ifcopenshell import schema_by_name

    def concrete(declaration: Any) -> Iterator[str]:
        if declaration.name() not in NOT_ASSESSED:
            if not declaration.is_abstract():
                yield declaration.name()
            for subtype in declaration.subtypes():
                yield from concrete(subtype)

    names = set(concrete(schema_by_name(schema).declaration_by_name("IfcElement")))
    return sorted(map(str.upper, names - _EXCUSED)), sorted(map(str.upper, names & _EXCUSED))
