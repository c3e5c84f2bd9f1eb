"""An edit starts from what the file holds now, also after a script has changed it unseen."""

import ifcopenshell.api
import pytest
from ifcopenshell.util.element import get_pset

from service_life import core


def pset_of(app, obj, name):
    return app.model.by_id(get_pset(app.entity(obj), name, should_inherit=False)["id"])


def rates(app, obj):
    impacts = core.read_inventory(app.model).content("impacts", app.entity(obj).id())
    return {each.indicator: each.amount.likely for each in impacts}


def script_sets(model, pset, name, value, through):
    if through == "api":
        ifcopenshell.api.run("pset.edit_pset", model, pset=pset, properties={name: value})
    else:
        next(each for each in pset.HasProperties if each.Name == name).NominalValue.wrappedValue = value


@pytest.mark.parametrize("through", ["api", "attribute"])
def test_a_new_rate_does_not_bring_an_old_cost_back(house, through):
    (tank,) = house.select("IfcTank")
    house.run("set_rate", indicator="Cost", amount="100", target="OCCURRENCE")
    script_sets(house.model, pset_of(house, tank, "Pset_EnvironmentalImpactValues"), "Cost", 250.0, through)
    house.run("set_rate", indicator="ClimateChange", amount="7", target="OCCURRENCE")
    assert rates(house, tank) == {"Cost": 250, "ClimateChange": 7}


@pytest.mark.parametrize("through", ["api", "attribute"])
def test_copying_takes_the_value_that_the_file_holds(house, through):
    first = house.select("IfcColumn")[0]
    house.run("set_value", subject_id=house.entity(first).id(), value="12")
    script_sets(house.model, pset_of(house, first, "Pset_ServiceLife"), "ServiceLifeDuration", "P44Y", through)
    house.run("copy_values", target="OCCURRENCE")
    assert {each.reference_life for each in house.results("IfcColumn")} == {44}


def test_a_value_can_be_set_back_to_what_the_cache_still_holds(house):
    (tank,) = house.select("IfcTank")
    house.run("set_value", value="12", target="OCCURRENCE")
    script_sets(house.model, pset_of(house, tank, "Pset_ServiceLife"), "ServiceLifeDuration", "P44Y", "attribute")
    assert house.run("set_value", value="12", target="OCCURRENCE") == {"FINISHED"}
    assert house.results("IfcTank")[0].reference_life == 12
