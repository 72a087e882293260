from dataclasses import replace

import pytest

from tests.support import put
from workstation.serials import subscribing
from workstation.serials.schedule import Schedule, first_issue


@pytest.fixture
def take(catalogue):
    """Subscribes to a new record, by default a monthly from v.1:no.1 of January 2025."""

    def taken(title="Revista del agua", terms=None, cost="", **schedule):
        (record,) = put(catalogue, f"LDR 00000nas a2200000 i 4500\n022 ## $a 0185-0172\n245 00 $a {title}.")
        first = first_issue(Schedule(**{"volume": "1", "number": "1", "when": "2025-01"} | schedule))
        wanted = replace(subscribing.proposal(catalogue, record), **{"call_number": "P 12"} | (terms or {}))
        return subscribing.subscribe(catalogue, wanted, first, cost).number

    return taken
