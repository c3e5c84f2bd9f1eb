"""Opens a real window, and draws every panel, dialog and legend."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT


def test_everything_draws(tmp_path, house_file):
    blender = os.environ.get("SERVICE_LIFE_BLENDER")
    if not blender:
        pytest.skip("needs a Blender that has ifcopenshell: set SERVICE_LIFE_BLENDER to its executable")
    ignored = shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "tests")
    shutil.copytree(ROOT, tmp_path / "extensions" / "user_default" / "service_life", ignore=ignored)
    script = shutil.copy(Path(__file__).with_name("window_script.py"), tmp_path)
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1400x1000x24 -ac"] if sys.platform == "linux" else []
    done = subprocess.run(
        [*screen, blender, "--factory-startup", "--enable-event-simulate", "--python", script, "--", house_file],
        env=os.environ | {"BLENDER_USER_RESOURCES": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        cwd=tmp_path,
    )
    # Blender prints an exception in a panel, or a wrong property name, and carries on.
    assert not [word for word in ("Traceback", "rna_ui", "Error:") if word in done.stdout], done.stdout
    assert "Everything was drawn" in done.stdout, done.stdout
