"""Declarations and product types. The made-up ones are samples."""

import json
import re
import zipfile

import pytest

from ifc_support import SCHEMAS, Small
from plan_support import Priced
from service_life import core
from service_life.core.products import files

DECLARED = {  # as the files state them, for one unit
    "ilcd_oekobau_with_dependencies.zip": ("m²", 30.1, -20.59),
    "openepd_oekobau_converted.json": ("m²", 30.1, -20.59),
    "ilcd_environdec_with_dependencies.zip": ("m²", 2.79, 0),
    "openepd_environdec_converted.json": ("m²", 2.79, 0),
    "ilcd_environdec_single_xml.xml": (None, 2.79, 0),
    "ilcd_epditaly_without_a1a2a3.zip": ("kg", (539.5 + 40.4 + 106.7) / 1000, -0.7165),
    "ilcd_window_fitting.json": ("item", 5.75046, -3.34063),
    "ilcd_concrete_dk.json": ("m³", 268.5945, 0),
    "ilcd_timber_panel.json": ("m³", -647.42, -261.097),
    "lcax_timber_panel_converted.json": ("m³", -647.42, -11.12558),
    "ilcd_indata_v1.3_example.xml": (None, 15.5595, 3.89047),
    "openepd_desk_ec3.json": ("m²", 50, 0),
}


def declaration(path, unit="m2", name="Sample board", life=40):
    modules = {"A1A2A3": {"mean": 8, "unit": "kgCO2e"}, "C3": {"mean": 2, "unit": "kgCO2e"}}
    content = {"doctype": "openEPD", "product_name": name, "declared_unit": {"qty": 2, "unit": unit}}
    path.write_text(json.dumps(content | {"product_service_life_years": life, "impacts": {"EF": {"gwp": modules}}}))
    return path


@pytest.mark.parametrize("name", DECLARED)
def test_a_real_declaration_is_read_as_it_stands(shared, name):
    (product,) = core.read_products(shared / "epd" / name)
    per, *figures = DECLARED[name]
    assert (product.per, [product.modules["A1-A3"], product.modules.get("D", 0)]) == (per, pytest.approx(figures, 1e-5))


def test_one_end_of_life_is_taken_whole_and_named(shared):
    (product,) = core.read_products(shared / "epd" / "ilcd_indata_v1.3_example.xml")
    assert product.scenario == "100% recycling"
    assert [product.modules[each] for each in ("C3", "C4")] == pytest.approx([12.5572, 16.8613], 1e-5)


def test_a_product_gives_its_life_and_modules_to_one_layer(tmp_path):
    walls = Priced()
    walls.layers(("Block", 0.2, 100), ("Board", 0.01, 20))
    walls.quantities(walls.wall, NetSideArea=10)
    (product,) = core.read_products(declaration(tmp_path / "board.json"))
    with pytest.raises(core.Refusal, match="which layer Sample board is: Block; Board"):
        core.give_product(walls.inventory, [walls.type.id()], product)
    walls.apply(core.give_product(walls.inventory, [walls.type.id()], product, part="Board"))
    assert (walls.years(), walls.total("ClimateChange")) == ([40], 10 * (8 + 2) / 2)


def test_a_folder_is_a_library(tmp_path):
    declaration(tmp_path / "a.json")
    declaration(tmp_path / "b.json", name="Sample slate", life=80)
    (tmp_path / "notes.json").write_text("{}")
    rows = core.load_library(str(tmp_path)).rows
    assert [(row.component, row.years) for row in rows] == [("Sample board", 40), ("Sample slate", 80)]


@pytest.mark.parametrize("ending", [".ifc", ".ifcxml"])
@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_type_goes_out_and_comes_back(tmp_path, schema, ending):
    maker, buyer = Priced(schema), Small()
    maker.set(maker.project, "prefix", "ABC_")
    maker.set(maker.project, "currency", "SEK")
    maker.rate(maker.type, "cost", 5000, per="m2")
    buyer.set(buyer.project, "currency", "EUR")
    maker.set(maker.type, "reference_life", "30; 40; 55", source="Data sheet")
    maker.set(maker.type, "quality_of_components", 1.1)
    maker.rate(maker.type, "carbon", 60, per="m2")
    core.save_product_type(maker.model, maker.inventory, maker.type.id(), path := tmp_path / f"wall{ending}")
    (product,) = core.read_products(path)
    assert (product.name, product.per, product.modules) == ("Wall type", "m²", {"A1-A3": 60})
    buyer.apply(core.give_product(buyer.inventory, [buyer.type.id()], product))
    assert buyer.value(buyer.type).content == maker.value(maker.type).content
    assert [each.indicator for each in buyer.value(buyer.type, "impacts").content] == ["ClimateChange"]
    assert buyer.result(buyer.wall).estimated_life == pytest.approx(44)
    if ending == ".ifcxml":
        with pytest.raises(core.Refusal):
            core.open_model(path)


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("a.json", "[1, 2", "not-a-product-file"),
        ("a.xml", "<html/>", "not-a-product-file"),
        ("a.xml", "<processDataSet>", "bad-xml"),
        ("a.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "xml-with-doctype"),
        ("a.xml", "<a>" * 101, "xml-too-large"),
        ("a.zip", "No archive", "damaged-archive"),
        ("a.pdf", "", "not-a-product-file"),
    ],
)
def test_a_bad_file_is_refused_by_its_cause(tmp_path, name, content, code):
    (tmp_path / name).write_text(content)
    with pytest.raises(core.Refusal) as refused:
        core.read_products(tmp_path / name)
    assert refused.value.message.code == code


def test_a_unit_that_cannot_be_converted_is_named(tmp_path):
    with pytest.raises(core.Refusal, match="2 kWp"):
        core.read_products(declaration(tmp_path / "a.json", unit="kWp"))


def test_an_archive_is_judged_by_its_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_MEGABYTES", 1)
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("ILCD/processes/a.xml", " " * 2**21)
    with pytest.raises(core.Refusal, match="1 MB"):
        core.read_products(path)


def test_a_scenario_that_only_c3_names_is_not_lost(shared, tmp_path):
    text = (shared / "epd" / "ilcd_timber_panel.json").read_text(encoding="utf-8")
    (path := tmp_path / "panel.json").write_text(
        re.sub(r'("module" ?: ?"C3")', r'\1, "scenario": "Shredding"', text), "utf-8"
    )
    assert "Shredding" in path.read_text("utf-8")
    assert core.read_products(path)[0].modules["C3"] == pytest.approx(810.116)
