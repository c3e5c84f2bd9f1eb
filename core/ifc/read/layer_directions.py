"""Which way the layers of an element run, as its layer set usage says."""

from .. import raw
from ..raw import Entity, Model

Direction = tuple[float, float, float]
_AXES = {"AXIS1": (1.0, 0.0, 0.0), "AXIS2": (0.0, 1.0, 0.0), "AXIS3": (0.0, 0.0, 1.0)}


def read_layer_directions(model: Model) -> dict[int, Direction]:
    """Return the direction from the first layer to the last, in each element's own axes."""
    directions = {}
    for relation in raw.by_type(model, "IfcRelAssociatesMaterial"):
        for usage in raw.related(relation, raw.DEFINITION):
            if usage.is_a() == "IfcMaterialLayerSetUsage" and (axis := raw.text(usage, 1)) in _AXES:
                sense = -1 if raw.text(usage, 2) == "NEGATIVE" else 1
                for element in raw.related(relation, raw.OBJECTS):
                    x, y, z = (axis == "AXIS3" and _extrusion_axis(element)) or _AXES[axis]
                    directions[element.id()] = sense * x, sense * y, sense * z
    return directions


def _extrusion_axis(element: Entity) -> Direction | None:
    """A slab's layers follow its solid, which Revit turns upside down."""
    shape = raw.attribute(element, "Representation")
    bodies = (each for each in (raw.related(shape, 2) if shape is not None else ()) if raw.text(each, 1) == "Body")
    solid = next((item for body in bodies for item in raw.related(body, 3)), None)
    while solid is not None and solid.is_a("IfcBooleanResult"):
        solid = solid.get_argument(1)
    for name in ("Position", "Axis", "DirectionRatios"):
        solid = None if solid is None else raw.attribute(solid, name)
    return (solid[0], solid[1], solid[2]) if solid is not None and len(solid) == 3 else None
