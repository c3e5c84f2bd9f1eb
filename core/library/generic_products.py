"""The shipped generic products, and their carbon under a project's assumptions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..method.inputs.carbon import A1_A3, ASSUMPTIONS, BEYOND, CORE_MODULES, GENERIC, HOLLOW, REPLACING, module_rates
from ..method.inputs.impacts import REPLACEMENT, Impact, Per, parse_per, sorted_impacts
from ..method.numbers.distribution import certain
from .shipped import listed, read_csv, read_toml

GUESSED = " (a guess)"
_AT_RESISTANCE = "m2 at R=1"
_MASSES = {"kg": 1, "t": 1000}


class Figures(NamedTuple):
    """A published row, in kg CO2e for each declared unit."""

    library: str
    id: str
    name: str
    unit: str
    kg_per_m2: float  # 0 where it is not known
    density: float
    modules: dict[str, float]

    @property
    def citation(self) -> str:
        return f"{self.library} {self.id[:8] if '-' in self.id else self.id}"

    def units_in(self, amount: float, per: Per) -> float:
        """Convert a mass, volume or area into declared units."""
        if self.unit not in _MASSES and parse_per(self.unit) is per:
            return amount
        weights = {Per.MASS: 1, Per.VOLUME: self.density, Per.AREA: self.kg_per_m2}
        given, own = weights[per], _MASSES.get(self.unit) or weights[parse_per(self.unit)]
        assert given and own, self.id
        return amount * given / own


class Ingredient(NamedTuple):
    figures: Figures
    assumptions: tuple[str, ...]

    def units(self, per: Per, assumed: Mapping[str, float]) -> float:
        """Return how many declared units there are in one unit of the product."""
        amount, resistance = 1.0, 0.0
        for name in self.assumptions:
            number, unit = assumed[name], ASSUMPTIONS[name].unit
            if unit == "W/mK":
                resistance = 1 / number
            elif unit == "mm":
                amount, per = number / 1000, Per.VOLUME
            elif unit == "%":
                amount = number / 100
            else:
                amount, per = number, Per.MASS
        return amount * resistance if self.figures.unit == _AT_RESISTANCE else self.figures.units_in(amount, per)

    def text(self, assumed: Mapping[str, float]) -> str:
        figures = (f"{assumed[name]:g} {ASSUMPTIONS[name].unit}".replace(" %", "%") for name in self.assumptions)
        return self.figures.citation + f" at {' and '.join(figures)}" * bool(self.assumptions)


class GenericProduct(NamedTuple):
    name: str
    per: Per
    ingredients: tuple[Ingredient, ...]
    staying: tuple[Ingredient, ...]  # those that are not replaced with the rest
    may_be_hollow: bool
    job: str
    lives: tuple[str, ...]  # the citations of the rows of lives that describe it

    @property
    def assumptions(self) -> list[str]:
        return [name for each in (*self.ingredients, *self.staying) for name in each.assumptions] + [
            "hollow_wall"
        ] * self.may_be_hollow

    def rates(self, assumed: Mapping[str, float], is_guess: bool = False) -> tuple[Impact, ...]:
        every = (*self.ingredients, *self.staying)
        cited = " + ".join(each.text(assumed) for each in every) or "no material"
        source = f"{GENERIC}{self.name}{GUESSED * is_guess}; {cited}" + f"; {HOLLOW}" * self.may_be_hollow
        modules = self._modules(every, assumed)
        if self.staying:
            renewed = self._modules(self.ingredients, assumed)
            modules |= {REPLACING: sum(renewed[module] for module in CORE_MODULES), BEYOND: renewed[BEYOND]}
        rates = module_rates(modules, self.per, source)
        replacement = replace(rates[0], amount=certain(round(modules[REPLACING], 4)), phase=REPLACEMENT)
        return sorted_impacts([*rates, *[replacement] * bool(self.staying)])

    def _modules(self, ingredients: Iterable[Ingredient], assumed: Mapping[str, float]) -> dict[str, float]:
        modules: dict[str, float] = defaultdict(float, {A1_A3: 0.0})
        for each in ingredients:
            for module, kg in each.figures.modules.items():
                modules[module] += kg * each.units(self.per, assumed)
        return modules


@cache
def generic_products() -> dict[str, GenericProduct]:
    rows = {
        line["key"]: Figures(
            line["library"],
            line["id"],
            line["name"],
            line["unit"],
            float(line["kg_per_m2"] or 0),
            float(line["density"] or 0),
            {module: float(line[module]) for module in (*CORE_MODULES, BEYOND) if line[module]},
        )
        for line in read_csv("carbon/figures.csv")
    }

    def ingredients(text: str) -> tuple[Ingredient, ...]:
        return tuple(Ingredient(rows[row], tuple(names)) for row, *names in map(str.split, listed(text)))

    return {
        key: GenericProduct(
            entry["name"],
            parse_per(entry["per"]),
            ingredients(entry["of"]),
            ingredients(entry.get("stays", "")),
            entry.get("hollow", False),
            entry.get("job", ""),
            listed(entry.get("lives", "")),
        )
        for key, entry in read_toml("carbon/products.toml").items()
    }


@cache
def product_named_in(source: str) -> tuple[GenericProduct | None, bool]:
    """Return the product that a generic rate came from, and whether it was a guess."""
    name = source.removeprefix(GENERIC).partition(";")[0]
    found = (each for each in generic_products().values() if each.name == name.removesuffix(GUESSED))
    return next(found, None), name.endswith(GUESSED)


def carbon_sources() -> list[dict[str, str]]:
    return read_csv("carbon/sources.csv")
