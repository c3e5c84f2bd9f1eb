"""Times the percentiles of 100,000 elements with 500 distinct sets of uncertain inputs, beside what they should cost.

python benchmarks/ranges.py
"""

from __future__ import annotations

from time import perf_counter

from service_life import core
from service_life.core.method.inputs.inventory import Element, Inventory, Kind, Subject
from service_life.core.method.inputs.roles import ClassGroup
from service_life.core.method.inputs.values import Value
from service_life.core.method.numbers.distribution import Triangle
from service_life.core.method.numbers.uncertainty import spread_of

SETS, MANY = 500, 100_000


def inventory_of(count: int, spread: float) -> Inventory:
    """The lives are made up."""
    types, first = range(2, 2 + SETS), 2 + SETS
    subjects = [
        Subject(1, Kind.PROJECT, "", "IfcProject"),
        *(Subject(id_, Kind.TYPE, "", "IfcWallType") for id_ in types),
    ]
    subjects += [Subject(first + number, Kind.OCCURRENCE, "", "IfcWall") for number in range(count)]
    elements = {first + number: Element(ClassGroup.WALL, types[number % SETS]) for number in range(count)}

    def about(number: float) -> Value:
        return Value(Triangle(number * (1 - spread), number, number * (1 + spread)))

    values = {
        id_: {"reference_life": about(10 + id_ / 10), "design_level": about(1), "maintenance_level": about(1)}
        for id_ in types
    }
    return Inventory("IFC4", 1, {each.id: each for each in subjects}, elements, values=values)


def seconds(inventory: Inventory) -> float:
    spread_of.cache_clear()
    started = perf_counter()
    for result in core.assess(inventory).results.values():
        assert result.estimate.spread.p10 <= result.estimate.spread.p90
    return perf_counter() - started


def main() -> None:
    few, look_up, many = (
        min(seconds(inventory_of(*case)) for _ in range(3)) for case in ((SETS, 0.2), (MANY, 0), (MANY, 0.2))
    )
    print(f"{SETS:,} uncertain elements: {few:.2f} s\n{MANY:,} certain elements: {look_up:.2f} s")
    print(f"{MANY:,} uncertain elements: {many:.2f} s, {many / (few + look_up):.2f} times the sum of those two")


if __name__ == "__main__":
    main()
