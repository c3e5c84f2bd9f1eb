import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from report_support import Page
from service_life.cli import main

QUICK = ("--no-pictures", "--no-geometry")


def report(output, *arguments):
    assert main(["report", *map(str, arguments), "-o", str(output)]) == 0
    return Page(output)


def in_a_process(script, *arguments):
    script += "; from service_life.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "report", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=400)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    return done.stderr


def test_the_options_reach_the_page(house_file, bare_house_file, tmp_path, capsys):
    title = (
        "--project",
        "Dunes",
        "--client",
        "A client",
        "--author",
        "A firm",
        "--revision",
        "B",
        "--date",
        "2025-03-01",
    )
    study = (
        "--as-of",
        "2025-01-01",
        "--start",
        "2030",
        "--period",
        "40",
        "--discount-rate",
        "2%",
        "--design-life",
        "50",
    )
    page = report(tmp_path / "out.html", house_file, "--previous", bare_house_file, *title, *study, "--no-pictures")
    expected = {
        "Client": "A client",
        "Author": "A firm",
        "Revision": "B",
        "Date": "1 March 2025",
        "Model": "house.ifc",
        "Assessed as of": "1 January 2025",
        "Study period": "40 years, 2030 to 2069",
        "Discount rate": "2% a year",
        "Design life of the building": "50 years",
    }
    assert {label: page.facts()[label] for label in expected} == expected
    assert page.root.find(".//h1").text == "Dunes"
    assert "Compared with bare.ifc" in page.text("changes")
    assert ["Embedded", "Heating pipe, buried"] in [row[:2] for row in page.rows("Open findings")]
    assert capsys.readouterr().out == ""


def test_a_library_fills_both_issues_and_a_copy_counts_once(bare_house_file, tmp_path):
    copy = shutil.copyfile(bare_house_file, tmp_path / "copy.ifc")
    page = report(tmp_path / "out.html", bare_house_file, copy, "--previous", copy, "--library", *QUICK)
    assert page.facts()["Elements"] == "124, of which 124 with a life. Copies in a second model, counted once: 124"
    assert "No element was added or removed" in page.text("changes")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-o", "out.pdf"], "must end in .html"),
        (["-o", "nowhere/out.html"], "does not exist"),
        (["-o", "old.html", "--previous", "old.html"], "is an input"),
        (["-o", "out.html", "--previous", "missing.ifc"], "missing.ifc"),
    ],
)
def test_bad_input_exits_2_with_its_cause(house_file, tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.html").write_text("An input")
    assert main(["report", str(house_file), *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert [each.read_text() for each in tmp_path.iterdir()] == ["An input"]


def test_without_bpy_it_says_so_and_draws_charts(house_file, tmp_path):
    said = in_a_process(
        "import sys; sys.modules['bpy'] = None", house_file, "-o", tmp_path / "out.html", "--no-geometry"
    )
    assert "The report has no pictures: they need Blender's bpy module" in said
    page = Page(tmp_path / "out.html")
    assert page.root.findall(".//img") == []
    assert "Spending by year, not discounted" in page.text()
    assert "Elements by estimated life" in page.text("overview")


@pytest.mark.skipif(find_spec("bpy") is None, reason="needs bpy")
def test_with_bpy_it_has_pictures(house_file, tmp_path):
    in_a_process("import sys", house_file, "-o", tmp_path / "out.html", "--no-geometry")
    legends = Page(tmp_path / "out.html").root.findall(".//figure[@class='picture']/div[@class='legend']/p/b")
    assert [each.text for each in legends] == ["Estimated life", "Estimated life", "Residual life", "Cost"]


def test_a_real_model_is_a_short_schedule(shared, tmp_path):
    page = report(
        tmp_path / "out.html", shared / "models" / "digitalhub_arch_revit2019_ifc4.ifczip", "--library", *QUICK
    )
    counts = [int(row[1]) for row in page.rows("Schedule of service lives") if len(row) > 1 and row[1]]
    assert sum(counts) + sum(int(row[1]) for row in page.rows("Out of scope")) == 720
    assert len(counts) < 80
