import pytest

from plan_support import lasting, plan_of
from service_life import core
from service_life.core.actions.fill import assign_row
from service_life.core.library.office_saving import save_library
from service_life.core.method.inputs.impacts import CARBON, COST, Impact, Per, Timing
from service_life.core.method.numbers.distribution import Triangle, certain
from support import ROOT, sample_house

SAMPLE = str(ROOT / "examples" / "sample_library.csv")


@pytest.fixture
def office(tmp_path):
    def load(text):
        (path := tmp_path / "office.csv").write_text(text, encoding="utf-8")
        return core.load_library(str(path))

    return load


def test_a_row_has_further_lines_for_phases_and_activities(office):
    (row,) = office(
        "Item,Component,Life,Phase,Activity,Every,Per,Cost (EUR),Carbon (t),Rate source\n"
        "W1,Window,35,,,,m2,420; 480; 600,0.06,\n,,,Disposal,,,,15,-,Skip hire\n,,,,Repainting,6,m2,85,,\n"
    ).rows
    cited = "office W1, Window"
    assert row.impacts == (
        Impact(COST, Triangle(420, 480, 600), per=Per.AREA, source=cited),
        Impact(CARBON, certain(60), per=Per.AREA, source=cited),
        Impact(COST, certain(15), "DISPOSAL", source="Skip hire"),
        Impact(COST, certain(85), "MAINTENANCE", Per.AREA, cited, "Repainting", Timing(6)),
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Component,Life,Cost\nA,30,dear", "row 2, column 'Cost': 'dear' is not a number"),
        ("Component,Life,Cost,Per\nA,30,5,pallet", "row 2, column 'Per': 'pallet' is not a basis"),
        ("Component,Life,Cost (EUR/m2),Per\nA,30,5,m", "is per m²"),
        ("Component,Life,Carbon (kWh)\nA,30,5", "not a unit of carbon"),
        ("Component,Life,Cost,Activity\nA,30,,Oiling", "Oiling needs a cost"),
        ("Component,Life,Cost,Activity\n,,5,Oiling", "no row above"),
        ("Component,Life,Cost,Phase\nA,30,5,\n,,6,Production", "row 3, column 'Phase': A already has this rate"),
        ("Component,Life,Cost,Activity,Evry\nA,30,5,Oiling,3", "Evry"),
    ],
)
def test_a_bad_rate_refuses_the_file(office, text, cause):
    with pytest.raises(core.Refusal, match=cause):
        office(text)


def test_a_fill_gives_rates_to_what_has_a_life_and_replaces_none(office):
    library = office("Component,Life,IFC class,Cost\nWall,10,IfcWall,500")
    walls = lasting(40)
    walls.apply(core.fill_gaps(walls.inventory, [library]))
    assert (walls.years(), walls.total()) == ([40], 500)
    walls.rate(walls.type, "cost", 7)
    assert not core.fill_gaps(walls.inventory, [library]).edits


def test_a_picked_row_says_when_other_rates_still_count(office):
    (row,) = office("Component,Life,Cost\nWall,40,500").rows
    walls = lasting(10)
    assert not assign_row(walls.inventory, [walls.type.id()], row).notes
    walls.pset(walls.type, "Costs", {"ReplacementCost": 90.0})
    assert "another tool still gives rates" in assign_row(walls.inventory, [walls.type.id()], row).notes[0]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_saved_library_prices_a_bare_model_the_same(tmp_path, suffix):
    house, bare, path = sample_house(), sample_house(with_data=False), tmp_path / f"office{suffix}"
    save_library(core.read_inventory(house), path)
    core.apply_change(bare, core.fill_gaps(core.read_inventory(bare), [core.load_library(str(path))]))
    expected, found = (plan_of(each).summary for each in (house, bare))
    assert found.first_construction == pytest.approx(expected.first_construction)
    assert found.in_use["Cost"].any()


def test_the_sample_library_says_that_its_rates_are_samples():
    rows = core.load_library(SAMPLE).rows
    assert [(row.life.likely, len(row.impacts)) for row in rows] == [(35, 4), (50, 2)]
    assert all(impact.source.startswith("Sample figure") for row in rows for impact in row.impacts)
