from math import cos, pi, sin

import pytest

from plan_support import Priced
from service_life import core
from service_life.core.geometry import meshes
from service_life.core.method.inputs.impacts import Per
from service_life.core.report.assembly import NamedModel, assemble_report

approx = pytest.approx


def sizes(model, element_id):
    takeoff = core.Takeoff(model, core.read_inventory(model))
    return tuple(takeoff.measure(per, [element_id]).get(element_id) for per in (Per.LENGTH, Per.AREA, Per.VOLUME))


def on_plan(scene, ifc_class, outline, height):
    id_ = scene.add(ifc_class, ((0, 1), (0, 1), (0, height)))
    solid = scene.model.by_id(id_).Representation.Representations[0].Items[0]
    corners = [scene.point(*each) for each in outline]
    solid.SweptArea.OuterCurve.Points = corners + corners[:1]
    return id_


def arc(radius, turn):
    return [(radius * cos(turn * step / 32), radius * sin(turn * step / 32)) for step in range(33)]


@pytest.mark.parametrize("turn", [pi / 2, pi, 1.5 * pi])
def test_a_curved_wall_has_its_true_length_and_area(scene, turn):
    wall = on_plan(scene, "IfcWall", arc(5.1, turn) + arc(4.9, turn)[::-1], 3)
    assert sizes(scene.model, wall) == approx((5 * turn, 15 * turn, 3 * turn), rel=0.01)


def test_a_duct_round_two_corners_has_its_true_length(scene):
    outline = [(0, 0), (4, 0), (4, 3), (0, 3), (0, 2.9), (3.9, 2.9), (3.9, 0.1), (0, 0.1)]
    assert sizes(scene.model, on_plan(scene, "IfcFlowSegment", outline, 0.1))[0] == approx(10.8)


def test_a_pipe_that_bends_in_three_directions_has_its_true_length(scene):
    pipe = scene.add("IfcFlowSegment", ((0, 1), (0, 1), (0, 1)))
    path = scene.new("IfcPolyline", [scene.point(*each) for each in ((0, 0, 0), (4, 0, 0), (4, 3, 0), (4, 3, 2))])
    swept = scene.new("IfcSweptDiskSolid", path, 0.02 * scene.scale, None, 0.0, 3.0)
    scene.model.by_id(pipe).Representation.Representations[0].Items = [swept]
    assert sizes(scene.model, pipe)[0] == approx(9, rel=0.02)


def test_a_railing_round_a_corner_has_its_true_length(scene):
    rails = [((0, 4), (0, 0.04), (1, 1.04)), ((0, 0.04), (0, 3), (1, 1.04))]
    posts = [((x, x + 0.04), (0, 0.04), (0, 1)) for x in range(4)]
    assert sizes(scene.model, scene.add("IfcRailing", *rails, *posts))[0] == approx(7, rel=0.03)


@pytest.mark.parametrize(("stated", "counted", "set_aside"), [(14.5, 14.5, 0), (30, 15, 1), (1, 15, 1), (15e6, 15, 1)])
def test_the_shape_judges_a_stated_area(scene, stated, counted, set_aside):
    wall = scene.add("IfcWall", ((0, 5), (0, 0.2), (0, 3)))
    unit = scene.new("IfcSIUnit", None, "AREAUNIT", None, "SQUARE_METRE")
    area = scene.new("IfcQuantityArea", "NetSideArea", None, unit, float(stated))
    quantities = scene.rooted("IfcElementQuantity", Quantities=[area])
    scene.rooted(
        "IfcRelDefinesByProperties", RelatedObjects=[scene.model.by_id(wall)], RelatingPropertyDefinition=quantities
    )
    takeoff = core.Takeoff(scene.model, core.read_inventory(scene.model))
    assert (takeoff.measure(Per.AREA, [wall]), takeoff.set_aside_count()) == ({wall: approx(counted)}, set_aside)


