import re
from base64 import b64decode
from datetime import date
from io import BytesIO

import ifcopenshell
import numpy as np
import pytest
from PIL import Image

from ifc_support import Small, lines, reopened
from report_support import MARKUP, part, png, report, text_of
from service_life import core
from service_life.core.actions.findings import accept_findings
from service_life.core.geometry.meshes import Mesh
from service_life.core.report.charts import year_chart
from service_life.core.report.pictures import round_the_building, standard_views
from support import sample_house

SCHEDULE = "Schedule of service lives"


def priced_walls(life=25, schema="IFC4"):
    """Three undated walls at 100 each, in a 60-year building."""
    small = Small(schema)
    small.set(small.type, "reference_life", life, source="Data sheet")
    small.set(small.project, "design_life", 60)
    small.set(small.project, "currency", "EUR")
    small.apply(core.set_rate(small.inventory, [small.type.id()], "cost", 100, source="A quote"))
    return small


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_first_page_gives_the_answer(tmp_path, schema):
    small = priced_walls(schema=schema)
    small.set(small.project, "discount_rate", "5%")
    before = lines(small.model)
    page = report(tmp_path, small.model)
    facts = page.facts()
    assert "design life, the time that it is meant to last, is 60 years" in facts["Will it last?"]
    assert (facts["Due now"], facts["Due next"]) == ("Nothing is due in 2025.", "Brick wall (3 no.) in 2050.")
    assert facts["Assumed"] == "No element has a date, so all are taken as new in 2025."
    assert facts["Cost due by 2084"] == "600 EUR Not discounted"
    assert page.rows("Totals")[1][:2] == ["Discounted cost EUR", f"{300 / 1.05**25 + 300 / 1.05**50:.0f}"]
    assert [row[:3] for row in page.rows("The plan by year")] == [
        ["2050–2054", "3", "300"],
        ["2075–2079", "3", "300"],
        ["Total", "6", "600"],
    ]
    assert lines(small.model) == before


def test_the_samples_tables_add_up_to_its_plan(tmp_path):
    model = sample_house()
    page, plan = report(tmp_path, model), core.plan_building([part(model)])
    for table in ("The plan by year", "The plan by type"):
        *costs, total = (float(row[-3].strip("*").replace(",", "").replace("–", "0")) for row in page.rows(table))
        assert total == round(plan.summary.totals["Cost"])
        assert sum(costs) == pytest.approx(total, abs=len(costs) / 2)
    assert sum(int(row[1] or 0) for row in page.rows(SCHEDULE) if len(row) > 1) == len(plan.forecasts)
    assert "US Department of Housing and Urban Development" in page.text("basis")
    assert "invented for the sample house" in page.text("basis")


def test_like_elements_are_one_row_with_their_factors_reasons_and_source(tmp_path):
    small = priced_walls(30)
    small.set(small.type, "design_life", 28)
    small.set(small.wall, "work_execution_level_grade", "LOW", reason="Built in a frost")
    small.set(small.project, "completion_date", "2020-01-01")
    page = report(tmp_path, small.model)
    assert page.rows(SCHEDULE) == [
        ["Walls"],
        ["Wall type", "2", "Fit-out", "28", "30", "–", "30", "2050", "Data sheet"],
        ["Wall type", "1", "Fit-out", "28", "30", "C 0.9 [1]", "▼ 27", "2047", "Data sheet"],
    ]
    assert page.rows("Reasons") == [
        ["1", "C Work execution", "Poor", "The element or its assembly", "Built in a frost"]
    ]
    assert "no classification, so it is grouped by kind of element. Convention" in page.text("schedule")


def test_the_schedule_follows_the_classification_in_its_order(tmp_path):
    small = priced_walls()
    for wall, code in zip(small.walls, ("2.10", "2.9"), strict=False):
        reference = small.model.create_entity("IfcClassificationReference", None, code, "Walls")
        small.add("IfcRelAssociatesClassification", RelatedObjects=[wall], RelatingClassification=reference)
    headings = [row for row in report(tmp_path, small.model).rows(SCHEDULE) if len(row) == 1]
    assert headings == [["2.9 Walls"], ["2.10 Walls"], ["Not classified: Walls"]]


def test_an_accepted_finding_stays_with_its_note(tmp_path):
    small = priced_walls(10)
    findings = core.find_findings(part(small.model)[1])
    small.apply(accept_findings(small.inventory, findings[:1], "The client will move it"))
    page = report(tmp_path, small.model)
    assert [row[:3] for row in page.rows("Open findings")] == [["Short life", "Wall type", "2"]]
    assert page.rows("Accepted findings")[0][3].endswith("Accepted: The client will move it")
    assert "Wall type (10 years, not 25)" in page.text()
    assert "were not looked for" in page.text("findings")
    assert "not looked for" not in report(tmp_path, small.model, embedded=[{}]).text("findings")


