import json

import pytest

from ifc_support import Small
from service_life import core
from service_life.cli import main
from sheet_support import outcome


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main([str(argument) for argument in arguments]), *capsys.readouterr())


def test_export_then_import(run, house_file, bare_house_file, tmp_path):
    assert run("export", house_file, "-o", table := tmp_path / "s.xlsx")[0] == 0
    assert run("import", bare_house_file, table, "-o", out := tmp_path / "out.ifc")[0] == 0
    assert outcome(core.open_model(out)) == outcome(core.open_model(house_file))


def test_a_cobie_export_lists_what_it_leaves_out(run, bare_house_file, house_file, tmp_path):
    status, out, _ = run("export", bare_house_file, "--cobie", "-o", first := tmp_path / "c.xlsx")
    assert (status, "IfcSlab Ground slab" in out) == (0, True)
    assert run("export", house_file, "--update", first, "-o", second := tmp_path / "d.xlsx")[1] == out
    assert "Reference life: not set ->" in run("import", bare_house_file, second)[1]


def test_a_preview_with_a_mapping_and_a_date_order(run, bare_house_file, tmp_path):
    (table := tmp_path / "t.csv").write_text("Name;Put in\nGround slab;03/04/2010")
    status, _, err = run("import", bare_house_file, table)
    assert (status, "map one of its headings (Name, Put in) with --map" in err) == (2, True)
    mapped = ("import", bare_house_file, table, "--map", "Put in=installation_date")
    status, out, err = run(*mapped)
    assert (status, "t.csv, row 2, column 'Put in'" in out, "--date-order" in err) == (1, True, True)
    status, out, _ = run(*mapped, "--date-order", "month-first", "--format", "json")
    assert (status, json.loads(out)["changes"][0]["new"]) == (0, "2010-03-04")
    assert list(tmp_path.iterdir()) == [table]


def test_an_input_is_never_the_output(run, house_file, tmp_path):
    (table := tmp_path / "t.xlsx").write_text("Name,Life\nGround slab,9")
    for arguments in (
        ("import", house_file, table, "-o", house_file),
        ("export", house_file, "--update", table, "-o", table),
    ):
        status, _, err = run(*arguments)
        assert (status, "is an input" in err) == (2, True)


def test_a_table_and_a_library_in_another_encoding(tmp_path, capsys):
    small = Small()
    small.wall.Name = "Ściana"
    small.model.write(model := str(tmp_path / "m.ifc"))
    (table := tmp_path / "t.csv").write_bytes("Name,Life,Element name\nŚciana,33,Ściana\n".encode("cp1250"))
    assert main(["import", model, str(table), "--format", "json"]) == 0
    assert [each["code"] for each in json.loads(capsys.readouterr().out)["unmatched"]] == ["row-unmatched"]
    assert main(["import", model, str(table), "--format", "json", "--encoding", "cp1250"]) == 0
    assert [each["new"] for each in json.loads(capsys.readouterr().out)["changes"]] == ["33"]
    assert main(["estimate", model, "--library", str(table), "--format", "json", "--encoding", "cp1250"]) == 0
    assert [each["reference_life"] for each in json.loads(capsys.readouterr().out)["elements"]] == [33, None, None]


def test_findings_and_gaps_have_codes_and_figures(house_file, capsys):
    main(["check", str(house_file), "--format", "json", "--as-of", "2060-01-01"])
    findings = json.loads(capsys.readouterr().out)["findings"]
    (pipe,) = (each for each in findings if each["code"] == "embedded")
    assert pipe["figures"]["enclosure_life"] - pipe["figures"]["life"] == pipe["years_at_stake"]
    assert {each["code"] for each in findings if each["kind"] == "due-unless-replaced"} >= {"layer-due-unless-replaced"}
