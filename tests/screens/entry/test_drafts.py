"""Nothing typed is lost."""

import os
import pty
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.screens.keyboard import fill, key
from tests.support import ROOT, put, screen_text, until
from workstation.intake import drafts
from workstation.record import summary
from workstation.store import documents, records


def kept(catalogue):
    return [document["values"]["title"] for document in documents.reading(catalogue, "drafts").all()]


@contextmanager
def terminal(catalogue, *arguments):
    """The real command on a real pseudo-terminal. Gives the process, a way to type and a way to wait."""
    ours, theirs = pty.openpty()
    options = ["--catalogue", str(catalogue.path), "--operator", catalogue.operator]
    process = subprocess.Popen(
        [sys.executable, "-c", "from screens.main import main; main()", *options, *arguments],
        stdin=theirs, stdout=theirs, stderr=theirs, cwd=ROOT, env={**os.environ, "TERM": "xterm-256color"},
    )  # fmt: skip

    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline and process.poll() is None
            if select.select([ours], [], [], 0.05)[0]:
                os.read(ours, 65536)

    try:
        yield process, lambda text: os.write(ours, text.encode()), wait
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGHUP])
async def test_a_draft_is_offered_only_once_its_terminal_is_dead(entry, catalogue, ending):
    with terminal(catalogue, "new", "book") as (process, send, wait):
        # Typed before the program has even started.
        send("Pedro Páramo\r\rRulfo, J")
        wait(
            lambda: [d["values"]["authors"] for d in documents.reading(catalogue, "drafts")] == [["Rulfo, J"]]
        )
        assert drafts.abandoned(catalogue) == []
        process.send_signal(ending)
        process.wait()
    async with entry("article") as (pilot, _screen):
        await until(pilot, "An unsaved draft was kept: “Pedro Páramo”")
        await key(pilot, "<enter><tab><tab>uan<ctrl+s>")
    saved = records.get(catalogue, 1)
    assert (saved.worksheet, summary.title(saved.record)) == ("book", "Pedro Páramo")
    assert summary.authors(saved.record) == ["Rulfo, Juan"] and kept(catalogue) == []


async def test_leaving_asks_first_and_only_then_drops_the_draft(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "Rayuela<escape>")
        await until(pilot, "is not saved")
        await key(pilot, "n y más")
        await until(pilot, lambda: kept(catalogue) == [["Rayuela y más"]])
        await key(pilot, "<escape>y")
    assert kept(catalogue) == [] and records.count(catalogue) == 0


async def test_quitting_keeps_the_draft_and_typing_on_does_not_lose_it(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "Rayuela<f4><ctrl+end><enter>590 ## $a Dedicado.<ctrl+q>")
        await pilot.press("y")
    async with entry("book") as (pilot, screen):
        await key(pilot, "yo el Supremo<ctrl+s><alt+r><enter>")
        await until(pilot, lambda: screen.desk.in_tags)
        await key(pilot, "<ctrl+s>")
    assert [summary.title(s.record).lower() for s in records.every(catalogue)] == ["yo el supremo", "rayuela"]
    assert records.get(catalogue, 2).record.value("590", "a") == "Dedicado."


async def test_the_draft_of_an_edit_comes_back_on_its_own_record(entry, catalogue):
    first, second = records.several(catalogue, put(catalogue, "245 00 $a Rayuela.", "245 00 $a Ficciones."))
    async with entry(editing=first) as (pilot, screen):
        await fill(pilot, notes="Dedicado.")
        screen.keep_work()
    async with entry(editing=second) as (pilot, _screen):
        await until(pilot, "Ficciones")
        assert "draft" not in screen_text(pilot.app)
    async with entry(editing=first) as (pilot, _screen):
        await key(pilot, "<enter><ctrl+s>")
    assert records.get(catalogue, 1).record.value("500", "a") == "Dedicado."


async def test_a_draft_can_be_discarded(entry, catalogue):
    drafts.keep(catalogue, drafts.Draft("old", "book", {"title": ["Rayuela"]}), abandoned=True)
    async with entry("book") as (pilot, _screen):
        await key(pilot, "<delete>y")
    assert kept(catalogue) == []


async def test_a_catalogue_that_cannot_be_written_leaves_the_typing_on_screen(entry, catalogue):
    async with entry("book") as (pilot, screen):
        catalogue.read_only = True
        await key(pilot, "Rayuela<ctrl+s>")
        assert records.count(catalogue) == 0 and screen.values["title"] == ["Rayuela"]
        await until(pilot, "consultation only")
        catalogue.read_only = False
        await key(pilot, "<ctrl+s>")
    assert records.count(catalogue) == 1
