import ifcopenshell
import pytest

from ifc_support import DIALECTS, Small, reopened, with_every_field, write_estimates
from service_life import core
from service_life.core.exchange.ids import write_ids
from support import sample_house

ids = pytest.importorskip("ifctester.ids")


def verdicts(path, model):
    document = ids.open(str(path), validate=True)
    document.validate(model)
    return [specification.status for specification in document.specifications]


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_a_model_passes_with_estimates_and_fails_bare(schema, profile, tmp_path):
    small, path = with_every_field(schema, profile), tmp_path / "small.ids"
    write_ids(small.inventory, path)
    assert verdicts(path, small.model) == [True, True]
    assert verdicts(path, Small(schema, profile).model) == [False, True]


def test_the_sample_house_passes_once_its_gaps_are_filled(tmp_path):
    model, path = sample_house(), tmp_path / "house.ids"
    write_estimates(model)
    write_ids(core.read_inventory(model), path)
    assert verdicts(path, model) == [False, True]
    assessment = core.assess(core.read_inventory(model))
    gaps = [id_ for id_, result in assessment.results.items() if result.estimated_life is None]
    core.apply_change(model, core.set_value(assessment.inventory, gaps, "reference_life", 20))
    write_estimates(model)
    assert verdicts(path, model) == [True, True]


@pytest.mark.parametrize("form", ["{0}", "{0}; {0}; {1}", "({0}; 0), ({1}; 100)"])
@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_every_form_of_number_passes(schema, profile, form, tmp_path):
    small, path = Small(schema, profile), tmp_path / "small.ids"
    small.set([small.wall, small.type], "reference_life", form.format(20, 40))
    for key in ("design_level", "reference_utilization", "utilization"):
        small.set([small.wall, small.type], key, form.format(0.5, 0.9))
    write_estimates(small.model)
    write_ids(small.inventory, path)
    assert verdicts(path, reopened(small.model)) == [True, True]


@pytest.mark.skipif(ifcopenshell.version.startswith("0.8.1"), reason="its ifctester passes every optional property")
def test_a_factor_of_the_wrong_type_fails(tmp_path):
    small, path = Small(), tmp_path / "small.ids"
    small.pset(small.walls, "Pset_ServiceLife", {"ServiceLifeDuration": ("IfcDuration", "P30Y"), "DesignLevel": "0.9"})
    write_ids(small.inventory, path)
    assert verdicts(path, small.model) == [True, False]
