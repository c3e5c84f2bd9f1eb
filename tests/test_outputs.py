"""What is saved overwrites nothing of the user's, tells nothing of their computer, and fails with a message."""

import csv
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from ifc_support import Small
from service_life import cli, core
from service_life.core.support.files import replacing
from sheet_support import assessed, preview, with_doors

LIBRARY = "Component,Life,IFC class\nDoor,41,IfcDoor\n"


@pytest.fixture
def project(tmp_path):
    """A saved model whose office library lies in a folder beside its own."""
    for name in ("models", "private-office", "out"):
        (tmp_path / name).mkdir()
    (library := tmp_path / "private-office" / "lives.csv").write_text(LIBRARY)
    with_doors(Small()).write(str(path := tmp_path / "models" / "house.ifc"))
    model = core.open_model(path)
    inventory = core.read_inventory(model)
    core.apply_change(model, core.set_value(inventory, [inventory.project_id], "libraries", f"{library} | HUD"))
    core.save_model(model, path)
    return path, library


def filled_lives(path):
    inventory = core.read_inventory(core.open_model(path))
    return {each.estimated_life for each in core.assess(inventory.after(core.fill_gaps(inventory))).results.values()}


def test_the_library_is_named_from_the_models_folder_and_moves_with_it(project, tmp_path, tmp_path_factory):
    assert "IFCTEXT('../private-office/lives.csv | HUD')" in project[0].read_text()
    model = core.open_model(project[0])
    core.save_model(model, beside := tmp_path / "house.ifc")
    assert "IFCTEXT('private-office/lives.csv | HUD')" in beside.read_text()
    assert "../private-office" in model.to_string()
    moved = shutil.move(tmp_path, tmp_path_factory.mktemp("colleague") / "project")
    assert filled_lives(moved / "models" / "house.ifc") == filled_lives(moved / "house.ifc") == {41}


def test_a_full_path_of_an_earlier_version_becomes_relative(project):
    path, library = project
    path.write_text(path.read_text().replace("../private-office/lives.csv", library.as_posix()))
    model = core.open_model(path)
    inventory = core.read_inventory(model)
    core.apply_change(model, core.set_value(inventory, [inventory.project_id], "as_of_date", "2030"))
    assert "IFCTEXT('../private-office/lives.csv | HUD')" in model.to_string()


def test_carrying_over_to_another_folder_keeps_the_library(project, tmp_path):
    with_doors(Small()).write(str(fresh := tmp_path / "fresh.ifc"))
    out = tmp_path / "out" / "new.ifc"
    assert cli.main(["carry-over", str(fresh), str(project[0]), "-o", str(out)]) == 0
    assert filled_lives(out) == {41}


@pytest.mark.parametrize("options", [[], ["--cobie"]])
def test_an_export_names_no_folder(project, tmp_path, options):
    out = tmp_path / "out" / "e.xlsx"
    assert cli.main(["export", str(project[0]), "-o", str(out), *options]) == 0
    with zipfile.ZipFile(out) as book:
        text = b"".join(map(book.read, book.namelist()))
    assert (b"private-office" in text, b"lives.csv" in text) == (False, True)
    assert preview(core.open_model(project[0]), out).differences == ()


def test_an_export_does_not_overwrite_the_projects_library(project, capsys):
    path, library = project
    assert cli.main(["export", str(path), "-o", str(library)]) == 2
    assert "is this project's office library" in capsys.readouterr().err
    assert library.read_text() == LIBRARY


def test_a_saved_file_is_not_made_in_a_private_folder(tmp_path):
    (usual := tmp_path / "usual").mkdir()
    with replacing(tmp_path / "out.txt") as draft:
        draft.write_text("new")
        assert draft.parent.stat().st_mode == usual.stat().st_mode


@pytest.mark.parametrize("name", [" =2+2", "\ufeff=2+2", "\xa0@SUM(1)"])
def test_a_formula_behind_a_space_stays_text_in_every_csv(tmp_path, capsys, name):
    small = Small()
    small.wall.Name = name
    small.model.write(str(path := tmp_path / "m.ifc"))
    core.export_schedule(assessed(small.model), schedule := tmp_path / "s.csv")
    assert cli.main(["estimate", str(path), "--format", "csv"]) == 0
    for text in (schedule.read_text(encoding="utf-8-sig"), capsys.readouterr().out):
        assert {cell for row in csv.reader(text.splitlines()) for cell in row if name[1:] in cell} == {f"'{name}"}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs Linux, to limit the size of files")
@pytest.mark.parametrize(
    "command",
    [
        *(f"export -o out.{suffix}" for suffix in ("xlsx", "ods", "csv")),
        "export --cobie -o out.xlsx",
        "estimate --write out.ifc",
        "report --no-pictures --no-geometry -o out.html",
        "estimate --format json",
    ],
)
def test_a_full_disk_gives_one_line_and_leaves_the_old_file(house_file, tmp_path, command):
    verb, *options = command.split()
    (old := tmp_path / options[-1]).write_text("old")
    limited = "import resource as r, service_life.cli as c; r.setrlimit(r.RLIMIT_FSIZE, (2000, 2000)); exit(c.main())"
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-B", "-c", limited, verb, house_file, *options],
            cwd=tmp_path, stdout=full, stderr=subprocess.PIPE, text=True, env=os.environ | {"TMPDIR": str(tmp_path)},
        )  # fmt: skip
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    assert done.stderr.splitlines()[-1].startswith("service-life: ")
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])


def test_a_model_that_another_tool_saved_elsewhere_does_not_put_the_library_at_risk(project, tmp_path):
    path, library = project
    (issued := path.parent / "issued" / "2026").mkdir(parents=True)
    assert filled_lives(shutil.copy(path, issued)) == {41}
    far = shutil.copy(path, tmp_path / "out")
    Path(far).write_text(path.read_text().replace("../private-office/", ""))
    assert cli.main(["export", far, "-o", str(library)]) == 2
    assert library.read_text() == LIBRARY
