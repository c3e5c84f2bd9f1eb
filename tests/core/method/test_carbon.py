"""Generic carbon, and the account by module."""

import csv

import pytest

from ifc_support import SCHEMAS, reopened, statements
from plan_support import Priced, lasting, plan_of
from service_life import core
from service_life.core.library.carbon_matching import match_carbon
from service_life.core.library.generic_products import generic_products
from service_life.core.library.shipped import read_csv
from service_life.core.method.inputs.carbon import ASSUMPTIONS, CORE_MODULES, module_of
from service_life.core.method.inputs.values import Change

SOURCES = {
    "BR18": ("carbon-br18-2025.csv", "gwp_a1a3"),
    "ÖKOBAUDAT": ("carbon-oekobaudat-2020.csv", "gwp_a1a3"),
    "Boverket": ("carbon-boverket-2025.csv", "gwp_a1a3_typical"),
}
PHASES = {"gwp_a1a3": "production", "gwp_c3": "waste", "gwp_c4": "disposal", "gwp_d": "recovery"}


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def built_of(*layers, schema="IFC4"):
    """Three walls of 10 m² each."""
    walls = Priced(schema)
    walls.layers(*layers)
    for wall in walls.walls:
        walls.quantities(wall, NetSideArea=10)
    walls.apply(core.fill_carbon(walls.inventory))
    return walls


def modules(walls, **study):
    return core.carbon_account(walls.plan(**study)).modules


def test_the_shipped_figures_are_the_publishers(shared):
    published = {name: table(shared / "data" / file) for name, (file, _) in SOURCES.items()}
    for row in read_csv("carbon/figures.csv"):
        columns = {"A1-A3": SOURCES[row["library"]][1], "C3": "gwp_c3", "C4": "gwp_c4", "D": "gwp_d"}
        theirs = [
            [float(each.get(column) or 0) / float(each.get("declared_amount") or 1) for column in columns.values()]
            for each in published[row["library"]]
            if each["id"] == row["id"]
        ]
        assert pytest.approx([float(row[module] or 0) for module in columns], rel=1e-4) in theirs, row["id"]


def test_no_generic_product_gains_by_being_replaced():
    assumed = {name: each.default for name, each in ASSUMPTIONS.items()}
    for product in generic_products().values():
        rates = product.rates(assumed)
        assert sum(each.amount.likely for each in rates if module_of(each) in CORE_MODULES) >= 0, product.name


def test_b4_is_that_of_lcabyg(shared):
    rows, walls = table(shared / "data" / "lcabyg-engdraget.csv"), Priced()
    products = [walls.add("IfcBuildingElementProxy", f"Product {at}").id() for at in range(len(rows))]
    walls.set(walls.project, "preset", "BR18")
    inventory = walls.inventory
    for id_, row in zip(products, rows, strict=True):
        inventory = inventory.after(core.set_value(inventory, [id_], "reference_life", row["life_years"]))
        for column, phase in PHASES.items():
            rate = core.set_rate(inventory, [id_], "carbon", float(row[column]), phase=phase)
            inventory = inventory.after(rate)
    account = core.carbon_account(core.plan_building([(walls.model, core.assess(inventory))]))
    assert (account.period, account.modules["B4"]) == (50, pytest.approx(334_409, rel=1e-3))
    assert account.modules["A1-A3"] == pytest.approx(sum(float(row["gwp_a1a3"]) for row in rows))


def test_modules_stay_apart_and_d_is_beside_the_sum():
    walls = lasting(25)
    for phase, kg in (("production", -100), ("waste", 130), ("disposal", 5), ("recovery", -40)):
        walls.rate(walls.type, "carbon", kg, phase=phase)
    walls.set(walls.project, "floor_area", 100)
    account = core.carbon_account(walls.plan())
    assert account.modules == {"A1-A3": -300, "B4": 3 * 2 * 35, "C3": 390, "C4": 15, "D": 3 * 3 * -40}
    assert (account.total, account.per_area(account.total)) == (315, 3.15)
    assert account.per_area_and_year(account.total) == pytest.approx(3.15 / 60)


def test_stored_carbon_with_no_end_of_life_is_no_gain():
    walls = lasting(25)
    walls.rate(walls.type, "carbon", -100)
    assert walls.total("ClimateChange") == 0


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_fill_gives_each_layer_its_product_once(schema):
    walls = built_of(("Concrete C30/37", 0.2, 100), ("Plasterboard", 0.0125, 25), schema=schema)
    assert {match.product.name for _, match in match_carbon(walls.inventory)} >= {"Plasterboard"}
    account = core.carbon_account(plan_of(reopened(walls.model)))
    assert 282 * 6 < account.modules["A1-A3"] < 400 * 6  # 6 m³ of concrete, with its steel and the board
    assert 0 < account.modules["B4"] < 0.2 * account.modules["A1-A3"]
    assert (account.covered.built, core.fill_carbon(walls.inventory)) == (1, Change())


def test_what_cannot_be_told_stays_unknown():
    account = core.carbon_account(built_of(("Concrete", 0.2, 100), ("Xq 17", 0.05, 30)).plan())
    assert (account.covered.built, account.covered.complete_count) == (0, 0)


def test_a_stud_layer_is_not_solid_and_its_share_can_be_changed():
    walls = built_of(("Plasterboard", 0.0125, 100), ("Timber studs", 0.1, 100), ("Plasterboard", 0.0125, 100))
    before, stored = statements(walls.inventory), modules(walls)["A1-A3"]
    walls.apply(core.set_assumption(walls.inventory, "timber_share", 24))
    timber = next(float(row["A1-A3"]) for row in read_csv("carbon/figures.csv") if row["key"] == "B1370")
    assert modules(walls)["A1-A3"] - stored == pytest.approx(3 * 0.12 * timber, rel=1e-3)
    walls.apply(core.set_assumption(walls.inventory, "timber_share"))
    assert statements(walls.inventory) == before
    with pytest.raises(core.Refusal):
        core.set_assumption(walls.inventory, "timber_share", 120)


def test_a_stated_figure_takes_the_place_of_the_generic_one():
    walls = built_of(("Concrete", 0.2, 100))
    walls.rate(walls.type, "carbon", 7)
    assert modules(walls) == {"A1-A3": 21, "B4": 0}


@pytest.mark.parametrize(
    ("name", "made", "replaced"),
    [("ac20_fzk_haus_ifc4.ifc", (60, 200), (10, 60)), ("duplex_arch_revit2011_2x3.ifc", (150, 400), (40, 150))],
)
def test_a_real_house_has_carbon_of_a_likely_size(shared, name, made, replaced):
    model = core.open_model(shared / "models" / name)
    inventory = core.read_inventory(model)
    account = core.carbon_account(
        core.plan_building([(model, core.assess(inventory.after(core.fill_gaps(inventory))))])
    )
    assert account.covered.complete_count >= 0.9 * account.covered.element_count
    assert made[0] < account.per_area(account.modules["A1-A3"]) < made[1]
    assert replaced[0] < account.per_area(account.modules["B4"]) < replaced[1]


def test_stated_transport_comes_on_top_of_generic_carbon():
    walls = built_of(("Concrete", 0.2, 100), ("Plasterboard", 0.0125, 100))
    generic = modules(walls)
    walls.rate(walls.type, "carbon", 3, per="m2", phase="transport")
    assert modules(walls) == pytest.approx(generic | {"A4": 90})
