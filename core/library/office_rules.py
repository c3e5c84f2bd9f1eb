"""The rule that a row of an office library can carry."""

from dataclasses import dataclass

from ..support.text import name_key
from .codes import code_key
from .facts import LAYER, Facts
from .words import Words


@dataclass(frozen=True, eq=False)
class OfficeRule:
    """The conditions of one row, all of which must hold. One that lists several values needs any of them."""

    classes: tuple[str, ...] = ()  # lower case, without "Ifc" and "Type"
    predefined: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    words: Words | None = None
    material: Words | None = None
    is_outside: bool | None = None
    type_name: str = ""
    element_name: str = ""
    material_name: str = ""
    global_ids: frozenset[str] = frozenset()

    @property
    def is_exact(self) -> bool:
        """Tell whether the rule names one type, material or group of elements, as those of a saved library do."""
        return bool(self.type_name or self.element_name or self.material_name or self.global_ids)

    @property
    def is_for_elements(self) -> bool:
        named = self.type_name or self.element_name or self.global_ids
        return bool(self.classes or self.predefined or self.codes or self.words or named)

    @property
    def is_for_occurrences(self) -> bool:
        return bool(self.element_name or self.global_ids)

    def reasons(self, facts: Facts, is_fabric: bool) -> list[str]:
        """Return why the rule holds, with one reason for each condition, or an empty list if it does not hold."""
        is_layer = facts.classes[0] == LAYER
        if is_layer and self.is_for_elements:
            return []
        # A life for "oak" is not a life for every chair and door with oak in it.
        if not is_layer and not self.is_for_elements and (self.material_name or not is_fabric):
            return []
        checks: list[str] = []
        if self.global_ids:
            checks.append("its GlobalId" if facts.global_id in self.global_ids else "")
        for wanted, name, label in (
            (self.type_name, facts.type_name, "type"),
            (self.element_name or self.material_name, facts.own_name, "material" if is_layer else "name"),
        ):
            if wanted:
                checks.append(f'{label} is "{name}"' if name_key(name) == wanted else "")
        if self.classes:
            checks.append(next((f"Ifc{each}" for each in facts.classes if each.lower() in self.classes), ""))
        if self.predefined:
            checks.append(facts.predefined if facts.predefined in self.predefined else "")
        if self.codes:
            checks.append(next((f"code {c.text}" for c in facts.codes if code_key(c.text).startswith(self.codes)), ""))
        for words, text, label in (
            (self.words, facts.names, "name"),
            (self.material, f"{facts.names} ; {facts.category}" if is_layer else facts.materials, "material"),
        ):
            if words:
                checks.append(f'{label} has "{word}"' if (word := words.find(text)) else "")
        if self.is_outside is not None:
            side = "outside" if self.is_outside else "inside"
            checks.append(f"it is {side}" if self.is_outside == ("outside" in facts.flags) else "")
        return checks if all(checks) else []
