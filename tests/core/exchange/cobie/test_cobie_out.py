import zipfile

import pytest
from openpyxl import load_workbook

from ifc_support import DIALECTS, SCHEMAS, Small, lines, with_every_field
from service_life import core
from service_life.core.method.lives.part_estimates import estimate_element
from service_life.core.method.plan.rates import element_rates
from sheet_support import assessed, imported, outcome, preview, resaved, with_doors, workbook
from support import sample_house


def cobie(model, path, **options):
    return core.export_cobie(model, assessed(model), path, **options)


def results(model, exported):
    inventory, lives = core.read_inventory(model), outcome(model)
    ids = {inventory.subjects[id_].global_id: id_ for id_ in inventory.elements}
    return {
        each.global_id: (
            lives[each.global_id],
            [rate.impact.amount for rate in element_rates(inventory, id_, estimate_element(inventory, id_))],
        )
        for each in exported.components
        for id_ in [ids[each.global_id]]
    }


def rows(path, title):
    header, *others = load_workbook(path)[title].values
    return [dict(zip(header, row, strict=True)) for row in others]


def cells(path):
    return {
        (sheet.title, each.coordinate): each.value for sheet in load_workbook(path) for row in sheet for each in row
    }


def test_every_component_of_the_bare_house_gets_the_same_results(tmp_path):
    full, bare = sample_house(), sample_house(with_data=False)
    exported = cobie(full, path := tmp_path / "c.xlsx")
    assert preview(full, path).differences == ()
    assert imported(bare, path).unmatched == ()
    assert results(bare, exported) == results(full, exported)
    assert {"IfcWindow", "IfcDoor"} <= {each.ifc_class for each in exported.components}
    assert "IfcSlab" in {each.ifc_class for each in exported.left_out}
    assert len(exported.components) + len(exported.left_out) == len(outcome(full))


@pytest.mark.parametrize(("schema", "life_from"), list(zip(SCHEMAS, ["type", "material", "type"], strict=True)))
def test_context_settings_and_inspections_go_too(tmp_path, schema, life_from):
    small = with_every_field(schema, "iso")
    if life_from == "material":
        small.clear(small.type, "reference_life")
    full, bare = with_doors(small), with_doors(Small(schema))
    exported = cobie(full, path := tmp_path / "c.xlsx")
    assert preview(full, path).differences == ()
    imported(bare, path)
    assert len(exported.components) == 3
    assert results(bare, exported) == results(full, exported)


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_the_same_after_libreoffice_has_saved_it(tmp_path, suffix):
    full, bare = sample_house(), sample_house(with_data=False)
    exported = cobie(full, path := tmp_path / f"c.{suffix}")
    imported(bare, resaved([path], suffix, tmp_path / "saved")[0])
    assert results(bare, exported) == results(full, exported)


def test_the_sheets_have_the_standards_form_and_no_formulas(tmp_path):
    small = Small()
    small.set(small.type, "reference_life", "20; 25; 40", source="Data sheet")
    small.set(small.wall, "installation_date", "2010-04-21")
    small.apply(core.set_rate(small.inventory, [small.type.id()], "cost", 450))
    for wall in small.walls:
        wall.Name = "=1+1"
    model = with_doors(small)
    before = lines(model)
    cobie(model, path := tmp_path / "c.xlsx")
    assert lines(model) == before
    (kind,), components = rows(path, "Type"), rows(path, "Component")
    assert [kind[each] for each in ("ExpectedLife", "DurationUnit", "ReplacementCost")] == [25, "year", 450]
    assert [each["Name"] for each in components] == ["=1+1", "=1+1 (2)", "=1+1 (3)"]
    assert components[0]["InstallationDate"] == "2010-04-21T00:00:00"
    (life,) = (each for each in rows(path, "Attribute") if each["Name"] == "ServiceLifeDuration")
    assert [life[each] for each in ("SheetName", "Value", "ExtObject")] == ["Type", "20, 25, 40", "Pset_ServiceLife"]
    assert "f" not in {cell.data_type for sheet in load_workbook(path) for row in sheet for cell in row}


