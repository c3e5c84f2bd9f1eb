from datetime import date

import pytest

from plan_support import AS_OF, lasting
from service_life import core
from service_life.core.display.colouring import View, colour
from service_life.core.display.columns import Columns
from service_life.core.display.modes import MODES, Moment
from service_life.core.display.rates import figure_text


@pytest.mark.parametrize(
    ("mode", "bands", "note"),
    [
        ("replacements", [2, 2, 0, None], "For each element, 2030 to 2089"),
        ("cost", [3, None, 0, None], "For each element, 2030 to 2089, in EUR"),
        ("carbon", [1, 1, 0, None], "For each element, 2030 to 2089"),
    ],
)
def test_a_measured_wall_one_with_no_area_one_that_lasts_and_a_post_with_no_life(mode, bands, note):
    walls = lasting(20)
    post = walls.add("IfcColumn", "Post")
    walls.set(walls.project, "currency", "EUR")
    walls.set(walls.walls[2], "reference_life", 100)
    walls.rate(walls.type, "cost", 100, per="m2")
    walls.rate(walls.type, "carbon", 10)
    for wall in walls.walls[::2]:
        walls.quantities(wall, NetSideArea=10)
    assessment = core.assess(walls.inventory, AS_OF)
    colouring = colour(Columns(assessment, plan=lambda: core.plan_building([(walls.model, assessment)])), View(mode))
    found, unknown = dict(zip(colouring.ids, colouring.bands, strict=True)), len(MODES[mode].limits) + 1
    assert [found[each.id()] for each in (*walls.walls, post)] == [unknown if each is None else each for each in bands]
    assert colouring.legend.notes == (note,)


def test_other_modes_make_no_plan():
    columns = Columns(core.assess(lasting(20).inventory), plan=lambda: pytest.fail("a plan was made"))
    assert sum(band.element_count for band in colour(columns, View()).legend.bands) == 3


@pytest.mark.parametrize(
    ("number", "text"), [(None, "Unknown"), (0, "0"), (12480.4, "12,480"), (-3.204, "-3.2"), (1.234e-6, "0.00000123")]
)
def test_figures(number, text):
    assert figure_text(number) == text


@pytest.mark.parametrize("installed", [None, "1990", "2010-06-01", "2020"])
def test_the_year_slider_replaces_in_the_years_of_the_plan(installed):
    walls = lasting(19.8)
    if installed:
        walls.set(walls.walls, "installation_date", installed)
    assessment = core.assess(walls.inventory, date(2030, 7, 1))
    planned = core.plan_building([(walls.model, assessment)]).replacement_years((0, walls.wall.id()))
    shown = {
        int(MODES["replacement"].measure(Columns(assessment), Moment(year, True))[0]) for year in range(2031, 2075)
    }
    assert sorted(shown) == [year for year in planned if year > 2030]


def test_the_bands_of_a_count_are_named_by_whole_numbers():
    mode = MODES["replacements"]
    assert [label for label, _ in mode.bands(mode.limits)] == ["None", "1", "2", "3 to 4", "5 to 9", "10 or more"]
