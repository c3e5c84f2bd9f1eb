from datetime import date

import pytest

from ifc_support import write_estimates
from plan_support import AS_OF, START, Priced, lasting
from service_life import core
from service_life.core.method.lives.design_lives import find_category

PAINTED = (("Paint", 0.003, 10), ("Plasterboard", 0.013, 35), ("Concrete", 0.2, 100))
RENDERED = (("Paint", 0.001, 10), ("Render", 0.02, 50), ("Mineral wool", 0.1, 60), ("Concrete", 0.2, 100))


def built_of(layers):
    walls = Priced()
    walls.materials = walls.layers(*layers)
    return walls


def result(walls, as_of=AS_OF):
    return core.assess(walls.inventory, as_of).results[walls.wall.id()]


def findings(walls):
    found = core.find_findings(core.assess(walls.inventory, AS_OF))
    return {each.kind: each.message for each in found if each.subject_id == walls.wall.id()}


def replace(walls, day, **more):
    walls.apply(core.mark_replaced(walls.inventory, [walls.wall.id()], day=day, **more))


def test_paint_is_upkeep_and_gives_the_wall_neither_its_life_nor_its_written_estimate():
    walls = built_of(PAINTED)
    write_estimates(walls.model)
    assert (result(walls).estimated_life, walls.likely(walls.wall, "written_estimate")) == (35, pytest.approx(35))
    plan = walls.plan(period=50)
    assert walls.years(period=50) == [35]
    assert plan.years_of(plan.forecasts[0, walls.wall.id()].upkeep) == [START + n for n in (10, 20, 30, 40)]


def test_an_element_that_is_only_decoration_keeps_its_life_as_upkeep():
    walls = built_of(PAINTED[:1])
    walls.rate(walls.type, "cost", 10)
    assert (result(walls).estimate.role, result(walls).estimated_life) == ("decoration", 10)
    assert (walls.plan().summary.replacements.sum(), walls.total()) == (0, 50)


def test_a_rate_for_the_whole_is_paid_with_the_core_or_the_part_that_is_chosen():
    walls = built_of(PAINTED)
    walls.rate(walls.type, "cost", 1000)
    walls.rate(walls.materials[0], "cost", 1, per="item")
    assert walls.total() == 5
    walls.set(walls.type, "rated_part", "plasterboard")
    assert walls.total() == 1005
    with pytest.raises(core.Refusal, match="no part named 'Oak'; use one of Paint; Plasterboard; Concrete"):
        walls.set(walls.type, "rated_part", "Oak")


def test_a_roofs_rate_is_paid_with_its_covering():
    roofs = built_of((("Gravel", 0.05, None), ("Bitumen roofing", 0.01, 25), ("Concrete", 0.2, 100)))
    roofs.wall = roofs.add("IfcRoof")
    roofs.add("IfcRelDefinesByType", RelatedObjects=[roofs.wall], RelatingType=roofs.type)
    roofs.rate(roofs.wall, "cost", 1000)
    assert roofs.total() == 2000


def test_a_repaint_leaves_the_old_render_in_the_plan():
    walls = built_of(RENDERED)
    walls.set(walls.wall, "installation_date", 1985)
    replace(walls, "2025-01-01", part="Paint")
    assert [each.due for each in result(walls).parts] == [2035, 2035, 2045, 2085]
    assert (result(walls).residual_life, walls.years(period=20)) == (5, [5, 15])
    replace(walls, "2026-01-01")
    assert [each.due for each in result(walls).parts] == [2036, 2076, 2086, 2126]


def test_a_part_has_its_own_life_grade_inspection_and_rate():
    walls = built_of(RENDERED)
    walls.set(walls.wall, "installation_date", START)
    walls.set(walls.type, "reference_life", 30, part="Render")
    walls.set(walls.wall, "maintenance_level_grade", "HIGH", part="Render")
    walls.inspect(walls.wall, core.Observation(4, scale="10 to 1"), START, part="Mineral wool")
    walls.rate(walls.wall, "cost", 7, part="Render")
    assert [each.residual_life for each in result(walls).parts] == [10, 33, 20, 100]
    assert walls.total() == 7


def test_namesakes_are_told_apart_by_number():
    walls = built_of((*PAINTED, PAINTED[0]))
    walls.set(walls.wall, "reference_life", 8, part="Paint")
    walls.set(walls.wall, "reference_life", 4, part="Paint (2)")
    assert [each.estimated_life for each in result(walls).estimate.parts] == [8, 35, 100, 4]


