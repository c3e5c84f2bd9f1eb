"""The part of each subject that an edit is aimed at."""

from collections.abc import Iterable

from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import parts_named_by
from ..support.messages import Message, Refusal
from ..support.text import name_key


def part_names(inventory: Inventory, subject_ids: Iterable[int]) -> dict[int, list[str]]:
    """List each subject's parts in the model's order. A type has those of its occurrences."""
    names: dict[int, dict[str, None]] = {id_: {} for id_ in subject_ids}
    for id_, found in names.items():
        for element_id in [id_] if id_ in inventory.elements else inventory.occurrences_by_type.get(id_, ()):
            layers = inventory.elements[element_id].build_up.layers
            found |= {name: None for layer in layers if not layer.is_air for name in layer.names[::-1]}
    return {id_: list(found) for id_, found in names.items()}


def aim_at_part(inventory: Inventory, subject_ids: list[int], part: str) -> tuple[dict[int, str], tuple[str, ...]]:
    """Return the subjects that have a part, each with its own spelling of the name, and a note on those without."""
    if not part.strip():
        return dict.fromkeys(subject_ids, ""), ()
    names, found = part_names(inventory, subject_ids), dict[int, str]()
    for id_ in subject_ids:
        # What is stated for a part that has gone can still be cleared.
        spellings = [
            name for name in (*names[id_], *parts_named_by(inventory, id_)) if name_key(name) == name_key(part)
        ]
        found |= {id_: part if part in spellings else spellings[0]} if spellings else {}
    if not found:
        options = "; ".join(dict.fromkeys(name for each in names.values() for name in each))
        raise Refusal("no-such-part", part=part, options=options) if options else Refusal("no-parts", part=part)
    missing = len(subject_ids) - len(found)
    return found, (Message("without-that-part", count=missing, part=part),) if missing else ()
