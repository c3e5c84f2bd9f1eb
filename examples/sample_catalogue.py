"""The materials and product types of the sample house, and the published lives that they take."""

from __future__ import annotations

from typing import NamedTuple


class Life(NamedTuple):
    years: float
    source: str


class Material(NamedTuple):
    colour: str
    life: Life | None = None
    transparency: float = 0.0


class Product(NamedTuple):
    """A type. `made_of` is one material, or layers with their thickness in metres, from the outer face inwards."""

    ifc_class: str
    predefined_type: str
    made_of: str | tuple[tuple[str, float], ...]
    life: Life | None = None
    is_external: bool | None = None
    load_bearing: bool | None = None

    @property
    def face(self) -> str:
        return self.made_of if isinstance(self.made_of, str) else self.made_of[0][0]

    @property
    def thickness(self) -> float:
        return 0.0 if isinstance(self.made_of, str) else round(sum(depth for _, depth in self.made_of), 6)


def hud(item: str, component: str, years: float) -> Life:
    """From the CNA e-Tool Estimated Useful Life Table of the US Department of Housing and Urban Development."""
    return Life(years, f"HUD {item}, {component}")


AIR = "Air gap"
MATERIALS = {
    AIR: Material("ffffff", transparency=1.0),
    "Facing brick": Material("a8624a", hud("3.3.3.1.9", "Brick or block facing", 60)),
    "Breather membrane": Material("3b4a5a", hud("3.3.2.4.4", "Wall weather membrane", 50)),
    "Mineral wool": Material("d9c87a", hud("3.3.2.6.2", "Mineral or glass wool quilt insulation", 60)),
    "Rigid foam insulation": Material("e0d9b0", hud("3.3.2.6.3", "Rigid foam insulation", 60)),
    "Concrete block": Material("a5a5a0", hud("3.3.2.1.5", "Reinforced or concrete block masonry structure", 100)),
    "Plaster": Material("ece8df", hud("3.7.2.1.2", "Wet plaster, dwellings", 50)),
    "Plasterboard": Material("ece8df", hud("3.7.2.1.1", "Plasterboard lining, dwellings", 35)),
    "Indoor paint": Material("f6f4ee", hud("3.7.2.1.3", "Indoor paint, dwellings", 10)),
    "Outdoor paint": Material("f4f2ec", hud("3.3.2.4.5", "Outdoor paint or stain", 8)),
    "Fascia timber": Material("c9a877", hud("3.3.4.3.5", "Timber or PVC fascia boards", 20)),
    "Footing concrete": Material("96968f", hud("3.3.1.3", "Concrete strip footing with block wall", 100)),
    "Reinforced concrete": Material("adada6", hud("3.3.1.1", "Reinforced concrete ground slab", 100)),
    "Structural timber": Material(
        "c9a877", hud("3.3.2.1.1", "Timber structural frame, floors and walls (solid, laminated, trussed)", 100)
    ),
    "Roof timber": Material("c9a877", hud("3.3.2.3.1", "Timber roof structure with deck", 75)),
    "Slate": Material("4d545e", hud("3.3.4.1.3", "Slate roof", 75)),
    "EPDM membrane": Material("3d3f42", hud("3.3.4.2.3", "Bonded EPDM flat roof", 15)),
    # Products of these have a life on their type.
    "Larch": Material("b98a55"),
    "Treated timber": Material("9b7b55"),
    "Painted timber": Material("f4f2ec"),
    "Oak": Material("b48c58"),
    "Aluminium": Material("565c61"),
    "Steel": Material("e6e6e6"),
    "Copper": Material("b87345"),
    "Ceramic": Material("dfe6e6"),
    "Carpet": Material("8f9aa3"),
    "Linoleum": Material("8ba08b"),
    "Polyethylene": Material("41604a"),
    "Solar glass": Material("1f2c48"),
    "Glass": Material("a9c9d9", transparency=0.6),
}

_CAVITY_WALL = (
    ("Facing brick", 0.102),
    (AIR, 0.05),
    ("Breather membrane", 0.003),
    ("Mineral wool", 0.12),
    ("Concrete block", 0.1),
    ("Plaster", 0.015),
)
_FRAME_WALL = (
    ("Breather membrane", 0.003),
    ("Mineral wool", 0.082),
    ("Structural timber", 0.14),
    ("Plasterboard", 0.015),
)
_PARTITION = (("Plaster", 0.015), ("Concrete block", 0.09), ("Plaster", 0.015))
_SLATE_ROOF = (("Slate", 0.03), (AIR, 0.03), ("Roof timber", 0.16))
_FLAT_ROOF = (("EPDM membrane", 0.002), ("Rigid foam insulation", 0.118), ("Roof timber", 0.16))
_FASCIA = (("Outdoor paint", 0.001), ("Fascia timber", 0.029))
_CEILING = (("Indoor paint", 0.001), ("Plasterboard", 0.014))

_WINDOW = hud("3.3.3.2.1", "Opening timber window", 35)
_RAINWATER = hud("3.3.4.3.1", "Aluminium gutters and downpipes", 20)

