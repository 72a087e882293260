import pytest

from workstation.acquisitions import funds, parties
from workstation.store.documents.directory import Branch, Supplier


@pytest.fixture
def library(catalogue):
    """Two branches, the first with 1,000.00, and a supplier."""
    parties.save_branch(catalogue, Branch("CEN", "Biblioteca Central", "Calle 1"))
    parties.save_branch(catalogue, Branch("SUR", "Biblioteca Sur"))
    parties.save_supplier(catalogue, Supplier("LIB", "Librería [del] Centro", "local"))
    funds.grant(catalogue, "CEN", 100_000)
    return catalogue
