import pytest

from tests.web_support import served


@pytest.fixture
def web(catalogue, catalogue_path):
    """A client of the real server, which serves the same file as the `catalogue` fixture."""
    with served(catalogue_path) as client:
        yield client
