"""Linked models are assessed with the open one, and never changed."""

import shutil
from zipfile import ZipFile

import bpy
import ifcopenshell
import ifcopenshell.api.root
import numpy as np
import pytest

from service_life.scene import bodies, sync
from support import sample_house

SERVICES = "IfcDistributionElement"


def part_of_house(path, is_kept, with_data=True, east=0):
    model = sample_house(with_data=with_data)
    for id_ in [each.id() for each in model.by_type("IfcElement") if not is_kept(each)]:
        if id_ in {each.id() for each in model.by_type("IfcElement")}:
            ifcopenshell.api.root.remove_product(model, model.by_id(id_))
    for placement in model.by_type("IfcLocalPlacement") if east else ():
        if placement.PlacementRelTo is None:
            x, y, z = (old := placement.RelativePlacement).Location.Coordinates
            placement.RelativePlacement = model.createIfcAxis2Placement3D(
                model.createIfcCartesianPoint((x + east, y, z)), old.Axis, old.RefDirection
            )
    model.write(path)
    return path


def link(app, path):
    if app.host != "bonsai":
        return app.run("link_ifc", filepath=str(path))
    # As Bonsai's Link IFC leaves the scene. That operator starts a second Blender, which the bpy module has not.
    added = bpy.context.scene.BIMProjectProperties.links.add()
    added.name, added.is_loaded, added.empty_handle = path.as_posix(), True, bpy.data.objects.new("Link", None)
    bpy.context.scene.collection.objects.link(added.empty_handle)
    return sync.refresh()


def split_house(app, with_data=True, east=0):
    app.open(part_of_house(app.folder / "architecture.ifc", lambda each: not each.is_a(SERVICES), east=east))
    services = part_of_house(app.folder / "services.ifc", lambda each: each.is_a(SERVICES), with_data, east)
    link(app, services)
    app.view.show_colours = True
    return services


def counts(app):
    return [band.element_count for band in app.legend.bands]


def test_two_models_give_the_colours_findings_and_plan_of_the_whole(house):
    def answers():
        house.run("search_embedded")
        findings = {(each.first.kind, each.label) for each in house.latest.findings() if not each.is_housekeeping}
        return counts(house), findings, round(house.latest.plan.summary.totals["Cost"])

    house.run("fill_from_library")
    whole = answers()
    services = split_house(house)
    house.run("fill_from_library")
    before = services.read_bytes()
    assert answers() == whole
    linked = next(each for each in house.latest.findings() if each.first.kind == "embedded")
    with pytest.raises(RuntimeError, match=r"linked model services\.ifc"):
        house.run("accept_finding", finding=linked.key, note="Fine")
    house.run("show_finding", finding=linked.key)
    assert (house.selected(), sum(counts(house))) == (set(), len(linked.findings))
    house.run("export_bcf", filepath=str(topics := house.folder / "findings.bcf"))
    with ZipFile(topics) as opened:
        assert sum(name.endswith("markup.bcf") for name in opened.namelist()) == len(house.latest.findings())
    house.run(
        "save_report",
        filepath=str(report := house.folder / "report.html"),
        with_pictures=False,
        previous=str(house.save()),
    )
    assert "Added" not in report.read_text(encoding="utf-8")
    assert all(each in report.read_text(encoding="utf-8") for each in ("services.ifc", "Gas boiler"))
    assert services.read_bytes() == before


def test_a_bare_link_is_filled_in_memory(app):
    split_house(app, with_data=False)
    boiler = app.latest.models[1].by_type("IfcBoiler")[0].id()
    assert app.latest.assessments[1].results[boiler].estimated_life > 10
    assert "Pset_ServiceLife" not in app.latest.models[1].to_string()


def test_a_link_stands_in_its_building_on_a_far_off_site(app):
    split_house(app, east=500_000)
    shown = bodies.shown(bodies.gather(app.latest, bpy.context), sync.state.look)
    boxes = [np.concatenate([each.boxes for each, _ in shown if each.members[0, 0] == at]) for at in (0, 1)]
    assert np.abs(boxes[0]).max() < 100
    assert np.abs(boxes[0].mean(axis=(0, 1)) - boxes[1].mean(axis=(0, 1))).max() < 5
    app.run("search_embedded")
    assert [each.model for each in app.latest.findings() if each.first.kind == "embedded"] == [1]


def test_an_element_that_both_models_hold_counts_once(house):
    house.view.show_colours = True
    house.run("search_embedded")
    alone = counts(house), house.latest.search
    link(house, copy := shutil.copy(house.folder / "house.ifc", house.folder / "copy.ifc"))
    house.run("search_embedded")
    assert ((counts(house), house.latest.search), len(house.latest.models)) == (alone, 2)
    with pytest.raises(RuntimeError, match="file of a linked model"):
        house.run("save_delivery_copy", filepath=str(copy))


def test_a_link_lends_nothing_to_the_open_model(bare_house, house_file):
    bare_house.run("fill_from_library")
    before = bare_house.latest.plan.summary.undated_count
    link(bare_house, house_file)
    assert bare_house.latest.plan.assessments[0] is bare_house.latest.assessment
    assert bare_house.latest.plan.summary.undated_count == before > 0


def test_a_link_that_has_gone_is_named_and_the_rest_goes_on(app):
    services = split_house(app)
    with_link = sum(counts(app))
    services.unlink()
    app.run("refresh")
    assert "services.ifc is left out" in app.latest.links.problems[0]
    assert 0 < sum(counts(app)) < with_link


def test_linking_without_bonsai_is_checked_and_undone(house, standalone):
    with pytest.raises(RuntimeError, match="is the open model"):
        house.run("link_ifc", filepath=str(house.folder / "house.ifc"))
    (house.folder / "notes.ifc").write_text("no model")
    with pytest.raises(RuntimeError, match=r"notes\.ifc"):
        house.run("link_ifc", filepath=str(house.folder / "notes.ifc"))
    services = split_house(house)
    house.run("unlink_ifc", filepath=str(services))
    assert len(house.latest.models) == 1
    house.undo()
    assert len(house.latest.models) == 2
