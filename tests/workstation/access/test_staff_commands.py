import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest
import time_machine

from tests.staff_support import password
from workstation.access import log, signing_in, staff
from workstation.access.door import NotAllowedError
from workstation.store.access import accounts, passes


@pytest.fixture
def by(asiento, monkeypatch, cheap_hashes):
    def command(name, *arguments, typing=""):
        monkeypatch.setenv("ASIENTO_PASSWORD", typing or password(name))
        try:
            return asiento("--operator", name, *arguments)
        finally:
            monkeypatch.delenv("ASIENTO_PASSWORD")

    return command


def test_a_script_makes_the_first_account_and_then_another(asiento, catalogue, monkeypatch):
    assert "ASIENTO_NEW_PASSWORD" in asiento("staff", "add", "ana", "--role", "administrator").err
    monkeypatch.setenv("ASIENTO_PASSWORD", "short")
    assert "at least 8" in asiento("staff", "add", "ana", "--role", "administrator").err
    monkeypatch.setenv("ASIENTO_PASSWORD", "contraseña larga")
    assert "must have the role administrator" in asiento("staff", "add", "ana", "--role", "clerk").err
    assert asiento("staff", "add", "Ana", "--role", "administrator").status == 0
    assert asiento("--operator", "ana", "staff", "add", "luis", "--role", "clerk").status == 0
    assert "already" in asiento("--operator", "ana", "staff", "add", "LUÍS", "--role", "clerk").err
    monkeypatch.setenv("ASIENTO_NEW_PASSWORD", password("dora"))
    assert asiento("--operator=ana", "--lang=es", "staff", "add", "dora", "--role", "mostrador").status == 0
    listed = asiento("--operator", "ana", "staff", "list", "--json").json["staff"]
    assert [one["role"] for one in listed] == ["administrator", "desk", "clerk"]
    signing_in.sign_in(catalogue, "luis", "contrasen\u0303a larga")
    signing_in.sign_in(catalogue, "dora", password("dora"))
    assert accounts.secret(catalogue, "ana").password_hash.startswith("$argon2id$")


def test_without_a_password_a_command_refuses_and_consultation_goes_on(library, asiento):
    refused = asiento("loan", "out", "S1", "101")
    assert (refused.status, "ASIENTO_PASSWORD" in refused.err) == (2, True)
    for closed in (["reader", "list"], ["check"], ["search", "--save", "mine", "rayuela"]):
        assert asiento(*closed).status == 2
    with passes.holding(passes.Pass()), library.transaction():
        # Without `staff` itself, the file would pass for one that is to be upgraded.
        for table in set(accounts.TABLES) - {"staff"}:
            library.execute(f"DROP TABLE {table}")
    for consulting in (["search", "ficciones"], ["show", "3"], ["browse", "title"]):
        assert "Ficciones" in asiento(*consulting).out


