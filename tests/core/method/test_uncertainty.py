from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ifc_support import Small
from service_life import core
from service_life.core.display.colouring import View, colour
from service_life.core.display.columns import Columns
from service_life.core.display.explanation import estimate_text
from service_life.core.display.ranges import driver_lines, failure_chances
from service_life.core.method.inputs.factors import FACTORS
from service_life.core.method.numbers.distribution import Triangle, certain
from service_life.core.method.numbers.notation import distribution_text, parse_life
from service_life.core.method.numbers.uncertainty import Spread, Term

TABLE_25 = "(2,0; 0,0), (3,0; 7,5), (4; 22,5), (5; 47,5), (6; 67,5), (7; 82,5), (8; 92,5), (9; 97,5), (10; 100)"
AS_OF = date(2025, 1, 1)
triangles = st.lists(st.integers(1, 100), min_size=3, max_size=3).map(sorted).filter(lambda c: c[0] < c[2])


@pytest.fixture
def small():
    return Small()


def figures(spread):
    return [spread.mean, spread.p10, spread.p50, spread.p90]


def outlook(small, year):
    assessment = core.assess(small.inventory, AS_OF)
    result = assessment.results[small.wall.id()]
    chance = core.chance_of_failure(assessment, result, year)
    assert failure_chances(Columns(assessment), year)[0] == pytest.approx(100 * chance, abs=1e-5)
    return chance, core.residual_range(assessment, result)


@pytest.mark.parametrize(
    ("life", "factor", "expected"),
    [
        ("2; 5; 10", None, [5.667, 3.549, 5.528, 8.000]),
        (TABLE_25, None, [5.325, 3.167, 5.125, 7.750]),
        ("25", "0.8; 1; 1.2", [25.00, 18.43, 24.48, 32.25]),
    ],
)
def test_the_worked_cases(small, life, factor, expected):
    small.set(small.type, "reference_life", life)
    for each in FACTORS if factor else ():
        small.set(small.type, each.key, factor)
    assert figures(small.result(small.wall).estimate.spread) == pytest.approx(expected, rel=0.005 if factor else 2e-4)


@given(triangles, st.booleans())
def test_one_uncertain_input_is_exact(corners, divides):
    lowest, likely, highest = corners
    theirs = stats.triang((likely - lowest) / (highest - lowest), lowest, highest - lowest)
    ours = Spread(((Term("a", certain(3)), Term("b", Triangle(*corners), divides)),))
    shares = np.array([0.1, 0.5, 0.9])
    expected = 3 / theirs.ppf(1 - shares) if divides else 3 * theirs.ppf(shares)
    assert ours.quantiles(shares) == pytest.approx(expected)
    assert ours.chances(expected) == pytest.approx(shares)
    assert ours.mean == pytest.approx(3 * (theirs.expect(lambda x: 1 / x) if divides else theirs.mean()), rel=1e-3)


def test_a_range_depends_on_nothing_but_its_inputs(small):
    for wall, order in zip(small.walls, (1, -1), strict=False):
        for key, value in [("reference_life", "20-40"), ("design_level", "0.8-1.1")][::order]:
            small.set(wall, key, value)
    terms = (Term("reference_life", Triangle(20, 30, 40)), Term("design_level", Triangle(0.8, 0.9500000000000001, 1.1)))
    first, second = (small.result(wall).estimate.spread for wall in small.walls[:2])
    assert first is second  # worked out once
    assert figures(first) == pytest.approx(figures(Spread((terms,))), abs=1e-8)


def test_a_certain_model_samples_nothing(small, monkeypatch):
    small.set(small.type, "reference_life", 31)
    small.set(small.site, "design_level_grade", "LOW")
    monkeypatch.setattr(Spread, "quantiles", None)
    assert figures(small.result(small.wall).estimate.spread) == [27.9] * 4
    assert estimate_text(small.result(small.wall)) == "27.9 years"


def test_a_project_can_give_grades_a_spread(small):
    small.set(small.type, "reference_life", 30)
    small.set(small.site, "design_level_grade", "LOW")
    small.set(small.project, "grade_spread", "10%")
    result = small.result(small.wall)
    assert (result.estimate.spread.lowest, result.estimate.spread.highest) == (24.3, 29.7)
    assert estimate_text(result) == "27 years (25.5 to 28.5)"


def test_the_widest_input_is_named(small):
    small.set(small.type, "reference_life", "28-32")
    small.set(small.type, "design_level", "0.7-1.3")
    first, second = driver_lines(small.result(small.wall).estimate.spread)
    assert (first.label, first.figure, second.label) == ("Design level factor", "95%", "Reference life")


def test_a_layer_that_is_likely_to_last_longer_may_fail_first(small):
    new = small.model.create_entity
    materials = [new("IfcMaterial", name) for name in ("Felt", "Board")]
    layers = new("IfcMaterialLayerSet", [new("IfcMaterialLayer", material, 0.1) for material in materials])
    small.add("IfcRelAssociatesMaterial", RelatedObjects=[small.wall], RelatingMaterial=layers)
    small.set(materials[0], "reference_life", 25)
    small.set(materials[1], "reference_life", "10; 30; 50")
    result = small.result(small.wall)
    assert result.estimated_life == 25
    assert figures(result.estimate.spread)[1:] == pytest.approx([10 + 80**0.5, 25, 25], rel=1e-3)
    assert driver_lines(result.estimate.spread)[0].label == "Life of Board"


