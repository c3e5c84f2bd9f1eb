"""Run inside a Blender with a window by test_window.py. It uses Bonsai if that can be imported."""

import os
import sys
import time
import traceback
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import addon_utils
import bpy
import gpu
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

PACKAGE = "bl_ext.user_default.service_life"
MODEL = sys.argv[-1]
HAS_BONSAI = find_spec("bonsai") is not None
drawn, cards = set(), {}


def ours(name):
    return import_module(f"{PACKAGE}.{name}")


def window():
    return bpy.context.window_manager.windows[0]


def area(kind="VIEW_3D"):
    return max((each for each in window().screen.areas if each.type == kind), key=lambda each: each.height)


def region(kind):
    return next(each for each in area().regions if each.type == kind)


def in_view():
    return bpy.context.temp_override(window=window(), area=area(), region=region("WINDOW"))


def watch(cls):
    draw = cls.draw

    def watched(self, context):
        draw(self, context)
        drawn.add(cls.__name__)

    cls.draw = watched


def noting(draw):
    def noted(*arguments, **options):
        cards[draw.__name__] = arguments[-1]
        drawn.add(getattr(arguments[-1], "title", None))
        return draw(*arguments, **options)

    return noted


def select(*names):
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj.visible_get() and any(name in obj.name for name in names))
    bpy.context.view_layer.objects.active = next(iter(bpy.context.view_layer.objects.selected), None)


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never came about"
        yield


def settled():
    """Wait for the timer to catch up, and for the panels to show it."""
    snapshot, awaited = ours("scene.snapshot"), ours("scene.awaited")
    yield from until(lambda: snapshot.is_current() and not ours("scene.jobs").in_hand())
    yield
    yield from until(lambda: not any(each.is_wanted for each in awaited.ALL) and not ours("scene.jobs").in_hand())
    yield


def cancelled_jobs(view, sync, folder):
    """With no time for a slice, each job stays in hand for long enough to cancel it."""
    jobs, snapshot = ours("scene.jobs"), ours("scene.snapshot")
    usual, jobs.SLICE = jobs.SLICE, 0
    with in_view():
        bpy.ops.service_life.export_schedule("INVOKE_DEFAULT", filepath=str(folder / "cancelled.xlsx"))
    export = jobs.in_hand()
    with in_view():
        bpy.ops.service_life.catch_up("INVOKE_DEFAULT")
    assert (jobs.in_hand(), sync.state.problem) == (export, "")
    assert export
    yield from press("ESC")
    assert not (jobs.in_hand() or (folder / "cancelled.xlsx").exists())

    with in_view():
        bpy.ops.service_life.export_schedule("INVOKE_DEFAULT", filepath=str(folder / "overtaken.xlsx"))
        bpy.ops.service_life.set_value(value="21")
    yield from until(lambda: not jobs.in_hand())
    assert not (folder / "overtaken.xlsx").exists()

    snapshot.current().sizes.takeoff = snapshot.current().made_plan = None
    view.colour_by = "cost"
    yield from until(lambda: jobs.in_hand() and jobs.in_hand().job.stage.code == "reading-shapes")
    yield from press("ESC")
    sync.tick()
    assert (sync.state.is_paused, jobs.in_hand(), sync.state.look) == (True, None, None)
    jobs.SLICE = usual
    with in_view():
        bpy.ops.service_life.catch_up("INVOKE_DEFAULT")
    yield from until(lambda: sync.state.look)
    assert sync.state.look.legend.title == "Cost"
    view.colour_by = "estimated"
    yield from settled()


def dialog(verb, **properties):
    with in_view():
        assert getattr(bpy.ops.service_life, verb)("INVOKE_DEFAULT", **properties) == {"RUNNING_MODAL"}
    yield from until(lambda: not ours("scene.jobs").in_hand())
    yield
    assert f"SERVICE_LIFE_OT_{verb}" in drawn, verb
    yield from close_dialog()


