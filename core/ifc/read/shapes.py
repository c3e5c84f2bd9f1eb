"""A checksum of the model's geometry, to tell whether a result that rests on it still holds."""

from collections.abc import Iterator
from zlib import crc32

from ...support.messages import Message
from ...support.progress import tracked
from .. import raw
from ..raw import Model

_GEOMETRY = (
    *("IfcObjectPlacement", "IfcProductRepresentation", "IfcRepresentation", "IfcRepresentationMap"),
    *("IfcGeometricRepresentationItem", "IfcTopologicalRepresentationItem", "IfcMappedItem", "IfcProfileDef"),
)


def shapes_checksum(model: Model) -> str:
    """Return the checksum. It also differs once a tool has renumbered the file, which errs on the safe side."""
    return f"{sum(crc32(line.encode(errors='replace')) for line in _lines(model)):x}"


def _lines(model: Model) -> Iterator[str]:
    for ifc_class in tracked(_GEOMETRY, Message("reading-shapes")):
        yield from (each.to_string(True) for each in raw.by_type(model, ifc_class))
    for element in raw.by_type(model, "IfcElement"):
        yield repr([raw.text(element, 0), *(each.id() for at in (5, 6) for each in raw.related(element, at))])
