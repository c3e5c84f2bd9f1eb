"""Generates the sample house: two storeys, a garden room and a terrace, with service life data.

    python examples/sample_building.py house.ifc

x runs east and y north, in metres, from the south-west corner of the house at ground floor level.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from datetime import date
from itertools import pairwise
from math import cos, hypot, radians, sin
from pathlib import Path
from typing import NamedTuple

import ifcopenshell

sys.path.insert(0, str(Path(__file__).resolve().parent))  # finds its parts whether it is run or imported

import sample_shapes as shapes
from sample_catalogue import MATERIALS, OUTDOOR_SERVICES, PRODUCTS
from sample_rates import rate_data
from sample_shapes import Outline, Point, Span, box, divide, elevation, plan, post, rectangle, section, tubes
from sample_writer import Entity, Writer, global_id

from service_life import core
from service_life.core.method.inputs import keys
from service_life.core.method.inputs.factors import INDOOR, OUTDOOR
from service_life.core.method.inputs.values import Change, Edit, Value
from service_life.core.method.numbers.distribution import certain

LENGTH, WIDTH, STOREY, EAVES, SLOPE = 10.0, 7.2, 2.8, 5.3, 0.7
WALL, FRAME_WALL = PRODUCTS["Brick cavity wall"].thickness, PRODUCTS["Timber frame wall"].thickness
RIDGE = EAVES + SLOPE * WIDTH / 2
GROUND = -0.6
WING_X, WING_Y, WING_HEIGHT = (LENGTH, 14.2), (1.4, 6.4), 2.6
# The four rooms of each storey lie between these lines.
SOUTH_ROOMS, NORTH_ROOMS = (WALL, 3.9), (4.02, WIDTH - WALL)
SOUTH_WEST, SOUTH_EAST = (WALL, 5.6), (5.72, LENGTH - WALL)
NORTH_WEST, NORTH_EAST = (WALL, 2.9), (3.02, LENGTH - WALL)
STAIRWELL = box((4.9, 7.84), (5.91, WIDTH - WALL), (2.4, 3.0))
FLUE = box((WALL, 1.05), (2.2, 3.1), (0, RIDGE + 0.75))

WIDE, NARROW = "Timber window, wide", "Timber window, narrow"
# Width, height, height of the sill, number of leaves, and their material if it is not the frame's.
FILLINGS = {
    WIDE: (1.6, 1.3, 0.85, 2, "Glass"),
    NARROW: (0.8, 1.3, 0.85, 1, "Glass"),
    "French door": (1.6, 2.15, 0.0, 2, "Glass"),
    "Sliding door": (2.7, 2.15, 0.0, 3, "Glass"),
    "Front door": (1.0, 2.15, 0.0, 1, ""),
    "Internal door": (0.9, 2.1, 0.0, 1, ""),
}


class Run(NamedTuple):
    """The line of a wall's outer face. The wall lies to its left."""

    start: Point
    turn: float
    length: float

    def along(self, distance: float, height: float) -> Point:
        x, y, z = self.start
        return (x + distance * cos(radians(self.turn)), y + distance * sin(radians(self.turn)), z + height)


