import openpyxl
import pytest

from service_life import core
from service_life.core.library.catalogue import search_rows, shipped_libraries
from service_life.core.method.inputs.carbon import is_generic


@pytest.fixture
def house(made):
    for size in ("900", "1200", "1500"):
        made.element("IfcWindow", of_type=made.rooted("IfcWindowType", Name=f"Window {size}"))
    made.element("IfcColumn", "Concrete column", "Concrete")
    made.element("IfcBuildingElementProxy", of_type=made.rooted("IfcBuildingElementProxyType", Name="Qzorblat"))
    core.apply_change(made.model, core.fill_gaps(made.inventory()))
    return made


def review(made, libraries=None):
    return core.review_matches(core.assess(made.inventory()), libraries or shipped_libraries())


def line(made, word):
    return next(each for each in review(made) if word in each.label)


def correct(made, word, citation):
    row = search_rows(shipped_libraries(), citation)[0]
    core.apply_change(made.model, core.change_match(made.inventory(), line(made, word), row))


def test_what_is_doubtful_comes_first_and_sizes_of_one_thing_share_a_line(house):
    assert [(each.label, each.verdict, len(each.element_ids)) for each in review(house)] == [
        ("Qzorblat", "No match", 1),
        ("Window 1200 (IfcWindow) and 2 like it", "Medium", 3),
        ("Concrete column (IfcColumn)", "High", 1),
    ]


def test_what_is_kept_or_changed_goes_to_the_end(house):
    core.apply_change(house.model, core.confirm_match(line(house, "Window")))
    correct(house, "Qzorblat", "RICS 22")
    listed = [(each.verdict, each.life.content.likely) for each in review(house)]
    assert listed == [("High", 100), ("Checked", 40), ("Checked", 10)]


def test_a_life_from_other_libraries_differs(house):
    column = next(each for each in review(house, [core.load_library("RICS")]) if "column" in each.label)
    assert (column.verdict, column.because.startswith("The libraries now propose RICS 3")) == ("Differs", True)