@pytest.mark.parametrize(
    ("thickness", "stated", "area", "volume"),
    [
        pytest.param(0.2, {"NetSideArea": 15, "NetVolume": 3}, 15, 3, id="right"),
        pytest.param(0.2, {"NetSideArea": 1, "NetVolume": 3}, 15, 3, id="a footprint"),
        pytest.param(0.2, {"NetSideArea": 30, "NetVolume": 3}, 15, 3, id="both faces"),
        pytest.param(0.2, {"NetSideArea": 15e6, "NetVolume": 3}, 15, 3, id="square millimetres"),
        pytest.param(0.2, {"NetSideArea": 15, "NetVolume": 3000}, 15, None, id="litres"),
        pytest.param(0.2, {"NetSideArea": 18, "GrossSideArea": 15}, 15, None, id="net above gross"),
        pytest.param(
            0.2,
            {"Length": 5, "Height": 3, "Width": 0.2, "NetSideArea": 33, "NetVolume": 3},
            15,
            3,
            id="the whole surface",
        ),
        pytest.param(200.0, {"NetSideArea": 15, "NetVolume": 3}, 15, 3, id="a layer in millimetres"),
        pytest.param(0.0002, {"NetSideArea": 15, "NetVolume": 3}, 15, 3, id="a layer in kilometres"),
        pytest.param(0.02, {"NetSideArea": 15, "NetVolume": 3}, 15, 3, id="a layer that is not the whole wall"),
    ],
)
def test_with_no_shape_the_rest_of_its_set_judges(thickness, stated, area, volume):
    walls = Priced()
    walls.layers(("Block", thickness, None))
    walls.quantities(walls.wall, **stated)
    assert sizes(walls.model, walls.wall.id())[1:] == (approx(area), volume)


def test_layers_in_the_wrong_unit_still_share_out_the_volume():
    walls = Priced()
    render, _ = walls.layers(("Render", 50.0, 40), ("Block", 150.0, 100))
    walls.rate(render, "cost", 100)
    walls.quantities(walls.wall, NetSideArea=40, NetVolume=8)
    assert walls.total() == approx(200)


@pytest.mark.parametrize(
    ("names", "library", "cost"),
    [
        (["slab-volume-1000x"], "one-per-m3", 4),
        (["beam-outer-surface"], "one-per-m2", 4.96),
        (["no-area-unit-mm"], "one-per-m2", 15),
        (["wall-clipped-side-area"], "one-per-m2", 7),
        (["split-slab-whole-quantities"], "one-per-m2", 60),
        (["curtain-wall-parts"], "curtain-wall-rate", 12.3),
        (["constituent-percent"], "material-rates", 76.5),
        (["constituent-widths"], "material-rates", 76.5),
        (["wall-with-parts"], "material-rates", 76.5),
        (["demolished"], "one-per-item", 0),
        (["copied-block-a", "copied-block-b"], "one-per-m2", 45),
    ],
)
def test_the_ways_in_which_exporters_are_wrong(shared, names, library, cost):
    rows, parts = core.load_library(str(next((shared / "faults").glob(f"*{library}.csv")))), []
    for name in names:
        inventory = core.read_inventory(model := core.open_model(shared / "faults" / f"{name}.ifc"))
        parts.append((model, core.assess(inventory.after(core.fill_gaps(inventory, [rows])))))
    summary = core.plan_building(parts, core.Study(2030, 30)).summary
    assert (summary.totals.get("Cost", 0), summary.lacking["Cost"]) == (approx(cost, rel=1e-4), 0)


def test_a_report_meshes_each_element_once(scene, tmp_path, monkeypatch):
    slab = scene.add("IfcSlab", ((0, 6), (0, 4), (0, 0.3)))
    pipe = scene.add("IfcFlowSegment", ((1, 5), (2, 2.02), (0.1, 0.12)))
    inventory, meshed, run = core.read_inventory(scene.model), [], meshes._run_kernel
    lives = core.set_value(inventory, [slab], "reference_life", 50) + core.set_value(
        inventory, [pipe], "reference_life", 20
    )
    monkeypatch.setattr(meshes, "_run_kernel", lambda model, ids: meshed.extend(ids) or run(model, ids))
    named = NamedModel("model.ifc", scene.model, core.assess(inventory.after(lives)))

    def camera(models, sources, plan):
        assert len(list(sources[0]([slab, pipe]))) == 2
        return []

    (embedded,) = assemble_report(
        [named], [], tmp_path / "report.html", core.TitleBlock(), with_search=True, camera=camera
    )
    assert (sorted(meshed), list(embedded)) == ([slab, pipe], [pipe])
