"""Generates a model of any size: typed elements in rooms, with property sets that have nothing to do with lives.

The lives are made up, and say nothing about real products.
"""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from random import Random
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from service_life import core
from service_life.core.method.inputs.inventory import Kind

CLASSES = ("IfcWall", "IfcDoor", "IfcCovering", "IfcPipeSegment", "IfcDuctSegment", "IfcLightFixture", "IfcFurniture")
PER_TYPE, PER_ROOM, PER_STOREY = 50, 25, 1000


def generate(count: int, path: Path) -> None:
    model, random = ifcopenshell.file(schema="IFC4"), Random(15686)
    new = model.create_entity

    def rooted(ifc_class: str, name: str | None = None, **attributes: Any) -> Any:
        return new(ifc_class, ifcopenshell.guid.compress(f"{random.getrandbits(128):032x}"), None, name, **attributes)

    def pset(name: str, **values: tuple[str, Any]) -> Any:
        properties = [new("IfcPropertySingleValue", key, None, new(*value)) for key, value in values.items()]
        return rooted("IfcPropertySet", name, HasProperties=properties)

    def attach(owner: Any, definition: Any) -> None:
        rooted("IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=definition)

    def axes(*point: float) -> Any:
        return new("IfcAxis2Placement3D", new("IfcCartesianPoint", point))

    def within(whole: Any, ifc_class: str, number: int) -> list[Any]:
        parts = [rooted(ifc_class, f"{whole.Name}.{each}") for each in range(number)]
        rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)
        return parts

    context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, axes(0.0, 0.0, 0.0))
    units = new("IfcUnitAssignment", [new("IfcSIUnit", None, "LENGTHUNIT", None, "METRE")])
    project = rooted("IfcProject", "Generated", RepresentationContexts=[context], UnitsInContext=units)
    (building,) = within(within(project, "IfcSite", 1)[0], "IfcBuilding", 1)
    attach(building, pset("Pset_ServiceLifeContext", MaintenanceLevelGrade=("IfcLabel", "HIGH")))
    attach(building, pset("Pset_BuildingCommon", YearOfConstruction=("IfcLabel", "2015")))
    storeys = within(building, "IfcBuildingStorey", max(1, count // PER_STOREY))
    rooms = [room for storey in storeys for room in within(storey, "IfcSpace", PER_STOREY // PER_ROOM)]
    for room in rooms[::10]:
        attach(room, pset("Pset_ServiceLifeContext", InUseConditionsGrade=("IfcLabel", "LOW")))
    types = []
    for number in range(max(1, count // PER_TYPE)):
        life = pset("Pset_ServiceLife", ServiceLifeDuration=("IfcDuration", f"P{random.randrange(10, 80, 5)}Y"))
        maker = pset(
            "Pset_ManufacturerTypeInformation", Manufacturer=("IfcLabel", "Sample"), ModelLabel=("IfcLabel", "M")
        )
        ifc_class = f"{CLASSES[number % len(CLASSES)]}Type"
        types.append(rooted(ifc_class, f"Type {number}", HasPropertySets=[life, maker], PredefinedType="NOTDEFINED"))

    square = new("IfcRectangleProfileDef", "AREA", None, None, 0.5, 0.5)
    cube = new("IfcExtrudedAreaSolid", square, axes(0.0, 0.0, 0.0), new("IfcDirection", (0.0, 0.0, 1.0)), 0.5)
    body = new("IfcShapeRepresentation", context, "Body", "SweptSolid", [cube])
    shape = new("IfcProductDefinitionShape", Representations=[body])
    of_type, of_room = defaultdict(list), defaultdict(list)
    for number in range(count):
        room = number // PER_ROOM
        type_number = (room * 7 + random.randrange(8)) % len(types)  # a room holds a few kinds of thing
        place = new("IfcLocalPlacement", None, axes(number % 40 * 1.0, number // 40 % 25 * 1.0, number // 1000 * 3.0))
        element = rooted(
            CLASSES[type_number % len(CLASSES)], f"Element {number}", ObjectPlacement=place, Representation=shape
        )
        attach(element, pset("Common", IsExternal=("IfcBoolean", False), Reference=("IfcIdentifier", "R")))
        attach(
            element, pset("Dimensions", **{name: ("IfcReal", random.random()) for name in ("Length", "Area", "Volume")})
        )
        attach(element, pset("Identity", **{name: ("IfcLabel", str(number)) for name in ("Mark", "Phase", "Workset")}))
        of_type[type_number].append(element)
        of_room[room].append(element)
    for type_number, elements in of_type.items():
        rooted("IfcRelDefinesByType", RelatedObjects=elements, RelatingType=types[type_number])
    for room, elements in of_room.items():
        rooted("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=rooms[room])
    model.write(str(path))


def give_lives(source: Path, path: Path) -> None:
    """A copy of a real model with the data of a generated one, so that the baselines can work it out too."""
    model, random = core.open_model(source), Random(15686)
    inventory, change = core.read_inventory(model), core.Change()
    for each in inventory.of_kind(Kind.TYPE):
        change += core.set_value(inventory, [each.id], "reference_life", random.randrange(10, 80, 5))
    buildings = [each.id for each in inventory.of_kind(Kind.BUILDING)]
    core.apply_change(model, change + core.set_value(inventory, buildings, "maintenance_level_grade", "HIGH"))
    core.save_model(model, path)
