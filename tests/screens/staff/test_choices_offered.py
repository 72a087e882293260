"""A page offers a person what their role allows, and nothing that would then be refused."""

import pytest

from screens.acquisitions.orders import OrdersScreen
from screens.app import Asiento
from screens.circulation.desk import DeskScreen
from screens.serials.issues import IssuesScreen
from screens.serials.journals import JournalsScreen
from tests.screens.keyboard import key
from tests.support import screen_text, until
from workstation import api
from workstation.access import roles, staff
from workstation.access.rights import Right
from workstation.acquisitions import ordering, parties
from workstation.circulation import lending, pins
from workstation.publishing.site import WebSettings, keep_web_choices
from workstation.serials import subscribing
from workstation.serials.schedule import Schedule, first_issue

JOURNAL = """LDR 00000nas a2200000 i 4500
008 250105c20259999mx mr p       0   b0spa d
245 00 $a Revista del agua."""


@pytest.fixture
def subscription(library):
    first = first_issue(Schedule("m", "1", "1", "2026-01"))
    number = api.save(library, api.Record.from_lines(JOURNAL)).saved.number
    return subscribing.subscribe(library, subscribing.proposal(library, number), first).number


async def shown(catalogue, page, ready, keys, then):
    """`keys` may hold, between bars, the beginning of a choice to take. A list of choices is read whole."""
    app = Asiento(catalogue, page)
    async with app.run_test(size=(80, 24), notifications=True) as pilot:
        await until(pilot, ready)
        for place, part in enumerate(keys.split("|")):
            if place % 2:
                row = [label.startswith(part) for label in labels(app)].index(True)
                part = "<down>" * row + "<enter>"
            await key(pilot, f"{part}<shift+f12>")
        await until(pilot, lambda: then in " ".join([screen_text(app), *labels(app)]))
        return " ".join([screen_text(app), *labels(app)])


def labels(app):
    return [label for label, _act in getattr(app.screen, "_choices", ())]


@pytest.mark.parametrize("name", ["ana", "dora"])
async def test_another_due_date_is_offered_to_whoever_may_overrule(library, terminal, name):
    lending.lend(library, "S1", "101")
    text = await shown(terminal(name), DeskScreen("S1"), "Pedro Páramo", "<f2>", "Renew all")
    assert ("Change the due date" in text, "until another date" in text) == (name == "ana",) * 2


async def test_a_desk_that_may_not_enter_readers_is_not_offered_it(library, terminal):
    roles.change(library, "desk", [], [Right.READERS])
    assert "New reader" not in await shown(terminal("dora"), DeskScreen(), "Scan", "<f2>", "This desk")


@pytest.mark.parametrize("limited", [False, True])
async def test_a_desk_that_is_limited_to_its_branch_is_offered_no_other(library, terminal, limited):
    for code in ("CEN", "SUR"):
        parties.save_branch(library, parties.Branch(code, code))
    staff.change(library, "dora", branch="SUR", limited=limited)
    assert ("Branch" in await shown(terminal("dora"), DeskScreen(), "Scan", "<f2>|This|", "Date")) != limited
    await shown(terminal("dora"), DeskScreen(), "Scan", "<f2>|This|2026-03-02<ctrl+s>", "SUR · 2026-03-02")


async def test_the_desk_gives_a_pin_without_leaving_the_reader(library, terminal):
    assert "PIN" not in await shown(terminal("dora"), DeskScreen("S1"), "Inés", "<f2>|The reader|", "Replace")
    keep_web_choices(library, WebSettings(accounts=True))
    keys = "<f2>|The reader||Give|739215<enter>"
    await shown(terminal("dora"), DeskScreen("S1"), "Inés", keys, "A PIN was given")
    assert pins.sign_in(library, "S1", "739215")


async def test_the_desk_notes_a_purchase_that_a_reader_asks_for(library, terminal):
    keys = "<f2>|Suggest|Nada<ctrl+s>"
    await shown(terminal("dora"), DeskScreen(), "Scan", keys, "suggestion 1")
    assert [one.title for one in ordering.with_status(library, "suggested")] == ["Nada"]


@pytest.mark.parametrize(
    ("taken", "kept", "hidden"),
    [
        (Right.ORDER, "claim it now", ["Order or renew", "Enter its invoice"]),
        (Right.SERIALS, "Order or renew", ["claim it now", "back run", "End the subscription", "Label"]),
    ],
)
async def test_a_journal_s_menu_follows_the_role(library, terminal, subscription, taken, kept, hidden):
    roles.change(library, "acquisitions", [], [taken])
    text = await shown(terminal("abel"), IssuesScreen(subscription), "Holdings", "m", kept)
    assert [one for one in hidden if one in text] == []


async def test_a_new_journal_is_offered_to_whoever_may_key(library, terminal, subscription):
    roles.change(library, "acquisitions", [], [Right.KEY])
    assert "New title" not in await shown(terminal("abel"), JournalsScreen(), "Revista", "", "Open")


async def test_enter_opens_no_order_form_for_somebody_who_cannot_order(library, terminal):
    parties.save_branch(library, parties.Branch("CEN", "Central"))
    ordering.suggest(library, ordering.Order(title="Nada", branch="CEN"))
    text = await shown(terminal("luis"), OrdersScreen(), "Nada", "<enter>a", "Orders and suggestions")
    assert "Enter turns" not in text
