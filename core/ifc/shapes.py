"""A checksum of the model's geometry, to tell whether a result that rests on it still holds."""

from __future__ import annotations

from zlib import crc32

from . import raw
from .raw import Model

_GEOMETRY = (
    *("IfcObjectPlacement", "IfcProductRepresentation", "IfcRepresentation", "IfcRepresentationMap"),
    *("IfcGeometricRepresentationItem", "IfcTopologicalRepresentationItem", "IfcMappedItem", "IfcProfileDef"),
)


def shapes_checksum(model: Model) -> str:
    """It also differs once a tool has renumbered the file, which errs on the safe side."""
    lines = [each.to_string(True) for ifc_class in _GEOMETRY for each in raw.by_type(model, ifc_class)]
    for element in raw.by_type(model, "IfcElement"):
        lines.append(repr([raw.text(element, 0), *(each.id() for at in (5, 6) for each in raw.related(element, at))]))
    return f"{sum(crc32(line.encode(errors='replace')) for line in lines):x}"
