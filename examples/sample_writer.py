"""Writes the sample house's parts as IFC, the same way in IFC2X3, IFC4 and IFC4X3."""

from __future__ import annotations

import uuid
from collections import defaultdict
from collections.abc import Sequence
from math import cos, radians, sin
from typing import Any

import ifcopenshell
import ifcopenshell.guid
from sample_catalogue import AIR, MATERIALS, PRODUCTS
from sample_shapes import Point, Solid

Entity = Any

_NAMESPACE = uuid.UUID("6f1c0f0e-3b0a-4c57-9d55-156864000001")
_PROXY = ("IfcBuildingElementProxy", "IfcBuildingElementProxyType")
# The occurrence's class and the type's, where IFC2X3 differs.
_IFC2X3_CLASSES = {
    "IfcBoiler": ("IfcEnergyConversionDevice", "IfcBoilerType"),
    "IfcChimney": _PROXY,
    "IfcDoor": ("IfcDoor", "IfcDoorStyle"),
    "IfcFooting": ("IfcFooting", "IfcTypeProduct"),
    "IfcFurniture": ("IfcFurnishingElement", "IfcFurnitureType"),
    "IfcPipeSegment": ("IfcFlowSegment", "IfcPipeSegmentType"),
    "IfcSanitaryTerminal": ("IfcFlowTerminal", "IfcSanitaryTerminalType"),
    "IfcSolarDevice": _PROXY,
    "IfcSpaceHeater": ("IfcEnergyConversionDevice", "IfcSpaceHeaterType"),
    "IfcTank": ("IfcFlowStorageDevice", "IfcTankType"),
    "IfcWindow": ("IfcWindow", "IfcWindowStyle"),
}
# Attributes that some schemas require, and about which the sample has nothing to say.
_DEFAULTS = {
    "IfcDoorStyle": {"OperationType": "NOTDEFINED", "ConstructionType": "NOTDEFINED"},
    "IfcWindowStyle": {"OperationType": "NOTDEFINED", "ConstructionType": "NOTDEFINED"},
    "IfcDoorType": {"OperationType": "NOTDEFINED"},
    "IfcWindowType": {"PartitioningType": "NOTDEFINED"},
    "IfcFurnitureType": {"AssemblyPlace": "FACTORY"},
}


def global_id(key: str) -> str:
    return ifcopenshell.guid.compress(uuid.uuid5(_NAMESPACE, key).hex)


