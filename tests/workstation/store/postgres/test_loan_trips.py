"""Every kind of loan keeps to five round trips, but for one that must change the record."""

from dataclasses import replace

import pytest

from tests.lending_support import on
from workstation.access import signing_in, staff
from workstation.circulation import accounts, policies
from workstation.circulation.lending import lend
from workstation.circulation.reserving import reserve
from workstation.circulation.returning import take_back
from workstation.holdings.copies import change_copy, require_copy
from workstation.store.documents import directory

PASSWORD = "a long password"
LOANS = {}


def kind(prepare):
    """It arranges the library, and returns what T1's loan differs in."""
    LOANS[prepare.__name__] = prepare
    return prepare


def set_aside(library, card, code, number=3, **options):
    reserve(library, card, number, on("03-02", "CEN"), **options)
    assert take_back(library, code, on("03-02", "CEN")).routed.reserved_for.card == card


@kind
def plain(library):
    return {}


@kind
def with_a_date(library):
    return {"due": "2026-04-01"}


@kind
def with_a_queue(library):
    reserve(library, "R2", 3)
    return {}


@kind
def collected(library):
    set_aside(library, "T1", "103")
    reserve(library, "R2", 3)
    return {}


@kind
def freeing_another_copy(library):
    set_aside(library, "T1", "104")
    return {}


@kind
def passing_another_copy_on(library):
    set_aside(library, "T1", "104")
    reserve(library, "R2", 3)
    return {}


@kind
def sending_another_copy_on(library):
    set_aside(library, "T1", "104")
    reserve(library, "R2", 3, pickup="SUR")
    reserve(library, "R3", 3)
    return {}


@kind
def passing_on_from_behind(library):
    set_aside(library, "T1", "104")
    reserve(library, "R2", 3, on("03-01"))
    return {"overrule": True}


@kind
def after_a_reservation_lapsed(library):
    set_aside(library, "R2", "103")
    reserve(library, "R3", 3)
    return {"day": "03-30"}


@kind
def in_transit(library):
    lend(library, "R2", "104", on("03-02"))
    assert take_back(library, "104", on("03-02", "CEN")).routed.send_to
    return {"code": "104"}


@kind
def overruling_a_reservation(library):
    set_aside(library, "R2", "103")
    return {"overrule": True}


@kind
def overruling_and_passing_on(library):
    set_aside(library, "R2", "103")
    set_aside(library, "T1", "104")
    reserve(library, "R3", 3)
    return {"overrule": True}


@kind
def overruling_three_things(library):
    lend(library, "T1", "101", on("01-05"))
    policies.keep_settings(library, policies.Settings(ceiling=1, overdue_blocks=True, most_owed=100))
    reserve(library, "R2", 2)
    return {"code": "102", "overrule": True}


@kind
def uncatalogued(library):
    return {"code": "999", "uncatalogued": True}


@kind
def uncatalogued_by_overruling(library):
    return {"code": "999", "overrule": True}


@kind
def damaged(library):
    known = require_copy(library, "103")
    change_copy(library, known, replace(known.copy, status="damaged"))
    return {"overrule": True}


@kind
def by_a_limited_account(library):
    staff.add(library, "ana", "administrator", PASSWORD)
    staff.add(library, "luis", "desk", PASSWORD, branch="CEN", limited=True)
    return {"operator": "luis"}


@pytest.mark.parametrize("kind", LOANS)
def test_a_loan_takes_five_round_trips_at_most(library, site, relay, kind):
    for code in ("CEN", "SUR"):
        with library.transaction():
            directory.put(library, directory.Branch(code, code))
    given = LOANS[kind](library)
    if operator := given.pop("operator", ""):
        signing_in.sign_in(site, operator, PASSWORD)
    code, occasion = (
        given.pop("code", "103"),
        on(given.pop("day", "03-03"), "CEN", given.pop("overrule", False)),
    )
    with relay.counting() as trips:
        made = lend(site, "T1", code, occasion, **given)
    assert made.loan in [one.loan for one in accounts.loans_out(library)]
    assert 1 < len(trips) <= 5