@pytest.mark.file_only
def test_a_library_without_accounts_never_loads_argon2(catalogue_path):
    script = "import sys, screens.launch; from workstation.commands.cli import run; run(sys.argv[1:]);"
    script += "print('argon2' in sys.modules)"
    command = [sys.executable, "-c", script, "--catalogue", catalogue_path, "branch", "add", "CEN"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ("is saved" in done.stderr, done.stdout) == (True, "False\n")


@pytest.mark.parametrize("name", ["luis", "nobody"])
def test_guesses_wait_on_every_terminal_whether_or_not_the_name_exists(library, terminal, name):
    def attempt(typed):
        with pytest.raises(NotAllowedError) as refused:
            signing_in.sign_in(terminal(), name, typed)
        return str(refused.value)

    with time_machine.travel(int(time.time()), tick=False) as clock:
        assert all("is wrong" in attempt("a guess") for _ in range(5))
        assert "in 30 s" in attempt(password(name))
        assert terminal("dora").member
        clock.shift(30)
        assert "is wrong" in attempt("a guess")
        assert "in 60 s" in attempt(password(name))
        clock.shift(60)
        assert terminal("luis").member
    assert ("sign-in" in {one.kind for one in log.entries(library)}) == (name == "luis")


def test_a_command_that_only_reads_counts_wrong_passwords_too(library, by):
    assert all("is wrong" in by("ana", "check", typing="a guess").err for _ in range(5))
    assert "Too many" in by("ana", "check").err


@pytest.mark.parametrize(
    "change", [["remove", "ana"], ["edit", "ana", "--disable"], ["edit", "ana", "--role", "clerk"]], ids=str
)
def test_the_last_administrator_stays(library, by, change):
    assert "no administrator" in by("ana", "staff", *change).err
    assert by("ana", "staff", "edit", "carla", "--role", "administrator").status == 0
    assert by("ana", "staff", *change).status == 0
    assert by("ana", "staff", "list").status == 2


def test_roles_are_made_changed_and_removed_and_the_log_says_so(library, by):
    assert "every right" in by("ana", "staff", "role", "administrator", "--revoke", "staff").err
    assert "no right 'fly'" in by("ana", "staff", "role", "head", "--grant", "fly").err
    assert "'staff'" in by("dora", "staff", "role", "desk", "--grant", "overrule").err
    by("ana", "staff", "role", "head", "--grant", "lend,overrule", "--grant", "history")
    by("ana", "staff", "edit", "dora", "--role", "head", "--branch", "SUR", "--limited")
    assert "dora" in by("ana", "staff", "role", "head", "--remove").err
    by("ana", "staff", "role", "desk", "--remove")
    known = {role["name"]: role["rights"] for role in by("dora", "staff", "roles", "--json").json["roles"]}
    assert (known["head"], "desk" in known) == (["lend", "overrule", "history"], False)
    assert by("ana", "reader", "list").status == 0
    assert [line["text"] for line in by("ana", "staff", "log", "--json").json["log"][:4]] == [
        "A list that names readers was exported. Lines: 4.",
        "Role desk was removed.",
        "Account dora: desk → head, only at SUR.",
        "Role head: +lend +overrule +history",
    ]


def test_passwords_are_changed_set_and_recovered(library, by, asiento, monkeypatch):
    assert "ASIENTO_NEW_PASSWORD" in by("luis", "staff", "password").err
    monkeypatch.setenv("ASIENTO_NEW_PASSWORD", "a new one")
    assert "'staff'" in by("luis", "staff", "password", "ana").err
    assert by("luis", "staff", "password").status == by("ana", "staff", "password", "dora").status == 0
    assert "only for an administrator" in asiento("staff", "recover", "carla").err
    assert asiento("staff", "recover", "ana").status == 0
    for name in ("luis", "dora", "ana"):
        assert by(name, "staff", "roles").status == 2
        assert by(name, "staff", "roles", typing="a new one").status == 0
    assert "ana was recovered" in by("ana", "staff", "log", typing="a new one").out


@pytest.mark.file_only
def test_only_the_file_s_owner_recovers(library, asiento, monkeypatch):
    monkeypatch.setenv("ASIENTO_NEW_PASSWORD", "a new one")
    monkeypatch.setattr(os, "geteuid", lambda: library.path.stat().st_uid + 1)
    assert "Only the owner" in asiento("staff", "recover", "ana").err


def test_a_restore_needs_its_right_and_keeps_the_present_accounts(library, by, asiento, tmp_path):
    assert "'upkeep'" in by("carla", "backup", tmp_path / "copy").err
    assert by("ana", "backup", tmp_path / "copy").status == 0
    staff.remove(library, "luis")
    assert "ASIENTO_PASSWORD" in asiento("restore", tmp_path / "copy").err
    assert "'upkeep'" in by("carla", "restore", tmp_path / "copy").err
    assert by("ana", "restore", tmp_path / "copy").status == 0
    assert by("luis", "staff", "roles").status == 2
    assert [(one.kind, one.operator) for one in log.entries(library)[:3]] == [
        ("restore", "ana"),
        ("rights", "ana"),
        ("export", "ana"),
    ]


@pytest.mark.file_only
def test_a_ruined_file_is_restored_with_no_sign_in_and_the_backup_s_accounts(library, by, asiento, tmp_path):
    by("ana", "backup", tmp_path / "copy")
    library.close()
    library.path.write_bytes(b"ruined" * 2000)
    assert asiento("restore", tmp_path / "copy").status == 0
    assert asiento("reader", "list").status == 2
    assert "Restored from" in by("ana", "staff", "log").out


@pytest.mark.file_only
def test_a_dump_brings_its_accounts_only_to_a_new_catalogue(library, by, tmp_path):
    dump, fresh, used = (tmp_path / name for name in ("dump.json", "fresh", "used"))
    assert by("ana", "export", "--format", "tinydb", "-o", dump).status == 0
    assert by("eva", "--catalogue", fresh, "import", dump).status == 0
    assert "was dumped" in by("ana", "--catalogue", fresh, "staff", "log").out
    by("eva", "--catalogue", used, "staff", "add", "eva", "--role", "administrator")
    assert by("eva", "--catalogue", used, "import", dump, "--json").json["accepted"] == 3
    with closing(sqlite3.connect(used)) as opened:
        assert opened.execute("SELECT name FROM staff").fetchall() == [("eva",)]