PRODUCTS = {
    "Strip footing": Product("IfcFooting", "STRIP_FOOTING", "Footing concrete", load_bearing=True),
    "Ground slab": Product("IfcSlab", "BASESLAB", (("Reinforced concrete", 0.25),), None, False, True),
    "Timber floor": Product("IfcSlab", "FLOOR", (("Structural timber", 0.2),), None, False, True),
    "Brick cavity wall": Product("IfcWall", "SOLIDWALL", _CAVITY_WALL, None, True, True),
    "Timber frame wall": Product("IfcWall", "ELEMENTEDWALL", _FRAME_WALL, None, True, True),
    "Block partition": Product("IfcWall", "PARTITIONING", _PARTITION, None, False, False),
    "Slate roof": Product("IfcSlab", "ROOF", _SLATE_ROOF, None, True, True),
    "Flat roof": Product("IfcSlab", "ROOF", _FLAT_ROOF, None, True, True),
    "Painted fascia": Product("IfcCovering", "CLADDING", _FASCIA, None, True),
    "Timber cladding": Product(
        "IfcCovering", "CLADDING", "Larch", Life(30, "RICS 4, Rainscreen or timber panel cladding"), True
    ),
    "Brick chimney": Product(
        "IfcChimney", "NOTDEFINED", "Facing brick", hud("3.4.3.1.17", "Masonry fireplace and chimney", 75), True, False
    ),
    "Gutter": Product("IfcPipeSegment", "GUTTER", "Aluminium", _RAINWATER),
    "Downpipe": Product("IfcPipeSegment", "RIGIDSEGMENT", "Aluminium", _RAINWATER),
    "Timber window, wide": Product("IfcWindow", "WINDOW", "Painted timber", _WINDOW, True),
    "Timber window, narrow": Product("IfcWindow", "WINDOW", "Painted timber", _WINDOW, True),
    "Rooflight": Product("IfcWindow", "SKYLIGHT", "Aluminium", hud("3.3.4.3.8", "Rooflight", 30), True),
    "Front door": Product(
        "IfcDoor", "DOOR", "Oak", hud("3.3.2.8.1", "External dwelling door, solid timber or metal faced", 25), True
    ),
    "French door": Product(
        "IfcDoor", "DOOR", "Painted timber", hud("3.3.2.8.6", "French door, timber or metal faced", 25), True
    ),
    "Sliding door": Product("IfcDoor", "DOOR", "Aluminium", hud("3.3.2.8.5", "Glazed sliding door", 25), True),
    "Internal door": Product(
        "IfcDoor", "DOOR", "Painted timber", hud("3.7.2.2.2", "Solid internal door, dwellings", 30), False
    ),
    "Timber stair": Product("IfcStairFlight", "STRAIGHT", "Oak", hud("3.7.2.4.4", "Indoor stairs, dwellings", 50)),
    "Stair railing": Product(
        "IfcRailing", "GUARDRAIL", "Oak", hud("3.7.2.4.5", "Indoor railings, dwellings", 20), False
    ),
    "Timber deck": Product("IfcSlab", "FLOOR", "Treated timber", hud("3.2.7.9", "Treated timber deck", 20), True, True),
    "Deck post": Product(
        "IfcColumn", "COLUMN", "Treated timber", hud("3.3.1.5", "Treated timber post foundation", 40), True, True
    ),
    "Deck steps": Product(
        "IfcStairFlight", "STRAIGHT", "Treated timber", hud("3.3.2.7.2", "Outdoor stair treads, timber", 15)
    ),
    "Terrace railing": Product(
        "IfcRailing", "GUARDRAIL", "Aluminium", hud("3.3.2.7.12", "Outdoor metal railing", 50), True
    ),
    "Oak boards": Product(
        "IfcCovering", "FLOORING", "Oak", hud("3.7.2.1.8", "Solid hardwood floor, dwellings", 50), False
    ),
    "Floor tiles": Product(
        "IfcCovering", "FLOORING", "Ceramic", hud("3.7.2.1.6", "Ceramic or stone floor tiles, dwellings", 40), False
    ),
    "Linoleum": Product(
        "IfcCovering", "FLOORING", "Linoleum", hud("3.7.2.1.10", "Vinyl or linoleum floor, dwellings", 15), False
    ),
    "Carpet": Product("IfcCovering", "FLOORING", "Carpet", hud("3.7.2.1.11", "Carpet, dwellings", 6), False),
    "Wall tiles": Product("IfcCovering", "CLADDING", "Ceramic", hud("3.7.2.1.5", "Wall tiles, dwellings", 30), False),
    "Painted ceiling": Product("IfcCovering", "CEILING", _CEILING, None, False),
    "Loft insulation": Product("IfcCovering", "INSULATION", (("Mineral wool", 0.2),), None, False),
    "Gas boiler": Product("IfcBoiler", "WATER", "Steel", hud("3.4.2.1.5", "Atmospheric gas boiler", 25)),
    "Panel radiator": Product("IfcSpaceHeater", "RADIATOR", "Steel", hud("3.4.2.2.10", "Water or steam radiator", 50)),
    "Heating pipe": Product(
        "IfcPipeSegment", "RIGIDSEGMENT", "Copper", hud("3.4.2.2.6", "Heating or chilled water pipes above ground", 50)
    ),
    "Heating pipe, buried": Product(
        "IfcPipeSegment", "RIGIDSEGMENT", "Copper", hud("3.4.2.2.7", "Heating or chilled water pipes, buried", 25)
    ),
    "Bath": Product("IfcSanitaryTerminal", "BATH", "Steel", hud("3.4.1.3.3", "Steel or GRP bath or sink", 40)),
    "Photovoltaic panel": Product(
        "IfcSolarDevice", "SOLARPANEL", "Solar glass", hud("3.2.8.2.5", "Photovoltaic panels", 15)
    ),
    # These two have no life, to show what unknown looks like.
    "Water butt": Product("IfcTank", "STORAGE", "Polyethylene"),
    "Garden table": Product("IfcFurniture", "TABLE", "Oak"),
}
# Their common sets have no IsExternal, so nothing else says that the weather reaches them.
OUTDOOR_SERVICES = ("Gutter", "Downpipe", "Photovoltaic panel")
