import csv
import io

import pytest

from ifc_support import Small
from service_life import core
from service_life.core.actions.fill import assign_row
from service_life.core.library.catalogue import load_library, shipped_libraries
from service_life.core.library.office_saving import save_library
from service_life.core.method.inputs import keys
from service_life.core.method.inputs.factors import FACTORS
from service_life.core.method.numbers.distribution import Triangle, certain
from sheet_support import preview, write_table
from support import sample_house

QUALITY = FACTORS[0].key


@pytest.fixture(params=[".csv", ".xlsx"])
def path(request, tmp_path):
    return tmp_path / f"office{request.param}"


@pytest.fixture
def office(path):
    def load(text):
        header, *rows = csv.reader(io.StringIO(text))
        write_table(path, header, rows)
        return load_library(str(path))

    return load


def test_lives_ranges_and_factors(office):
    library = office(
        "Item,Component,Life (years),Lowest,Highest,A,Source\n"
        'W1,Window,40,30,55,1.1,Our survey\n,Door,20-30\n,Paint,"7,5"\n,Filter,6 months\n,Roof,,20,40\n'
    )
    lives = [Triangle(30, 40, 55), Triangle(20, 25, 30), certain(7.5), certain(0.5), Triangle(20, 30, 40)]
    assert [row.life for row in library.rows] == lives
    window = library.rows[0]
    assert (window.source, window.remark) == ("office W1, Window", "Source: Our survey")
    assert window.factors == ((QUALITY, certain(1.1)),)


def test_a_sheet_as_an_office_keeps_it(office):
    library = office(
        "Nr,Bauteil,Description,Nutzungsdauer,Preis,Note,Comment\n,-,,[Jahre]\n,FASSADE\n7,Putz,,35,80,a,b\n"
    )
    assert [(row.source, row.life.likely, row.remark) for row in library.rows] == [("office 7, Putz", 35, "a")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Component,Life\nA,30\nB,long", "row 3, column 'Life': 'long' is not a number"),
        ("Component,Life\nA,0", "row 2, column 'Life'"),
        ("Component,Life\nA,2000", "row 2, column 'Life'"),
        ('Component,Life\nA,"1,000"', "row 2, column 'Life': '1,000' could mean"),
        ("Component,Life\nA,30-20", "row 2, column 'Life': the range"),
        ("Component,Life\nA,2024-10-12", "row 2, column 'Life': 2024-10-12 is a date"),
        ("Component,Life\nA,#DIV/0!", "row 2, column 'Life': '#DIV/0!' is a formula with no result"),
        ("Component,Life\n,30", "row 2, column 'Component': it is empty"),
        ("Item,Component,Life\n1,A,", "row 2, column 'Life': it has no life"),
        ("Component,Life,Lowest,Highest\nA,30,35,40", "row 2, column 'Life'"),
        ("Component,Life,Lowest\nA,20-30,10", "row 2, column 'Life': give a range in one cell"),
        ("Component,Life,Factor B\nA,30,-1", "row 2, column 'Factor B'"),
        ("Component,Life,IFC class\nA,30,IfcWindw", "row 2, column 'IFC class': 'IfcWindw' is not an IFC class"),
        ("Component,Life,Words,Exposure\nA,30,door,wet", "row 2, column 'Exposure': 'wet' is not Exposed or"),
        ("Component,Life,Exposure\nA,30,Exposed", "row 2, column 'Exposure': this alone would match"),
        ("Component,Life,Words\nA,30,-door", "row 2, column 'Words': '-door' has no word"),
        ("Component,Life,Exposre\nA,30,Exposed", "the column 'Exposre' is not known; is it 'Exposure'"),
        ("Component,Life (months)\nA,30", r"column 'Life \(months\)': it must be in years"),
        ("Component,Life,Years\nA,30,40", "the columns 'Life' and 'Years' mean the same"),
        ("Component,Words\nA,door", "no header row with 'Life'"),
        ("Component,Life", "has no lives"),
    ],
)
def test_a_bad_file_is_refused_with_the_place(office, text, message):
    with pytest.raises(core.Refusal, match=rf"^office\.\w+.*{message}"):
        office(text)


