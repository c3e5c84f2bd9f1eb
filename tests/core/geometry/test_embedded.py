import pytest

from service_life import core
from service_life.core.building.checking import search_embedded
from service_life.core.geometry.embedded import find_embedded
from service_life.core.geometry.meshes import kernel_meshes
from service_life.core.support.jobs import Job

SLAB = ((0, 6), (0, 4), (0, 0.3))
PIPE = ((1, 5), (2, 2.02), (0.1, 0.12))


def start(scene, lives, related):
    keyed = {(0, id_): life for id_, life in lives.items()}
    return Job(
        lambda: find_embedded([kernel_meshes(scene.model)], keyed, lambda inner, outer: related(inner[1], outer[1]))
    )


def run(scene, lives, related=lambda inner, host: False):
    job, progress = start(scene, lives, related), []
    while not job.run_for(0):
        progress.append((job.stage.code, job.share))
    assert progress == sorted(progress)
    assert all(0 <= share < 1 for _, share in progress)
    return {inner[1]: outer[1] for inner, outer in job.outcome.result().items()}


@pytest.mark.parametrize(
    ("box", "is_embedded"),
    [
        pytest.param(PIPE, True, id="cast in"),
        pytest.param(((1, 6.2), *PIPE[1:]), True, id="with its tail out"),
        pytest.param(((1, 7), *PIPE[1:]), False, id="a sixth out"),
        pytest.param(((2, 2.02), (2, 2.02), (-1, 1)), False, id="passing through"),
        pytest.param((*SLAB[:2], (0.3, 0.3005)), False, id="a thin finish on its face"),
        pytest.param(((1, 5), (1, 3), (0.28, 0.3)), False, id="a finish flush with its face"),
        pytest.param(SLAB, False, id="in the same place"),
    ],
)
def test_a_part_and_a_slab(scene, box, is_embedded):
    slab, part = scene.add("IfcSlab", SLAB), scene.add("IfcFlowSegment", box)
    assert run(scene, {slab: 100, part: 25}) == ({part: slab} if is_embedded else {})


def test_a_pipe_in_an_opening_is_not_embedded(scene):
    slab, pipe = scene.add("IfcSlab", SLAB), scene.add("IfcFlowSegment", PIPE)
    scene.cut(slab, ((0.5, 5.5), (1.9, 2.1), (0.05, 0.4)))
    assert run(scene, {slab: 100, pipe: 25}) == {}


@pytest.mark.parametrize("has_opening", [True, False])
def test_a_window_in_its_wall_is_not_embedded(scene, has_opening):
    wall, window = (
        scene.add("IfcWall", ((0, 4), (0, 0.4), (0, 3))),
        scene.add("IfcWindow", ((1, 2), (0.1, 0.2), (1, 2))),
    )
    if has_opening:
        scene.cut(wall, ((1, 2), (-1, 1), (1, 2)))
    inventory = core.read_inventory(scene.model)
    lives = core.set_value(inventory, [wall], "reference_life", 100) + core.set_value(
        inventory, [window], "reference_life", 25
    )
    assert search_embedded([(scene.model, core.assess(inventory.after(lives)))]) == [{}]


def test_the_host_must_outlive_it_and_be_unrelated(scene):
    slab, pipe = scene.add("IfcSlab", SLAB), scene.add("IfcFlowSegment", PIPE)
    assert run(scene, {slab: 50, pipe: 50}) == {}
    assert run(scene, {slab: 25, pipe: 50}) == {}
    assert run(scene, {pipe: 25}) == {}
    assert run(scene, {slab: 100, pipe: 25}, lambda inner, host: (inner, host) == (pipe, slab)) == {}


def test_of_several_hosts_the_longest_lived_counts(scene):
    sleeve = scene.add("IfcFlowSegment", ((0.9, 5.1), (1.9, 2.1), (0.05, 0.2)))
    slab, pipe = scene.add("IfcSlab", SLAB), scene.add("IfcFlowSegment", PIPE)
    assert run(scene, {sleeve: 50, slab: 100, pipe: 25}) == {sleeve: slab, pipe: slab}


def test_missing_geometry_is_passed_over(scene):
    broken = dict(zip(scene.add_broken("IfcWall"), (10, 20, 200, 300), strict=True))
    slab, pipe = scene.add("IfcSlab", SLAB), scene.add("IfcFlowSegment", PIPE)
    assert run(scene, {}) == {}
    assert run(scene, broken) == {}
    assert run(scene, {**broken, slab: 100, pipe: 25}) == {pipe: slab}


def test_an_element_may_be_deleted_between_steps(scene):
    slab, pipes = scene.add("IfcSlab", SLAB), [scene.add("IfcFlowSegment", PIPE) for _ in range(8)]
    search = start(scene, {slab: 100, **dict.fromkeys(pipes, 25)}, lambda inner, host: False)
    assert not search.run_for(0)
    assert not search.run_for(0)
    assert 0 < search.share < 1
    scene.model.remove(scene.model.by_id(pipes[-1]))
    assert search.run_for(60)
    assert [inner for _, inner in search.outcome.result()] == pipes[:-1]
