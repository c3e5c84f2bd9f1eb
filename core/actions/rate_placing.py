"""Where a rate is written: on the material or the type if that reaches just the parts that want it, else nearer."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.plan.rates import Slot

_Wanted = TypeVar("_Wanted")


def place_rates(
    inventory: Inventory, wanted: Mapping[Slot, _Wanted], is_unaffected: Callable[[Slot], bool] | None
) -> Iterator[tuple[int, str, _Wanted]]:
    """Yield each subject with its key and what it gets.

    `is_unaffected` says where a material's rate would do no harm. Without it, materials get nothing.
    """
    rest = dict(wanted)
    by_material: dict[int, list[Slot]] = defaultdict(list)
    for id_, element in inventory.elements.items():
        for layer in (each for each in element.build_up.layers if each.material_id and not each.is_air):
            by_material[layer.material_id or 0].append(Slot(id_, layer))
    for material_id, slots in by_material.items():
        own = [each for each in slots if each in wanted]
        is_agreed = own and all(wanted[each] == wanted[own[0]] for each in own)
        if (
            is_unaffected
            and is_agreed
            and all(each in wanted or Slot(each.element_id, None) in wanted or is_unaffected(each) for each in slots)
        ):
            yield material_id, keys.IMPACTS, wanted[own[0]]
            for each in own:
                rest.pop(each, None)

    by_type: dict[tuple[int | None, str], dict[int, _Wanted]] = defaultdict(dict)
    for slot, rates in rest.items():
        part = slot.layer.names[0] if slot.layer else ""
        by_type[inventory.elements[slot.element_id].type_id, part][slot.element_id] = rates
    for (type_id, part), of_elements in by_type.items():
        first, key = next(iter(of_elements.values())), keys.of_part(keys.IMPACTS, part)
        if type_id and all(of_elements.get(id_) == first for id_ in inventory.occurrences_by_type[type_id]):
            yield type_id, key, first
        else:
            yield from ((id_, key, rates) for id_, rates in of_elements.items())