class House:
    def __init__(self, schema: str) -> None:
        self.ifc = ifc = Writer(schema, "Sample house", "A generated sample for Service Life, not a real building")
        self.site = ifc.place("IfcSite", "Seaside plot", ifc.project)
        self.building = ifc.place("IfcBuilding", "House", self.site)
        self.ground = ifc.place("IfcBuildingStorey", "Ground floor", self.building)
        self.upper = ifc.place("IfcBuildingStorey", "Upper floor", self.building, STOREY)
        self.rooms: dict[str, Entity] = {}
        for product, (width, height, sill, leaves, infill) in FILLINGS.items():
            ifc.define(product, shapes.frame(width, height, leaves, infill, has_sill=sill > 0))
        self.add_floors()
        self.add_walls()
        self.add_wing()
        self.add_roof()
        self.add_rainwater_goods()
        self.add_rooms()
        self.add_terrace()
        self.add_heating()
        self.model = ifc.finish()

    def add_floors(self) -> None:
        ifc, (east, (south, north)) = self.ifc, (WING_X[1], WING_Y)
        footings = {
            "south": ((-0.1, LENGTH + 0.1), (-0.1, 0.5)),
            "north": ((-0.1, LENGTH + 0.1), (WIDTH - 0.5, WIDTH + 0.1)),
            "west": ((-0.1, 0.5), (0.5, WIDTH - 0.5)),
            "east": ((LENGTH - 0.5, LENGTH + 0.1), (0.5, WIDTH - 0.5)),
            "wing south": ((LENGTH + 0.1, east + 0.1), (south - 0.1, south + 0.4)),
            "wing north": ((LENGTH + 0.1, east + 0.1), (north - 0.4, north + 0.1)),
            "wing east": ((east - 0.4, east + 0.1), (south + 0.4, north - 0.4)),
        }
        for side, (x, y) in footings.items():
            ifc.element("Strip footing", f"Footing, {side}", self.ground, [box(x, y, (GROUND, -0.25))])
        wing = [(LENGTH, south), (east, south), (east, north), (LENGTH, north)]
        outline = [(0, 0), (LENGTH, 0), *wing, (LENGTH, WIDTH), (0, WIDTH)]
        ifc.element("Ground slab", "Ground slab", self.ground, [plan(outline, (-0.25, 0))])
        joists = box((WALL, LENGTH - WALL), (WALL, WIDTH - WALL), (STOREY - 0.2, STOREY))
        floor = ifc.element("Timber floor", "Upper floor deck", self.upper, [joists])
        ifc.cut(floor, "the stair", STAIRWELL)
        ifc.cut(floor, "the chimney", FLUE)
        ifc.element("Timber stair", "Stair", self.ground, [shapes.flight(14, 0.2, 0.26, 0.9)], (4.2, 5.91, 0))
        ifc.element("Stair railing", "Landing railing", self.upper, shapes.railing((4.9, 5.87), (7.8, 5.87), STOREY))

    def add_wall(self, product: str, name: str, storey: Entity, run: Run, outline: Outline) -> Entity:
        solid = elevation(outline, (0, PRODUCTS[product].thickness))
        return self.ifc.element(product, name, storey, [solid], run.start, run.turn)

    def add_fillings(self, hosts: list[Entity], storey: Entity, run: Run, fillings: dict[float, str]) -> None:
        """Windows and doors by their distance along the wall. The first host is the wall, and any other covers it."""
        for number, (distance, product) in enumerate(fillings.items(), 1):
            width, height, sill, *_ = FILLINGS[product]
            at, name = run.along(distance, sill), f"{product.split(',')[0]} {number}"
            filling = self.ifc.element(product, f"{name}, {hosts[0].Name.lower()}", storey, (), at, run.turn)
            filling.OverallWidth, filling.OverallHeight = width, height
            for host in hosts:
                hole = box((0, width), (-0.1, WALL + 0.1), (0, height))
                self.ifc.cut(host, name, hole, at, run.turn, filling if host is hosts[0] else None)

    def add_cladding(
        self, name: str, storey: Entity, run: Run, outline: Outline, top: Callable[[float], float]
    ) -> Entity:
        """Boards with battens over their joints. The outline starts with its bottom edge."""
        (start, bottom), (end, _) = outline[:2]
        battens = [
            box((x - 0.025, x + 0.025), (-0.055, -0.03), (bottom, top(x))) for x in divide(start, end, 0.3)[1:-1]
        ]
        boards = elevation(outline, (-0.03, 0))
        return self.ifc.element("Timber cladding", name, storey, [boards, *battens], run.start, run.turn)

    def add_walls(self) -> None:
        door = "Internal door"
        fillings: dict[str, dict[float, str]] = {
            "Ground floor south wall": {0.8: WIDE, 3.3: WIDE, 6.5: "French door"},
            "Ground floor east wall": {2.4: door},
            "Ground floor north wall": {0.4: "Front door", 7.6: NARROW},
            "Ground floor west wall": {5.5: NARROW},
            "Upper floor south wall": {0.8: WIDE, 3.3: WIDE, 6.5: WIDE},
            "Upper floor east wall": {1.9: NARROW, 4.5: NARROW},
            "Upper floor north wall": {2.4: WIDE, 7.6: NARROW},
            "Upper floor west wall": {5.5: NARROW},
        }
        for storey, z, height in ((self.ground, 0.0, STOREY), (self.upper, STOREY, EAVES - STOREY)):
            runs = {
                "south": Run((WALL, 0, z), 0, LENGTH - 2 * WALL),
                "east": Run((LENGTH, 0, z), 90, WIDTH),
                "north": Run((LENGTH - WALL, WIDTH, z), 180, LENGTH - 2 * WALL),
                "west": Run((0, WIDTH, z), 270, WIDTH),
            }
            for side, run in runs.items():
                name, outline = f"{storey.Name} {side} wall", list(rectangle((0, run.length), (0, height)))
                if storey is self.upper and side in ("east", "west"):
                    outline.insert(3, (WIDTH / 2, RIDGE - z))
                    gable = [(0, height), (WIDTH, height), (WIDTH / 2, RIDGE - z)]
                    self.add_cladding(
                        f"Gable cladding, {side}", storey, run, gable, lambda y: roof_underside(y) - STOREY
                    )
                wall = self.add_wall("Brick cavity wall", name, storey, run, outline)
                self.add_fillings([wall], storey, run, fillings[name])
            partitions = {
                "spine": (Run((WALL, SOUTH_ROOMS[1], z), 0, LENGTH - 2 * WALL), {3.0: door, 7.9: door}),
                "south": (Run((SOUTH_EAST[0], WALL, z), 90, SOUTH_ROOMS[1] - WALL), {}),
                "north": (Run((NORTH_EAST[0], NORTH_ROOMS[0], z), 90, NORTH_ROOMS[1] - NORTH_ROOMS[0]), {0.4: door}),
            }
            for side, (run, doors) in partitions.items():
                outline = list(rectangle((0, run.length), (0, height - 0.2 if z == 0 else height)))
                wall = self.add_wall("Block partition", f"{storey.Name} {side} partition", storey, run, outline)
                self.add_fillings([wall], storey, run, doors)

    def add_wing(self) -> None:
        ifc, (west, east), (south, north) = self.ifc, WING_X, WING_Y
        length, depth = east - west - FRAME_WALL, north - south
        sides: dict[str, tuple[Run, Span, dict[float, str]]] = {
            "south": (Run((west, south, 0), 0, length), (0, east - west), {0.75: "Sliding door"}),
            "east": (Run((east, south, 0), 90, depth), (-0.03, depth + 0.03), {1.7: WIDE}),
            "north": (Run((east - FRAME_WALL, north, 0), 180, length), (-FRAME_WALL, length), {}),
        }
        for side, (run, clad, fillings) in sides.items():
            name, outline = f"Garden room {side}", rectangle((0, run.length), (0, WING_HEIGHT))
            wall = self.add_wall("Timber frame wall", f"{name} wall", self.ground, run, outline)
            outline = rectangle(clad, (-0.1, WING_HEIGHT))
            cladding = self.add_cladding(f"{name} cladding", self.ground, run, outline, lambda _: WING_HEIGHT)
            self.add_fillings([wall, cladding], self.ground, run, fillings)
        x, y, top = (west, east + 0.25), (south - 0.25, north + 0.25), WING_HEIGHT + PRODUCTS["Flat roof"].thickness
        roof = ifc.element("Flat roof", "Garden room roof", self.ground, [box(x, y, (WING_HEIGHT, top))])
        outer = [(west, y[0] - 0.03), (x[1] + 0.03, y[0] - 0.03), (x[1] + 0.03, y[1] + 0.03), (west, y[1] + 0.03)]
        edge = plan([*outer, *reversed(rectangle(x, y))], (WING_HEIGHT, top + 0.04))
        ifc.element("Painted fascia", "Garden room fascia", self.ground, [edge])
        kerb = [box((u, u + 0.1), (0, 2), (0, 0.22)) for u in (0, 1.3)]
        kerb += [box((0.1, 1.3), (v, v + 0.1), (0, 0.22)) for v in (0, 0.95, 1.9)]
        ifc.define("Rooflight", kerb + [box((0.1, 1.3), (v, v + 0.85), (0.14, 0.17), "Glass") for v in (0.1, 1.05)])
        at = (11.5, 2.9, top)
        rooflight = ifc.element("Rooflight", "Rooflight", self.ground, (), at)
        self.light_well = box((11.6, 12.8), (3.0, 4.8), (WING_HEIGHT - 0.1, top + 0.1))
        ifc.cut(roof, "the rooflight", self.light_well, filling=rooflight)

    def add_roof(self) -> None:
        ifc, x, eave = self.ifc, (-0.35, LENGTH + 0.35), -0.4
        depth = PRODUCTS["Slate roof"].thickness * hypot(1, SLOPE)

        def band(start: float, end: float, low: float, high: float) -> Outline:
            corners = ((start, low), (end, low), (end, high), (start, high))
            return [(y, roof_underside(y) + above) for y, above in corners]

        # Each course of slates laps the one below.
        courses = [
            (y, roof_underside(y) + depth + lap)
            for high, low in pairwise(divide(WIDTH / 2, eave, 0.28))
            for y, lap in ((high, 0), (low, 0.03))
        ]
        slope = section([*band(eave, WIDTH / 2, 0, 0)[:2], *courses], x)
        fascia = box((x[0] - 0.03, x[1] + 0.03), (eave - 0.03, eave), (EAVES - 0.34, EAVES - 0.02))
        verges = [section(band(eave, WIDTH / 2, -0.06, depth + 0.05), (u, u + 0.03)) for u in (x[0] - 0.03, x[1])]
        # The north side is the south side turned about the middle of the house.
        for side, at, turn in (("south", (0.0, 0.0, 0.0), 0), ("north", (LENGTH, WIDTH, 0.0), 180)):
            roof = ifc.element("Slate roof", f"Roof, {side} slope", self.upper, [slope], at, turn)
            ifc.element("Painted fascia", f"Fascia and bargeboards, {side}", self.upper, [fascia, *verges], at, turn)
            if side == "south":
                ifc.cut(roof, "the chimney", FLUE)
        top = RIDGE + 0.75
        cap = box((WALL - 0.06, 1.11), (2.14, 3.16), (top, top + 0.1))
        pots = [solid for y in (2.45, 2.85) for solid in tubes(0.11, (0.72, y, top + 0.1), (0.72, y, top + 0.45))]
        ifc.element("Brick chimney", "Chimney", self.ground, [FLUE, cap, *pots])
        loft = box((WALL, LENGTH - WALL), (WALL, WIDTH - WALL), (EAVES, EAVES + 0.2))
        ifc.cut(ifc.element("Loft insulation", "Loft insulation", self.upper, [loft]), "the chimney", FLUE)
        ifc.define("Photovoltaic panel", [section(band(0.9, 2.4, depth + 0.06, depth + 0.11), (0, 1.0))])
        for number in range(5):
            at = (3.7 + 1.08 * number, 0, 0)
            ifc.element("Photovoltaic panel", f"Photovoltaic panel {number + 1}", self.upper, (), at)

    def add_rainwater_goods(self) -> None:
        ifc, rim = self.ifc, EAVES - 0.1
        for side, at, turn in (("south", (0.0, 0.0, 0.0), 0), ("north", (LENGTH, WIDTH, 0.0), 180)):
            gutter = shapes.gutter((-0.35, LENGTH + 0.35), -0.51, rim, 0.08)
            parts = [ifc.element("Gutter", f"Gutter, {side}", self.upper, [gutter], at, turn)]
            for number, x in enumerate((0.2, LENGTH - 0.2), 1):
                bends = ((x, -0.51, rim - 0.07), (x, -0.51, rim - 0.25), (x, -0.08, rim - 0.65), (x, -0.08, -0.25))
                pipe = tubes(0.05, *bends)
                parts.append(ifc.element("Downpipe", f"Downpipe {number}, {side}", self.ground, pipe, at, turn))
            ifc.system(f"Rainwater, {side}", "RAINWATER", parts, self.building)
        butt = tubes(0.33, (0, 0, 0), (0, 0, 0.95)) + tubes(0.36, (0, 0, 0.95), (0, 0, 1.02))
        ifc.element("Water butt", "Water butt", self.site, butt, (0.55, -0.48, GROUND))

    def add_rooms(self) -> None:
        ifc = self.ifc
        wing = ((LENGTH, WING_X[1] - FRAME_WALL), (WING_Y[0] + FRAME_WALL, WING_Y[1] - FRAME_WALL))
        rooms = {
            "0.1": ("Living room", SOUTH_WEST, SOUTH_ROOMS, "Oak boards"),
            "0.2": ("Kitchen", SOUTH_EAST, SOUTH_ROOMS, "Linoleum"),
            "0.3": ("Plant room", NORTH_WEST, NORTH_ROOMS, "Floor tiles"),
            "0.4": ("Hall", NORTH_EAST, NORTH_ROOMS, "Floor tiles"),
            "0.5": ("Garden room", *wing, "Oak boards"),
            "1.1": ("Bedroom 1", SOUTH_WEST, SOUTH_ROOMS, "Carpet"),
            "1.2": ("Bedroom 2", SOUTH_EAST, SOUTH_ROOMS, "Carpet"),
            "1.3": ("Bathroom", NORTH_WEST, NORTH_ROOMS, "Floor tiles"),
            "1.4": ("Landing", NORTH_EAST, NORTH_ROOMS, "Carpet"),
        }
        holes = {
            "Living room ceiling": ("the chimney", FLUE),
            "Bedroom 1 floor": ("the chimney", FLUE),
            "Bedroom 1 ceiling": ("the chimney", FLUE),
            "Hall ceiling": ("the stair", STAIRWELL),
            "Landing floor": ("the stair", STAIRWELL),
            "Garden room ceiling": ("the rooflight", self.light_well),
        }
        for number, (name, x, y, flooring) in rooms.items():
            storey, z, top = (self.ground, 0.0, STOREY - 0.2) if number < "1" else (self.upper, STOREY, EAVES)
            ceiling = top - PRODUCTS["Painted ceiling"].thickness
            self.rooms[name] = ifc.place("IfcSpace", number, storey, z, [box(x, y, (0, ceiling - z))])
            self.rooms[name].LongName = name
            # As most tools export them: in the storey, with only their position to say which room they are in.
            finishes = (("floor", flooring, (z, z + 0.02)), ("ceiling", "Painted ceiling", (ceiling, top)))
            for part, product, heights in finishes:
                finish = ifc.element(product, f"{name} {part}", storey, [box(x, y, heights)])
                if finish.Name in holes:
                    ifc.cut(finish, *holes[finish.Name])
        tiles = box((WALL, WALL + 0.01), NORTH_ROOMS, (STOREY + 0.02, STOREY + 2.1))
        ifc.element("Wall tiles", "Bathroom wall tiles", self.upper, [tiles])
        tub = [(0, 0.55), (0, 0), (0.75, 0), (0.75, 0.55), (0.68, 0.55), (0.6, 0.1), (0.15, 0.1), (0.07, 0.55)]
        bath = [elevation(tub, (0.07, 1.63)), *(box((0, 0.75), (y, y + 0.07), (0, 0.55)) for y in (0, 1.63))]
        ifc.element("Bath", "Bath", self.rooms["Bathroom"], bath, (WALL + 0.01, 5.1, STOREY + 0.02))

    def add_terrace(self) -> None:
        ifc, west, east, south, z = self.ifc, 6.0, WING_X[1], -2.8, -0.02
        corner = [(east, WING_Y[0] - 0.06), (LENGTH, WING_Y[0] - 0.06), (LENGTH, 0), (west, 0)]
        deck = [plan([(west, south), (east, south), *corner], (-0.22, z - 0.03))]
        for start, end in pairwise([*divide(south, 0, 0.2), *divide(0, WING_Y[0] - 0.06, 0.2)[1:]]):
            deck.append(box((west if end <= 0 else LENGTH, east), (start, end - 0.02), (z - 0.03, z)))
        ifc.element("Timber deck", "Terrace", self.site, deck)
        feet = [(x, south + 0.12) for x in divide(west + 0.12, east - 0.12, 2)] + [(east - 0.12, -0.7)]
        for number, (x, y) in enumerate(feet, 1):
            ifc.element("Deck post", f"Terrace post {number}", self.site, [post(x, y, (GROUND, -0.22), 0.14)])
        left, right, front = west + 0.06, east - 0.06, south + 0.06
        railings = {
            "west": ((left, -0.1), (left, front)),
            "south": ((8.5, front), (right - 0.06, front)),
            "east": ((right, front), (right, WING_Y[0] - 0.15)),
        }
        for side, ends in railings.items():
            ifc.element("Terrace railing", f"Terrace railing, {side}", self.site, shapes.railing(*ends, z))
        steps = shapes.flight(2, 0.19, 0.32, 2.3)
        ifc.element("Deck steps", "Terrace steps", self.site, [steps], (8.45, south - 0.64, GROUND), 90)
        table = [box((-0.8, 0.8), (-0.42, 0.42), (0.7, 0.75))]
        table += [post(x, y, (0, 0.7), 0.07) for x in (-0.7, 0.7) for y in (-0.33, 0.33)]
        ifc.element("Garden table", "Garden table", self.site, table, (11.9, -1.0, z))

    def add_heating(self) -> None:
        ifc, rooms = self.ifc, self.rooms
        casing = box((0, 0.4), (0, 0.6), (0, 0.85))
        parts = [ifc.element("Gas boiler", "Boiler", rooms["Plant room"], [casing], (WALL, 4.3, 0.9))]
        ribs = [box((x, x + 0.06), (0, 0.1), (0, 0.55)) for x in divide(0, 1.14, 0.095)]
        ifc.define("Panel radiator", ribs + [box((0, 1.2), (0.03, 0.07), (z, z + 0.04)) for z in (0.04, 0.47)])
        radiators = {
            "Living room": (1.4, 0.42, 0.2),
            "Kitchen": (6.3, 3.77, 0.2),
            "Bedroom 1": (1.4, 0.42, STOREY + 0.2),
            "Bedroom 2": (7.1, 0.42, STOREY + 0.2),
            "Bathroom": (1.4, 4.05, STOREY + 0.2),
        }
        for room, at in radiators.items():
            parts.append(ifc.element("Panel radiator", f"{room} radiator", rooms[room], (), at))
        low, high = -0.12, STOREY + 0.1
        pipes: dict[str, tuple[Entity, list[Point]]] = {
            "Boiler drop": (self.ground, [(0.6, 4.6, 0.9), (0.6, 4.6, low)]),
            "Living room tail": (self.ground, [(1.43, 0.47, low), (1.43, 0.47, 0.2)]),
            "Kitchen run": (self.ground, [(0.6, 4.6, 0.1), (0.6, 4.07, 0.1), (6.33, 4.07, 0.1), (6.33, 3.82, 0.22)]),
            "Riser": (self.ground, [(0.6, 4.4, 1.75), (0.6, 4.4, high)]),
            "Bathroom run": (self.upper, [(0.6, 4.4, high), (1.43, 4.1, high), (1.43, 4.1, high + 0.1)]),
            "Bedroom run": (self.upper, [(1.43, 4.1, high), (1.43, 0.47, high), (7.13, 0.47, high)]),
            "Bedroom 1 tail": (self.upper, [(1.43, 0.47, high), (1.43, 0.47, high + 0.1)]),
            "Bedroom 2 tail": (self.upper, [(7.13, 0.47, high), (7.13, 0.47, high + 0.1)]),
        }
        for name, (storey, points) in pipes.items():
            parts.append(ifc.element("Heating pipe", f"Heating pipe, {name.lower()}", storey, tubes(0.014, *points)))
        cast_in = tubes(0.014, (0.6, 4.6, low), (1.43, 4.6, low), (1.43, 0.47, low))
        parts.append(ifc.element("Heating pipe, buried", "Heating pipe in the ground slab", self.ground, cast_in))
        ifc.system("Heating", "HEATING", parts, self.building)


