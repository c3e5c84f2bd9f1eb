"""What a stranger installs works, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

from service_life.core.support.version import VERSION
from support import ROOT

needs_bpy = pytest.mark.skipif(find_spec("bpy") is None, reason="needs bpy")

INSTALL = """
import sys
import bpy

archive, model = sys.argv[1:]
sys.modules["service_life"] = None  # the checkout must not stand in for a file that the zip lacks
if model == "no ifcopenshell":
    sys.modules["ifcopenshell"] = None
bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
try:
    assert "bl_ext.user_default.service_life" in bpy.context.preferences.addons
    if model == "no ifcopenshell":
        assert not bpy.ops.service_life.open_ifc.poll()
    else:
        bpy.ops.service_life.open_ifc(filepath=model)
        bpy.ops.service_life.fill_from_library()
        assert len({obj.color[:] for obj in bpy.data.objects}) > 5
        core = sys.modules["bl_ext.user_default.service_life.core"]
        opened = core.open_model(model)
        core.write_report([(opened, core.assess(core.read_inventory(opened)))], "report.html")
    print("It works")
finally:
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.service_life")
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(archive, model, folder):
    (folder / "blender").mkdir()
    environment = os.environ | {"BLENDER_USER_RESOURCES": str(folder / "blender")}
    return run(sys.executable, "-c", INSTALL, archive, model, cwd=folder, env=environment)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as one commit, so that what is tested is not limited to what has been committed."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    folder = tmp_path_factory.mktemp("repository") / "service-life"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "*.egg-info"))
    for arguments in (
        "init --quiet",
        "add .",
        "-c user.name=Test -c user.email=test@example.org commit --quiet -m Test",
    ):
        run("git", *arguments.split(), cwd=folder)
    return folder


@needs_bpy
@pytest.mark.parametrize("has_ifcopenshell", [True, False])
def test_the_built_zip_installs_and_enables(tmp_path, bare_house_file, has_ifcopenshell):
    archive = run(sys.executable, ROOT / "scripts" / "build_extension.py", tmp_path).splitlines()[-1]
    with zipfile.ZipFile(archive) as opened:
        assert not [
            name for name in opened.namelist() if name.startswith(("tests", "docs", ".")) or name.endswith(".whl")
        ]
    (listed,) = json.loads((tmp_path / "index.json").read_text(encoding="utf-8"))["data"]
    assert (listed["id"], listed["version"], tmp_path / listed["archive_url"]) == (
        "service_life",
        VERSION,
        Path(archive),
    )
    assert "It works" in install(archive, bare_house_file if has_ifcopenshell else "no ifcopenshell", tmp_path)


@needs_bpy
def test_a_hosting_sites_zip_installs_and_enables(tmp_path, repository, bare_house_file):
    run("git", "archive", "--prefix=service-life-main/", "-o", tmp_path / "main.zip", "HEAD", cwd=repository)
    assert "It works" in install(tmp_path / "main.zip", bare_house_file, tmp_path)


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_pip_installs_a_command_that_runs_anywhere(tmp_path, repository, bare_house_file, route):
    pip, source = (sys.executable, "-m", "pip", "--disable-pip-version-check"), f"git+{repository.as_uri()}"
    if route == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, repository)
        source = next(tmp_path.glob("*.whl"))
    run(*pip, "install", "--no-deps", "--target", site := tmp_path / "site", source)
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert run(sys.executable, "-c", "import service_life; print(service_life.__file__)", **options).startswith(
        str(site)
    )
    assert "Gas boiler" in run(site / "bin" / "service-life", "estimate", bare_house_file, "--library", **options)
    sources = [
        path for path in repository.rglob("*") if path.suffix in (".py", ".csv", ".toml", ".html", ".css", ".js")
    ]
    shipped = [path.relative_to(repository) for path in sources if path.relative_to(repository).parts[0] == "core"]
    assert [path for path in shipped if not (site / "service_life" / path).exists()] == []
