"""Which elements a new life would reach, and whether it would hide one that is there."""

from collections import defaultdict
from dataclasses import replace

from ..method.inputs import keys
from ..method.inputs.inventory import Inventory


class LifeGaps:
    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self.with_life = {id_ for id_, stated in inventory.values.items() if not keys.LIVES.isdisjoint(stated)}
        self._reached: dict[int, list[int]] = defaultdict(list)
        self._hiding: set[int] = set()
        self.open_ids: list[int] = []  # elements with no life above their materials
        for element_id in inventory.elements:
            above: list[int] = []
            for subject_id in filter(None, inventory.lineage(element_id)):
                if subject_id in self.with_life:
                    self._hiding.update(above)
                    break
                above.append(subject_id)
            else:
                self.open_ids.append(element_id)
                if not self.with_life.isdisjoint(self.materials(element_id)):
                    self._hiding.update(above)
                for subject_id in above:
                    self._reached[subject_id].append(element_id)

    def materials(self, element_id: int) -> list[int]:
        layers = self._inventory.elements[element_id].build_up.layers
        return [layer.material_id for layer in layers if layer.material_id is not None and not layer.is_air]

    def is_free(self, subject_id: int) -> bool:
        """Tell whether a life on this subject would replace none and hide none."""
        return subject_id not in self.with_life and subject_id not in self._hiding

    def reached(self, subject_id: int) -> list[int]:
        """Return the open elements that a life on this occurrence or type would reach, parts included."""
        return self._reached.get(subject_id, [])


def without_lives(inventory: Inventory) -> Inventory:
    """Return the model as it was before anything had a life, so that all of it can be matched again."""
    values = {id_: {key: each[key] for key in each if key not in keys.LIVES} for id_, each in inventory.values.items()}
    return replace(inventory, values=dict(values))
