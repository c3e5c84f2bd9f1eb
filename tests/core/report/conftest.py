import os
import shutil

import pytest

from browser_support import Browser, Firefox


def running(driver, folder, *names):
    if not (program := next(filter(None, map(shutil.which, names)), None)) or os.name != "posix":
        pytest.skip(f"needs {names[0]} on PATH, on Linux or macOS")
    started = driver(program, folder)
    yield started
    started.close()


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    yield from running(Browser, tmp_path_factory.mktemp("profile"), "chromium", "chromium-browser")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    yield from running(Firefox, tmp_path_factory.mktemp("profile"), "firefox-esr", "firefox")
