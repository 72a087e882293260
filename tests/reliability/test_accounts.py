"""Several accounts on one machine, set up as docs/running.md says. Only root can act as them."""

import json
import os
import stat
import sys
import tempfile
from collections import namedtuple
from pathlib import Path
from subprocess import PIPE, Popen

import pytest

from tests.reliability import work
from tests.support import ROOT, put
from workstation.store.catalogue import Catalogue

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="only root can run as other accounts")

Ran = namedtuple("Ran", "status said")
STAFF, ANA, LUIS, READER = 61_000, 61_001, 61_002, 61_003


@pytest.fixture
def path():
    """Ana's catalogue, as her first run leaves it, in the staff's folder."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        (folder := Path(name, "library")).mkdir()
        with Catalogue.open(path := folder / "catalogue.asiento") as catalogue:
            put(catalogue, work.book(1))
        for made, mode in ((folder, 0o2775), (path, 0o644)):
            os.chown(made, ANA, STAFF)
            made.chmod(mode)
        yield path


@pytest.fixture
def at(path):
    """Evaluates a line of account.py at an account's terminal, which stays open."""
    terminals = {}

    def asking(user, line):
        if user not in terminals:
            groups = [] if user == READER else [STAFF]
            command = [sys.executable, "-m", "tests.reliability.account", *map(str, (path, user, *groups))]
            terminals[user] = Popen(command, cwd=ROOT, stdin=PIPE, stdout=PIPE, text=True)
        print(line, file=terminals[user].stdin, flush=True)
        return json.loads(terminals[user].stdout.readline())

    yield asking
    for terminal in terminals.values():
        terminal.communicate()


@pytest.fixture
def run(at):
    return lambda user, *arguments: Ran(*at(user, f"asiento(*{list(map(str, arguments))})"))


def rights(path):
    return stat.S_IMODE(path.stat().st_mode), path.stat().st_gid


@pytest.mark.parametrize("user", [LUIS, READER])
def test_an_account_that_may_only_read_searches_and_shuts_nobody_out(path, run, at, user):
    assert '"total": 1' in run(user, "search", "--json").said
    assert "read-only" in run(user, "branch", "add", "SUR").said
    assert (at(user, "consult()"), list(path.parent.iterdir())) == (1, [path])
    assert run(ANA, "branch", "add", "CEN").status == 0
    with Catalogue.open(path) as catalogue:
        put(catalogue, work.book(2))
    assert at(user, "consult()") == 2
    with Catalogue.open(path) as catalogue:
        put(catalogue, work.book(3))
        assert at(user, "consult()") == 3
    assert run(ANA, "branch", "add", "SUR").status == 0


def test_a_reading_without_locks_that_a_save_overtakes_says_so(path, at):
    at(READER, "consult(), (reading := kept['catalogue'].snapshot()).__enter__()")
    with Catalogue.open(path) as catalogue:
        put(catalogue, work.book(2))
    assert "changed while it was being read" in at(READER, "consult()")
    at(READER, "reading.__exit__(None, None, None)")
    assert at(READER, "consult()") == 2


def test_side_files_left_by_a_colleague_are_named_while_in_use_and_then_cleared(path, run, at):
    at(LUIS, "open_as_the_first_release_did()")
    status, said = run(ANA, "branch", "add", "CEN")
    assert (status, f"{path}-wal" in said, f"{path}-shm" in said) == (2, True, True)
    at(LUIS, "kept['connection'].close()")
    assert Path(f"{path}-shm").stat().st_uid == LUIS
    assert run(ANA, "branch", "add", "CEN").status == 0


def test_colleagues_write_together_even_in_a_folder_that_does_not_hand_on_its_group(path, run, at):
    path.parent.chmod(0o775)
    path.chmod(0o664)
    at(ANA, "consult(read_only=False)")
    assert run(LUIS, "branch", "add", "CEN").status == 0


@pytest.mark.parametrize("damaged", [False, True])
def test_a_restore_by_a_colleague_keeps_the_mode_and_the_group(path, run, damaged):
    path.chmod(0o660)
    assert run(ANA, "backup", path.with_name("copy")).status == 0
    if damaged:
        path.write_bytes(b"\xff" * 9000)
    assert run(LUIS, "restore", path.with_name("copy")).status == 0
    assert {rights(file) for file in path.parent.iterdir()} == {(0o660, STAFF)}
    assert run(ANA, "branch", "add", "CEN").status == 0


def test_a_backup_is_no_more_open_than_its_catalogue(path, run):
    path.chmod(0o600)
    (nightly := path.with_name("nightly")).touch(0o644)
    for target in (nightly, path.with_name("new")):
        assert (run(ANA, "backup", target).status, rights(target)[0]) == (0, 0o600)
    assert "Check the name and the permissions" in run(LUIS, "search").said
