"""A building's carbon by the modules of EN 15804."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..inputs import keys
from ..inputs.carbon import BEYOND, MAINTAINING, MODULE_LABELS, REPLACING, module_of
from ..inputs.impacts import CARBON
from .coverage import Covered, measure_covered
from .forecasts import Forecast, Plan, RateLine, Work


class CarbonAccount(NamedTuple):
    """In kg CO2e. A module that no product states is absent."""

    modules: dict[str, float]
    floor_area: float | None
    period: int
    covered: Covered

    @property
    def total(self) -> float | None:
        """The sum of all modules but D."""
        return sum(kg for module, kg in self.modules.items() if module != BEYOND) if self.modules else None

    @property
    def has_end_of_life(self) -> bool:
        return any(module.startswith("C") for module in self.modules)

    def per_area(self, kg: float | None) -> float | None:
        return kg / self.floor_area if kg is not None and self.floor_area else None

    def per_area_and_year(self, kg: float | None) -> float | None:
        return None if kg is None else self.per_area(kg / self.period)


def carbon_account(plan: Plan) -> CarbonAccount:
    """Add up the building's carbon, without what is loose or on its grounds.

    >>> carbon_account(plan).modules["B4"]
    """
    modules = sum_modules(Counter(plan.forecasts[member] for member in plan.members()).items())
    stated = next(filter(None, (each.inventory.setting(keys.FLOOR_AREA) for each in plan.assessments)), None)
    # Models of one building repeat its floors, so their areas do not add up.
    area = stated or max((each.floor_area() or 0 for each in plan.quantities) if modules else (), default=0)
    return CarbonAccount(modules, area or None, plan.study.period, measure_covered(plan, CARBON))


def sum_modules(counts: Iterable[tuple[Forecast, int]]) -> dict[str, float]:
    sums: dict[str, float] = defaultdict(float)
    for forecast, count in counts:
        for module, kg in module_amounts((*forecast.lines, *forecast.closing)):
            sums[module] += kg * count
    return {module: sums[module] for module in MODULE_LABELS if module in sums}


def module_amounts(lines: Iterable[RateLine]) -> Iterator[tuple[str, float]]:
    for line in (each for each in lines if each.impact.indicator == CARBON):
        if line.work in (Work.FIRST_CONSTRUCTION, Work.END_OF_LIFE):
            module = module_of(line.impact)
            # Every product that is taken out is recovered, not only the last.
            yield module, line.amount * (1 + float(line.times.sum()) if module == BEYOND else 1)
        else:
            yield MAINTAINING if line.work is Work.IN_USE else REPLACING, line.amount * float(line.times.sum())
