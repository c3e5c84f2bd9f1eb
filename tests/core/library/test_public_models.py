import csv
from pathlib import Path

import pytest

from service_life import core
from service_life.core.library.catalogue import load_library, shipped_libraries
from service_life.core.library.office_saving import save_library
from service_life.core.library.proposals import propose

# Model-labelled. `right_row` is empty where no row is right.
with (Path(__file__).parent / "labelled_matches.csv").open(encoding="utf-8", newline="") as file:
    LABELLED = list(csv.DictReader(file))
MODELS = sorted({each["model"] for each in LABELLED} | {"duplex_cobie_handover_2x3.ifc"})


def lives(inventory):
    results = core.assess(inventory).results
    return {id_: [each.estimated_life for each in result.estimate.parts] for id_, result in results.items()}


@pytest.mark.sweep
@pytest.mark.parametrize("name", MODELS)
def test_nine_in_ten_elements_get_a_life(public, filled, name):
    inventory = filled(public(name))
    results = core.assess(inventory).results
    ids = [id_ for id_ in results if inventory.subjects[id_].ifc_class != "IfcBuildingElementProxy"]
    assert sum(results[id_].estimated_life is not None for id_ in ids) >= 0.9 * len(ids) > 0


@pytest.mark.sweep
@pytest.mark.parametrize("name", MODELS)
def test_a_fill_keeps_what_is_there_and_leaves_nothing_for_a_second(public, filled, name):
    stated = {id_: each for id_, each in lives(public(name)).items() if any(each)}
    inventory = filled(public(name))
    assert {id_: each for id_, each in lives(inventory).items() if id_ in stated} == stated
    assert propose(inventory, shipped_libraries()) == []


@pytest.mark.sweep
@pytest.mark.parametrize("name", MODELS)
def test_a_saved_library_gives_the_same_lives_again(public, filled, name, tmp_path):
    inventory = filled(public(name))
    save_library(inventory, tmp_path / "office.csv")
    assert lives(filled(public(name), [load_library(str(tmp_path / "office.csv"))])) == lives(inventory)


@pytest.mark.sweep
@pytest.mark.parametrize("name", MODELS)
def test_the_labelled_matches(public, filled, name):
    inventory = filled(public(name))
    results = {inventory.subjects[id_].global_id: result for id_, result in core.assess(inventory).results.items()}
    wrong = {}
    for each in (each for each in LABELLED if each["model"] == name):
        components = results[each["global_id"]].estimate.parts
        life = next((c for c in components if c.layer and c.layer.name == each["material"]), components[0]).life
        if (row := life.value.source.split(",")[0] if life else "") != each["right_row"]:
            wrong[each["label"]] = row
    assert wrong == {}


def test_the_duplex_wall_has_a_life_for_each_layer_but_the_air(public, filled):
    inventory = filled(public("duplex_arch_revit2011_2x3.ifc"))
    walls = [
        each for id_, each in lives(inventory).items() if "Exterior - Brick on Block" in inventory.subjects[id_].name
    ]
    assert walls == [[60, None, 60, 100, 50, 35]] * 12


def test_a_fill_leaves_the_worked_layers_as_they_are(shared, filled):
    inventory = filled(core.read_inventory(core.open_model(shared / "cases" / "layers_ifc4.ifc")))
    found = {inventory.subjects[id_].name: r.estimated_life for id_, r in core.assess(inventory).results.items()}
    assert found == {"Trapped membrane": 25, "Short layer on the face": 35}


def test_a_membrane_roof_takes_no_figure_for_all_roofs_while_a_closer_one_is_there(public):
    inventory = public("duplex_arch_revit2011_2x3.ifc")
    results = core.assess(inventory.after(core.fill_gaps(inventory, map(load_library, ("eLCA", "HUD"))))).results
    assert {each.estimated_life for id_, each in results.items() if "Live Roof" in inventory.subjects[id_].name} == {15}


@pytest.mark.sweep
def test_the_lives_of_the_matching_models_lie_in_their_labelled_ranges(shared, filled):
    with (shared / "matching" / "labels.tsv").open(encoding="utf-8", newline="") as file:
        labels = [each for each in csv.DictReader(file, delimiter="\t") if each["min_years"] and each["max_years"]]
    outside = []
    for name in sorted({each["model"] for each in labels}):
        inventory = filled(core.read_inventory(core.open_model(shared / "matching" / name)))
        results = {inventory.subjects[id_].global_id: each for id_, each in core.assess(inventory).results.items()}
        for label in (each for each in labels if each["model"] == name):
            result = results[label["global_id"]]
            layers = (each for each in result.estimate.parts if each.layer and each.layer.name == label["subject"])
            life = next(layers, result).estimated_life
            if not float(label["min_years"]) <= (life or 0) <= float(label["max_years"]):
                outside.append((label["subject"], life))
    assert len(labels) > 80
    # A knee wall that is marked as load-bearing, and two walls that last only as long as their finish.
    assert dict(outside) == {
        "IFC_knieschot_ongeisoleerd 49": 100,
        "IN_Wood_Element_6 163": 25,
        "IN_Wood_Element_7 127": 25,
    }


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ac20_fzk_haus_ifc4.ifc", []),
        ("ac20_institute_ifc4.ifczip", []),
        ("digitalhub_arch_revit2019_ifc4.ifczip", ["Basisdach:Flachdachaufbau begrünt 320"]),
        ("duplex_arch_revit2011_2x3.ifc", ["Basic Roof:Live Roof over Wood Joist Flat Roof"]),
    ],
)
def test_the_findings_of_a_whole_building(public, filled, name, expected):
    inventory = filled(public(name))
    inventory = inventory.after(core.set_value(inventory, [inventory.project_id], "design_life", 60))
    groups = core.group_findings(inventory, core.find_findings(core.assess(inventory)))
    assert [each.label for each in groups if not each.is_housekeeping] == expected
