"""Broken connections, a server that stops, and a replica."""

import asyncio
import socket
import threading
import time
from contextlib import suppress
from types import SimpleNamespace

import pytest

from screens.app import Asiento
from screens.circulation.counter import Counter
from screens.circulation.desk import DeskScreen
from screens.consult.screen import ConsultScreen
from screens.entry.screen import EntryScreen
from screens.printing.screen import PrintScreen
from tests.lending_support import open_library
from tests.reliability.work import book
from tests.support import screen_text, type_text, until
from tests.web_support import served
from workstation.circulation import accounts
from workstation.circulation.acts import Occasion
from workstation.circulation.lending import lend
from workstation.errors import AsientoError, AwayError
from workstation.intake import drafts, saving
from workstation.store import records, verification, whole
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.store.time_limit import TooSlowError, time_limit
from workstation.upkeep import backups

WORK = {
    "save": (lambda site: saving.save(site, book("new", 500)), lambda c: records.count(c) - 3),
    "loan": (lambda site: lend(site, "T1", "101"), lambda c: len(accounts.loans_out(c))),
}


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("workstation.store.postgres.links.RESTART_SECONDS", 0)


@pytest.mark.parametrize("work", WORK)
def test_a_commit_whose_answer_is_lost_is_found_to_stand(site, relay, library, work):
    do, done = WORK[work]
    relay.break_at("COMMIT", delivered=True)
    do(site)
    assert (done(library), relay.has_broken) == (1, True)


@pytest.mark.parametrize("work", WORK)
@pytest.mark.parametrize("word", ["COMMIT", "INSERT INTO"])
def test_work_that_is_lost_says_so_and_can_be_done_again(site, relay, library, work, word):
    do, done = WORK[work]
    relay.break_at(word, delivered=False)
    with pytest.raises(AsientoError, match="was lost, and this was not done"):
        do(site)
    assert done(library) == 0
    do(site)
    assert done(library) == 1


def test_a_read_is_made_again_and_a_slow_one_is_stopped(site, relay):
    relay.break_at("count(*)", delivered=True)
    assert (records.count(site), relay.has_broken) == (3, True)
    with pytest.raises(TooSlowError), time_limit(0.05), site.snapshot():
        site.rows("SELECT pg_sleep(30)")
    assert site.value("SHOW statement_timeout") == "0"


@pytest.mark.parametrize("delivered", [True, False])
def test_a_server_that_stops_in_a_commit_is_waited_for(site, relay, library, cluster, delivered):
    restart = threading.Thread(target=cluster.start)
    relay.break_at("COMMIT", delivered=delivered, then=lambda: (cluster.stop(), restart.start()))
    try:
        saved = bool(saving.save(site, book("new", 500)).saved)
    except AsientoError:
        saved = False
    restart.join()
    assert (saved, records.count(library)) == (delivered, 3 + delivered)
    assert verification.verify(library).problems == ()


def test_a_commit_that_cannot_be_asked_about_is_not_called_lost(site, relay, library, cluster, impatient):
    relay.break_at("COMMIT", delivered=True, then=cluster.stop)
    try:
        with pytest.raises(AsientoError, match="look whether it is there"):
            lend(site, "T1", "101")
    finally:
        cluster.start()
    with pytest.raises(AsientoError, match="has it already"):
        lend(site, "T1", "101")


async def test_the_typing_outlasts_a_server_that_stops_mid_save(site, relay, library, cluster, impatient):
    async with Asiento(site, EntryScreen()).run_test(size=(120, 30)) as pilot:
        await type_text(pilot, "Los ríos profundos")
        relay.break_at("INSERT INTO versions", delivered=True, then=cluster.stop)
        try:
            await pilot.press("ctrl+s")
            await until(pilot, "was lost")
            assert "Los ríos profundos" in screen_text(pilot.app)
            assert "profundos" in site.at_hand.value("SELECT body FROM documents WHERE name = 'drafts'")
        finally:
            cluster.start()
        await pilot.press("ctrl+s")
        await until(pilot, "Saved as record 4")
    assert (records.count(library), drafts.abandoned(site)) == (4, [])


