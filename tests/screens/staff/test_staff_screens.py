import pytest
from textual.events import Key

from screens import palette, watch
from screens.app import Asiento
from screens.entry.screen import EntryScreen
from screens.lists.menu import MenuPage
from screens.staff import sign_in
from tests.screens.keyboard import key
from tests.staff_support import hire, password
from tests.support import screen_text, until
from workstation.access import roles, staff
from workstation.access.door import NotAllowedError
from workstation.access.rights import Right
from workstation.intake import drafts
from workstation.record import summary
from workstation.store import records


@pytest.fixture(autouse=True)
def attentive(monkeypatch):
    monkeypatch.setattr(watch, "ACCOUNT_SECONDS", 0.05)


async def asked(pilot):
    await until(pilot, "Password")
    await until(pilot, lambda: Key("a", "a").time > pilot.app.screen._deaf_until)


async def sign_in_as(pilot, name):
    await asked(pilot)
    await key(pilot, f"<escape>{name}<enter>{password(name)}<enter>")


async def test_the_password_is_never_drawn_and_the_menu_is_the_role_s(library, terminal):
    app = Asiento(terminal())
    async with app.run_test(size=(80, 24)) as pilot:
        await asked(pilot)
        await key(pilot, "dora<enter>not-hers<ctrl+a><ctrl+c><ctrl+z>")
        await until(pilot, "•" * 8)
        assert "not-hers" not in screen_text(app) + app.clipboard
        await key(pilot, "<enter>")
        await until(pilot, "password is wrong")
        await key(pilot, f"{password('dora')}x<backspace><enter>")
        await until(pilot, "· dora")
        offered = screen_text(app) + " ".join(choice.label for choice in palette.commands(app.screen))
        assert "Circulation" in offered
        assert not any(hidden in offered for hidden in ("New record", "Authorities", "Library profile"))
        roles.change(library, "desk", [Right.KEY])
        await until(pilot, "New record")


async def test_keys_typed_before_the_dialog_appeared_are_dropped(library, terminal, monkeypatch):
    monkeypatch.setattr(sign_in, "PAUSE_SECONDS", 60)
    early, app = [Key(letter, letter) for letter in "zanah"], Asiento(terminal())
    async with app.run_test(size=(80, 24)) as pilot:
        for event in early:
            app.post_message(event)
        await key(pilot, "oria<enter>")
        await until(pilot, "is ignored")
        assert app.screen._boxes.values == {"name": "", "password": ""}


async def test_consulting_needs_no_account_and_leads_nowhere_else(library, terminal):
    app = Asiento(terminal())
    async with app.run_test(size=(80, 24)) as pilot:
        await asked(pilot)
        await key(pilot, "<f3>ficciones<enter>")
        await until(pilot, "S1 · 1 record")
        assert "863.4" in screen_text(app)
        labels = {choice.label for choice in palette.commands(app.screen)}
        assert "Sort" in labels
        assert not labels & {"Edit", "Export", "Print", "Delete this record", "Staff", "Upkeep"}


@pytest.mark.parametrize("then", ["luis", "carla"])
async def test_closing_an_account_hides_its_screen_and_keeps_the_typing_for_its_owner(
    library, terminal, then
):
    app = Asiento(terminal("luis"), EntryScreen("book"))
    async with app.run_test(size=(80, 24), notifications=True) as pilot:
        await key(pilot, "Balún Canán")
        staff.set_password(library, "luis", password("luis"))
        await asked(pilot)
        assert "Balún" not in screen_text(app)
        await sign_in_as(pilot, then)
        if then == "luis":
            await key(pilot, "<ctrl+s>")
            await until(pilot, "Saved as record 4")
        else:
            await until(pilot, lambda: app.again)
    if then == "luis":
        assert summary.title(records.get(library, 4).record) == "Balún Canán"
    else:
        assert (app.again, len(drafts.abandoned(terminal("luis")))) == (True, 1)
        assert not drafts.abandoned(app.catalogue)


async def test_a_terminal_that_was_open_asks_once_there_is_an_account(catalogue, terminal):
    app = Asiento(terminal(), EntryScreen("book"))
    async with app.run_test(size=(80, 24), notifications=True) as pilot:
        await key(pilot, "Aura")
        hire(catalogue)
        await sign_in_as(pilot, "luis")
        await key(pilot, "<ctrl+s>")
        await until(pilot, "Saved as record 1")
    assert records.get(catalogue, 1).operator == "luis"


async def test_the_entry_screen_does_not_open_for_somebody_who_cannot_save(library, terminal):
    app = Asiento(terminal(), EntryScreen("book"), right=Right.KEY)
    async with app.run_test(size=(80, 24)) as pilot:
        await sign_in_as(pilot, "dora")
    assert "'key'" in app.failure


async def test_accounts_and_roles_are_managed_from_the_first_one_on(catalogue, terminal):
    app = Asiento(catalogue)
    async with app.run_test(size=(80, 24), notifications=True) as pilot:
        await key(pilot, "<end><up><enter>a")
        await until(pilot, "N makes the first")
        await key(pilot, "neva<enter>first-one<enter>first-two<ctrl+s>")
        await until(pilot, "not the same")
        await key(pilot, "<ctrl+u>first-one<ctrl+s>")
        await until(pilot, "· eva")
        await key(pilot, "nluis<enter>luis-secret<enter>luis-secret<ctrl+s>")
        await until(pilot, "Account luis is saved")
        await key(pilot, "<escape>r<down><down><enter><down><down> <escape><escape>l")
        await until(pilot, "Role clerk: +delete")
        await key(pilot, "<escape>mfirst-one<enter>eva-secret<enter>eva-secret<enter>")
        await until(pilot, "password is changed")
        await key(pilot, "s")
    assert (app.again, catalogue.member) == (True, None)
    assert terminal("luis").rights == {"key", "copies", "delete"}
    assert terminal("eva").member.role == "administrator"


@pytest.mark.parametrize("name", ["luis", "dora", "abel"])
async def test_nothing_on_a_role_s_menus_is_refused_on_opening(library, terminal, monkeypatch, name):
    refused, opened = [], []
    monkeypatch.setattr(NotAllowedError, "__init__", lambda _error, words: refused.append(words))

    async def walk(menu):
        for row, task in enumerate(menu.items):
            if task.title in ("Acquisitions", "Circulation", "Journals") or menu is not app.screen_stack[1]:
                menu.go_to(row)
                await key(pilot, "<enter><shift+f12>")
                opened.append(task.title)
                if app.screen is not menu and isinstance(app.screen, MenuPage):
                    await walk(app.screen)
                while app.screen is not menu:
                    await key(pilot, "<escape><shift+f12>")

    app = Asiento(terminal(name))
    async with app.run_test(size=(80, 24)) as pilot:
        await until(pilot, "Consult")
        await walk(app.screen)
    assert (refused, len(opened) > 5) == ([], True)
