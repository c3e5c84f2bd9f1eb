"""Times a plan for 10,000 generated elements, or for a model filled from the libraries. The rates are made up.

python benchmarks/plan.py [MODEL]
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from timeit import repeat
from typing import TypeVar

from models import generate

from service_life import core
from service_life.core.method.inputs.inventory import Kind

COUNT = 10_000
T = TypeVar("T")


def timed(label: str, step: Callable[[], T]) -> T:
    started = perf_counter()
    result = step()
    print(f"{label}: {perf_counter() - started:.2f} s")
    return result


def measure(path: Path) -> None:
    model = core.open_model(path)
    bare = timed("Read", lambda: core.read_inventory(model))
    bare = bare.after(core.fill_gaps(bare))
    print(f"{len(bare.elements):,} elements")
    priced = [each.id for each in bare.of_kind(Kind.TYPE)]
    priced += [id_ for id_, each in bare.elements.items() if each.type_id is None]
    for per in ("item", "m2"):
        inventory = bare.after(core.set_rate(bare, priced, "cost", "80; 100; 150", per=per))
        inventory = inventory.after(core.set_maintenance(inventory, priced, "Care", every=6, cost=5, carbon=1, per=per))
        parts, takeoffs = [(model, core.assess(inventory))], [core.Takeoff(model, inventory)]
        for label in (f"Plan with rates per {per}", "  again, with sizes kept"):
            summary = timed(label, lambda: core.plan_building(parts, None, takeoffs).summary)  # noqa: B023
        plan = core.plan_building(parts, None, takeoffs)
        timed("  ranges", lambda: core.sample_ranges(plan))  # noqa: B023
        yearly = 0.7 * summary.totals["Cost"] / plan.study.period  # so that there is always a backlog
        planning = min(repeat(lambda: core.plan_building(parts, None, takeoffs).summary, number=1, repeat=5))  # noqa: B023
        fitting = min(repeat(lambda: core.make_programme(plan, yearly), number=1, repeat=5))  # noqa: B023
        print(f"  fitting a budget: {fitting:.2f} s, {fitting / planning:.2f} times the plan with sizes kept")
        print(f"  {summary.lacking['Cost']:,} elements lack a life or a quantity")


def main() -> None:
    with TemporaryDirectory() as folder:
        path = Path(sys.argv[1] if sys.argv[1:] else f"{folder}/generated.ifc")
        if not sys.argv[1:]:
            generate(COUNT, path)
        measure(path)


if __name__ == "__main__":
    main()
