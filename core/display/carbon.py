"""Carbon, and how much of the building a total covers, in words."""

from collections.abc import Iterator
from math import floor
from typing import NamedTuple

from ..method.inputs.carbon import BEYOND, MODULE_LABELS
from ..method.plan.carbon import CarbonAccount
from ..method.plan.coverage import ENOUGH
from ..support.messages import Message
from .rates import figure_text


class ModuleRow(NamedTuple):
    module: str  # empty for the sum
    label: str
    kg: float
    per_area: float | None
    per_area_and_year: float | None


def module_rows(account: CarbonAccount) -> list[ModuleRow]:
    """List the modules, then their sum, and D beside it."""
    figures = [(module, MODULE_LABELS[module], kg) for module, kg in account.modules.items() if module != BEYOND]
    figures += [("", "Sum", account.total or 0)] * bool(figures)
    figures += (
        [(BEYOND, f"{MODULE_LABELS[BEYOND]}, not in the sum", account.modules[BEYOND])]
        if BEYOND in account.modules
        else []
    )
    return [ModuleRow(*each, account.per_area(each[2]), account.per_area_and_year(each[2])) for each in figures]


def share_text(share: float) -> str:
    """Round down, so that 100% means all."""
    return "under 1%" if 0 < share < 0.01 else f"{floor(share * 100 + 1e-6)}%"


def mass_text(kg: float) -> str:
    return figure_text(kg / 1000, "t") if abs(kg) >= 10_000 else figure_text(kg, "kg")


def carbon_notes(account: CarbonAccount) -> Iterator[Message]:
    covered = account.covered
    figures = {"share": share_text(covered.built), "count": covered.complete_count, "total": covered.element_count}
    yield Message("carbon-covers" if covered.built >= ENOUGH else "carbon-covers-little", **figures)
    if not account.floor_area:
        yield Message("no-floor-area")
