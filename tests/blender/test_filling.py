import bpy
import pytest

from service_life.operators import fill_dialog


def test_fill_colours_the_building_in_one_undo_step(bare_house):
    before = bare_house.looks()
    bare_house.run("fill_from_library")
    coverage = bare_house.latest.coverage()
    assert coverage.known > 0.9 * coverage.total
    assert bare_house.bands("IfcWindow", "Timber") == {"30 to 40 years"}
    bare_house.undo()
    assert bare_house.latest.coverage().known == 0
    assert bare_house.looks() == before


def test_the_dialog_chooses_the_libraries(bare_house):
    fill_dialog.start(bare_house.latest.inventory)
    bpy.context.window_manager.service_life_fill.libraries["HUD"].use = False
    bare_house.run("fill_from_library", is_from_dialog=True)
    assert "HUD" not in dict(bare_house.latest.coverage().origins)
    assert bare_house.latest.inventory.setting("libraries") == ("RICS", "eLCA", "ABBV")


def test_a_match_is_shown_changed_and_saved_for_the_next_project(bare_house, bare_house_file):
    bare_house.run("fill_from_library")
    wide = "Timber window, wide (IfcWindow)"
    bare_house.run("show_match", match=wide)
    assert len(bare_house.selected()) == 7
    bare_house.run("change_match", match=wide, row="eLCA 334")
    assert bare_house.lives("IfcWindow", "Timber") == {35, 40}
    bare_house.undo()
    assert bare_house.lives("IfcWindow", "Timber") == {35}
    bare_house.redo()
    bare_house.run("confirm_match", match="Timber window, narrow (IfcWindow)")
    bare_house.run("save_corrections", filepath=str(library := bare_house.folder / "office.csv"))
    assert len(library.read_text(encoding="utf-8").splitlines()) == 3
    bare_house.open(bare_house_file).run("add_office_library", filepath=str(library))
    bare_house.run("fill_from_library")
    assert bare_house.lives("IfcWindow", "Timber") == {35, 40}
    with pytest.raises(RuntimeError, match="no longer"):
        bare_house.run("show_match", match="Nothing")


def test_pick_from_library(house):
    house.select("IfcTank")
    house.run("pick_from_library", row="HUD 3.3.3.2.1", target="TYPE")
    life = house.results("IfcTank")[0].estimate.shortest.life
    assert (life.number.likely, life.value.source) == (35, "HUD 3.3.3.2.1, Opening timber window")
    with pytest.raises(RuntimeError, match="not a row"):
        house.run("pick_from_library", row="HUD 99")


def test_a_models_lives_become_the_next_projects_library(house, bare_house_file):
    house.select("IfcBoiler")
    house.run("set_value", value="17", target="TYPE")
    house.run("save_office_library", filepath=str(library := house.folder / "office.xlsx"))
    house.open(bare_house_file).run("add_office_library", filepath=str(library))
    house.run("fill_from_library")
    assert house.lives("IfcBoiler") == {17}


def test_a_rooms_suggested_grade_reaches_its_finishes(bare_house):
    bare_house.run("fill_from_library")
    bare_house.run("suggest_grades", site="coastal")
    for ifc_class, name, factor in (
        ("IfcCovering", "Bathroom", 0.9),
        ("IfcWindow", "Timber", 0.9),
        ("IfcFooting", "", 1),
    ):
        assert {each.estimate.shortest.combined_factor for each in bare_house.results(ifc_class, name)} == {factor}


def test_select_what_has_no_life(house):
    house.run("select_unknown", group="Water butt")
    assert house.selected() == {"Water butt"}