def test_a_clients_workbook_keeps_its_other_cells(tmp_path):
    small = Small()
    small.set(small.type, "reference_life", 30)
    small.set(small.type, "reference_utilization", 0.125)
    small.set(small.type, "design_level", 0.9)
    small.set(small.walls, "installation_date", "2010-04-21")
    small.apply(core.set_maintenance(small.inventory, [small.type.id()], "=Paint", every=6, cost=45))
    first, second = (wall.GlobalId for wall in small.walls[:2])
    source = workbook(
        tmp_path / "client.xlsx",
        Notes=[["Total", "=1+1"]],
        Type=["Name|ExtIdentifier|ExpectedLife|DurationUnit", "@Theirs|n/a|12|month", "Boiler|n/a|7|year"],
        Component=[
            "Name|TypeName|ExtIdentifier|InstallationDate",
            f"W1|@Theirs|{first}|n/a",
            f"W2|@Theirs|{second}|=D2",
        ],
        Attribute=[
            "Name|SheetName|RowName|Value|Unit",
            "Utilization|Type|@Theirs|12,5|percent",
            "DesignLevel|Type|@Theirs|1|",
        ],
    )
    before, data = cells(source), source.read_bytes()
    exported = cobie(small.model, path := tmp_path / "out.xlsx", update=source)
    after = cells(path)
    assert {place: after[place] for place, value in before.items() if value and after[place] != value} == {
        ("Type", "C2"): 360,
        ("Component", "D2"): "2010-04-21T00:00:00",
        ("Attribute", "D3"): 0.9,
    }
    assert exported.notes == ("Component!D3 holds a formula, so it was left as it was",)
    assert [each.name for each in exported.left_out] == ["Wall C"]
    assert [(each["RowName"], each["Value"], each["LeadInTime"]) for each in rows(path, "Impact")] == [
        ("@Theirs", 45, 6)
    ]
    assert source.read_bytes() == data
    cobie(small.model, again := tmp_path / "again.xlsx", update=path)
    assert cells(again) == after


def test_updating_the_duplex_handover(shared, tmp_path):
    source, file = shared / "cobie" / "duplex_handover.xlsx", shared / "models" / "duplex_arch_revit2011_2x3.ifc"
    full, bare = core.open_model(file), core.open_model(file)
    imported(full, source)
    inventory = core.read_inventory(full)
    core.apply_change(
        full, core.set_value(inventory, [full.by_type("IfcSite")[0].id()], "maintenance_level_grade", "LOW")
    )
    core.apply_change(full, core.set_value(inventory, [full.by_type("IfcDoorStyle")[0].id()], "reference_life", 33))
    exported = cobie(full, path := tmp_path / "out.xlsx", update=source)
    imported(bare, path)
    assert len(exported.components) == 99
    assert results(bare, exported) == results(full, exported)
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path) as new:
        changed = {name for name in old.namelist() if old.read(name) != new.read(name)}
    assert len([each for each in changed if "worksheets/" in each]) == 3  # Type, Attribute and Impact


def test_what_cannot_be_written_is_refused(tmp_path):
    model, table = Small().model, workbook(tmp_path / "t.xlsx", Lives=["Tag|Life"])
    for name, update, message in (
        ("c.csv", None, "must end in .xlsx or .ods"),
        ("c.xlsx", table, "is not a COBie workbook"),
        ("t.xlsx", table, "is the workbook to update"),
    ):
        with pytest.raises(core.Refusal, match=message):
            cobie(model, tmp_path / name, update=update)
    assert [each.name for each in tmp_path.iterdir()] == ["t.xlsx"]


def test_a_rate_per_item_stays_one_where_another_basis_is_usual(tmp_path):
    small, bare = Small(), Small()
    small.apply(core.set_rate(small.inventory, [small.material.id()], "cost", 300, per="item"))
    cobie(with_doors(small), path := tmp_path / "cobie.xlsx")
    imported(with_doors(bare), path)
    assert [(each.amount.likely, each.per) for each in bare.value(bare.material, "impacts").content] == [(300, "item")]


