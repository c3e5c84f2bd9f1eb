"""Give generic carbon to what has none, and keep it in step with the project's assumptions."""

from collections.abc import Iterator

from ..fields.table import FIELDS
from ..library.carbon_matching import match_carbon
from ..library.generic_products import GenericProduct, product_named_in
from ..method.inputs import keys
from ..method.inputs.carbon import ASSUMPTIONS, assumptions_of, is_generic
from ..method.inputs.impacts import CARBON, Impact
from ..method.inputs.inventory import Inventory, Layer
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.part_estimates import estimate_element
from ..method.plan.rates import Slot, StatedRate, element_rates
from .entries import edit_records, own_records
from .rate_placing import place_rates


def fill_carbon(inventory: Inventory) -> Change:
    """Give each part that has no carbon that of a generic product. What cannot be told stays unknown.

    >>> apply_change(model, fill_carbon(read_inventory(model)))
    """
    assumed, rated = assumptions_of(inventory), _LayersWithCarbon(inventory)
    matches = dict(match_carbon(inventory))
    wanted = {slot: match for slot, match in matches.items() if match and not rated.has(slot)}
    # An element of one material is its material, which then holds the rate for all that are made of it.
    for slot in [each for each in wanted if each.layer is None and wanted[each].product.ingredients]:
        layers = inventory.elements[slot.element_id].build_up.layers
        if len(layers) == 1 and layers[0].material_id and inventory.elements[slot.element_id].type_id is None:
            wanted[slot._replace(layer=layers[0])] = wanted.pop(slot)
    matched = {slot.element_id for slot in matches}

    def is_unaffected(slot: Slot) -> bool:
        return slot.element_id not in matched or rated.has(slot)

    rates: dict[tuple[int, bool], tuple[Impact, ...]] = {}
    edits = []
    for subject_id, key, match in place_rates(inventory, wanted, is_unaffected):
        if subject_id in inventory.elements and len(inventory.elements[subject_id].build_up.layers) == 1:
            key = keys.IMPACTS  # where other tools find it
        if not any(StatedRate(each, subject_id).is_product_carbon for each in own_records(inventory, subject_id, key)):
            if (known := (id(match.product), match.is_guess)) not in rates:
                rates[known] = match.product.rates(assumed, match.is_guess)
            edits.append(edit_records(inventory, subject_id, key, add=rates[known]))
    return Change(tuple(edits))


class _LayersWithCarbon:
    def __init__(self, inventory: Inventory) -> None:
        self._inventory, self._known = inventory, dict[object, set[Layer | None]]()
        self._holders = {
            id_ for id_, _, rates in stored_rates(inventory) if any(each.indicator == CARBON for each in rates)
        }

    def has(self, slot: Slot) -> bool:
        """Tell whether anything states this slot's carbon, an assembly that holds it included."""
        inventory, element = self._inventory, self._inventory.elements[slot.element_id]
        if not self._holders:
            return False
        if any(None in self._of(each) for each in inventory.assemblies(element)):
            return True
        found = self._of(slot.element_id)
        solids = {each for each in element.build_up.layers if not each.is_air}
        return None in found or (slot.layer in found if slot.layer else bool(solids) and solids <= found)

    def _of(self, element_id: int) -> set[Layer | None]:
        inventory = self._inventory
        if (key := (inventory.elements[element_id], element_id in self._holders and element_id)) not in self._known:
            rates = element_rates(inventory, element_id, estimate_element(inventory, element_id))
            self._known[key] = {each.layer for each in rates if each.is_product_carbon}
        return self._known[key]


def stored_rates(inventory: Inventory) -> Iterator[tuple[int, str, tuple[Impact, ...]]]:
    for subject_id, stated in inventory.values.items():
        for key in (each for each in stated if keys.split(each)[0] in (keys.IMPACTS, keys.FOREIGN_IMPACTS)):
            yield subject_id, key, stated[key].content


def generic_in_use(inventory: Inventory) -> list[tuple[GenericProduct, bool]]:
    """List the generic products that a model has, each with whether it was a guess."""
    sources = {each.source for _, _, rates in stored_rates(inventory) for each in rates if is_generic(each)}
    return [(product, is_guess) for product, is_guess in map(product_named_in, sorted(sources)) if product]


def assumptions_in_use(inventory: Inventory) -> list[str]:
    used = {name for product, _ in generic_in_use(inventory) for name in product.assumptions}
    return [name for name in ASSUMPTIONS if name in used]


def set_assumption(inventory: Inventory, name: str, value: object = "") -> Change:
    """Change an assumption, or with no value put it back, and work out again the generic carbon that rests on it.

    >>> set_assumption(inventory, "timber_share", 15)
    """
    field, unit = FIELDS[keys.CARBON_ASSUMPTIONS], ASSUMPTIONS[name].unit if name in ASSUMPTIONS else ""
    typed = str(value).strip().removesuffix(unit).strip()
    changed = dict(inventory.setting(field.key, ())) | dict(field.parse(f"{name}={typed or 1}"))
    kept = tuple(sorted(pair for pair in changed.items() if typed or pair[0] != name))
    setting = Change((Edit(inventory.project_id, field.key, Value(kept) if kept else None),))
    assumed, edits = assumptions_of(inventory.after(setting)), []
    for subject_id, key, rates in stored_rates(inventory):
        generic = [each for each in rates if is_generic(each)]
        product, is_guess = product_named_in(generic[0].source) if generic else (None, False)
        if product and name in product.assumptions:
            edits.append(edit_records(inventory, subject_id, key, add=product.rates(assumed, is_guess), remove=generic))
    return setting + Change(tuple(edits))
