"""What differs on Windows, by simulation: none of it has been run there."""

import ctypes
import io
import os
import sqlite3
import sys
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath
from types import SimpleNamespace

import pytest

from tests.reliability import work
from tests.support import put
from workstation import processes
from workstation.commands.cli import run
from workstation.errors import AsientoError
from workstation.formats.files import read_file
from workstation.intake import drafts
from workstation.language import locale_language
from workstation.store import records
from workstation.store.documents.print_settings import local_paper
from workstation.store.sqlite.link import uri
from workstation.typed_paths import cleaned
from workstation.upkeep import backups

pytestmark = pytest.mark.file_only


def on_windows(monkeypatch, **kernel):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=SimpleNamespace(**kernel)), raising=False)


def is_open(path):
    return any(link.resolve() == Path(path) for link in Path("/proc/self/fd").iterdir())


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        (r"\\nas\libros\año #1.asiento", "file:////nas/libros/a%C3%B1o%20%231.asiento"),
        (r"\\?\UNC\nas\libros\a", "file:////nas/libros/a"),
        (r"\\?\D:\libros\a", "file:///D:/libros/a"),
        (r"D:\100%\a", "file:///D:/100%25/a"),
    ],
)
def test_the_address_of_a_windows_path_names_no_host(path, expected):
    assert uri(PureWindowsPath(path)) == expected


def test_sqlite_opens_an_address_of_that_form(tmp_path):
    shared = uri(PureWindowsPath(f"/{tmp_path}/a ?#%.db"))
    assert shared.startswith("file:////")
    for address in (shared, uri(PurePosixPath(tmp_path, "b ?#%.db"))):
        with closing(sqlite3.connect(f"{address}?mode=rwc", uri=True)) as connection:
            connection.execute("CREATE TABLE t (x)")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a ?#%.db", "b ?#%.db"]


@pytest.mark.parametrize("proposed", ["", "C:\\Users\\ana\\", "\\\\nas\\home\\"])
@pytest.mark.parametrize("quotes", ["{}", '"{}"', "& '{}'", " {} ", "\u202a{}"])
@pytest.mark.parametrize("path", [r"\\server\share\a b.mrc", r"D:\Donación (2)\l'été.mrc", "d:/a.mrc"])
def test_a_path_pasted_on_windows_is_taken_whole(proposed, quotes, path):
    assert cleaned(proposed + quotes.format(path).lstrip(" " * bool(proposed)), windows=True) == path


@pytest.mark.parametrize(
    ("typed", "windows", "expected"),
    [
        (r"C:\Users\ana\libros", True, r"C:\Users\ana\libros"),
        (r'C:\Users\"a b.mrc"', True, r"C:\Users\a b.mrc"),
        ("file:///D:/a%20b.mrc", True, "D:/a b.mrc"),
        ("/home/ana//media/usb/a.mrc", False, "/media/usb/a.mrc"),
        ("/home/ana/'/media/l'\\''été.mrc' ", False, "/media/l'été.mrc"),
        ("/home/ana/~/a.mrc", False, "~/a.mrc"),
        (r"/home/ana/a\ b\ \(2\).mrc", False, "/home/ana/a b (2).mrc"),
        ("/home/ana/file:///media/a%20b.mrc", False, "/media/a b.mrc"),
        ("/home/ana/l'été d'Ana'", False, "/home/ana/l'été d'Ana'"),
    ],
)
def test_other_ways_to_give_a_path(typed, windows, expected):
    assert cleaned(typed, windows) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
def test_the_copy_of_standard_input_is_closed_before_it_is_read_and_removed_after(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"=245  00$aTala\n")))
    reading = read_file("-")
    (copy,) = tmp_path.glob("asiento-*")
    assert (is_open(copy), len(list(reading))) == (False, 1)
    del reading
    assert not copy.exists()


@pytest.mark.parametrize(
    ("interface", "region", "expected"),
    [
        (0x080A, "es-MX", ("es", "letter")),
        (0x580A, "es-AR", ("es", "a4")),
        (0x0409, "es-CL", ("en", "letter")),
    ],
)
def test_language_and_paper_come_from_the_system(monkeypatch, interface, region, expected):
    for variable in ("LC_ALL", "LC_MESSAGES", "LC_PAPER", "LANG"):
        monkeypatch.delenv(variable, raising=False)
    on_windows(
        monkeypatch,
        GetUserDefaultUILanguage=lambda: interface,
        GetUserDefaultLocaleName=lambda name, _size: setattr(name, "value", region),
    )
    assert (locale_language(), local_paper()) == expected


def test_a_saved_language_comes_between_the_option_and_the_system(asiento):
    assert asiento("language", "es").out == "es\n"
    assert "No hay" in asiento("verify").err and "There is no" in asiento("--lang", "en", "verify").err
    assert asiento("language", "fr").status == 2
    assert asiento("language", "system").out == "en\n"


def test_csv_on_standard_output_has_one_carriage_return_a_line(catalogue, monkeypatch):
    put(catalogue, work.book(1))
    for command in (["statistics", "--csv"], ["export", "--format", "csv"], ["extract", "245a"]):
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), newline="\r\n"))
        assert run(["--catalogue", str(catalogue.path), *command]) == 0
        sys.stdout.flush()
        assert b"\r\n" in written.getvalue() and b"\r\r" not in written.getvalue()


@pytest.mark.parametrize(("born", "status", "offered"), [(7, 259, 0), (8, 259, 1), (7, 0, 1)])
def test_a_draft_is_offered_when_its_process_has_ended_whoever_has_the_number(
    catalogue, monkeypatch, born, status, offered
):
    process = {"born": 7, "status": 259}
    on_windows(
        monkeypatch,
        OpenProcess=lambda _rights, _inherit, pid: pid,
        GetExitCodeProcess=lambda _handle, out: setattr(out.contents, "value", process["status"]),
        GetProcessTimes=lambda _handle, out, *_others: setattr(out.contents, "value", process["born"]),
        CloseHandle=lambda _handle: True,
    )
    monkeypatch.setattr(processes, "_own_birth", processes._birth)
    drafts.keep(catalogue, drafts.Draft("typed", "book", {"title": ["Tala"]}))
    process.update(born=born, status=status)
    assert len(drafts.abandoned(catalogue)) == offered


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
def test_a_damaged_file_is_restored_though_no_open_file_can_be_renamed(catalogue, monkeypatch, tmp_path):
    def rename(source, target, others=()):
        if is_open(source) or others:
            raise PermissionError(13, "used by another process")
        os.rename(source, target)

    put(catalogue, work.book(1))
    backups.backup(catalogue, tmp_path / "copy")
    catalogue.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    os.truncate(catalogue.path, 20_000)
    monkeypatch.setattr(Path, "rename", lambda source, target: rename(source, target, ["luis"]))
    monkeypatch.setattr(Path, "hardlink_to", lambda _link, target: rename(target, None, ["no links"]))
    with pytest.raises(AsientoError, match="Have everyone quit"):
        backups.restore(catalogue.path, tmp_path / "copy")
    with pytest.raises(AsientoError, match="damaged"):
        records.count(catalogue)
    monkeypatch.setattr(Path, "rename", rename)
    backups.restore(catalogue.path, tmp_path / "copy")
    assert records.count(catalogue) == 1