def tried_product():
    drawn.discard("SERVICE_LIFE_OT_what_if")
    finding = next(each for each in ours("scene.snapshot").current().findings() if each.first.shortfall)
    with in_view():
        bpy.ops.service_life.try_product(finding=finding.key, row="RICS 9")
    yield from until(lambda: "SERVICE_LIFE_OT_what_if" in drawn)
    yield from close_dialog()


def press(key):
    for value in ("PRESS", "RELEASE"):
        window().event_simulate(key, value)
    yield


def close_dialog():
    for _ in range(2):  # the first may only leave a text field
        yield from press("ESC")


def refused_dialog():
    """It comes back with what was typed."""
    seen, form = [], ours("operators.values").SERVICE_LIFE_OT_set_value
    draw = form.draw

    def watched(self, context):
        draw(self, context)
        if not any(self is each for each in seen):
            seen.append(self)

    form.draw = watched
    with in_view():
        bpy.ops.service_life.set_value("INVOKE_DEFAULT", field="design_level", value="ca. 1")
    yield
    seen[0].source = "Data sheet"
    for _ in range(3):  # the first may only leave a text field
        if len(seen) == 1:
            yield from press("RET")
    assert (len(seen), seen[-1].value, seen[-1].source) == (2, "ca. 1", "Data sheet")
    yield from close_dialog()


def pixel_of(name):
    """Where the middle of an object is in the view."""
    obj = next(each for each in bpy.context.view_layer.objects if each.name.startswith(name))
    middle = obj.matrix_world @ (sum(map(Vector, obj.bound_box), Vector()) / 8)
    return [round(each) for each in location_3d_to_region_2d(region("WINDOW"), area().spaces.active.region_3d, middle)]


def seen_colour(name):
    """Read the screen at an object, and return the label of the band that is nearest in hue, or None for a grey."""
    read = []

    def look():
        read.append(gpu.state.active_framebuffer_get().read_color(*pixel_of(name), 1, 1, 4, 0, "FLOAT").to_list()[0][0])

    handle = bpy.types.SpaceView3D.draw_handler_add(look, (), "WINDOW", "POST_VIEW")
    area().tag_redraw()
    yield from until(lambda: read)
    bpy.types.SpaceView3D.draw_handler_remove(handle, "WINDOW")
    colour, to_linear = Vector(read[-1][:3]), ours("core.display.palette").to_linear
    bands = ours("scene.sync").state.look.legend.bands
    angles = {
        band.label: min(colour.angle(Vector(each), 9) for each in (band.colour, to_linear(band.colour)))
        for band in bands
    }
    return None if (label := min(angles, key=angles.get)) == "Unknown" else label


def point_at(name, *clicks):
    x, y = pixel_of(name)
    place = {"x": x + region("WINDOW").x, "y": y + region("WINDOW").y}
    window().event_simulate("MOUSEMOVE", "NOTHING", **place)
    yield
    for value in clicks:
        window().event_simulate("LEFTMOUSE", value, **place)
        yield


def seeing_inside(view, sync):
    yield from press("ESC")  # the splash screen
    space = area().spaces.active
    with in_view():
        bpy.ops.service_life.show_everything()
        select("IfcBoiler")
        bpy.ops.view3d.view_axis(type="FRONT")
        bpy.ops.view3d.view_selected()
    space.region_3d.view_distance = 14
    cards.clear()
    select("IfcWall/Ground floor south wall")
    yield from until(lambda: "draw_build_up" in cards)
    assert cards["draw_build_up"][0].caption.name == "Facing brick"
    select()
    assert (yield from seen_colour("IfcBoiler")) != "20 to 30 years"
    view.below, view.use_below = 30, True
    space.shading.color_type = "MATERIAL"  # as newer Bonsai does
    assert (yield from seen_colour("IfcBoiler")) == "20 to 30 years"
    yield from point_at("IfcBoiler", "PRESS", "RELEASE")
    yield from until(lambda: bpy.context.view_layer.objects.selected)
    yield from until(lambda: "draw_tooltip" in cards)
    assert cards["draw_tooltip"][0].life.startswith("25 years, due 20")
    assert [each.name.split("/")[0] for each in bpy.context.view_layer.objects.selected] == ["IfcBoiler"]
    view.use_below, view.use_section = False, True
    yield from settled()
    assert sync.state.is_drawn
    assert space.shading.xray_alpha == 0
    with in_view():
        bpy.ops.screen.screen_full_area()
    yield
    sync.tick()
    view.use_section = view.show_colours = False
    with in_view():
        bpy.ops.screen.back_to_previous()
    yield
    shading = area().spaces.active.shading
    assert (shading.show_xray, shading.color_type, shading.show_cavity) == (False, "MATERIAL", False)
    view.show_colours = True


