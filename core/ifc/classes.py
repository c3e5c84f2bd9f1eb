"""What IFC classes mean to the method."""

from ..method.inputs.inventory import Kind
from ..method.inputs.roles import ClassGroup
from .raw import Entity

NOT_ASSESSED = ("IfcFeatureElement", "IfcVirtualElement")
SPACE_TYPE = "IfcSpaceType"
COVERING, RAILING = "IfcCovering", "IfcRailing"
FILLINGS = ("IfcDoor", "IfcWindow")
# How a shape is measured. Each also stands for the classes whose names start with it.
BARS = (
    *("IfcBeam", "IfcColumn", "IfcMember", "IfcPile", "IfcReinforcingBar"),
    *("IfcFlowSegment", "IfcPipeSegment", "IfcDuctSegment", "IfcCableSegment", "IfcCableCarrierSegment"),
)
WALL, CURTAIN_WALL = "IfcWall", "IfcCurtainWall"
RUNS = (WALL, CURTAIN_WALL, RAILING)

_BY_PREDEFINED_TYPE = {
    ("IfcSlab", "ROOF"): ClassGroup.ROOF,
    ("IfcCovering", "ROOFING"): ClassGroup.ROOFING,
    ("IfcCovering", "CLADDING"): ClassGroup.FACADE,
    ("IfcMember", "MULLION"): ClassGroup.FITTING,
    ("IfcPlate", "CURTAIN_PANEL"): ClassGroup.FITTING,
}
_BY_CLASS = {
    ClassGroup.FRAME: "IfcBeam IfcColumn IfcFooting IfcPile IfcDeepFoundation IfcMember IfcReinforcingElement"
    " IfcFastener IfcMechanicalFastener IfcBearing IfcElementAssembly",
    ClassGroup.WALL: "IfcWall",
    ClassGroup.FLOOR: "IfcSlab IfcStair IfcStairFlight IfcRamp IfcRampFlight",
    ClassGroup.ROOF: "IfcRoof",
    ClassGroup.FACADE: "IfcWindow IfcCurtainWall IfcChimney IfcShadingDevice",
    ClassGroup.DOOR: "IfcDoor",
    ClassGroup.FINISH: "IfcCovering",
    ClassGroup.FITTING: "IfcRailing IfcPlate IfcDiscreteAccessory",
    ClassGroup.FURNITURE: "IfcFurnishingElement",
    ClassGroup.SERVICE: "IfcDistributionElement IfcTransportElement IfcElectricalElement IfcEquipmentElement",
}
_PLACES = {
    "IfcSpace": Kind.SPACE,
    "IfcBuildingStorey": Kind.STOREY,
    "IfcFacilityPart": Kind.STOREY,
    "IfcBuilding": Kind.BUILDING,
    "IfcFacility": Kind.BUILDING,
    "IfcSpatialZone": Kind.ZONE,
}
_OTHER_SUBJECTS = {
    "IfcTypeObject": Kind.TYPE,
    "IfcMaterial": Kind.MATERIAL,
    "IfcZone": Kind.ZONE,
    "IfcSystem": Kind.SYSTEM,
    "IfcAsset": Kind.ASSET,
    "IfcProject": Kind.PROJECT,
}


def group_of(element: Entity, predefined_type: str) -> ClassGroup:
    for (ifc_class, predefined), class_group in _BY_PREDEFINED_TYPE.items():
        if predefined == predefined_type and element.is_a(ifc_class):
            return class_group
    return next(
        (class_group for class_group, names in _BY_CLASS.items() if any(map(element.is_a, names.split()))),
        ClassGroup.OTHER,
    )


def kind_of_place(place: Entity) -> Kind:
    """Return the kind of a spatial element. Sites and external spatial elements are both the open air."""
    return next((kind for ifc_class, kind in _PLACES.items() if place.is_a(ifc_class)), Kind.SITE)


def kind_of(entity: Entity) -> Kind | None:
    """Return the kind of subject that an entity is, or None if it cannot state values."""
    if entity.is_a("IfcElement"):
        return None if any(map(entity.is_a, NOT_ASSESSED)) else Kind.OCCURRENCE
    if entity.is_a("IfcSpatialElement") or entity.is_a("IfcSpatialStructureElement"):
        return kind_of_place(entity)
    return next((kind for ifc_class, kind in _OTHER_SUBJECTS.items() if entity.is_a(ifc_class)), None)
