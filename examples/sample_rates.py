"""Rates for the sample house. They are invented, to show how a plan reads, and each says so in its source."""

from __future__ import annotations

from typing import NamedTuple

from sample_writer import Writer

from service_life import core
from service_life.core.method.inputs import keys

SOURCE = "Sample figure, invented for the sample house"
CURRENCY, DISCOUNT_RATE = "EUR", "3%"


class Rate(NamedTuple):
    """What a new one costs, installed, and emits in kg."""

    cost: float | str
    carbon: float | str
    per: str = "item"


class Upkeep(NamedTuple):
    name: str
    every: float
    cost: float | str
    carbon: float
    per: str = "item"


_WINDOW = Rate("420; 480; 600", 60, "m2")
_PAINTING = Upkeep("Repainting", 6, "70; 85; 120", 3, "m2")
_RAINWATER = Rate(45, 6, "m")

PRODUCT_RATES = {
    "Timber window, wide": _WINDOW,
    "Timber window, narrow": _WINDOW,
    "Rooflight": Rate(2400, 380),
    "Front door": Rate(2200, 90),
    "French door": Rate(1900, 190),
    "Sliding door": Rate(3800, 640),
    "Internal door": Rate(380, 35),
    "Timber cladding": Rate("90; 110; 150", 12, "m2"),
    "Brick chimney": Rate(900, 380, "m3"),
    "Gutter": _RAINWATER,
    "Downpipe": _RAINWATER,
    "Timber stair": Rate(4200, 180),
    "Stair railing": Rate(220, 10, "m"),
    "Timber deck": Rate(140, 18, "m2"),
    "Deck post": Rate(120, 8),
    "Deck steps": Rate(450, 25),
    "Terrace railing": Rate(240, 55, "m"),
    "Oak boards": Rate(110, 14, "m2"),
    "Floor tiles": Rate(85, 22, "m2"),
    "Linoleum": Rate(50, 5, "m2"),
    "Carpet": Rate("30; 38; 55", 11, "m2"),
    "Wall tiles": Rate(80, 17, "m2"),
    "Gas boiler": Rate("3600; 4200; 5500", 320),
    "Panel radiator": Rate(340, 95),
    "Heating pipe": Rate(30, 3, "m"),
    "Heating pipe, buried": Rate(160, 14, "m"),
    "Bath": Rate(950, 110),
    "Photovoltaic panel": Rate(360, 260),
}
MATERIAL_RATES = {
    "Facing brick": Rate(150, 48, "m2"),
    "Breather membrane": Rate(8, 0.6, "m2"),
    "Mineral wool": Rate(160, 45, "m3"),
    "Rigid foam insulation": Rate(320, 110, "m3"),
    "Concrete block": Rate(620, 190, "m3"),
    "Plaster": Rate(24, 3, "m2"),
    "Plasterboard": Rate(28, 3.5, "m2"),
    "Indoor paint": Rate(9, 0.5, "m2"),
    "Outdoor paint": Rate(32, 0.9, "m2"),
    "Fascia timber": Rate(95, 5, "m2"),
    "Footing concrete": Rate(260, 240, "m3"),
    "Reinforced concrete": Rate(380, 340, "m3"),
    "Structural timber": Rate(85, 12, "m2"),
    "Roof timber": Rate(95, 14, "m2"),
    "Slate": Rate(120, 9, "m2"),
    "EPDM membrane": Rate(55, 7, "m2"),
}
UPKEEP = {
    "Timber window, wide": _PAINTING,
    "Timber window, narrow": _PAINTING,
    "French door": _PAINTING,
    "Timber deck": Upkeep("Oiling", 3, 9, 0.3, "m2"),
    "Gas boiler": Upkeep("Servicing", 1, 130, 4),
}


def rate_data(ifc: Writer) -> core.Change:
    """Each verb sees what the one before it gave."""
    inventory, change = core.read_inventory(ifc.model), core.Change()
    project, types = [inventory.project_id], {name: [each.id()] for name, each in ifc.types.items()}
    priced = [(types[name], rate) for name, rate in PRODUCT_RATES.items()]
    priced += [([ifc.materials[name].id()], rate) for name, rate in MATERIAL_RATES.items()]
    for ids, (cost, carbon, per) in priced:
        for indicator, amount in (("cost", cost), ("carbon", carbon)):
            change += core.set_rate(inventory.after(change), ids, indicator, amount, per=per, source=SOURCE)
    for name, upkeep in UPKEEP.items():
        change += core.set_maintenance(inventory.after(change), types[name], **upkeep._asdict(), source=SOURCE)
    change += core.set_value(inventory, project, keys.CURRENCY, CURRENCY)
    change += core.set_value(inventory, project, keys.DISCOUNT_RATE, DISCOUNT_RATE, source=SOURCE)
    return change