def planning(folder):
    ops = bpy.ops.service_life
    yield from dialog("describe_building")
    yield from dialog("enter_prices")
    yield from dialog("set_assumption", name="rebar")
    ops.what_if(life="40", cost="6000", option="A better boiler")
    ops.set_value(field="budget", value="3000")
    ops.export_prices(filepath=str(prices := folder / "prices.csv"))
    yield from dialog("import_prices", filepath=str(prices))
    yield from dialog("pin_job", job="Replace: Carpet")
    ops.save_product_type(filepath=str(product := folder / "boiler.ifcxml"))
    yield from dialog("give_product", filepath=str(product))
    with in_view():
        ops.catch_up("INVOKE_DEFAULT")  # the key that closed a dialog may have cancelled the measuring too
    yield from settled()
    ops.show_option(option="A better boiler")
    yield from settled()
    assert "Option: A better boiler" in ours("scene.sync").state.look.legend.notes
    ops.show_option()


def enable():
    """With every panel open, and noting its own drawing."""
    bpy.context.preferences.view.show_splash, bpy.context.preferences.view.smooth_view = False, 0
    os.environ["BROWSER"] = "true"  # a program that does nothing, so that the report opens nowhere
    placement, sync = ours("panels.placement"), ours("scene.sync")
    classes = ours("registration").CLASSES
    for cls in (*placement.SIDEBAR, *placement.IN_BONSAI, *(each for each in classes if hasattr(each, "draw"))):
        watch(cls)
    for panel in (*placement.SIDEBAR, *placement.IN_BONSAI):
        panel.bl_options = set()
    module = ours("scene.overlay.cards")
    for name in ("draw_legend", "draw_build_up", "draw_callouts", "draw_tooltip"):
        setattr(module, name, noting(getattr(module, name)))
    assert addon_utils.enable(PACKAGE, default_set=True)
    assert not HAS_BONSAI or addon_utils.enable("bonsai", default_set=True)
    return placement, sync


def show_sidebar():
    area().spaces.active.show_region_ui = True
    yield
    region("UI").active_panel_category = "Service Life"
    region("UI").tag_redraw()
    yield