def test_values_for_a_part_that_has_gone_are_a_finding_and_can_be_cleared():
    walls = built_of(PAINTED)
    walls.set(walls.wall, "installation_date", 2020, part="Paint")
    walls.materials[0].Name = "Emulsion"
    assert "its part Paint" in findings(walls)["doubtful-data"]
    walls.apply(core.clear_value(walls.inventory, [walls.wall.id()], "installation_date", part="Paint"))
    assert "doubtful-data" not in findings(walls)


@pytest.mark.parametrize("holder", ["site", "type", "wall"])
def test_a_weather_grade_reaches_only_the_weathered_part_wherever_it_is_set(holder):
    walls = built_of(RENDERED)
    walls.pset(walls.wall, "Pset_WallCommon", {"IsExternal": True})
    walls.set(getattr(walls, holder), "outdoor_environment_grade", "VERYLOW")
    assert [each.estimated_life for each in result(walls).estimate.parts] == [8, 40, 60, 100]


def test_what_lies_under_a_ground_slab_gets_no_sea_air_and_is_a_finding_not_a_job():
    slabs = built_of((("Screed", 0.06, 50), ("Concrete", 0.2, 100), ("XPS insulation", 0.1, 40)))
    slabs.wall = slabs.add("IfcSlab", PredefinedType="BASESLAB")
    slabs.add("IfcRelDefinesByType", RelatedObjects=[slabs.wall], RelatingType=slabs.type)
    slabs.pset(slabs.wall, "Pset_SlabCommon", {"IsExternal": True})
    slabs.set(slabs.site, "outdoor_environment_grade", "VERYLOW")
    slabs.set(slabs.project, "design_life", 60)
    assert sorted(each.estimated_life for each in result(slabs).estimate.parts) == [40, 50, 100]
    assert slabs.years() == [50]
    assert findings(slabs)["short-life"].code == "unreachable"


@pytest.mark.parametrize(
    ("role", "category"),
    [("structure", "PERMANENT"), ("envelope", "REPLACEABLE"), ("fit-out", "REPLACEABLE"), ("services", "SERVICES")],
)
def test_the_category_follows_the_role(role, category):
    walls = lasting(5)
    walls.set(walls.wall, "role", role)
    assert find_category(walls.inventory, walls.wall.id(), result(walls).estimate) == category


@pytest.mark.parametrize("role", ["finish", "decoration", "loose", "site", "none"])
def test_the_other_roles_have_no_target(role):
    walls = lasting(5)
    walls.set(walls.project, "design_life", 60)
    assert "short-life" in findings(walls)
    walls.set(walls.wall, "role", role)
    assert findings(walls) == {}


def test_loose_and_site_are_totalled_apart_and_what_is_left_out_nowhere():
    walls = lasting(40)
    walls.rate(walls.type, "cost", 10)
    walls.set(walls.walls[1], "role", "site")
    walls.apply(core.leave_out(walls.inventory, [walls.walls[2].id()]))
    plan = walls.plan()
    assert (len(plan.forecasts), plan.summary.element_count, plan.summary.totals) == (2, 1, {"Cost": 10})
    assert {role: each.totals for role, each in plan.apart.items()} == {"site": {"Cost": 10}}


def test_the_roles_add_up_to_the_total():
    walls = built_of(PAINTED)
    for material, cost in zip(walls.materials, (1, 100, 10_000), strict=True):
        walls.rate(material, "cost", cost, per="item")
    groups = core.group_plan(walls.plan(), "role")
    assert {each.label: each.summary.totals["Cost"] for each in groups} == {
        "Finish": 300,
        "Decoration": 15,
        "Structure": 0,
    }


@pytest.mark.parametrize("year", [2025, 2027, 2100])
def test_a_boiler_of_1996_is_due_unless_replaced_however_old(year):
    walls = lasting(15)
    walls.set(walls.project, "completion_date", 1996)
    walls.rate(walls.type, "cost", 100)
    assessment = core.assess(walls.inventory, date(year, 1, 1))
    plan = core.plan_building([(walls.model, assessment)], core.find_study([assessment], period=20))
    assert plan.replacement_years((0, walls.wall.id())) == [year, year + 15]
    assert (plan.summary.totals, plan.summary.backlog) == ({"Cost": 600}, (3, {"Cost": 300}, 3))
    assert {each.kind for each in core.find_findings(assessment)} == {"due-unless-replaced", "short-life"}


def test_old_structure_is_surveyed_and_not_rebuilt_until_it_has_a_date_of_its_own():
    walls = lasting(50)
    walls.set(walls.project, "completion_date", 1890)
    walls.pset(walls.wall, "Pset_WallCommon", {"LoadBearing": True})
    assert (walls.years(), walls.forecast().needs_survey) == ([], True)
    assert findings(walls)["due-unless-replaced"].code == "structure-to-survey"
    walls.set(walls.wall, "installation_date", 1890)
    assert (walls.years(), walls.forecast().needs_survey, list(findings(walls))) == ([0, 50], False, ["overdue"])


