import asyncio
import threading
from contextlib import asynccontextmanager

import pytest

from screens.app import Asiento
from screens.dialogs import Working
from screens.entry.screen import EntryScreen
from tests.screens.keyboard import fill, key
from tests.support import screen_text, until
from tests.workstation.remote.servers import mock, over_z3950, zebra
from workstation.checks.record import check_record
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.remote import servers
from workstation.store import records


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with zebra(tmp_path_factory.mktemp("zebra")) as started:
        yield over_z3950(started)


@asynccontextmanager
async def keying(catalogue):
    async with Asiento(catalogue, EntryScreen()).run_test(size=(80, 24)) as pilot:
        yield pilot


async def test_a_book_that_a_server_has_takes_its_scan_and_two_keys(catalogue, server):
    with mock(lambda handler, ended: handler.reply(status=404)) as failing:
        servers.save(catalogue, failing)
        servers.save(catalogue, server)
        async with keying(catalogue) as pilot:
            await key(pilot, "9788437604947<enter><alt+z>")
            await until(pilot, "Copied from Vecina")
            await key(pilot, "<ctrl+s>")
            await until(pilot, "Saved as record 1")
    record = records.get(catalogue, 1).record
    assert (summary.title(record), record.value("035", "a")) == ("Cien años de [soledad]", "(OTHER)77")
    assert [copy.inventory for copy in copies(record)] == ["1"]


async def test_a_copy_that_arrives_after_the_form_is_back_is_drawn(catalogue, server, monkeypatch):
    async def late(dialog):
        answer = await prompt(dialog)
        await asyncio.sleep(0.5)
        return answer

    prompt = Working.answer_given
    monkeypatch.setattr(Working, "answer_given", late)
    servers.save(catalogue, server)
    async with keying(catalogue) as pilot:
        await key(pilot, "9788437604947<enter><alt+z>")
        await until(pilot, "Cien años de [soledad]")


async def test_the_other_library_s_faults_do_not_stop_the_save_but_new_ones_do(catalogue, tmp_path):
    faulty = Record.from_lines(
        "020 ## $a 9788437604947\n100 1# $a Paz, O. $z odd\n245 10 $a Obras. $a Twice."
    )
    with zebra(tmp_path, [faulty]) as server:
        servers.save(catalogue, server)
        async with keying(catalogue) as pilot:
            await key(pilot, "9788437604947<enter><alt+z>")
            await until(pilot, "Copied from Vecina")
            await fill(pilot, year="19x5")
            await key(pilot, "<ctrl+s>")
            await until(pilot, "Not saved")
            await key(pilot, "<backspace>" * 4 + "1955<ctrl+s>")
            await until(pilot, "Saved as record 1")
    assert "error" in {finding.severity for finding in check_record(records.get(catalogue, 1).record)}


async def test_an_isbn_that_no_server_has_stays_in_the_form(catalogue, server):
    servers.save(catalogue, server)
    async with keying(catalogue) as pilot:
        await key(pilot, "9780306406157<enter><alt+z>")
        await until(pilot, "No record with this ISBN")
        assert pilot.app.screen.values["isbn"] == ["9780306406157"]


async def test_set_up_a_server_search_by_title_ask_for_more_and_take_a_record(catalogue, server):
    async with keying(catalogue) as pilot:
        await key(pilot, "Obras<alt+z>")
        await until(pilot, "No server is chosen")
        await key(pilot, "<enter>")
        await until(pilot, "Library of Congress")
        await key(pilot, f"n{server.name}<tab>nowhere<ctrl+s>")
        await until(pilot, "must look like")
        await key(pilot, f"<shift+tab><tab>{server.url}<ctrl+s><escape><enter>")
        await until(pilot, "10 of 12")
        await key(pilot, "<ctrl+n>")
        await until(pilot, "12 of 12")
        assert "In the form" in screen_text(pilot.app)
        await key(pilot, "<down>" * 11 + "<enter>")
        await until(pilot, "Copied from Vecina")
        assert pilot.app.screen.values["title"] == ["Obras, tomo 12"]
    assert servers.chosen(catalogue) == [server]


async def test_nothing_is_sent_unasked_and_a_silent_server_holds_up_no_other(catalogue, server):
    asked, answer = threading.Event(), threading.Event()
    with mock(lambda handler, ended: (asked.set(), answer.wait())) as silent:
        servers.save(catalogue, silent)
        servers.save(catalogue, server)
        async with keying(catalogue) as pilot:
            await key(pilot, "Cien<alt+z>")
            await until(pilot, "Enter searches")
            assert not asked.is_set()
            await key(pilot, "<enter>")
            await until(pilot, "1 of 1. Asking Mock")
            await key(pilot, "<escape>")
            assert pilot.app.screen.values["title"] == ["Cien"]
            answer.set()


async def test_a_password_is_hidden_and_survives_an_edit(catalogue):
    servers.save(catalogue, servers.Server("Own", "ana:s#cret@127.0.0.1:9/db", chosen=False))
    async with keying(catalogue) as pilot:
        await key(pilot, "<alt+z><ctrl+t> e")
        await until(pilot, "ISBN index")
        assert "cret" not in screen_text(pilot.app)
        await key(pilot, "Renamed<ctrl+s>")
        await until(pilot, lambda: [server.name for server in servers.chosen(catalogue)] == ["Renamed"])
    assert servers.chosen(catalogue)[0].url == "ana:s%23cret@127.0.0.1:9/db"


async def test_a_list_of_isbns(catalogue, server, tmp_path):
    servers.save(catalogue, server)
    (listed := tmp_path / "scans.txt").write_text("9788437604947\n9780306406157\n")
    async with keying(catalogue) as pilot:
        await key(pilot, f"<alt+z><ctrl+l>{listed}<enter>")
        await until(pilot, "Of 2 ISBNs, 1 came in")
        await until(pilot, "No server has it")
    assert records.count(catalogue) == 1