def test_unknown_is_never_zero(tmp_path):
    small = Small()
    bare = report(tmp_path, small.model)
    assert "No element has a service life yet" in bare.text()
    assert bare.root.findall(".//header//dd/b") == []
    small.set(small.walls[0], "reference_life", 25)
    small.set(small.walls[1], "reference_life", 100)
    small.apply(core.set_rate(small.inventory, [small.walls[1].id()], "cost", 100))
    page = report(tmp_path, small.model)  # the only rate is that of a wall that is never replaced
    assert page.facts()["Cost"].startswith("Unknown")
    assert page.rows("Totals")[0][:2] == ["Cost, not discounted", "Unknown"]
    assert "1 element has no life yet" in page.text()
    assert [row[:2] for row in page.rows("Gaps")[:2]] == [["No life", "1"], ["No carbon rate", "1"]]


def test_a_year_whose_work_has_no_rate_is_unknown_and_the_total_is_marked(tmp_path):
    small = priced_walls(40)
    small.add_type("Unpriced", [small.wall])
    small.set(small.wall, "reference_life", 55)
    rows = report(tmp_path, small.model).rows("The plan by year")
    assert [row[-1] for row in rows] == ["200", "Unknown", "200*"]


def test_names_stay_text(tmp_path):
    small = priced_walls(10)
    small.project.Name = small.type.Name = MARKUP
    small.clear(small.project, "currency")
    units = small.project.UnitsInContext
    units.Units = [*units.Units, small.model.create_entity("IfcMonetaryUnit", "</svg><i>")]
    small.set(small.type, "quality_of_components", 0.9, source=MARKUP, reason=MARKUP)
    title = core.TitleBlock(client=MARKUP, author="Lone \ud800 half\x00", revision=MARKUP, models=[MARKUP])
    page = report(tmp_path, small.model, title=title, previous=[Small().model], pictures=[core.Picture(png(), MARKUP)])
    assert [len(page.root.findall(f".//{name}")) for name in ("script", "style", "img", "i")] == [1, 1, 1, 0]
    assert not [each for each in page.root.iter() if "onerror" in each.attrib]
    assert text_of(page.root.find(".//h1")) == page.rows(SCHEDULE)[1][0] == page.facts()["Client"] == MARKUP
    assert page.root.find(".//rect/title").text.endswith("</svg><i>")


def test_the_page_refers_to_nothing_outside_it(tmp_path):
    page = report(tmp_path, sample_house(), pictures=[core.Picture(png(), "Red")])
    policy = page.root.find(".//meta[@http-equiv='Content-Security-Policy']").get("content")
    assert policy.startswith("default-src 'none'; img-src data:;")
    assert "unsafe" not in policy
    links = [each.get(name) for each in page.root.iter() for name in ("href", "src") if name in each.attrib]
    anchors = {f"#{each.get('id')}" for each in page.root.iter("section")}
    assert {link for link in links if not link.startswith("data:")} == anchors
    with Image.open(BytesIO(b64decode(page.root.find(".//img").get("src").partition(",")[2]))) as picture:
        assert picture.size == (20, 20)


def test_an_element_in_two_models_counts_once(tmp_path):
    first, second = priced_walls(10), priced_walls(10)
    second.wall.GlobalId = ifcopenshell.guid.compress("f" * 32)
    page = report(tmp_path, first.model, second.model)
    assert [row[:2] for row in page.rows(SCHEDULE)[1:]] == [["Wall type", "4"]]
    assert [row[:3] for row in page.rows("Open findings")] == [["Short life", "Wall type", "4"]]
    assert page.facts()["Cost due by 2084"].startswith("2,000 EUR")
    assert page.facts()["Elements"].endswith("counted once: 2")
    legend = standard_views(core.plan_building([part(first.model), part(second.model)]))[0].look.legend
    assert sum(band.element_count for band in legend.bands) == 4


def test_what_changed_since_the_earlier_issue(tmp_path):
    small = priced_walls(20)
    earlier = reopened(small.model)
    small.set(small.walls[0], "reference_life", 40)
    small.walls[1].GlobalId = ifcopenshell.guid.compress("e" * 32)  # still known by its name
    small.walls[2].GlobalId, small.walls[2].Name = ifcopenshell.guid.compress("f" * 32), "Wall D"
    page = report(tmp_path, small.model, previous=[earlier])
    assert page.rows("Changed elements") == [
        ["Changed", "Wall type", "1", "20", "40", "Cost 100 EUR, was 200 EUR."],
        ["Added", "Wall type", "1", "–", "20", ""],
        ["Removed", "Wall type", "1", "20", "–", ""],
    ]
    assert page.rows("Changed totals")[3:] == [["Cost EUR", "600", "500", "−100"], ["Carbon kg CO₂e", *["Unknown"] * 3]]
    assert [row[:3] for row in page.rows("Changed findings")] == [["Gone", "Wall type", "1"]]


