import pytest

from program import run


@pytest.fixture(scope="session")
def hard(tmp_path_factory):
    """An instance that no test has the time to prove."""
    folder = tmp_path_factory.mktemp("hard")
    run("generate", "--set", "S4", "--jobs", 200, "--out", folder)
    return folder / "S4_200_0.csv"
