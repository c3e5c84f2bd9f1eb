from datetime import date

import pytest

from ifc_support import SCHEMAS, Small, fill
from service_life import core


def test_each_system_and_asset_shows_its_weakest_member_and_spread():
    small = Small()
    small.set(small.type, "reference_life", 30)
    small.set(small.walls[1], "reference_life", 20)
    assert {(row.weakest_id, row.spread) for row in core.system_rows(core.assess(small.inventory))} == {
        (small.walls[1].id(), None)
    }
    small.set(small.wall, "installation_date", "1990")
    small.set(small.walls[1], "installation_date", "2010")
    system, asset = core.system_rows(core.assess(small.inventory, date(2025, 1, 1)))
    assert system[4:8] == (small.wall.id(), (-5, 0, 5), 1, (small.wall.id(),))
    assert (asset.label, asset.weakest_id, asset.spread) == ("Asset", small.walls[1].id(), (5, 5, 5))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_downstream_follows_the_flow_round_a_loop_and_stops_where_it_has_no_direction(schema):
    small = Small(schema)
    supply, pump, pipe, radiator, tap = parts = [small.add("IfcFlowSegment") for _ in range(5)]

    def port(part, direction):
        made = small.add("IfcDistributionPort", FlowDirection=direction)
        if schema == "IFC2X3":
            small.add("IfcRelConnectsPortToElement", RelatingPort=made, RelatedElement=part)
        else:
            small.add("IfcRelNests", RelatingObject=part, RelatedObjects=[made])
        return made

    for one, other in (
        ((supply, "SOURCE"), (pump, "SINK")),
        ((pipe, "SINK"), (pump, "SOURCE")),
        ((pipe, "SOURCEANDSINK"), (radiator, "SINK")),
        ((radiator, "SOURCE"), (pump, None)),
        ((pipe, "SOURCEANDSINK"), (tap, "SOURCEANDSINK")),
    ):
        small.add("IfcRelConnectsPorts", RelatingPort=port(*one), RelatedPort=port(*other))
    found = core.find_downstream(core.read_flows(small.model), [pump.id()])
    assert found == ([part.id() for part in parts[2:4]], 1)


def test_the_systems_of_a_public_model_are_listed_with_their_weakest_members(shared):
    model = core.open_model(shared / "models" / "ddscad_heating_electrical_2x3.ifc")
    fill(model)
    inventory = core.read_inventory(model)
    dated = inventory.after(core.set_value(inventory, [inventory.project_id], "completion_date", "2015"))
    assessment = core.assess(dated, date(2025, 1, 1))
    rows = core.system_rows(assessment)
    assert len(rows) == 14
    for row in rows:
        lives = [life for id_ in row.member_ids if (life := assessment.results[id_].residual_life) is not None]
        assert assessment.results[row.weakest_id].residual_life == min(lives) == row.spread[0]
    assert sum(map(len, core.read_flows(model).feeds.values())) == 241
