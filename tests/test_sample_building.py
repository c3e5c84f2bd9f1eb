import csv
import runpy
import subprocess
import sys
from bisect import bisect_right
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import pytest

from service_life import core
from service_life.core.geometry.embedded import find_embedded
from service_life.core.geometry.meshes import iter_meshes, kernel_meshes
from service_life.core.geometry.rooms import find_rooms
from service_life.core.method.inputs import keys

SCRIPT = Path(__file__).parents[1] / "examples" / "sample_building.py"
build = runpy.run_path(str(SCRIPT))["build"]


@pytest.fixture(scope="module")
def house():
    return build()


@pytest.fixture(scope="module")
def assessment(house):
    return core.assess(core.read_inventory(house))


def lives_by_name(assessment):
    return {assessment.inventory.subjects[id_].name: each.estimated_life for id_, each in assessment.results.items()}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_it_is_valid_and_gives_the_same_lives_in_every_schema(schema, assessment):
    model, logger = build(schema), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger)
    assert logger.statements == []
    assert lives_by_name(core.assess(core.read_inventory(model))) == lives_by_name(assessment)


def test_the_script_writes_the_same_global_ids_every_time(house, tmp_path):
    subprocess.run([sys.executable, SCRIPT, "house.ifc"], cwd=tmp_path, check=True)
    model = ifcopenshell.open(str(tmp_path / "house.ifc"))
    first, second = ([(each.GlobalId, each.Name) for each in file.by_type("IfcRoot")] for file in (house, model))
    assert sorted(first) == sorted(second)
    assert len(dict(first)) == len(first)
    assert "Sample" in model.by_type("IfcProject")[0].Name


def test_the_bare_model_has_no_lives():
    assert set(lives_by_name(core.assess(core.read_inventory(build(with_data=False)))).values()) == {None}


def test_lives_follow_the_grades(assessment):
    lives = lives_by_name(assessment)
    assert lives["Timber window 1, ground floor south wall"] == 31.5
    assert (lives["Hall floor"], lives["Bathroom floor"]) == (40, 36)
    assert {name for name, life in lives.items() if life is None} == {"Water butt", "Garden table"}


def test_what_is_exposed_shows_every_colour_but_that_of_paint(assessment):
    exposed = [each.estimated_life for each in assessment.results.values() if each.estimate.exposure.is_exposed]
    assert {bisect_right([10, 15, 25, 40, 60], life) for life in exposed if life} == set(range(1, 6))


def test_every_element_has_a_shape(house, assessment):
    assert {mesh.element_id for mesh in iter_meshes(house, assessment.results)} == set(assessment.results)


def test_each_finish_lies_in_the_room_that_it_is_named_after(house):
    finishes = [each for each in house.by_type("IfcCovering") if each.Name.endswith(("floor", "ceiling", "tiles"))]
    found = find_rooms(house, [each.id() for each in finishes], [space.id() for space in house.by_type("IfcSpace")])
    assert len(finishes) == 19
    for finish in finishes:
        (room_id,) = found[finish.id()]
        assert finish.Name.startswith(house.by_id(room_id).LongName)


def test_one_pipe_is_embedded(house, assessment):
    lives = {(0, id_): each.estimated_life for id_, each in assessment.results.items() if each.estimated_life}
    found = find_embedded([kernel_meshes(house)], lives, lambda inner, host: False)
    names = {house.by_id(inner[1]).Name: house.by_id(host[1]).Name for inner, host in found.items()}
    assert names == {"Heating pipe in the ground slab": "Ground slab"}


def test_every_life_is_a_published_one(assessment, shared):
    with (shared / "reference-lives.csv").open(encoding="utf-8") as table:
        published = {(f"{r['source']} {r['item']}, {r['component']}", float(r["years"])) for r in csv.DictReader(table)}
    lives = [
        values[keys.REFERENCE_LIFE] for values in assessment.inventory.values.values() if keys.REFERENCE_LIFE in values
    ]
    assert len(lives) > 40
    assert {(life.source, life.content.likely) for life in lives} <= published
