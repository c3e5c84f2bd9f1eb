import csv
import io
import json
import shutil
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec
from itertools import pairwise
from typing import NamedTuple

import ifcopenshell
import ifcopenshell.guid
import pytest
from PIL import Image

from plan_support import lasting
from service_life import core
from service_life.cli import main
from support import ROOT


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def by_id(self):
        return {element["global_id"]: element for element in json.loads(self.out)["elements"]}


@pytest.fixture
def run(capsys):
    def call(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return call


@pytest.mark.parametrize("name", ["factor_method_ifc4.ifc", "layers_ifc4.ifc", "native_entities_ifc2x3.ifc"])
def test_the_worked_cases_before_and_after_writing_twice(run, shared, tmp_path, name):
    with (shared / "cases" / "expected.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["file"] == name]
    files = [shared / "cases" / name, *(tmp_path / f"{number}.ifc" for number in range(3))]
    for source, written in pairwise(files):
        elements = run("estimate", source, "--as-of", "2025-01-01", "--format", "json", "--write", written).by_id()
        for row in rows:
            element, life, left = elements[row["global_id"]], row["estimated_life"], row["residual_life_at_2025-01-01"]
            assert element["estimated_life"] == (pytest.approx(float(life)) if life else None), row["name"]
            assert not left or element["residual_life"] == pytest.approx(float(left)), row["name"]
    assert rows
    assert len({path.stat().st_size for path in files[1:]}) == 1


def test_a_cobie_handover(run, shared):
    path = shared / "models" / "duplex_cobie_handover_2x3.ifc"
    elements = run("estimate", path, "--as-of", "2025-01-01", "--format", "json").by_id()
    assert (sum(each["estimated_life"] is not None for each in elements.values()), len(elements)) == (157, 232)
    assert elements["1Eo2$BaHX42AEkDvQQDocD"]["residual_life"] == pytest.approx(10.35, abs=0.005)


def test_standard_output_holds_only_the_json(house_file):
    command = [sys.executable, "-m", "service_life.cli", "estimate", house_file, "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    boiler = next(each for each in json.loads(done.stdout)["elements"] if each["ifc_class"] == "IfcBoiler")
    assert [boiler[name] for name in ("reference_life", "estimated_life", "p10", "p50", "p90")] == [25] * 5
    assert "122 of 124 elements" in done.stderr


def test_a_file_that_the_parser_rejects_gets_one_line(house_file, tmp_path):
    (path := tmp_path / "bad.ifc").write_text(house_file.read_text().replace("FILE_DESCRIPTION", "FILE_DESCR(((("))
    done = subprocess.run([sys.executable, "-m", "service_life.cli", "estimate", path], capture_output=True, text=True)
    assert (done.returncode, done.stdout, "Traceback" in done.stderr) == (2, "", False)


def test_the_chance_of_failure_by_a_day(run, house_file):
    elements = run("estimate", house_file, "--as-of", "2025", "--fail-by", "2045", "--format", "json").by_id().values()
    chances = {each["ifc_class"]: each["chance_of_failure"] for each in elements}
    assert [chances[name] for name in ("IfcBoiler", "IfcFooting", "IfcTank")] == [1, 0, None]


def test_the_table_starts_with_the_shortest_life(run, house_file):
    assert run("estimate", house_file).out.splitlines()[1].split()[:5] == ["Carpet", "IfcCovering", "Finish", "3", "6"]


def test_names_stay_text(run, house_file, tmp_path):
    model = ifcopenshell.open(house_file)
    model.by_type("IfcBoiler")[0].Name = "=1+1"
    model.by_type("IfcBoilerType")[0].Name = "Gas\x1b[2J"
    model.write(path := tmp_path / "odd.ifc")
    rows = csv.DictReader(io.StringIO(run("estimate", path, "--format", "csv").out))
    assert [row["name"] for row in rows if row["ifc_class"] == "IfcBoiler"] == ["'=1+1"]
    assert "\x1b" not in run("estimate", path).out


def test_a_library_fills_the_gaps_in_the_order_given(run, bare_house_file, tmp_path):
    (office := tmp_path / "office.csv").write_text("Component,Life,IFC class\nOur boiler,17,IfcBoiler\n")
    arguments = ("--library", office, "--library", "rics", "--format", "json", "--write", tmp_path / "out.ifc")
    filled = run("estimate", bare_house_file, *arguments).by_id()
    assert {each["source"].split()[0] for each in filled.values() if each["source"]} == {"office", "RICS"}
    assert run("estimate", tmp_path / "out.ifc", "--format", "json").by_id() == filled


def test_an_odd_value_is_a_warning(run, house_file, tmp_path):
    (path := tmp_path / "odd.ifc").write_text(house_file.read_text().replace("'P25Y'", "'ages'"))
    done = run("estimate", path)
    assert done.status == 0
    assert "'ages' is not a number" in done.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("estimate missing.ifc", "does not exist"),
        ("estimate empty.ifc", "is empty"),
        ("estimate cut.ifc", "truncated"),
        ("estimate house.ifc --as-of soon", "'soon' is not a date"),
        ("estimate house.ifc --library nonesuch", "no library named"),
        ("estimate house.ifc --write ./house.ifc", "is an input"),
        ("estimate house.ifc --write out.txt", "must end in .ifc"),
        ("estimate house.ifc --write nowhere/out.ifc", "does not exist"),
        ("render house.ifc -o out.jpg", "must end in .png"),
        ("render house.ifc -o out.png --by taste", "invalid choice"),
        ("render house.ifc -o out.png --year 2050", "--year needs --by residual"),
        ("check house.ifc --design-life 0", "between one day"),
        ("check house.ifc --bcf out.txt", "must end in .bcf"),
        ("plan house.ifc empty.ifc", "is empty"),
        ("plan house.ifc --period 0", "from 1 to 1000"),
        ("plan house.ifc --start soon", "'soon' is not"),
        ("plan house.ifc --discount-rate 0.5", "percent sign"),
        ("plan house.ifc --by colour", "invalid choice"),
        ("carry-over house.ifc empty.ifc -o out.ifc", "is empty"),
        ("carry-over cut.ifc house.ifc -o house.ifc", "is an input"),
        ("ids house.ifc -o cut.ifc", "must end in .ids"),
        ("convert house.ifc -o out.ifc", "say what to do"),
        ("convert house.ifc --prefix Pset_ -o out.ifc", "reserved"),
    ],
)
def test_bad_input_exits_2_with_one_line_and_writes_nothing(run, house_file, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    shutil.copyfile(house_file, "house.ifc")
    (tmp_path / "empty.ifc").touch()
    (tmp_path / "cut.ifc").write_bytes(house_file.read_bytes()[:9000])
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = run(*arguments.split())
    assert (done.status, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert cause in done.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs links, and names in any encoding")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("plan loop.ifc", "cannot read"),
        ("estimate house.ifc --write loop.ifc/out.ifc", "does not exist"),
        ("estimate LONG.ifc --write house.ifc", "too long"),
        ("estimate house.ifc --write LONG.ifc", "too long"),
        ("estimate caf\udce9.ifc", "not valid UTF-8"),
        ("estimate house.ifc --write th\udce9.ifc", "not valid UTF-8"),
    ],
)
def test_an_odd_path_gets_one_line(run, house_file, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    for name in ("house.ifc", "caf\udce9.ifc"):
        shutil.copyfile(house_file, name)
    (tmp_path / "loop.ifc").symlink_to("loop.ifc")
    done = run(*arguments.replace("LONG", "x" * 300).split())
    assert (done.status, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert cause in done.err


def test_the_membrane_is_trapped_and_the_paint_is_not(run, shared):
    done = run("check", shared / "cases" / "layers_ifc4.ifc", "--format", "json")
    (trapped,) = (each for each in json.loads(done.out)["findings"] if each["kind"] == "trapped-layer")
    assert (done.status, trapped["years_at_stake"]) == (1, 35)
    assert trapped["message"].lower().startswith("the 25-year membrane sits behind 60-year brick")


def test_a_pipe_is_found_in_the_slab_of_another_model(run, house_file, tmp_path):
    for name, keep in (("structure", "IfcSlab"), ("services", "IfcPipeSegment")):
        model = ifcopenshell.open(house_file)
        for element in model.by_type("IfcElement"):
            if not element.is_a(keep):
                element.Representation = None
        model.write(tmp_path / f"{name}.ifc")

    def embedded(*names):
        findings = json.loads(run("check", *(tmp_path / name for name in names), "--format", "json").out)["findings"]
        return [each["name"] for each in findings if each["kind"] == "embedded"]

    assert embedded("services.ifc") == []
    assert embedded("structure.ifc", "services.ifc") == ["Heating pipe in the ground slab"]


@pytest.mark.parametrize(("command", "listed"), [("check --no-geometry", "findings"), ("plan", "elements")])
def test_an_element_in_two_models_counts_once(run, house_file, bare_house_file, tmp_path, command, listed):
    copy = shutil.copyfile(house_file, tmp_path / "copy.ifc")
    alone, together = (
        json.loads(run(*command.split(), *models, "--as-of", "2030", "--format", "json").out)
        for models in ([house_file], [bare_house_file, house_file, copy, house_file])
    )
    # What has no life in any of them stays with the first.
    assert {each.pop("model") for each in together[listed]} == {str(house_file), str(bare_house_file)}
    assert sorted(each["global_id"] for each in together[listed]) == sorted(each["global_id"] for each in alone[listed])
    assert together.get("totals") == alone.get("totals")


def test_several_models_are_assessed_as_of_one_day(run, tmp_path):
    first, second = lasting(30), lasting(30)
    for wall in first.walls:
        wall.GlobalId = ifcopenshell.guid.new()
    first.set(first.walls, "installation_date", "1980")
    second.set(second.project, "as_of_date", "2005")
    paths = [tmp_path / "first.ifc", tmp_path / "second.ifc"]
    for walls, path in zip((first, second), paths, strict=True):
        core.save_model(walls.model, path)
    plan = json.loads(run("plan", *paths, "--format", "json").out)
    assert (plan["as_of"], plan["start"]) == ("2005-01-01", 2005)
    assert "Overdue" not in run("check", *paths).out


def test_one_models_completion_date_dates_the_others(run, tmp_path):
    first, second = lasting(30), lasting(30)
    for wall in first.walls:
        wall.GlobalId = ifcopenshell.guid.new()
    second.set(second.project, "completion_date", "2020")
    paths = [tmp_path / "first.ifc", tmp_path / "second.ifc"]
    for walls, path in zip((first, second), paths, strict=True):
        core.save_model(walls.model, path)
    plan = json.loads(run("plan", *paths, "--start", "2025", "--format", "json").out)
    assert {tuple(each["replacement_years"]) for each in plan["elements"]} == {(2050, 2080)}


def test_a_plan_gives_the_same_figures_in_every_format(run, house_file):
    arguments = ("plan", house_file, "--as-of", "2030", "--period", "50", "--discount-rate", "5%")
    printed = run(*arguments, "--format", "json")
    plan, elements = json.loads(printed.out), {each["name"]: each for each in printed.by_id().values()}
    assert (plan["start"], plan["period"], plan["units"]) == (2030, 50, {"Cost": "EUR", "ClimateChange": "kg"})
    assert (elements["Boiler"]["replacement_years"], elements["Boiler"]["totals"]["Cost"]) == ([2040, 2065], 14_640)
    assert (elements["Water butt"]["replacements"], elements["Water butt"]["totals"]) == (None, {})
    for apart, summary in {None: plan, "site": plan["apart"]["site"]}.items():
        costs = (each["totals"].get("Cost", 0) for each in elements.values() if each["apart"] == apart)
        assert sum(costs) == pytest.approx(summary["totals"]["Cost"])
    for by, count in (("year", 50), ("storey", 3)):
        rows = list(csv.DictReader(io.StringIO(run(*arguments, "--by", by, "--format", "csv").out)))
        sums = [sum(float(row[name] or 0) for row in rows) for name in ("Cost", "ClimateChange", "present_cost")]
        assert (len(rows), sums) == (count, pytest.approx([*plan["totals"].values(), plan["present_cost"]]))
        table = run(*arguments, "--by", by)
        assert table.out.startswith("Plan for 2030 to 2079, discounted at 5%")
        assert all(f"{figure:,.0f}" in table.out for figure in (*sums, float(rows[1]["Cost"])))
        assert "A range covers only the rates" in table.out
        assert "No life: 2 elements (Garden table; Water butt)" in table.err


def test_the_shipped_libraries_give_carbon_and_no_cost(run, bare_house_file):
    plan = json.loads(run("plan", bare_house_file, "--library", "--format", "json").out)
    assert ([*plan["totals"]], plan["present_cost"], plan["replacements"] > 100) == (["ClimateChange"], None, True)
    assert "Unknown" in run("plan", bare_house_file, "--by", "type").out


def test_a_plan_takes_rates_from_an_office_library(run, bare_house_file):
    library = ROOT / "examples" / "sample_library.csv"
    plan = json.loads(run("plan", bare_house_file, "--library", library, "--format", "json").out)
    assert plan["first_construction"]["Cost"] == pytest.approx(480 * (7 * 1.6 + 6 * 0.8) * 1.3)


def test_a_design_life_on_the_command_line_replaces_the_models(run, house_file):
    assert "20-year design life" not in run("check", house_file, "--no-geometry").out
    assert "20-year design life" in " ".join(
        run("check", house_file, "--no-geometry", "--design-life", "20").out.split()
    )


def test_a_model_with_no_findings_exits_0(run, tmp_path):
    model = ifcopenshell.file(schema="IFC4")
    model.create_entity("IfcProject", "0" * 22, Name="Empty")
    model.write(tmp_path / "empty.ifc")
    assert run("check", tmp_path / "empty.ifc")[:2] == (0, "")


def test_carry_over_and_convert_keep_every_result(run, house_file, bare_house_file, tmp_path):
    assert "Nothing was written" in run("carry-over", bare_house_file, house_file).err
    assert "124 occurrences by GlobalId" in run("carry-over", bare_house_file, house_file, "-o", tmp_path / "a.ifc").out
    run("convert", tmp_path / "a.ifc", "--profile", "strict", "--prefix", "ACME_", "-o", tmp_path / "b.ifc")
    assert "ACME_ServiceLifeContext" in (tmp_path / "b.ifc").read_text()
    assert (
        run("estimate", tmp_path / "b.ifc", "--format", "csv").out == run("estimate", house_file, "--format", "csv").out
    )


@pytest.mark.skipif(find_spec("bpy") is None, reason="needs bpy")
def test_render(house_file, tmp_path):
    arguments = [
        "render",
        house_file,
        "-o",
        tmp_path / "out.png",
        "--by",
        "residual",
        "--below",
        "0",
        "--as-of",
        "2025",
    ]
    done = subprocess.run([sys.executable, "-m", "service_life.cli", *arguments], capture_output=True, timeout=300)
    assert (done.returncode, done.stdout) == (0, b"")
    with Image.open(tmp_path / "out.png") as picture:
        colours = picture.crop((0, 150, 1500, picture.height)).getcolors(1 << 24)
    assert sum(count for count, (red, green, blue) in colours if min(red, blue) > green + 20) > 10_000  # the carpets
    assert not any(blue > red + 60 for _, (red, _, blue) in colours)  # all that has years left is a ghost


def test_the_matches_are_listed_in_every_format(run, bare_house_file):
    matches = json.loads(run("matches", bare_house_file, "--format", "json").out)["matches"]
    verdicts = [each["verdict"] for each in matches]
    assert verdicts == sorted(verdicts, key="High".__eq__)
    window = next(each for each in matches if each["name"].startswith("Timber window, wide"))
    assert (window["count"], window["reference_life"], window["verdict"]) == (7, 35, "High")
    assert window["area"] == pytest.approx(7 * 1.6 * 1.3, abs=0.1)
    assert len(run("matches", bare_house_file, "--format", "csv").out.splitlines()) == len(matches) + 1
    assert "High: Timber window, wide" in run("matches", bare_house_file).out


def test_a_finding_has_its_area_and_its_advice(run, house_file):
    findings = json.loads(run("check", house_file, "--format", "json").out)["findings"]
    chores = [each["housekeeping"] for each in findings]
    assert (chores == sorted(chores), any(chores)) == (True, True)
    assert all(each["advice"] for each in findings)
    assert findings[0]["area"] > 0


def test_weather_grades_a_copy_and_needs_a_wind(house_file, tmp_path, capsys):
    assert main(["weather", str(house_file)]) == 2
    assert "prevailing wind" in capsys.readouterr().err
    assert main(["weather", str(house_file), "--prevailing", "sw", "-o", str(out := tmp_path / "out.ifc")]) == 0
    assert "Wind from the south-west" in capsys.readouterr().out
    assert main(["weather", str(out), "--format", "json"]) == 0
    walls = {each["name"]: each["grade"] for each in json.loads(capsys.readouterr().out)["elements"]}
    assert (walls["Ground floor west wall"], walls["Ground floor north wall"]) == ("VERYLOW", "NORMAL")


def test_a_plan_fits_a_budget(run, house_file):
    plan = json.loads(run("plan", house_file, "--as-of", "2030", "--budget", "3,000", "--format", "json").out)
    spent = Counter()
    for job in plan["jobs"]:
        spent[job["year"]] += job["cost"]
        assert job["global_ids"]
        assert (job["year"] or job["due"]) >= job["due"]
    assert spent.pop(None) > 0
    assert 2900 < max(spent.values()) <= 3000


def test_a_product_is_printed(run, shared):
    printed = run("product", shared / "epd" / "ilcd_environdec_with_dependencies.zip", "--format", "json")
    (product,) = json.loads(printed.out)["products"]
    assert (product["per"], product["life"], product["modules"]["A1-A3"]) == ("m²", None, 2.79)
