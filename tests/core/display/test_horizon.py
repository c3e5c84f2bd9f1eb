import pytest

from ifc_support import Small
from service_life import core
from service_life.core.display.rates import horizon_note


@pytest.mark.parametrize(("period", "note"), [(54, ""), (55, "goes on past 2080")])
def test_a_study_that_outlives_the_building_says_so(period, note):
    small = Small()
    small.set(small.project, "design_life", 60)
    small.set(small.project, "completion_date", "2020")
    assessment = core.assess(small.inventory)
    plan = core.plan_building([(small.model, assessment)], core.find_study([assessment], start=2026, period=period))
    assert bool(horizon_note(plan)) == bool(note)
    assert note in horizon_note(plan)
