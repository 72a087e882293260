import pytest

from tests.workstation.search.library import stock
from workstation.store.catalogue import Catalogue


def pytest_generate_tests(metafunc):
    if "new_catalogue" in metafunc.fixturenames and metafunc.config.getoption("engine") == "postgres":
        metafunc.fixturenames.append("cluster")


@pytest.fixture(scope="session")
def new_catalogue(request, tmp_path_factory):
    """Opens an empty one on the engine under test, for fixtures that outlive a test."""
    if request.config.getoption("engine") == "postgres":
        cluster = request.getfixturevalue("cluster")
        return lambda: Catalogue.open(cluster.database())
    return lambda: Catalogue.open(tmp_path_factory.mktemp("search") / "library.asiento")


@pytest.fixture(scope="session")
def library(new_catalogue):
    """Shared by the tests that only read."""
    with new_catalogue() as catalogue:
        yield stock(catalogue)
