"""A shipped figure for structure is no ground to rebuild it. A life that somebody has chosen is."""

from datetime import date
from itertools import permutations

import pytest

from service_life import core
from service_life.core.library.catalogue import DEFAULT_ORDER
from service_life.core.library.office_saving import save_library


@pytest.fixture
def frame(made):
    made.state(made.project, "design_life", 60)
    return [
        made.element("IfcMember", "Sparren"),
        made.element("IfcColumn", "C1", "Stahlbeton"),
        made.element("IfcStair", "Stair 1", "Cast concrete"),
        made.element("IfcWall", "W1", IsExternal=True),
        made.element("IfcSlab", "Floor 1", layers=[("Concrete", 200)]),
        made.element("IfcFooting"),
    ]


def outcome(made, elements, libraries):
    """The years in which each is rebuilt within a century, and the number of findings."""
    inventory = made.inventory()
    assessment = core.assess(inventory.after(core.fill_gaps(inventory, libraries)), date(2030, 1, 1))
    assert all(assessment.results[each.id()].estimated_life for each in elements)
    plan = core.plan_building([(made.model, assessment)], core.Study(2030, 100))
    return [plan.replacement_years((0, each.id())) for each in elements], len(core.find_findings(assessment))


@pytest.mark.parametrize("order", [*permutations(DEFAULT_ORDER[:3])])
def test_structure_stands_in_any_order_of_libraries(made, frame, order):
    assert outcome(made, frame, map(core.load_library, order)) == ([[]] * 6, 0)


def test_a_life_from_the_user_is_taken_as_stated(made, frame):
    made.state(frame[0], "reference_life", 50)
    assert outcome(made, frame, None) == ([[2080], *[[]] * 5], 1)


def test_a_life_from_an_office_library_is_taken_as_stated(made, frame, tmp_path):
    (path := tmp_path / "office.csv").write_text("Component,Life,IFC class\nRafter,50,IfcMember\n")
    assert outcome(made, frame[:1], [core.load_library(str(path))])[0] == [[2080]]


def test_a_shipped_figure_stays_one_when_an_office_library_has_only_copied_it(made, frame, filled, tmp_path):
    save_library(filled(made.inventory(), [core.load_library("eLCA")]), path := tmp_path / "office.csv")
    assert outcome(made, frame[:1], [core.load_library(str(path))])[0] == [[]]
