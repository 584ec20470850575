import os
import signal

import pytest

from program import run

os.environ["TZ"] = "Europe/Berlin"  # so that dates mean the same wherever the tests run


@pytest.fixture(scope="session", autouse=True)
def _hear_ctrl_c():
    """A shell starts background jobs with SIGINT ignored, and Python would keep it so."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def hard(tmp_path_factory):
    """An instance that no test has the time to prove."""
    folder = tmp_path_factory.mktemp("hard")
    run("generate", "--set", "S4", "--jobs", 200, "--out", folder)
    return folder / "S4_200_0.csv"