async def test_a_site_searches_its_replica_while_the_centre_is_down(cluster, database, asiento):
    with Catalogue.open(database) as centre, cluster.replica() as replica:
        lend(open_library(centre), "T1", "101")
        nearby = replica.url(Server(database).stem)
        with Catalogue.open(nearby, read_only=True) as site:
            for _ in range(3000):
                if site.value("SELECT count(*) FROM loans"):
                    break
                time.sleep(0.01)
            cluster.stop()
            try:
                async with Asiento(site, ConsultScreen()).run_test(size=(140, 30)) as pilot:
                    await type_text(pilot, "paramo")
                    await until(pilot, "1 record")
                    await until(pilot, "101, CEN, DUE")
                with served(Server(nearby)) as web:
                    assert "Rayuela" in web.get("/search", params={"q": "rayuela"}).text
                    assert web.get("/search", params={"q": "zzyzx"}).status_code == 200
                assert asiento("--catalogue", nearby, "search", "rayuela", "--json").json["total"] == 1
                assert "is a replica" in asiento("--catalogue", nearby, "branch", "add", "NOR").err
            finally:
                cluster.start()


async def test_keying_goes_on_past_a_heading_while_the_server_is_away(site, library, cluster, impatient):
    async with Asiento(site, EntryScreen()).run_test(size=(120, 30)) as pilot:
        cluster.stop()
        try:
            for text in ("Los ríos profundos", "", "Arguedas, José", "Buenos Aires"):
                await type_text(pilot, text)
                await pilot.press("enter")
            await pilot.press("ctrl+s")
            await until(pilot, "does not answer")
            form = pilot.app.screen.editor
            assert [(row.text, row.settled) for row in form.rows[2:4]] == [
                ("Arguedas, José", False), ("Buenos Aires", True),
            ]  # fmt: skip
        finally:
            cluster.start()
        await pilot.press("ctrl+s")
        await until(pilot, "Saved as record 4")


def test_a_server_that_is_silent_is_not_waited_for_at_every_key(library, cluster, impatient, monkeypatch):
    from workstation.store.postgres import links

    with Catalogue.open(f"{library.path.url}?connect_timeout=2") as site:
        cluster.stop()
        try:
            with socket.create_server(("127.0.0.1", cluster.port)):
                with pytest.raises(AwayError):
                    records.count(site)
                callers, connect = [], links.Link
                monkeypatch.setattr(
                    links,
                    "Link",
                    lambda server: callers.append(threading.current_thread()) or connect(server),
                )
                with pytest.raises(AwayError):
                    records.count(site)
                assert threading.current_thread() not in callers
        finally:
            cluster.start()
        for _ in range(300):
            with suppress(AwayError):
                assert records.count(site) == 3
                return
            time.sleep(0.1)
        pytest.fail("it never came back")


def test_a_reading_begun_during_a_restore_does_not_find_the_library_empty(
    site, library, tmp_path, monkeypatch
):
    backups.backup(library, copy := tmp_path / "copy")
    found, fill = [], whole.copy
    waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"

    def read():
        with site.snapshot():
            found.append(records.count(site))

    reader = threading.Thread(target=read)

    def filling(source, target, *rest):
        fill(source, target, *rest)
        if hasattr(target.engine, "server"):
            target.rows("SELECT 1")
            reader.start()
            while reader.is_alive() and not library.value(waiting):
                time.sleep(0.01)

    monkeypatch.setattr(whole, "copy", filling)
    backups.restore(library.path, copy)
    reader.join()
    assert found == [3]


async def test_a_page_that_cannot_be_refreshed_takes_the_next_key_at_once(site, cluster, impatient):
    async with Asiento(site).run_test() as pilot:
        await until(pilot, "3 records")
        menu = pilot.app.screen
        await pilot.press("question_mark")
        await until(pilot, lambda: pilot.app.screen is not menu)
        cluster.stop()
        try:
            await pilot.press("escape")
            await until(pilot, lambda: pilot.app._notifications)
            await pilot.pause()
            assert "front" not in menu.awaited
        finally:
            cluster.start()