def test_an_acceptance_is_a_change_and_costs_in_another_currency_are_not_subtracted(tmp_path):
    small = priced_walls(20)
    earlier = reopened(small.model)
    assert "No element was added or removed" in report(tmp_path, small.model, previous=[earlier]).text("changes")
    small.apply(accept_findings(small.inventory, core.find_findings(part(small.model)[1]), "Agreed"))
    small.set(small.project, "currency", "GBP")
    page = report(tmp_path, small.model, previous=[earlier])
    assert [row[:3] for row in page.rows("Changed findings")] == [["Accepted", "Wall type", "3"]]
    assert page.rows("Changed totals")[3] == ["Cost EUR, now GBP", "600", "600", "Unknown"]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_the_title_block_comes_from_the_model_unless_it_is_given(schema):
    small = Small(schema)
    small.project.LongName = "Project Name"
    small.pset(small.project, "Other", {"Client Name": "Owner", "Revision": "C", "Author": None, "Storeys": 3})
    assert core.fill_title_block([small.model])[:4] == ("Project", "", "", "C")
    small.project.Name = "2018_01"
    assert core.fill_title_block([small.model]).project == "Building"
    small.project.LongName = "Harbour school"
    small.model.create_entity("IfcOrganization", Name="The town", Roles=[small.model.createIfcActorRole("CLIENT")])
    given = core.TitleBlock(author="Us", day=date(2025, 3, 1))
    assert core.fill_title_block([small.model], given)[:5] == ("Harbour school", "The town", "Us", "C", given.day)


def test_a_model_with_no_elements_has_a_report(tmp_path):
    model = ifcopenshell.file(schema="IFC4")
    model.create_entity("IfcProject", "0" * 22)
    page = report(tmp_path, model, previous=[model])
    assert "Unnamed project" in page.text()
    assert "The model has no elements" in page.text("schedule")


@pytest.mark.parametrize(("life", "period"), [("1 day", 1000), (25, 1)])
def test_any_period_makes_a_short_table(tmp_path, life, period):
    small = priced_walls(life)
    small.set(small.project, "study_period", period)
    page = report(tmp_path, small.model)
    assert len(page.rows("The plan by year")) == (31 if period == 1000 else 0)
    assert not re.search(r"\b(nan|inf)\b", text_of(page.root.find(".//main")))


def test_bad_input_is_refused_and_leaves_the_last_report_alone(tmp_path):
    parts, path = [part(Small().model)], tmp_path / "report.html"
    path.write_text("The last issue")
    for arguments, options, cause in (
        (([], path), {}, "needs a model"),
        ((parts, tmp_path / "house.ifc"), {}, "must end in .html"),
        ((parts, tmp_path / "nowhere" / "report.html"), {}, "cannot write"),
        ((parts, path), {"embedded": [{}, {}]}, "those of the report's models"),
        ((parts, path), {"pictures": [core.Picture(png()[:60], "Torn")]}, "'Torn' is not a PNG"),
    ):
        with pytest.raises(core.Refusal, match=cause):
            core.write_report(*arguments, **options)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["The last issue"]


def test_bars_stack_to_scale_and_a_credit_hangs_below_the_axis():
    chart = year_chart("Carbon", "kg", range(2025, 2027), [("A", np.array([30.0, -20])), ("B", np.array([10.0, 0]))])
    axis = float(chart.find(".//line[@class='axis']").get("y1"))
    (first, height), (second, third_of_it), (credit, depth) = (
        (float(each.get("y")), float(each.get("height"))) for each in chart.findall("div/svg/rect")
    )
    assert (first + height, second + third_of_it, credit) == pytest.approx((axis, first, axis), abs=0.01)
    assert (third_of_it / height, depth / height) == pytest.approx((1 / 3, 2 / 3), abs=1e-4)


def test_the_pictures_leave_out_the_terrain_and_views_that_would_be_all_grey():
    small = priced_walls()
    terrain = small.add("IfcBuildingElementProxy", "Terrain")
    plan = core.plan_building([part(small.model)])
    sizes = {**{wall.id(): 5.0 for wall in small.walls}, terrain.id(): 200.0}
    meshes = [(0, Mesh(id_, size * np.eye(3), np.array([[0, 1, 2]]))) for id_, size in sizes.items()]
    assert [mesh.element_id for _, mesh in round_the_building(plan, meshes)] == [wall.id() for wall in small.walls]
    assert [view.look.legend.title for view in standard_views(plan)] == ["Estimated life", "Cost"]


def test_an_inspection_that_decides_a_due_year_is_listed(tmp_path):
    small = priced_walls(20)
    small.inspect(small.walls[:2], core.Observation(4, scale="1 to 5"), "2024-01-01", inspector=MARKUP, note="Rot")
    assert report(tmp_path, small.model).rows("Inspections") == [
        ["Wall type", "2", "1 January 2024", "Condition 4 (1 to 5) Rot", MARKUP, "2029"]
    ]


def test_a_cost_that_covers_little_is_no_headline(tmp_path):
    small = Small()
    small.set(small.type, "reference_life", 25)
    small.apply(core.set_rate(small.inventory, [small.wall.id()], "cost", 100))
    page = report(tmp_path, small.model)
    assert page.facts()["Cost"] == "Unknown Only 33% of the work has a price"
    assert page.rows("Totals")[0][:4] == ["Cost, not discounted", "200*", "–", "33%"]
