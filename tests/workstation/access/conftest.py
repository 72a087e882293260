import pytest

from tests.lending_support import open_library
from tests.staff_support import cheap_hashes, hire, terminal  # noqa: F401


@pytest.fixture
def library(catalogue, cheap_hashes):  # noqa: F811
    return hire(open_library(catalogue))