def test_assuming_replacements_leaves_no_backlog():
    walls = lasting(15)
    walls.set(walls.project, "completion_date", 1996)
    walls.set(walls.project, "assume_replaced", "yes")
    assert (walls.years(period=20), walls.plan().summary.backlog) == ([11], (0, {}, 0))


def test_a_future_building_is_studied_from_its_completion():
    walls = lasting(15)
    walls.set(walls.project, "completion_date", f"{START + 3}-06-01")
    assert (walls.plan().study.start, walls.plan(start=START).study.start) == (START + 3, START)


def test_before_a_recorded_replacement_the_old_part_counts():
    walls = lasting(20)
    walls.set(walls.wall, "installation_date", 2005)
    replace(walls, "2024-01-01")
    assert [result(walls, date(year, 1, 1)).residual_life for year in (2020, 2025)] == [5, 19]


def test_the_list_of_parts_has_their_areas():
    walls = built_of(PAINTED)
    for wall in walls.walls[:2]:
        walls.quantities(wall, NetSideArea=10)
    listed = [(each.name, each.size, each.unmeasured, each.first_at) for each in core.plan_parts(walls.plan())]
    assert listed == [("Paint", 20, 1, 10), ("Plasterboard", 20, 1, 35), ("Concrete", 20, 1, None)]


def test_paint_gives_no_life_to_a_wall_that_is_out_of_scope():
    walls = built_of(PAINTED)
    walls.set(walls.wall, "role", "none")
    assert result(walls).estimated_life == 35


def test_the_old_parts_life_counts_before_a_replacement_wherever_it_was_stated():
    walls = built_of((("Board", 0.02, 20),))
    walls.set(walls.wall, "installation_date", 2005)
    replace(walls, "2024-01-01")
    walls.set(walls.materials[0], "reference_life", 40)
    assert result(walls, date(2020, 1, 1)).residual_life == 5


def test_a_repaint_changes_no_replacement_of_a_wall_with_a_life_of_its_own():
    walls = built_of(RENDERED)
    walls.set(walls.type, "reference_life", 60)
    walls.set(walls.wall, "outdoor_environment_grade", "LOW")
    assert walls.years(period=70) == [54]
    replace(walls, "2025-01-01", part="Paint")
    assert walls.years(period=70) == [54]


def test_a_rebuilt_core_takes_its_layers_along():
    walls = built_of((("Plasterboard", 0.013, 35), ("Metal stud", 0.07, 50), ("Plaster", 0.013, 60)))
    assert [walls.plan().years_of(each.replacements) for each in walls.forecast().schedules] == [
        [START + 35, START + 50],
        [START + 50],
        [START + 50],
    ]


def test_a_rate_on_the_core_takes_the_place_only_of_a_like_one_for_the_whole():
    walls = built_of(PAINTED[2:] + PAINTED[1:2])
    walls.rate(walls.wall, "cost", 1000)
    walls.rate(walls.wall, "cost", 50, phase="disposal", part="Concrete")
    assert walls.total(period=101) == 1050
    walls.rate(walls.wall, "cost", 700, part="Concrete")
    assert walls.total(period=101) == 750


def test_only_a_whole_element_is_loose_or_site():
    walls = built_of(PAINTED)
    with pytest.raises(core.Refusal, match="role site is set on a whole element"):
        walls.set(walls.wall, "role", "site", part="Paint")


def test_of_two_names_that_differ_in_case_the_exact_one_is_meant():
    walls = built_of((("Brick", 0.1, 60), ("brick", 0.1, 60)))
    walls.set(walls.wall, "reference_life", 10, part="brick")
    assert [each.estimated_life for each in result(walls).estimate.parts] == [60, 10]


def test_maintenance_is_listed_as_upkeep_and_the_list_adds_up():
    walls = built_of(PAINTED)
    walls.upkeep(walls.type, "Washing", every=25, cost=1)
    walls.rate(walls.materials[1], "cost", 100, per="item")
    plan = walls.plan()
    listed = {each.label: (each.is_upkeep, each.totals["Cost"]) for each in core.plan_parts(plan) if each.totals}
    assert (listed, plan.summary.totals) == (
        {"Washing: Wall type": (True, 6), "Plasterboard": (False, 300)},
        {"Cost": 306},
    )


def test_a_finding_about_layers_with_no_life_is_accepted_as_it_was_released():
    walls = built_of((("Paint", 0.001, None), ("Render", 0.02, None), ("Concrete", 0.2, 100)))
    found = core.find_findings(core.assess(walls.inventory))
    assert {each.fingerprint for each in found} == {"no-data: layers 2"}
