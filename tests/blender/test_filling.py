import pytest

from service_life.operators import fill_review


def test_fill_colours_the_building_in_one_undo_step(bare_house):
    before = bare_house.looks()
    bare_house.run("fill_from_library")
    coverage = bare_house.latest.coverage()
    assert coverage.known > 0.9 * coverage.total
    assert bare_house.bands("IfcWindow", "Timber") == {"30 to 40 years"}
    bare_house.undo()
    assert bare_house.latest.coverage().known == 0
    assert bare_house.looks() == before


def test_the_review_decides_what_is_written(bare_house):
    fill_review.start(bare_house.latest.inventory)
    review = fill_review.review()
    review.libraries["HUD"].use = False
    boiler, window = (next(row for row in review.rows if word in row.name) for word in ("boiler", "window, wide"))
    boiler.use = False
    review.active = window.position
    assert len(bare_house.selected()) == 7
    bare_house.run("fill_from_library", reviewed=True)
    assert bare_house.lives("IfcBoiler") == {None}
    assert "HUD" not in dict(bare_house.latest.coverage().origins)
    assert bare_house.latest.inventory.setting("libraries") == ("RICS", "eLCA", "ABBV")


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
