import os
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from screens.app import Asiento
from screens.entry.screen import EntryScreen
from tests.reliability import work
from tests.screens.keyboard import key
from tests.support import PROGRAM, judge, put, screen_text, until
from workstation.record import summary
from workstation.store import records, verification

pytestmark = pytest.mark.file_only


@contextmanager
def no_file_may_grow():
    """The kernel refuses every write, as on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


async def test_what_was_typed_survives_a_full_disk(catalogue, capsys):
    async with Asiento(catalogue, EntryScreen("book")).run_test(size=(80, 24)) as pilot:
        await key(pilot, "Crecimiento fetal")
        with no_file_may_grow():
            await key(pilot, " en gemelos<ctrl+s>")
            await until(pilot, "full")
        assert "Crecimiento fetal en gemelos" in screen_text(pilot.app) and records.count(catalogue) == 0
        await key(pilot, "<ctrl+s>")
    assert summary.title(records.get(catalogue, 1).record) == "Crecimiento fetal en gemelos"
    assert verification.verify(catalogue).problems == ()


def test_a_read_only_catalogue_can_be_searched_and_says_why_it_cannot_be_written(catalogue, tmp_path):
    put(catalogue, work.book(1))
    catalogue.close()
    catalogue.path.chmod(0o444)
    tmp_path.chmod(0o555)
    # Root obeys permissions only without this capability.
    ordinary = [judge("setpriv"), "--bounding-set=-dac_override"] if os.geteuid() == 0 else []

    def run(*arguments):
        command = [*ordinary, sys.executable, *PROGRAM, "--catalogue", catalogue.path, *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    try:
        refused, found = run("branch", "add", "CEN"), run("search", "--json")
    finally:
        tmp_path.chmod(0o755)
    assert refused.returncode == 2 and "read-only" in refused.stderr
    assert (found.returncode, '"total": 1' in found.stdout) == (0, True), found.stderr
