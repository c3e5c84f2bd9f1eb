"""A product as plain data, and the units in which declarations state one."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from ..method.inputs.carbon import A1_A3, module_rates
from ..method.inputs.impacts import Impact, Per
from ..method.numbers.distribution import Distribution, certain
from ..support.messages import Refusal
from ..support.text import one_line, squash, without_accents

_MODULE = re.compile(r"A[1-5]|B[1-7]|C[1-4]|D")
_MADE = ("A1", "A2", "A3")
_UNITS = {
    word: (per, size)
    for per, size, words in (
        (Per.ITEM, 1, "item items pcs pc piece pieces stk stuck unit numberofitems numberofpieces"),
        (Per.LENGTH, 1, "m metre meter length"),
        (Per.LENGTH, 1000, "km"),
        (Per.LENGTH, 0.3048, "ft"),
        (Per.AREA, 1, "m2 qm sqm area"),
        (Per.AREA, 0.3048**2, "ft2 sqft sf"),
        (Per.VOLUME, 1, "m3 volume"),
        (Per.VOLUME, 0.001, "l litre liter"),
        (Per.VOLUME, 0.3048**3, "ft3"),
        (Per.VOLUME, 0.9144**3, "yd3 cy"),
        (Per.MASS, 1, "kg mass"),
        (Per.MASS, 1000, "t tonne tonnes tones"),
        (Per.MASS, 0.45359237, "lb lbs"),
    )
    for word in words.split()
}


class Product(NamedTuple):
    """`modules` are in kg CO2e for one `per`, which is None where the file does not say what was declared."""

    name: str
    per: Per | None
    life: Distribution | None
    modules: dict[str, float]
    source: str
    declared_unit: str = ""
    scenario: str = ""  # the end of life that was taken, where there are several
    density: float | None = None  # kg/m³
    kg_per_m2: float | None = None
    factors: tuple[tuple[str, Distribution], ...] = ()
    impacts: tuple[Impact, ...] = ()  # all that a product type states, its prices and maintenance included
    currency: str = ""

    def rates(self, per: Per | None = None) -> tuple[Impact, ...]:
        """Return its rates. A model seldom knows a mass, so one by weight goes by volume or area if it can."""
        if self.impacts or not self.modules:
            return self.impacts
        if (per := self.per or per) is None:
            raise Refusal("product-without-unit", product=self.name)
        size, source = 1.0, self.source + f", end of life: {self.scenario}" * bool(self.scenario)
        if per is Per.MASS and (self.density or self.kg_per_m2):
            size, per = (self.density, Per.VOLUME) if self.density else (self.kg_per_m2 or 0, Per.AREA)
            source += f", at {size:g} kg/{per}"
        return module_rates({module: kg * size for module, kg in self.modules.items()}, per, source)


def declared_product(
    name: object, unit: tuple[float, str] | None, life: object, amounts: Mapping[str, object], cited: object
) -> Product:
    """Make a product from what every format holds. `amounts` are for the declared `unit`, such as (1000, "kg")."""
    title, per, size = one_line(name) or "Unnamed product", None, 1.0
    if unit:
        if (known := _UNITS.get(squash(without_accents(unit[1])))) is None or not 0 < unit[0] < math.inf:
            raise Refusal("unit-not-usable", product=title, unit=f"{unit[0]:g} {unit[1]}")
        per, size = known[0], known[1] * unit[0]
    found = {squash(module).upper(): kg for module, text in amounts.items() if (kg := number_in(text)) is not None}
    made = found.get("A1A3", found.get("A1A2A3"))
    if made is None and all(each in found for each in _MADE):
        made = sum(found[each] for each in _MADE)
    if made is None:
        raise Refusal("product-without-carbon", product=title)
    modules = {A1_A3: made} | {
        each: found[each] for each in sorted(found) if _MODULE.fullmatch(each) and each not in _MADE
    }
    years = number_in(life)
    return Product(
        title,
        per,
        certain(years) if years and 0 < years <= 1000 else None,
        {module: float(f"{kg / size:.12g}") for module, kg in modules.items()},
        one_line(f"Declaration {cited or ''}") + f", {title}",
        f"{unit[0]:g} {unit[1]}" if unit else "",
    )


def number_in(text: object) -> float | None:
    """Return None for what is not declared, which formats write as `ND`, `MND` or nothing."""
    try:
        number = float(str(text))
    except ValueError:
        return None
    return number if abs(number) < 1e12 else None
