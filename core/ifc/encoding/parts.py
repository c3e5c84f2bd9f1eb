"""What a subject states for its parts, to and from one set of text properties named `<Part>.<Property>`."""

from collections.abc import Iterable

from ...fields.kinds import FreeText
from ...fields.psets import PARTS, Prop, Pset
from ...fields.storage import Storage, source_and_reason, value_description
from ...fields.table import PART_FIELDS, Field, known_field
from ...method.inputs import keys
from ...method.inputs.inventory import Kind
from ...method.inputs.values import Doubt, Value
from ...support.messages import Refusal
from .skipping import skipped


def part_prop(field: Field, value: Value, storage: Storage) -> Prop:
    prop = FreeText().encode(field.name, field.text(value.content), storage.dialect)
    return prop._replace(description=value_description(value))


def read_parts(psets: Iterable[Pset], kind: Kind, storage: Storage, values: dict[str, Value]) -> list[Doubt]:
    """Add what a subject states for its parts to its values, and return the doubts about that."""
    doubts, set_name = [], storage.set_name(PARTS)
    for pset in (each for each in psets if each.name == PARTS):
        for prop in pset.props:
            part, _, name = prop.name.rpartition(".")
            field = known_field(keys.of_part(PART_FIELDS[name].key, part)) if part and name in PART_FIELDS else None
            if field is None or kind not in field.on or prop.plain in (None, ""):
                continue
            try:
                field.kind.check(content := field.kind.parse(str(prop.plain)))
            except (Refusal, OverflowError) as refusal:
                doubts.append(skipped(field.key, prop, set_name, refusal))
            else:
                origin = (*source_and_reason(prop.description), set_name, False, pset.stamp)
                values.setdefault(field.key, Value(content, *origin))
    return doubts