def test_there_is_nothing_to_keep_or_save_without_a_match(house, tmp_path):
    with pytest.raises(core.Refusal, match="Qzorblat"):
        core.confirm_match(line(house, "Qzorblat"))
    with pytest.raises(core.Refusal):
        core.save_corrections(house.inventory(), review(house), tmp_path / "office.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["office.csv", "office.xlsx"])
def test_the_next_project_starts_with_the_corrections(house, maker, tmp_path, name):
    for citation in ("HUD 3.3.3.2.3", "HUD 3.3.3.2.4"):
        correct(house, "Window", citation)
        correct(house, "Qzorblat", "RICS 22")
        assert core.save_corrections(house.inventory(), review(house), tmp_path / name) == 4
    library, other = core.load_library(str(tmp_path / name)), maker()
    window = other.element("IfcWindow", of_type=other.rooted("IfcWindowType", Name="Window 900"))
    assert len(library.rows) == 4
    assert [each.estimated_life for each in other.components(window, [library, *shipped_libraries()])] == [30]


def test_the_rest_of_a_text_library_is_kept(house, tmp_path):
    (path := tmp_path / "office.csv").write_text("Our lives\nComponent;Life;Owner\nTür;20-30;Anna\n", "cp1252")
    correct(house, "Qzorblat", "RICS 22")
    core.save_corrections(house.inventory(), review(house), path)
    title, header, old, new = path.read_text("cp1252").splitlines()
    assert (title, old) == ("Our lives", "Tür;20-30;Anna")
    assert header.startswith("Component;Life;Owner;")
    assert "Qzorblat" in new


def test_the_rest_of_a_workbook_is_kept(house, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Component", "Life"])
    book.active.append(["Door", 25])
    book.create_sheet("Notes")["A1"] = "=1+1"
    book.save(path := tmp_path / "office.xlsx")
    correct(house, "Qzorblat", "RICS 22")
    core.save_corrections(house.inventory(), review(house), path)
    assert openpyxl.load_workbook(path)["Notes"]["A1"].value == "=1+1"
    assert [row.life.likely for row in core.load_library(str(path)).rows] == [25, 10]


def test_a_file_that_is_no_library_is_not_touched(house, tmp_path):
    (path := tmp_path / "rooms.csv").write_text("Room,Area\nHall,12\n")
    correct(house, "Qzorblat", "RICS 22")
    with pytest.raises(core.Refusal):
        core.save_corrections(house.inventory(), review(house), path)
    assert path.read_text() == "Room,Area\nHall,12\n"


OFFICE = """Item,Component,Life,Lowest,Highest,A,Source,IFC class,Phase,Cost (k€)
1,Our window,40,30,50,0.8,Data sheet,IfcWindow,,0.5
2,Our better window,50,,,1.1,Other sheet,,,0.7
,,,,,,,,Disposal,0.1
"""


@pytest.fixture
def office(made, tmp_path):
    (path := tmp_path / "office.csv").write_text(OFFICE, "utf-8")
    made.window = made.element("IfcWindow", of_type=made.rooted("IfcWindowType", Name="W1"))
    made.libraries = [core.load_library(str(path)), *shipped_libraries()]
    core.apply_change(made.model, core.fill_gaps(made.inventory(), made.libraries))
    return path


def test_keeping_the_offices_own_match_leaves_its_file_alone(made, office):
    core.apply_change(made.model, core.confirm_match(review(made, made.libraries)[0]))
    assert core.save_corrections(made.inventory(), review(made, made.libraries), office) == 0
    assert office.read_text("utf-8") == OFFICE


def test_another_of_the_offices_products_is_saved_with_its_factors_and_rates(made, office):
    better = made.libraries[0].rows[1]
    core.apply_change(made.model, core.change_match(made.inventory(), review(made, made.libraries)[0], better))
    core.save_corrections(made.inventory(), review(made, made.libraries), office)
    *old, new = core.load_library(str(office)).rows
    assert tuple(old) == made.libraries[0].rows
    assert (new.component, new.life, new.factors) == ("W1", better.life, better.factors)
    assert [each.amount.likely for each in new.impacts] == [700, 100]
    assert "Other sheet" in office.read_text("utf-8").splitlines()[-2]


def test_a_row_that_is_given_up_takes_its_factors_and_rates_along(made, office):
    row = search_rows(shipped_libraries(), "HUD 3.3.3.2.3")[0]
    core.apply_change(made.model, core.change_match(made.inventory(), review(made, made.libraries)[0], row))
    inventory = made.inventory()
    assert core.assess(inventory).results[made.window.id()].estimated_life == 35
    assert all(map(is_generic, inventory.content("impacts", inventory.elements[made.window.id()].type_id)))


def test_a_library_in_a_code_page_keeps_its_bytes(house, tmp_path):
    (path := tmp_path / "office.csv").write_text("Component;Life\nDřevěné okno;35\n", "cp1250")
    correct(house, "Qzorblat", "RICS 22")
    core.save_corrections(house.inventory(), review(house), path)
    assert core.load_library(str(path), encoding="cp1250").rows[0].component == "Dřevěné okno"


def test_a_life_that_was_typed_anywhere_is_listed_as_checked(house):
    inventory = house.inventory()
    window = house.model.by_type("IfcWindow")[0]
    core.apply_change(house.model, core.set_value(inventory, [window.id()], "reference_life", 45, source="Data sheet"))
    typed = review(house)[-1]
    assert (typed.verdict, typed.subject_ids, typed.life.content.likely) == ("Checked", (window.id(),), 45)


def test_a_row_for_what_has_no_match_hides_no_other_elements_life(made):
    shared = made.rooted("IfcBuildingElementProxyType", Name="Qzorblat")
    known = made.element("IfcBuildingElementProxy", material="Unobtainium", of_type=shared)
    made.element("IfcBuildingElementProxy", of_type=shared)
    made.state(made.material("Unobtainium"), "reference_life", 77)
    correct(made, "Qzorblat", "RICS 22")
    assert core.assess(made.inventory()).results[known.id()].estimated_life == 77


def test_a_product_that_is_no_longer_given_stays_in_the_library(house, tmp_path):
    (path := tmp_path / "office.csv").write_text(
        "Component,Life,A,IFC class,Type name\nOak thing,45,1.1,IfcBuildingElementProxy,Qzorblat\n"
    )
    correct(house, "Qzorblat", "RICS 22")
    core.save_corrections(house.inventory(), review(house), path)
    library = core.load_library(str(path))
    assert [(row.component, row.life.likely, len(row.factors)) for row in library.rows] == [
        ("Oak thing", 45, 1),
        ("Qzorblat", 10, 0),
    ]
    assert [row.component for _, row in library.rules] == ["Qzorblat"]
