"""The report as a client reads it: its first page, and every kind of section in two browsers and on a phone."""

import re

import pytest

from ifc_support import reopened
from plan_support import lasting
from report_support import AS_OF, part, png, report
from service_life import core
from service_life.core.actions.findings import accept_findings
from support import sample_house

JOBS = "document.querySelector('[aria-label=Jobs]')"
ROWS = f"[...{JOBS}.querySelectorAll('.record')].filter(each => each.checkVisibility())"


@pytest.fixture(params=["browser", "firefox"])
def either(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    """A report with changes, an inspection, an accepted finding, ranges, options and a budget."""
    model = sample_house()
    earlier, (boiler,) = reopened(model), [each.id() for each in model.by_type("IfcBoiler")]
    windows = [each.id() for each in model.by_type("IfcWindow")]
    rot = core.parse_verdict(remedy="repair", cost=450, urgency="urgent")
    for verb in (
        lambda now: core.set_value(now, [boiler], "reference_life", "12; 20; 30"),
        lambda now: core.record_inspection(
            now, windows[:2], core.Observation("C", scale="A to D"), day=AS_OF, verdict=rot
        ),
        lambda now: accept_findings(now, core.find_findings(core.assess(now, AS_OF))[:1], "Agreed with the client"),
        lambda now: core.keep_option(now, "A better boiler", core.try_change(now, [boiler], life=35, cost=5000)),
        lambda now: core.set_value(now, [now.project_id], "budget", 3000),
    ):
        core.apply_change(model, verb(core.read_inventory(model)))
    return report(tmp_path_factory.mktemp("full"), model, previous=[earlier], pictures=[core.Picture(png(), "Red")])


def test_the_samples_first_page_names_what_is_weak_due_and_assumed(tmp_path):
    facts = report(tmp_path, sample_house()).facts()
    assert re.match(r"Yes, with exceptions.* is 60 years.* Flat roof \(13.5 years, not 25\)", facts["Will it last?"])
    assert re.match(r"Carpet \(47 m²\).* paint.* only if the parts have never been replaced", facts["Due now"])
    assert re.match(r"EPDM membrane \(flat roof, 22 m²\)[^;]* in 2028;", facts["Due next"])
    assert facts["Assumed"].startswith("Every element is taken to be as old as the building, from 2015.")


def test_a_garden_room_is_indoors():
    model = sample_house()
    (floor,) = [each.id() for each in model.by_type("IfcCovering") if each.Name == "Garden room floor"]
    assert not part(model)[1].results[floor].estimate.exposure.is_exposed


def test_every_variant_is_in_the_report(full):
    for table in ("Options", "Inspections", "Accepted findings", "Changed elements", "Spending and backlog"):
        assert full.rows(table), table
    assert "A better boiler costs least" in full.facts()["Options"]
    for _, total, between, *_ in full.rows("Totals"):
        low, figure, high = (float(re.sub(r"[,*]", "", each)) for each in between.replace("to", total).split())
        assert low <= figure <= high


@pytest.mark.parametrize("width", [1200, 390])
def test_nothing_is_cut_off_or_too_small(either, full, width):
    either.open(full.path)
    either.resize(width)
    assert either.evaluate("document.documentElement.scrollWidth <= innerWidth && innerWidth") <= max(width, 500)
    spilt = "e.scrollWidth > e.clientWidth + 1 || e.getBoundingClientRect().right > innerWidth"
    cells = "[...document.querySelectorAll('td, th, dd')].filter(e => e.checkVisibility())"
    assert either.evaluate(f"{cells}.filter(e => {spilt}).map(e => e.textContent)") == []
    labels = either.evaluate("[...document.querySelectorAll('.chart text')].map(e => e.getBoundingClientRect().height)")
    assert min(labels) >= 10


def test_the_filter_finds_a_late_years_jobs_and_adds_them_up(either, full):
    either.open(full.path)
    either.resize(1200)
    jobs = [row for row in full.rows("Jobs") if len(row) > 1]
    year = max((row[0] for row in jobs if row[0] > "2050" and row[0] != "Never"), key=[row[0] for row in jobs].count)
    costs = [float(re.sub(r"[,*]", "", row[4])) for row in jobs if year in " ".join(row[:2])]
    either.type("document.querySelector('#jobs input')", year)
    assert either.evaluate(f"{ROWS}.length") == len(costs) > 1
    subtotal = re.search(r"Cost ([\d,]+) EUR", either.evaluate("document.querySelector('#jobs output').value"))
    assert float(subtotal[1].replace(",", "")) == pytest.approx(sum(costs), abs=len(costs))


@pytest.mark.parametrize(
    ("built", "score", "answer"),
    [(1985, "TG0", "Yes."), (1985, "TG3", "No."), (1950, "TG0", "It has outlived that"), (1950, "TG3", "No.")],
)
def test_the_answer_follows_the_survey_and_the_buildings_age(tmp_path, built, score, answer):
    walls = lasting(100)
    walls.set(walls.type, "role", "structure")
    walls.apply(core.describe_building(walls.inventory, year=built, design_life=60))
    walls.inspect(walls.wall, score, AS_OF)
    assert answer in report(tmp_path, walls.model).facts()["Will it last?"]
