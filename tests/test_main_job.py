"""A morning's work in a real terminal. ASIENTO_PROGRAM names an installed `asiento` to use instead."""

import subprocess
from pathlib import Path

import pytest

from tests.support import judge, real_marc
from tests.terminal import PROGRAM, Terminal

TITLE = "Crecimiento fetal [intrauterino] en niños gemelos"


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TMUX", raising=False)


def asiento(*arguments):
    return subprocess.run([PROGRAM, *arguments], capture_output=True, text=True).stdout


def test_key_check_save_find_and_print():
    with Terminal("new", "book") as terminal:
        terminal.shows("Title")
        terminal.keys(TITLE, "F1")
        terminal.shows("Usual mistake")
        terminal.keys("F1")
        terminal.shows("Occurrences")
        terminal.keys("Escape")
        terminal.shows(TITLE)
        terminal.keys("C-s")
        terminal.shows("record 1")
    with Terminal("new", "book") as terminal:
        terminal.shows("Title")
        terminal.keys(TITLE.upper(), "C-s")
        assert "duplicate" in terminal.shows("Not saved").lower()
    assert asiento("search", "--title", "ninos").count(TITLE) == 1
    assert TITLE in asiento("index", "title")
    asiento("--lang", "es", "index", "title", "-o", "index.pdf")
    assert "niños" in subprocess.check_output([judge("pdftotext"), "index.pdf", "-"], text=True)


def test_the_demo_opens_apart_from_the_librarys_catalogue(tmp_path):
    with Terminal("--lang", "es", "demo") as terminal:
        terminal.shows("64 registros")
        terminal.keys("c")
        terminal.shows("Cien años de soledad")
    assert [path.name for path in tmp_path.rglob("*.asiento")] == ["sample.asiento"]


def test_real_records_come_back_byte_for_byte():
    Path("in.mrc").write_bytes(real_marc(300))
    asiento("import", "in.mrc", "--duplicates", "keep")
    asiento("export", "--format", "marc", "-o", "out.mrc")
    assert Path("out.mrc").read_bytes() == Path("in.mrc").read_bytes()
    dump = subprocess.run([judge("yaz-marcdump"), "-n", "out.mrc"], capture_output=True)
    assert (dump.returncode, dump.stdout, dump.stderr) == (0, b"", b"")