class Writer:
    """Positions are in world metres, and `turn` is in degrees counter-clockwise from east. Names must be unique."""

    def __init__(self, schema: str, name: str, description: str) -> None:
        self.model = ifcopenshell.file(schema=schema)
        self.new = self.model.create_entity
        self.is_2x3 = self.model.schema == "IFC2X3"
        self.history = self._history()
        self.types: dict[str, Entity] = {}
        self.materials: dict[str, Entity] = {}
        self._styles: dict[str, Entity] = {}
        self._made_of: dict[str, Entity] = {}
        self._relations: dict[tuple[str, str, str, int], list[Entity]] = defaultdict(list)
        context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes((0, 0, 0)))
        self._body = self.new(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=context, TargetView="MODEL_VIEW"
        )
        units = {"LENGTH": "METRE", "AREA": "SQUARE_METRE", "VOLUME": "CUBIC_METRE", "PLANEANGLE": "RADIAN"}
        assigned = [self.new("IfcSIUnit", UnitType=f"{kind}UNIT", Name=unit) for kind, unit in units.items()]
        self.project = self.rooted(
            "IfcProject",
            name,
            Description=description,
            RepresentationContexts=[context],
            UnitsInContext=self.new("IfcUnitAssignment", assigned),
        )

    def rooted(self, ifc_class: str, name: str, **attributes: Any) -> Entity:
        """Attributes that the class lacks in this schema are dropped."""
        entity = self.new(ifc_class, global_id(name), self.history, name)
        known = entity.get_info(include_identifier=False)
        for attribute, value in {**_DEFAULTS.get(ifc_class, {}), **attributes}.items():
            if attribute in known and value is not None:
                setattr(entity, attribute, value)
        return entity

    def place(self, ifc_class: str, name: str, parent: Entity, z: float = 0.0, solids: Sequence[Solid] = ()) -> Entity:
        place = self.rooted(
            ifc_class,
            name,
            ObjectPlacement=self._placement((0, 0, z), 0),
            Representation=self._product_shape(self._shape(solids)) if solids else None,
            CompositionType="ELEMENT",
            InteriorOrExteriorSpace="INTERNAL",
            Elevation=z,
        )
        self._relations["IfcRelAggregates", "RelatedObjects", "RelatingObject", parent.id()].append(place)
        return place

    def define(self, product: str, solids: Sequence[Solid]) -> None:
        """Give a type a shape, for its occurrences to share."""
        shape = self._shape(solids, PRODUCTS[product].face)
        self._type(product).RepresentationMaps = [self.new("IfcRepresentationMap", self._axes((0, 0, 0)), shape)]

    def element(
        self,
        product: str,
        name: str,
        container: Entity,
        solids: Sequence[Solid] = (),
        at: Point = (0, 0, 0),
        turn: float = 0,
    ) -> Entity:
        """With no solids, it takes the shape of its type."""
        spec, element_type = PRODUCTS[product], self._type(product)
        element = self.rooted(
            self._classes(product)[0],
            name,
            ObjectPlacement=self._placement(at, turn),
            Representation=self._product_shape(self._shape(solids, spec.face) if solids else self._map(element_type)),
            PredefinedType=spec.predefined_type if self.is_2x3 else None,
        )
        self._relations["IfcRelDefinesByType", "RelatedObjects", "RelatingType", element_type.id()].append(element)
        contains = ("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure")
        self._relations[*contains, container.id()].append(element)
        made_of = self._made_of[product]
        if spec.ifc_class == "IfcWall":
            made_of = self.new("IfcMaterialLayerSetUsage", made_of, "AXIS2", "POSITIVE", 0.0)
        self._associate(element, made_of)
        facts = {"IsExternal": spec.is_external, "LoadBearing": spec.load_bearing}
        properties = [
            self.new("IfcPropertySingleValue", fact, None, self.new("IfcBoolean", value))
            for fact, value in facts.items()
            if value is not None
        ]
        if properties:
            common = self.rooted("IfcPropertySet", f"Common set of {name}", HasProperties=properties)
            common.Name = f"Pset_{element.is_a()[3:]}Common"
            defines = ("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition")
            self._relations[*defines, common.id()].append(element)
        return element

    def cut(
        self, host: Entity, name: str, solid: Solid, at: Point = (0, 0, 0), turn: float = 0, filling: Entity = None
    ) -> None:
        opening = self.rooted(
            "IfcOpeningElement",
            f"Opening for {name} in {host.Name}",
            ObjectPlacement=self._placement(at, turn),
            Representation=self._product_shape(self._shape([solid])),
        )
        self._relate("IfcRelVoidsElement", opening, RelatingBuildingElement=host, RelatedOpeningElement=opening)
        if filling:
            self._relate("IfcRelFillsElement", opening, RelatingOpeningElement=opening, RelatedBuildingElement=filling)

    def system(self, name: str, predefined_type: str, members: Sequence[Entity], building: Entity) -> None:
        ifc_class = "IfcSystem" if self.is_2x3 else "IfcDistributionSystem"
        system = self.rooted(ifc_class, name, PredefinedType=predefined_type)
        self._relate("IfcRelAssignsToGroup", system, RelatedObjects=members, RelatingGroup=system)
        self._relate("IfcRelServicesBuildings", system, RelatingSystem=system, RelatedBuildings=[building])

    def finish(self) -> ifcopenshell.file:
        for (ifc_class, many, one, one_id), members in self._relations.items():
            self._relate(ifc_class, members[0], **{many: members, one: self.model.by_id(one_id)})
        return self.model

    def _relate(self, ifc_class: str, named_after: Entity, **ends: Any) -> None:
        self.new(ifc_class, global_id(f"{ifc_class} {named_after.Name}"), self.history, **ends)

    def _associate(self, owner: Entity, made_of: Entity) -> None:
        self._relations["IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial", made_of.id()].append(owner)

    def _history(self) -> Entity:
        organisation = self.new("IfcOrganization", Name="Service Life")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", FamilyName="Sample"), organisation)
        application = self.new("IfcApplication", organisation, "1", "Service Life sample generator", "sample_building")
        return self.new("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=1433116800)

    def _classes(self, product: str) -> tuple[str, str]:
        ifc_class = PRODUCTS[product].ifc_class
        usual = (ifc_class, f"{ifc_class}Type")
        return _IFC2X3_CLASSES.get(ifc_class, usual) if self.is_2x3 else usual

    def _type(self, product: str) -> Entity:
        if product in self.types:
            return self.types[product]
        spec = PRODUCTS[product]
        element_type = self.types[product] = self.rooted(
            self._classes(product)[1], f"Type {product}", ParameterTakesPrecedence=False, Sizeable=False
        )
        element_type.Name = product
        if hasattr(element_type, "PredefinedType"):
            declaration = ifcopenshell.schema_by_name(self.model.schema_identifier).declaration_by_name
            choices = declaration(f"{element_type.is_a()}Enum").enumeration_items()
            element_type.PredefinedType = spec.predefined_type if spec.predefined_type in choices else "NOTDEFINED"
        if isinstance(spec.made_of, str):
            self._made_of[product] = self._material(spec.made_of)
        else:
            layers = [self.new("IfcMaterialLayer", self._material(n), depth, n == AIR) for n, depth in spec.made_of]
            self._made_of[product] = self.new("IfcMaterialLayerSet", layers, product)
        self._associate(element_type, self._made_of[product])
        return element_type

    def _material(self, name: str) -> Entity:
        if name not in self.materials:
            self.materials[name] = self.new("IfcMaterial", name)
        return self.materials[name]

    def _style(self, material: str) -> Entity:
        if material not in self._styles:
            spec = MATERIALS[material]
            colour = self.new("IfcColourRgb", None, *(round(part / 255, 3) for part in bytes.fromhex(spec.colour)))
            shading = self.new("IfcSurfaceStyleRendering", colour, spec.transparency, ReflectanceMethod="NOTDEFINED")
            style = self.new("IfcSurfaceStyle", material, "BOTH", [shading])
            self._styles[material] = self.new("IfcPresentationStyleAssignment", [style]) if self.is_2x3 else style
        return self._styles[material]

    def _shape(self, solids: Sequence[Solid], material: str = "") -> Entity:
        items = []
        for solid in solids:
            corners = [self._point(corner) for corner in solid.outline]
            outline = self.new("IfcPolyline", [*corners, corners[0]])
            profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, outline)
            axes = self._axes(solid.origin, solid.axis, solid.across)
            items.append(
                self.new("IfcExtrudedAreaSolid", profile, axes, self._direction((0, 0, 1)), _real(solid.depth))
            )
            if material:
                self.new("IfcStyledItem", items[-1], [self._style(solid.material or material)])
        return self.new("IfcShapeRepresentation", self._body, "Body", "SweptSolid", items)

    def _map(self, element_type: Entity) -> Entity:
        unmoved = self.new("IfcCartesianTransformationOperator3D", LocalOrigin=self._point((0, 0, 0)))
        item = self.new("IfcMappedItem", element_type.RepresentationMaps[0], unmoved)
        return self.new("IfcShapeRepresentation", self._body, "Body", "MappedRepresentation", [item])

    def _product_shape(self, shape: Entity) -> Entity:
        return self.new("IfcProductDefinitionShape", Representations=[shape])

    def _placement(self, at: Point, turn: float) -> Entity:
        return self.new("IfcLocalPlacement", None, self._axes(at, across=(cos(radians(turn)), sin(radians(turn)), 0)))

    def _axes(self, origin: Point, axis: Point = (0, 0, 1), across: Point = (1, 0, 0)) -> Entity:
        return self.new("IfcAxis2Placement3D", self._point(origin), self._direction(axis), self._direction(across))

    def _point(self, coordinates: Sequence[float]) -> Entity:
        return self.new("IfcCartesianPoint", [_real(number) for number in coordinates])

    def _direction(self, ratios: Sequence[float]) -> Entity:
        return self.new("IfcDirection", [_real(number) for number in ratios])


def _real(number: float) -> float:
    return round(number, 6) + 0.0
