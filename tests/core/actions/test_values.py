import pytest

from ifc_support import Small
from service_life import core


@pytest.fixture
def small():
    return Small()


@pytest.mark.parametrize(
    ("subject", "key", "typed", "message"),
    [
        ("wall", "reference_life", "0", "Reference life: 0 years is not between"),
        ("wall", "reference_life", "1001", "1001 years is not between"),
        ("wall", "reference_life", "12 hours", "not between one day"),
        ("wall", "reference_life", "1,000", "could mean 1000 or 1"),
        ("wall", "reference_life", "30; 20; 40", "not lowest, most likely, highest"),
        ("wall", "reference_life", "(2; 0), (5; 90)", "must end at 100%"),
        ("wall", "reference_life", " ", "no value"),
        ("wall", "design_level", "0", "not a number above 0"),
        ("wall", "design_level", float("nan"), "'nan' is not a number"),
        ("wall", "design_level", "1e999", "inf is not a number above 0"),
        ("wall", "design_level", "1e308", "not between 0.000001 and 1,000"),
        ("wall", "utilization", "1e-12", "not between 0.000001 and 1,000"),
        ("project", "grade_scale", "LOW=1e-12", "not between 0.000001 and 1,000"),
        ("wall", "utilization", "150%", "at most 1"),
        ("wall", "installation_date", "9999-01-01", "placeholder"),
        ("wall", "design_level_grade", "superb", "not in the project's scale"),
        ("wall", "exposure", "wet", "not one of EXPOSED, SHELTERED"),
        ("wall", "colour", "red", "not a field"),
        ("wall", "written_estimate", "30", "not a field"),
        ("site", "reference_life", "30", "cannot be set on a site"),
        ("history", "reference_life", "30", "is not an element"),
        ("project", "prefix", "Pset_", "reserved"),
        ("project", "prefix", "a b", "letters, digits"),
        ("project", "profile", "loose", "not one of ISO, STRICT"),
        ("project", "grade_scale", "LOW=0.9; low=1", "given twice"),
        ("project", "grade_scale", "LOW=0", "above zero"),
    ],
)
def test_an_impossible_value_is_refused_by_name(small, subject, key, typed, message):
    with pytest.raises(core.Refusal, match=message):
        small.set(getattr(small, subject), key, typed)


@pytest.mark.parametrize(("typed", "grade"), [("very low", "VERYLOW"), ("Harsh", "LOW"), ("moderate", "NORMAL")])
def test_a_grade_is_typed_by_name_word_or_synonym(small, typed, grade):
    small.set(small.site, "outdoor_environment_grade", typed)
    assert small.value(small.site, "outdoor_environment_grade").content == grade


def test_a_scale_must_keep_the_grades_in_use(small):
    small.set(small.site, "design_level_grade", "LOW")
    with pytest.raises(core.Refusal, match="LOW is missing, but Site uses it"):
        small.set(small.project, "grade_scale", "BAD=0.5; FINE=1")


def test_an_explicit_neutral_factor_overrides_the_types(small):
    small.set(small.type, "reference_life", 30)
    small.set(small.type, "design_level", 0.5)
    small.set(small.wall, "design_level", 1)
    assert [small.result(wall).estimated_life for wall in small.walls] == [30, 15, 15]


def test_another_tools_value_is_overridden_but_not_cleared(small):
    small.pset(small.wall, "COBie_Specification", {"ExpectedLife": 10.0})
    small.set(small.wall, "reference_life", 30)
    assert small.likely(small.wall) == 30
    small.clear(small.wall, "reference_life")
    assert small.likely(small.wall) == 10
    (note,) = core.clear_value(small.inventory, [small.wall.id()], "reference_life").notes
    assert "COBie_Specification" in note


def test_a_copy_takes_the_types_values_only_to_elements_of_another_type(small):
    first, sibling, stranger = small.walls
    small.add_type("Other type", [stranger])
    small.set(small.type, "reference_life", 30, source="Data sheet")
    small.set(sibling, "reference_life", 5)
    small.set(first, "design_level", 0.5)
    small.apply(core.copy_values(small.inventory, first.id(), [wall.id() for wall in small.walls]))
    assert [small.result(wall).estimated_life for wall in small.walls] == [15] * 3
    assert (small.value(sibling), small.value(stranger).source) == (None, "Data sheet")


def test_a_copy_needs_data_and_known_subjects(small):
    with pytest.raises(core.Refusal, match="Wall A has no service life data"):
        core.copy_values(small.inventory, small.wall.id(), [small.walls[1].id()])
    with pytest.raises(core.Refusal, match="#99999 is not an element"):
        core.copy_values(small.inventory, small.wall.id(), [99_999])


def rates(small, subject):
    return {each.activity: each.amount.likely for each in small.value(subject, "impacts").content}


def test_a_copy_joins_the_sources_rates_to_those_of_its_type(small):
    first, sibling, stranger = small.walls
    small.add_type("Other type", [stranger])
    small.apply(core.set_rate(small.inventory, [small.type.id()], "cost", 100))
    small.apply(core.set_maintenance(small.inventory, [first.id()], "Washing", every=2, cost=5))
    small.apply(core.copy_values(small.inventory, first.id(), [sibling.id(), stranger.id(), small.type.id()]))
    assert rates(small, sibling) == {"Washing": 5}
    assert rates(small, stranger) == rates(small, small.type) == {"": 100, "Washing": 5}


def test_a_copy_takes_the_rates_that_another_tool_wrote(small):
    small.pset(small.wall, "COBie_EconomicImpactValues", {"ReplacementCost": 250.0})
    small.apply(core.copy_values(small.inventory, small.wall.id(), [small.walls[1].id()]))
    assert rates(small, small.walls[1]) == {"": 250}


def test_a_copy_does_not_date_a_part_before_its_replacement(small):
    first, replaced, plain = small.walls
    small.set(first, "installation_date", "2000")
    small.apply(core.mark_replaced(small.inventory, [replaced.id()], day="2020"))
    small.apply(change := core.copy_values(small.inventory, first.id(), [replaced.id(), plain.id()]))
    assert [small.result(wall).installation.day.year for wall in small.walls] == [2000, 2020, 2000]
    assert change.notes == ("the installation date was not copied to 1 element that was replaced since",)


@pytest.mark.parametrize("ours", ["never set", "stored", "previewed"])
def test_a_preview_of_clearing_shows_the_other_tools_value_that_stays(small, ours):
    small.pset(small.type, "COBie_Type", {"ExpectedLife": 20.0})
    ids = [small.type.id()]
    if ours == "stored":
        small.set(small.type, "reference_life", 30)
    change = core.set_value(small.inventory, ids, "reference_life", 30) if ours == "previewed" else core.Change()
    change += core.clear_value(small.inventory.after(change), ids, "reference_life")
    preview = core.assess(small.inventory.after(change)).results[small.wall.id()]
    small.apply(change)
    assert preview.estimated_life == small.result(small.wall).estimated_life == 20