def tour():
    placement, sync = enable()
    yield
    yield from show_sidebar()
    with bpy.context.temp_override(window=window()):
        (bpy.ops.bim.load_project if HAS_BONSAI else bpy.ops.service_life.open_ifc)(filepath=MODEL)
    yield
    yield from show_sidebar()
    browsing, view = ours("panels.browsing"), bpy.context.scene.service_life
    for name in browsing.SECTIONS:
        setattr(browsing.browsing(), name, True)
    view.show_colours = True
    browsing.browsing().place_id = ours("scene.snapshot").current().inventory.project_id
    select("IfcBoiler")
    bpy.ops.service_life.set_value(value="18; 25; 35")
    bpy.ops.service_life.mark_replaced(day="2020-01-01")
    bpy.ops.service_life.record_inspection(value="7", scale="10 to 1", day="2024-01-01")
    bpy.ops.service_life.set_triggers(maintenance="5", scale="10 to 1")
    bpy.ops.service_life.select_due(year=ours("scene.snapshot").current().plan.study.years[10])
    yield from settled()
    yield from seeing_inside(view, sync)
    yield from cancelled_jobs(view, sync, Path(MODEL).parent)
    select("IfcWall", "IfcWindow")
    modes, targets = ours("core.display.modes").MODES, ours("scene.choices").TARGETS
    for at, mode in enumerate(modes.values()):
        view.colour_by, view.target = mode.key, targets[at % len(targets)][0]
        yield from until(lambda label=mode.label: label in drawn)
    view.colour_by, view.target = "estimated", "OCCURRENCE"
    for name in ("IfcTank", "IfcWall", "IfcBoiler"):
        select(name)
        yield
    select("IfcWall/Ground floor south")
    browsing.browsing().part = "Plaster"
    yield from dialog("set_value", field="rated_part")
    yield from dialog("mark_replaced", part="Plaster")
    select("IfcBoiler")
    for tab in ("OBJECT", "FM") if HAS_BONSAI else ():
        window().screen.BIMAreaProperties[window().screen.areas[:].index(area("PROPERTIES"))].tab = tab
        area("PROPERTIES").tag_redraw()
        yield

    yield from dialog("set_value", field="reference_life", value="too long")
    yield from refused_dialog()
    yield from dialog("set_value", field="outdoor_environment_grade")
    yield from dialog("record_inspection")
    yield from dialog("set_triggers")
    yield from dialog("set_rate", amount="dear")
    yield from dialog("set_maintenance", name="Servicing", cost="120")
    yield from dialog("what_if", life="30", activity="Servicing", activity_cost="90")
    yield from dialog("mark_replaced")
    yield from dialog("pick_from_library")
    yield from dialog("fill_from_library")
    browsing.browsing().matches = "all"
    yield from settled()
    match = ours("scene.awaited").REVIEW.ask(ours("scene.snapshot").current())[-1].key
    with in_view():
        bpy.ops.service_life.show_match(match=match)
    yield from dialog("change_match", match=match)
    yield from tried_product()
    select("IfcBoiler")
    yield from dialog("suggest_grades", site="coastal")
    yield from dialog("set_bands")
    with in_view():
        bpy.ops.service_life.preview_weather("INVOKE_DEFAULT")
    yield from until(ours("scene.weather_preview").current_preview)
    yield from settled()
    bpy.ops.service_life.apply_weather()
    yield from settled()
    yield from planning(Path(MODEL).parent)
    yield from dialog("set_title_block")
    yield from dialog("carry_over", filepath=MODEL)
    table = Path(MODEL).with_name("survey.csv")
    table.write_text("Name,Put in,Life\nBoiler,03/04/2020,long\n")
    yield from dialog("import_table", filepath=str(table))
    yield from dialog("show_outcome", summary="Saved")
    yield from dialog("accept_finding", finding=ours("scene.snapshot").current().findings()[0].key)
    with in_view():
        bpy.ops.service_life.search_embedded("INVOKE_DEFAULT")
    yield from settled()
    assert len(ours("scene.snapshot").current().search.enclosures) == 1
    report, has_pillow = table.with_name("report.html"), find_spec("PIL") is not None
    with in_view():
        bpy.ops.service_life.save_report("INVOKE_DEFAULT", filepath=str(report), with_pictures=has_pillow)
    yield from settled()
    assert report.read_text(encoding="utf-8").count("<img") == 4 * has_pillow
    assert ours("scene.awaited").PLAN.ask(ours("scene.snapshot").current())
    assert not sync.state.problem, sync.state.problem
    panels = (*placement.SIDEBAR, *(placement.IN_BONSAI if HAS_BONSAI else ()))
    assert not (missed := {panel.__name__ for panel in panels} - drawn), missed


steps = tour()


def step():
    try:
        next(steps)
    except StopIteration:
        print("Everything was drawn")
    except Exception:
        traceback.print_exc()
    else:
        return 0.05
    sys.stdout.flush()
    os._exit(0)


bpy.app.timers.register(step, first_interval=1, persistent=True)
