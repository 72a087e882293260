import pytest

from tests.lending_support import open_library


@pytest.fixture
def library(catalogue):
    return open_library(catalogue)
