"""Every test that takes `app` runs against both hosts."""

import shutil
from importlib import import_module
from importlib.util import find_spec

import pytest

import service_life

if find_spec("bpy") is None:
    collect_ignore_glob = ["test_*.py"]


@pytest.fixture(scope="session", params=["standalone", "bonsai"])
def host(request):
    import_module("bpy")  # which puts Blender's own modules on the path
    addon_utils = import_module("addon_utils")
    if request.param == "bonsai" and find_spec("bonsai") is None:
        pytest.skip("Bonsai is not installed: it is on no package registry")
    service_life.register()
    if request.param == "bonsai":
        assert addon_utils.enable("bonsai", default_set=True)
    yield request.param
    service_life.unregister()
    if request.param == "bonsai":
        addon_utils.disable("bonsai", default_set=True)


@pytest.fixture
def app(host, tmp_path):
    from blender_support import App

    return App(host, tmp_path)


@pytest.fixture
def house(app, house_file):
    return app.open(shutil.copyfile(house_file, app.folder / "house.ifc"))


@pytest.fixture
def bare_house(app, bare_house_file):
    return app.open(shutil.copyfile(bare_house_file, app.folder / "bare.ifc"))


@pytest.fixture
def bonsai(host):
    if host != "bonsai":
        pytest.skip("only in Bonsai")


@pytest.fixture
def standalone(host):
    if host != "standalone":
        pytest.skip("only without Bonsai")