def test_the_chance_of_failure_is_conditional_on_having_lasted(small):
    small.set(small.type, "reference_life", "10; 20; 30")
    small.set(small.wall, "installation_date", "2005")
    chance, left = outlook(small, 2030)
    assert chance == pytest.approx((0.875 - 0.5) / 0.5)
    assert left == pytest.approx([0, 20**0.5 - 10, 0, 10 - 20**0.5])
    assert outlook(small, 2025)[0] == 0
    small.set(small.wall, "installation_date", "1990")
    assert outlook(small, 2025)[0] == 1
    small.set(small.wall, "installation_date", "2030")
    assert outlook(small, 2050)[0] == pytest.approx(0.5)


def test_an_inspection_narrows_what_is_left(small):
    small.set(small.type, "reference_life", "15; 30; 45")
    found = core.Observation("4", scale="10 to 1")
    small.apply(core.record_inspection(small.inventory, [small.wall.id()], found, day="2024-01-01"))
    chance, left = outlook(small, 2034)
    assert (chance, left.p50, left.mean) == pytest.approx((0.5, 9, 9))


def test_a_confidence_level_makes_the_check_stricter(small):
    small.set(small.type, "reference_life", "18; 28; 38")

    def short():
        return {each.message for each in core.find_findings(core.assess(small.inventory)) if each.kind == "short-life"}

    assert short() == set()
    small.set(small.project, "confidence", "90%")
    assert short() == {
        "It is 90% sure to last only 22.5 years: 2.5 years short of the 25-year design life of replaceable parts."
    }


def test_the_colours_of_ranges(small):
    small.set(small.type, "reference_life", 30)
    small.set(small.wall, "reference_life", "10; 30; 50")
    small.set(small.project, "completion_date", "2025")
    columns = Columns(core.assess(small.inventory, AS_OF))

    def labels(view):
        colouring = colour(columns, view)
        return [colouring.legend.bands[band].label for band in colouring.bands[:2]]

    assert labels(View("pessimistic")) == ["10 to 20 years", "30 to 40 years"]
    assert labels(View("range")) == ["20 to 30 years", "Under 1 year"]
    assert labels(View("failure", year=2050)) == ["25 to 50%", "Under 5%"]


@pytest.mark.parametrize(
    ("pasted", "expected"),
    [
        ("20\t0\n30\t60\n40\t100\n", "(20; 0), (30; 60), (40; 100)"),
        ("Life (years)\tCumulative %\r\n20,0\t0%\r\n30,0\t7,5%\r\n40,0\t100%", "(20; 0), (30; 7.5), (40; 100)"),
        ("20\t30\t40\n0\t0.6\t1", "(20; 0), (30; 60), (40; 100)"),
        ("Years\t20\t30\t40\nChance\t0\t60\t100", "(20; 0), (30; 60), (40; 100)"),
        ("Probability\tMonths\n0\t12\n1\t24", "(1; 0), (2; 100)"),
        ("Low\tLikely\tHigh\n18\t25\t35", "18; 25; 35"),
        ("18\n25\n35", "18; 25; 35"),
        ("20 0\n40 100", "(20; 0), (40; 100)"),
    ],
)
def test_cells_pasted_from_a_spreadsheet(pasted, expected):
    assert distribution_text(parse_life(pasted)) == expected


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("35; 25; 18", "not lowest, most likely, highest"),
        ("30-20", "lower bound"),
        ("20\t50\n30\t40\n40\t100", "must not fall"),
        ("20\t0\n30\t90", "must end at 100%"),
        ("20\t0\n30\n40\t100", "differ in length"),
        ("1\t2\t3\n4\t5\t6\n7\t8\t9", "3 columns"),
    ],
)
def test_a_wrong_range_is_refused_with_the_reason(typed, reason):
    with pytest.raises(core.Refusal, match=reason):
        parse_life(typed)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
@pytest.mark.parametrize("profile", ["iso", "strict"])
def test_a_written_estimate_carries_its_range(schema, profile):
    small = Small(schema, profile)
    small.set(small.type, "reference_life", "20; 30; 50")
    small.apply(core.write_estimates(core.assess(small.inventory)))
    (bounds,) = (each for each in small.model.by_type("IfcPropertyBoundedValue") if _is_on(small, each, small.wall))
    expected = [20, 50] if schema == "IFC2X3" else ["P20Y", "P50Y"]
    assert [bounds.LowerBoundValue.wrappedValue, bounds.UpperBoundValue.wrappedValue] == expected


def _is_on(small, prop, element):
    definitions = (
        link.RelatingPropertyDefinition for link in element.IsDefinedBy if link.is_a("IfcRelDefinesByProperties")
    )
    return any(prop in getattr(each, "HasProperties", ()) for each in definitions)
