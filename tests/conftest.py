import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from repeated_work import compile_the_rules_once, mesh_the_house_once
from support import write_house

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of public models and worked cases, which are not part of the project."""
    folder = os.environ.get("SERVICE_LIFE_SHARED")
    if not folder:
        pytest.skip("needs the public models: set SERVICE_LIFE_SHARED to their folder")
    return Path(folder)


@pytest.fixture(scope="session")
def house_file(tmp_path_factory):
    return write_house(tmp_path_factory.mktemp("sample") / "house.ifc")


@pytest.fixture(scope="session")
def bare_house_file(tmp_path_factory):
    return write_house(tmp_path_factory.mktemp("sample") / "bare.ifc", with_data=False)


@pytest.fixture(scope="session", autouse=True)
def _without_repeated_work():
    with pytest.MonkeyPatch.context() as patch:
        mesh_the_house_once(patch)
        compile_the_rules_once(patch)
        yield
