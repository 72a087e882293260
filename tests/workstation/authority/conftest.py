import pytest

from workstation.intake.authority_files import import_authorities
from workstation.resources import data_path


@pytest.fixture
def library(catalogue):
    """A catalogue with the sample authority file, and no records."""
    import_authorities(catalogue, data_path("sample", "authorities.mrk"))
    return catalogue