def roof_underside(y: float) -> float:
    return RIDGE - SLOPE * abs(y - WIDTH / 2)


def service_life_data(house: House) -> Change:
    lives = [(entity, PRODUCTS[name].life) for name, entity in house.ifc.types.items()]
    lives += [(entity, MATERIALS[name].life) for name, entity in house.ifc.materials.items()]
    project = house.ifc.project.id()
    return Change(
        edits=(
            *(
                Edit(entity.id(), keys.REFERENCE_LIFE, Value(certain(life.years), source=life.source))
                for entity, life in lives
                if life
            ),
            *(Edit(house.ifc.types[name].id(), keys.EXPOSURE, Value(keys.EXPOSED)) for name in OUTDOOR_SERVICES),
            Edit(house.site.id(), OUTDOOR.grade_key, Value("LOW", reason="Salt air and driving rain off the sea")),
            Edit(house.rooms["Bathroom"].id(), INDOOR.grade_key, Value("LOW", reason="Steam and splashing every day")),
            Edit(project, keys.COMPLETION_DATE, Value(date(2015, 6, 1))),
            Edit(project, keys.DESIGN_LIFE, Value(certain(60))),
        )
    )


def build(schema: str = "IFC4", with_data: bool = True) -> ifcopenshell.file:
    """The sample house, with the same GlobalIds every time."""
    house = House(schema)
    if with_data:
        known = {entity.id() for entity in house.model.by_type("IfcRoot")}
        core.apply_change(house.model, service_life_data(house) + rate_data(house.ifc))
        for entity in house.model.by_type("IfcRoot"):
            if entity.id() not in known:
                entity.GlobalId = global_id(f"Data {entity.id()}")
    return house.model


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the sample house as an IFC file.")
    parser.add_argument("output", type=Path)
    parser.add_argument("--schema", choices=("IFC2X3", "IFC4", "IFC4X3"), default="IFC4")
    parser.add_argument("--bare", action="store_true", help="leave out the service life data")
    arguments = parser.parse_args()
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    build(arguments.schema, with_data=not arguments.bare).write(str(arguments.output))


if __name__ == "__main__":
    main()
