"""A delivery copy with estimates gives every element the life that the model gives it."""

import pytest

from ifc_checks import litter
from ifc_support import DIALECTS, Small, reopened, results, write_estimates
from service_life import core
from support import sample_house


def lives(model):
    return {global_id: life for global_id, (_, life, _) in results(model).items()}


@pytest.mark.parametrize("is_written", [True, False])
@pytest.mark.parametrize("groups", [["estimates"], ["lives", "estimates"], ["factors", "context", "estimates"]])
def test_the_sample_reads_the_same_in_the_copy_and_after_the_next_write(groups, is_written):
    model = sample_house()
    if is_written:
        write_estimates(model)
    before = lives(model)
    core.apply_change(model, core.keep_groups(core.read_inventory(model), groups))
    copy = reopened(model)
    assessment = core.assess(core.read_inventory(copy))
    assert not any(map(assessment.is_stale, assessment.results))
    write_estimates(copy)
    assert lives(copy) == pytest.approx(before, abs=0.003)


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_only_an_estimate_that_lost_an_input_becomes_stated(schema, profile):
    small = Small(schema, profile)
    small.set(small.type, "reference_life", 30)
    small.set(small.wall, "reference_life", "20; 25; 40", source="Data sheet", reason="Secret")
    write_estimates(small.model)
    small.set(small.wall, "design_level", 0.8)
    small.set(small.type, "reference_life", 50)
    small.apply(core.keep_groups(small.inventory, ["lives", "estimates"]))
    assert small.result(small.wall).estimate.corners == (16, 20, 32)
    assert [small.likely(wall, "written_estimate") for wall in small.walls] == [None, 50, 50]
    assert ("Data sheet" in small.model.to_string(), "Secret" in small.model.to_string()) == (True, False)
    assert not litter(small.model)
