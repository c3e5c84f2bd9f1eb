"""Reading, writing and undoing, beside the same work done with ifcopenshell's ordinary API."""

from __future__ import annotations

import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import Any

import ifcopenshell.api.pset
from ifcopenshell.util.element import get_aggregate, get_container, get_pset, get_psets
from timing import Row, check_same, timed

from service_life import core
from service_life.core.method.inputs.factors import DEFAULT_SCALE
from service_life.core.method.numbers.notation import iso_duration, parse_life, to_whole_days

# Undoing the baseline's writing takes time in proportion to the square of the size: hours, for 100,000 elements.
MOST_WRITTEN_PLAINLY = 10_000
_NOT_ASSESSED = ("IfcFeatureElement", "IfcVirtualElement")


def plain_lives(model: Any) -> dict[int, float]:
    """The part of the method that the benchmark's models use: a type's life, and the nearest of each grade."""
    lives, scale = {}, dict(DEFAULT_SCALE)
    for element in model.by_type("IfcElement"):
        holder, life, grades = element, None, {}
        while holder and not any(map(element.is_a, _NOT_ASSESSED)):
            psets = get_psets(holder)
            life = life or psets.get("Pset_ServiceLife", {}).get("ServiceLifeDuration")
            grades = psets.get("Pset_ServiceLifeContext", {}) | grades
            holder = get_aggregate(holder) or get_container(holder, should_get_direct=True)
        if life:
            lives[element.id()] = float(life[1:-1])
            for grade in (grades[name] for name in grades if name.endswith("Grade")):
                lives[element.id()] *= scale[grade[0] if isinstance(grade, list) else grade]
    return lives


def write_plainly(model: Any, lives: dict[int, float]) -> None:
    for id_, years in lives.items():
        pset = ifcopenshell.api.pset.add_pset(model, model.by_id(id_), "Pset_ServiceLife")
        life = model.create_entity("IfcDuration", iso_duration(to_whole_days(years)))
        kind = model.create_entity("IfcLabel", "EXPECTEDSERVICELIFE")
        ifcopenshell.api.pset.edit_pset(model, pset, properties={"ServiceLifeType": kind, "ServiceLifeDuration": life})


def _written(model: Any, ids: dict[int, float]) -> list[float | None]:
    found = (get_pset(model.by_id(id_), "Pset_ServiceLife", "ServiceLifeDuration", should_inherit=False) for id_ in ids)
    return [text and round(parse_life(text).likely, 2) for text in found]


def _write_and_undo(model: Any, write: Callable[[], object], lives: dict[int, float]) -> tuple[float, float, object]:
    model.begin_transaction()
    writing = timed(lambda _: write(), 1)
    model.end_transaction()
    written = _written(model, lives)
    undoing = timed(lambda _: model.undo(), 1)
    check_same("Undo", any(_written(model, lives)), False)
    return writing, undoing, written


def compare(path: Path) -> Iterator[Row]:
    model, found = core.open_model(path), {}
    is_small = len(model.by_type("IfcElement")) <= MOST_WRITTEN_PLAINLY
    ours = timed(lambda _: found.update(ours=core.assess(core.read_inventory(model))), 5)
    plainly = timed(lambda _: found.update(theirs=plain_lives(model)), 3 if is_small else 1)
    assessment, lives = found["ours"], found["theirs"]
    estimates = {id_: round(each.estimated_life, 6) for id_, each in assessment.results.items() if each.estimated_life}
    check_same("Reading", estimates, {id_: round(years, 6) for id_, years in lives.items()})
    yield Row("Read and assess the model", ours, plainly)

    rounds = [
        _write_and_undo(model, lambda: core.apply_change(model, core.write_estimates(assessment)), lives)
        for _ in range(3 if is_small else 1)
    ]
    writing, undoing, written = median(each[0] for each in rounds), median(each[1] for each in rounds), rounds[0][2]
    plain_writing = plain_undoing = None
    if is_small:
        plain_writing, plain_undoing, theirs = _write_and_undo(model, lambda: write_plainly(model, lives), lives)
        check_same("Writing", written, theirs)
    yield Row("Write estimates", writing, plain_writing)
    yield Row("Undo that", undoing, plain_undoing)


def peak_megabytes(path: Path) -> float:
    """What reading and assessing allocate in Python, beyond the open model."""
    model = core.open_model(path)
    tracemalloc.start()
    core.assess(core.read_inventory(model))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
