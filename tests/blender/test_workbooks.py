import openpyxl
import pytest


def table(app, text):
    path = app.folder / "table.csv"
    path.write_text(text, encoding="utf-8")
    return str(path)


def test_a_table_is_mapped_imported_and_undone_as_one_step(bare_house):
    path = table(bare_house, "Name;Life;Put in\nBoiler;12,5;03/04/2020\nNo such thing;5;\n")
    bare_house.run("import_table", filepath=path, mapping="Put in=installation_date", date_order="day-first")
    (result,) = bare_house.results("IfcBoiler")
    assert (result.estimated_life, str(result.installation.day)) == (12.5, "2020-04-03")
    bare_house.undo()
    (result,) = bare_house.results("IfcBoiler")
    assert (result.estimated_life, result.installation) == (None, None)


def test_a_table_can_be_aimed_at_types(bare_house):
    bare_house.run("import_table", filepath=table(bare_house, "Name,Life\nBoiler,12\n"), target="TYPE")
    life = bare_house.results("IfcBoiler")[0].estimate.shortest.life
    assert bare_house.model.by_id(life.subject_id).is_a("IfcBoilerType")


def test_a_table_that_names_nothing_is_refused(bare_house):
    with pytest.raises(RuntimeError, match="column"):
        bare_house.run("import_table", filepath=table(bare_house, "Thing,Life\nBoiler,12\n"))
    assert bare_house.lives("IfcBoiler") == {None}


@pytest.mark.parametrize("verb", ["export_schedule", "export_cobie"])
def test_an_export_brings_its_lives_to_the_bare_model(house, bare_house_file, verb):
    lives, path = house.lives("IfcBoiler"), str(house.folder / "out.xlsx")
    house.run(verb, filepath=path)
    house.open(bare_house_file).run("import_table", filepath=path)
    assert house.lives("IfcBoiler") == lives != {None}


def test_a_clients_workbook_is_updated_in_a_copy_that_replaces_nothing(house):
    theirs = house.folder / "client.xlsx"
    house.run("export_cobie", filepath=str(theirs))
    before = theirs.read_bytes()
    house.select("IfcBoiler")
    house.run("set_value", value="77", target="TYPE")
    for _ in range(2):
        house.run("update_cobie", filepath=str(theirs))
    assert theirs.read_bytes() == before
    assert (house.folder / "client with service life.xlsx").exists()
    header, *rows = openpyxl.load_workbook(house.folder / "client with service life 2.xlsx")["Type"].values
    assert [float(row[header.index("ExpectedLife")]) for row in rows if row[0] == "Gas boiler"] == [77]
    with pytest.raises(RuntimeError, match="client's own workbook"):
        house.run("update_cobie", filepath=str(theirs), output=str(theirs))


def test_the_office_library_is_named_from_the_model_and_is_never_overwritten(house):
    (library := house.folder / "office.csv").write_text(text := "Component,Life,IFC class\nButt,41,IfcTank\n")
    house.run("add_office_library", filepath=str(library))
    for verb in ("export_schedule", "export_plan"):
        with pytest.raises(RuntimeError, match="office library"):
            house.run(verb, filepath=str(library))
    assert library.read_text() == text
    (house.folder / "issued").mkdir()
    house.save("issued/house.ifc")
    house.run("fill_from_library")
    assert house.results("IfcTank")[0].reference_life == 41
    saved = house.save("issued/house.ifc").read_text()
    assert ("../office.csv" in saved, str(library) in saved) == (True, False)
