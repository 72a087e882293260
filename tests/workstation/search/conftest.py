import pytest

from tests.workstation.search.library import stock
from workstation.store.catalogue import Catalogue


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """Shared by the tests that only read."""
    with Catalogue.open(tmp_path_factory.mktemp("search") / "library.asiento") as catalogue:
        yield stock(catalogue)
