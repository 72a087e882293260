import pytest

from tests.lending_support import open_library
from tests.relay import Relay
from workstation.store.catalogue import Catalogue


@pytest.fixture
def library(database):
    with Catalogue.open(database, operator="ana") as catalogue:
        yield open_library(catalogue)


@pytest.fixture
def relay(library, database):
    with Relay(database) as relayed:
        yield relayed


@pytest.fixture
def site(relay):
    """The same library, from a terminal whose connection passes through the relay."""
    with Catalogue.open(relay.address, operator="luis") as catalogue:
        yield catalogue
