"""The doubt about a property or a set that cannot be read."""

from collections.abc import Iterator
from typing import Any
from zlib import crc32

from ...fields.kinds import Placeholder
from ...fields.psets import APPLIED_VALUE, Prop, Pset, Ref, TimeSeries, Typed
from ...method.inputs.values import Doubt
from ...support.messages import Message


def skipped(key: str, what: Prop | Pset, set_name: str, cause: object) -> Doubt:
    """Return the doubt, with a checksum of the values so that accepting one bad value does not accept the next."""
    name, props = (f"{what.name} in {set_name}", [what]) if isinstance(what, Prop) else (set_name, what.props)
    # Another tool's applied value ends in entity ids, which differ from one export to the next.
    values = [_texts(prop.arguments[:3] if prop.ifc_class == APPLIED_VALUE else prop.arguments) for prop in props]
    checksum = crc32(ascii([text for texts in values for text in texts]).encode())
    message = Message("skipped", name=name, cause=cause)
    return Doubt(key, message, f"skipped {name} {checksum:08x}", isinstance(cause, Placeholder))


def _texts(argument: Any) -> Iterator[str]:
    if isinstance(argument, tuple):
        for each in argument:
            yield from _texts(each)
    elif isinstance(argument, Typed):
        yield from _texts(argument.value)
    elif isinstance(argument, Ref):
        yield from _texts(argument.meaning.rows) if isinstance(argument.meaning, TimeSeries) else ()
    else:
        yield f"{argument:.7g}" if isinstance(argument, float) else str(argument)