def test_rules_match_and_the_narrowest_wins(office, made):
    library = office(
        "Item,Component,Life,IFC class,Predefined type,Classification,Words,Material,Exposure\n"
        "any,Window,30,IfcWindow\noak,Oak window,45,IfcWindow,,,,oak\nsky,Rooflight,20,IfcWindow,SKYLIGHT\n"
        "out,Outer door,25,IfcDoor,,,,,Exposed\ncode,Coded,12,,,Q7\nword,Sauna,15,,,,sauna*\n"
        "rug,Carpet,8,,,,,carpet\nidle,For picking,99\n"
    )
    elements = {
        "office any": made.element("IfcWindow"),
        "office oak": made.element("IfcWindow", material="Oak, oiled"),
        "office sky": made.element("IfcWindow.SKYLIGHT"),
        "office out": made.element("IfcDoor", IsExternal=True),
        "office code": made.element("IfcBuildingElementProxy", code="Ours:Q7.1"),
        "office word": made.element("IfcBuildingElementProxy", "Saunaofen"),
        "office rug": made.element("IfcCovering", layers=[("Wool carpet", 8)]),
        None: made.element("IfcDoor", IsExternal=False),
    }
    assert [made.rows(each, [library])[0] for each in elements.values()] == list(elements)


def test_an_office_library_goes_before_the_shipped_ones_and_brings_its_factors(office, made):
    libraries = [office("Component,Life,A,IFC class\nWindow,40,1.1,IfcWindow\n"), *shipped_libraries()]
    window, door = made.element("IfcWindow", material="Oak"), made.element("IfcDoor")
    assert [made.components(each, libraries)[0].estimated_life for each in (window, door)] == [44, 30]


def test_a_fill_keeps_a_factor_that_is_there(office, made):
    window = made.element("IfcWindow")
    made.state(window, QUALITY, 0.9)
    library = office("Component,Life,A,IFC class\nWindow,40,1.1,IfcWindow\n")
    assert made.components(window, [library])[0].estimated_life == 36


def test_a_material_takes_no_factors(office, made):
    made.element("IfcWall", material="Oak")
    change = assign_row(made.inventory(), [made.material("Oak").id()], office("Component,Life,A\nOak,40,1.1").rows[0])
    assert [edit.key for edit in change.edits] == [keys.REFERENCE_LIFE]
    assert "Materials hold no factors" in change.notes[0]


def test_the_sample_houses_lives_carry_to_a_bare_copy(path, filled):
    def lives(inventory):
        results = core.assess(inventory).results.items()
        return {
            inventory.subjects[id_].global_id: [each.life and each.life.number for each in result.estimate.parts]
            for id_, result in results
        }

    original = core.read_inventory(sample_house("IFC4", True))
    count = save_library(original, path)
    library = load_library(str(path))
    assert len(library.rows) == count
    assert lives(filled(core.read_inventory(sample_house("IFC4", False)), [library])) == lives(original)


@pytest.mark.parametrize("name", ["=1+1", "+A", "-B", "@C", "'=D", "10-12"])
def test_saved_names_ranges_and_factors_come_back(maker, path, name):
    def window_in(made):
        kind = made.rooted("IfcWindowType", Name=name)
        return kind, made.element("IfcWindow", of_type=kind)

    kind, _ = window_in(first := maker())
    first.state(kind, keys.REFERENCE_LIFE, "18; 25; 35")
    first.state(kind, QUALITY, 1.2)
    save_library(first.inventory(), path)
    library = load_library(str(path))
    assert [(row.component, row.life) for row in library.rows] == [(name, Triangle(18, 25, 35))]
    _, window = window_in(second := maker())
    assert second.components(window, [library])[0].estimated_life == 30


def test_a_model_with_no_lives_saves_nothing(made, path):
    made.element("IfcWall")
    with pytest.raises(core.Refusal, match="no reference lives to save"):
        save_library(made.inventory(), path)
    assert not path.exists()


@pytest.mark.parametrize("heading", ["Expected life", "ExpectedLife", "Lifespan (years)", "EUL", "Nutzungsdauer"])
def test_a_library_and_an_import_know_the_same_headings(tmp_path, heading):
    (path := tmp_path / "t.csv").write_text(f"Name,{heading}\nWall A,30\n")
    assert [row.life.likely for row in load_library(str(path)).rows] == [30]
    assert [each.new for each in preview(Small().model, path).differences] == ["30"]


def test_a_librarys_own_heading_wins_over_a_general_one(tmp_path):
    (path := tmp_path / "t.csv").write_text("Name,Lifetime,Life\nWall,long,30\n")
    assert [row.life.likely for row in load_library(str(path)).rows] == [30]
