"""The subjects that an edit of a selection is aimed at, and the elements that it reaches through them."""

from collections.abc import Collection, Iterable

from ..method.inputs.inventory import Element, Inventory, Kind


def aim(inventory: Inventory, selected: Iterable[int], target: Kind) -> list[int]:
    """Return the selection's occurrences, types, groups, or places of a kind. A type or place stands for itself."""
    aimed: dict[int, None] = {}
    seen: set[Element] = set()
    for subject_id in selected:
        element = inventory.elements.get(subject_id)
        if inventory.subjects[subject_id].kind is target:
            aimed[subject_id] = None
        elif element is None:
            around = (*inventory.zones.get(subject_id, ()), *inventory.outwards(subject_id))
            aimed |= {id_: None for id_ in around if inventory.subjects[id_].kind is target}
        elif element not in seen:
            seen.add(element)
            aimed |= dict.fromkeys(_related(inventory, element, target))
    if not aimed and target in (Kind.BUILDING, Kind.SITE, Kind.PROJECT):
        only = inventory.of_kind(target)
        return [only[0].id] if len(only) == 1 else []
    return list(aimed)


def elements_reached(inventory: Inventory, subject_ids: Collection[int]) -> list[int]:
    """Return the elements that are, or belong to, these subjects."""
    aimed = set(subject_ids)
    is_reached: dict[Element, bool] = {}
    for element in set(inventory.elements.values()):
        related = {element.type_id, *element.system_ids, *element.asset_ids}
        related.update(layer.material_id for layer in element.build_up.layers)
        related.update(*inventory.places(element))
        for assembly_id in inventory.assemblies(element):
            related |= {assembly_id, inventory.elements[assembly_id].type_id}
        is_reached[element] = not aimed.isdisjoint(related)
    return [id_ for id_, element in inventory.elements.items() if id_ in aimed or is_reached[element]]


def _related(inventory: Inventory, element: Element, target: Kind) -> tuple[int, ...]:
    if target is Kind.TYPE:
        return () if element.type_id is None else (element.type_id,)
    if target is Kind.ASSET:
        return element.asset_ids
    return element.system_ids if target is Kind.SYSTEM else inventory.nearest(element, target)