@pytest.mark.parametrize(("schema", "profile"), DIALECTS)
def test_notes_go_out_only_when_asked_for(tmp_path, schema, profile):
    small = with_every_field(schema, profile)
    small.set(small.wall, "design_level", 0.9, reason="Öl-treated oak")
    model = with_doors(small)
    for with_notes in (False, True):
        cobie(model, path := tmp_path / "c.xlsx", with_notes=with_notes)
        text = " ".join(map(str, cells(path).values()))
        assert [each in text for each in ("treated oak", "North side", "Agreed")] == [with_notes] * 3
        assert "Data sheet, p. 3" in text and "Inspector: Åsa" in text


@pytest.mark.parametrize("author", ["", "Åsa Berg"])
@pytest.mark.parametrize("has_owners", [True, False])
def test_the_workbook_keeps_to_the_template(tmp_path, author, has_owners):
    small = with_every_field("IFC4", "iso")
    cobie(with_doors(small.without_owners() if not has_owners else small), path := tmp_path / "c.xlsx", author=author)
    book = load_workbook(path)
    assert " ".join(book.sheetnames) == (
        "Instruction Contact Facility Floor Space Zone Type Component System Assembly Connection Spare Resource Job"
        " Impact Document Attribute Coordinate Issue PickLists"
    )
    emails = [each["Email"] for each in rows(path, "Contact")]
    assert len(set(emails)) == len(emails) and "n/a" not in emails
    assert {each["CreatedBy"] for title in book.sheetnames[1:-1] for each in rows(path, title)} <= set(emails)
    impacts = [(each["ImpactType"], each["Value"], each["ImpactUnit"]) for each in rows(path, "Impact")]
    assert impacts == [("ClimateChange", 60, "kgCO2e"), ("ClimateChange", 0.8, "kgCO2e")]
    (cost,) = (each for each in rows(path, "Attribute") if each["Name"] == "Cost per m², production")
    assert (cost["Value"], cost["Unit"]) == ("400, 450, 520", "currency/squaremeters")
    assert rows(path, "Facility")[0]["CurrencyUnit"] in [each["CostUnit"] for each in rows(path, "PickLists")]


def test_an_author_who_is_new_to_a_clients_workbook_becomes_a_contact(tmp_path):
    small = Small()
    small.set(small.type, "design_level", 0.9)
    source = workbook(
        tmp_path / "client.xlsx",
        Contact=["Email|CreatedBy|GivenName|FamilyName", "bo@example.com|bo@example.com|Bo|Ek"],
        Type=["Name|CreatedBy|ExtIdentifier", f"Wall type|bo@example.com|{small.type.GlobalId}"],
    )
    for author, emails in (("Bo Ek", ["bo@example.com"]), ("Åsa Berg", ["bo@example.com", "Åsa Berg"])):
        cobie(small.model, path := tmp_path / "out.xlsx", update=source, author=author)
        assert [each["Email"] for each in rows(path, "Contact")] == emails
        assert {each["CreatedBy"] for each in rows(path, "Attribute")} == {emails[-1]}


def test_a_storey_that_is_part_of_nothing_empties_no_sheet(tmp_path):
    small = Small()
    small.add("IfcBuildingStorey", "Roof level")
    model = with_doors(small)
    assert not core.export_cobie(model, assessed(model), path := tmp_path / "c.xlsx").notes
    assert [each["Name"] for each in rows(path, "Floor")] == ["Storey"]


def test_the_facilitys_units_are_in_the_words_of_the_pick_lists(tmp_path):
    cobie(sample_house(), path := tmp_path / "c.xlsx")
    (facility,) = rows(path, "Facility")
    assert [facility[f"{each}Units"] for each in ("Area", "Volume")] == ["squaremeters", "cubicmeters"]


def test_a_real_date_at_the_start_of_1970_comes_back(tmp_path):
    small, bare = Small(), Small()
    small.set(small.wall, "installation_date", "1970")
    cobie(with_doors(small), path := tmp_path / "c.xlsx")
    assert [each.new for each in preview(with_doors(bare), path).differences] == ["1970-01-01"]