@pytest.mark.parametrize("page", [PrintScreen, DeskScreen])
async def test_a_page_that_cannot_open_leaves_the_one_under_it(site, cluster, impatient, page):
    async with Asiento(site, entry := EntryScreen()).run_test() as pilot:
        await type_text(pilot, "Los ríos")
        cluster.stop()
        try:
            pilot.app.push_screen(page())
            await until(pilot, lambda: pilot.app.failure or pilot.app.screen is entry)
            assert not pilot.app.failure
            assert "does not answer" in str([told.message for told in pilot.app._notifications])
            await type_text(pilot, " profundos")
            await until(pilot, "Los ríos profundos")
        finally:
            cluster.start()


def test_the_reader_stays_at_the_desk_through_an_outage(site, library, cluster, impatient):
    """Otherwise the copy, scanned again, would be taken for a return."""
    counter = Counter(site, Occasion(), "T1")
    counter.read_account()
    cluster.stop()
    try:
        counter.scan("101")
        counter.read_account()
    finally:
        cluster.start()
    assert (counter.card, len(counter.refusals)) == ("T1", 1)
    counter.scan("101")
    assert [one.item.code for one in accounts.loans_out(library)] == ["101"]


async def test_the_desk_forgets_a_loan_that_a_restore_took_back(site, library, tmp_path):
    backups.backup(library, copy := tmp_path / "copy")
    async with Asiento(site, desk := DeskScreen("T1")).run_test() as pilot:
        await type_text(pilot, "101")
        await pilot.press("enter")
        await until(pilot, lambda: desk.items)
        await asyncio.to_thread(backups.restore, library.path, copy)
        await until(pilot, lambda: pilot.app._notifications and not desk.awaited)
        assert (list(desk.items), desk.counter.done) == ([], [])


async def test_a_list_of_hits_outlasts_the_server(site, cluster, impatient):
    async with Asiento(site, ConsultScreen()).run_test(size=(140, 30)) as pilot:
        await until(pilot, "Ficciones")
        cluster.stop()
        try:
            await pilot.resize_terminal(120, 30)
            await pilot.pause(0.1)
            assert not pilot.app.failure
        finally:
            cluster.start()
        pilot.app.screen.query_one("HitList").focus()
        await pilot.pause()
        await pilot.press("down")
        await until(pilot, "Ficciones")


async def test_a_screen_is_told_at_once_and_says_when_it_waits(site, cluster, monkeypatch):
    from workstation.store.postgres import links

    pauses = []
    monkeypatch.setattr("screens.watch.RESTORE_SECONDS", 0.05)
    monkeypatch.setattr("screens.watch.SILENCE_SECONDS", 0.3)
    monkeypatch.setattr(
        links,
        "time",
        SimpleNamespace(
            monotonic=time.monotonic,
            sleep=lambda seconds: pauses.append(threading.current_thread()) or time.sleep(seconds),
        ),
    )
    async with Asiento(site, ConsultScreen()).run_test(size=(140, 30)) as pilot:
        await until(pilot, "101, CEN")
        cluster.stop()
        try:
            pilot.app.screen.hits.action_step(1)
            await until(pilot, "does not answer")
            await until(pilot, lambda: pauses)
            await until(pilot, lambda: "Waiting for" in str([n.message for n in pilot.app._notifications]))
            assert threading.current_thread() not in pauses
            await until(pilot, lambda: "101, CEN" not in screen_text(pilot.app))
        finally:
            cluster.start()
        pilot.app.screen.hits.action_step(1)
        await until(pilot, "103, CEN")
        await until(pilot, lambda: "does not answer" not in screen_text(pilot.app))


def test_a_lone_write_that_is_sent_again_leaves_no_connection_behind(site, relay, monkeypatch):
    from workstation.store.postgres import links

    opened, connect = [], links.Link
    monkeypatch.setattr(links, "Link", lambda server: opened.append(connect(server)) or opened[-1])
    relay.break_at("COMMIT", delivered=False)
    site.execute("INSERT INTO used_numbers VALUES (77)")
    assert (site.value("SELECT count(*) FROM used_numbers WHERE serial = 77"), relay.has_broken) == (1, True)
    site.close()
    assert [link.connection.closed for link in opened] == [True]


def test_a_short_wait_for_a_writer_is_not_said_to_be_minutes(site, library):
    with (
        library.transaction(),
        pytest.raises(AsientoError, match="could wait no longer"),
        site.transaction(0.01),
    ):
        pass
