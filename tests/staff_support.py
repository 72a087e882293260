"""A library with accounts."""

import pytest
from argon2 import PasswordHasher

from workstation.access import signing_in, staff
from workstation.store.catalogue import Catalogue

PEOPLE = {
    "ana": "administrator",
    "carla": "cataloguer",
    "luis": "clerk",
    "dora": "desk",
    "abel": "acquisitions",
}


def password(name):
    return f"{name}-secret"


@pytest.fixture
def cheap_hashes(monkeypatch):
    monkeypatch.setattr(signing_in, "PasswordHasher", lambda: PasswordHasher(1, 8, 1))
    monkeypatch.delenv("ASIENTO_PASSWORD", raising=False)


def hire(catalogue):
    """The catalogue is left signed in as the administrator."""
    for name, role in PEOPLE.items():
        staff.add(catalogue, name, role, password(name))
    return catalogue


@pytest.fixture
def terminal(catalogue_path, cheap_hashes):
    """Opens the catalogue again, as somebody or as nobody."""
    opened = []

    def open_as(name=""):
        opened.append(Catalogue.open(catalogue_path))
        if name:
            signing_in.sign_in(opened[-1], name, password(name))
        return opened[-1]

    yield open_as
    for catalogue in opened:
        catalogue.close()
