"""Carbon by the modules of EN 15804, and the assumptions behind the generic figures."""

from collections.abc import Mapping
from typing import NamedTuple

from ..numbers.distribution import certain
from . import keys
from .impacts import CARBON, PRODUCTION, Impact, Per, Stage
from .inventory import Inventory

GENERIC = "Generic: "  # starts the source of a rate from the shipped library
HOLLOW = "hollow if drawn solid"  # in the source of a generic rate for a metal section
A1_A3, MAINTAINING, REPLACING, BEYOND = "A1-A3", "B2", "B4", "D"
# The phase in which IFC holds each module of a product.
PHASE_OF_MODULE = {
    A1_A3: PRODUCTION,
    "A4": "TRANSPORT",
    "A5": "INSTALLATION",
    "C1": "DECONSTRUCTION",
    "C2": "DISPOSALTRANSPORT",
    "C3": "WASTE",
    "C4": "DISPOSAL",
    BEYOND: "RECOVERY",
}
MODULE_LABELS = {
    A1_A3: "Making the products",
    "A4": "Transport to the site",
    "A5": "Work on the site",
    MAINTAINING: "Maintenance and use",
    REPLACING: "Replacements",
    "C1": "Demolition",
    "C2": "Transport of the waste",
    "C3": "Waste processing",
    "C4": "Disposal",
    BEYOND: "Reuse and recovery",
}
CORE_MODULES = (A1_A3, "C3", "C4")  # those that BR18 counts, and that generic figures have
_MODULE_OF_PHASE = {phase: module for module, phase in PHASE_OF_MODULE.items()}
_MODULE_OF_STAGE = {Stage.TRANSPORT: "A4", Stage.USE: MAINTAINING, Stage.REPLACEMENT: REPLACING}


class Assumption(NamedTuple):
    """A figure that no source gives. The defaults are this product's conventions."""

    label: str
    default: float
    unit: str


ASSUMPTIONS = {
    "rebar": Assumption("Steel in reinforced concrete", 80, "kg/m³"),
    "timber_share": Assumption("Timber in a layer of studs or joists", 12, "%"),
    "steel_studs": Assumption("Steel in studs or a ceiling grid", 2, "kg/m²"),
    "hollow_wall": Assumption("Wall of a metal section that is drawn solid", 5, "mm"),
    "metal_sheet": Assumption("Thickness of sheet metal", 0.7, "mm"),
    "pipe_wall": Assumption("Wall of a pipe", 2, "mm"),
    "board": Assumption("Thickness of a board that the model does not give", 20, "mm"),
    "screed": Assumption("Screed in a floor finish that has no layers", 50, "mm"),
    "panel_core": Assumption("Core of a sandwich panel", 100, "mm"),
    "paint": Assumption("Paint", 0.3, "kg/m²"),
    "railing": Assumption("Weight of a railing", 15, "kg/m"),
    "cabinet": Assumption("Board in a cabinet, by its largest side", 50, "kg/m²"),
    "radiator": Assumption("Weight of a radiator", 35, "kg/m²"),
    "fixture": Assumption("Weight of a toilet, basin or bath", 20, "kg"),
    "accessory": Assumption("Weight of a tap or a washroom fitting", 2, "kg"),
    "wool": Assumption("Conductivity of wool and fibre insulation", 0.037, "W/mK"),
    "polystyrene": Assumption("Conductivity of polystyrene", 0.036, "W/mK"),
    "pir": Assumption("Conductivity of PIR", 0.022, "W/mK"),
}


def assumptions_of(inventory: Inventory) -> dict[str, float]:
    changed = dict(inventory.setting(keys.CARBON_ASSUMPTIONS, ()))
    return {name: changed.get(name, each.default) for name, each in ASSUMPTIONS.items()}


def is_generic(impact: Impact) -> bool:
    return impact.indicator == CARBON and impact.source.startswith(GENERIC)


def module_of(impact: Impact) -> str:
    return _MODULE_OF_PHASE.get(impact.phase) or _MODULE_OF_STAGE.get(impact.stage, A1_A3)


def module_rates(modules: Mapping[str, float], per: Per, source: str) -> tuple[Impact, ...]:
    """Return a product's carbon as rates. Modules of use are left out, since the plan works those out."""
    return tuple(
        Impact(CARBON, certain(float(f"{modules[module]:.6g}")), phase, per, source)
        for module, phase in PHASE_OF_MODULE.items()
        if module in modules and (modules[module] or module == A1_A3)
    )
