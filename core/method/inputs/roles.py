"""The job that a part does in a building, and the evidence that it is worked out from."""

from enum import StrEnum
from typing import NamedTuple


class Role(StrEnum):
    STRUCTURE = "structure"
    ENVELOPE = "envelope"
    FIT_OUT = "fit-out"
    FINISH = "finish"
    DECORATION = "decoration"  # upkeep
    SERVICES = "services"
    LOOSE = "loose"
    SITE = "site"
    NONE = "none"  # out of scope

    @property
    def stored(self) -> str:
        """The label in a file. Other tools, and spreadsheets, use "none" for a value that nobody has entered."""
        return "OUTOFSCOPE" if self is Role.NONE else self.name.replace("_", "")

    @property
    def label(self) -> str:
        return "Out of scope" if self is Role.NONE else self.capitalize()


ROLE_STORED_AS = {role.stored: role for role in Role}
APART = (Role.LOOSE, Role.SITE)  # planned, but not in the building's totals


class ClassGroup(StrEnum):
    """What an element's IFC class says about it."""

    FRAME = "frame"  # foundations, beams, columns, reinforcement
    WALL = "wall"
    FLOOR = "floor"  # slabs, stairs and ramps
    ROOF = "roof"  # roofs and roof slabs
    ROOFING = "roofing"
    FACADE = "facade"  # cladding, windows, curtain walls, chimneys and shading devices
    DOOR = "door"
    FINISH = "finish"
    FITTING = "fitting"  # railings, plates and accessories
    FURNITURE = "furniture"
    SERVICE = "service"
    OTHER = "other"


ROOFS = (ClassGroup.ROOF, ClassGroup.ROOFING)
FABRIC = (ClassGroup.WALL, ClassGroup.FLOOR, *ROOFS)


class Nature(StrEnum):
    """What the names and codes of an element or a layer say that it is. The rulebook gives each thing one."""

    CONCRETE = "concrete"
    MASONRY = "masonry"
    FRAMING = "framing"  # timber and metal
    BARRIER = "barrier"  # insulation and membranes
    COVERING = "covering"  # keeps the weather out
    LINING = "lining"  # boards, screeds and ceilings
    PLASTER = "plaster"  # or render
    SURFACE = "surface"  # carpet, tiles and parquet
    COATING = "coating"  # paint and wallpaper
    FILL = "fill"  # soil and gravel
    # Only whole elements are these:
    MARKING = "marking"
    FRAME = "frame"
    FOUNDATION = "foundation"
    GROUND_SLAB = "ground slab"
    FITTING = "fitting"  # envelope where the weather reaches it, and fit-out elsewhere
    PLANT = "plant"
    FURNITURE = "furniture"
    SITE_WORK = "site work"
    SCENERY = "scenery"


BUILT_OF = (Nature.CONCRETE, Nature.MASONRY, Nature.FRAMING)
INDOOR_FACES = (Nature.LINING, Nature.PLASTER, Nature.SURFACE)


class DefaultTarget(StrEnum):
    """When a thing is held to its category's design life without anyone asking for that."""

    ALWAYS = "always"
    ADVERSE = "adverse"  # only where its factors shorten its life
    NONE = "none"


class Identity(NamedTuple):
    """What an element or a layer was recognised as, and what it is made of. Either may be unknown."""

    thing: str = ""
    substance: str = ""
    target: DefaultTarget = DefaultTarget.ALWAYS
