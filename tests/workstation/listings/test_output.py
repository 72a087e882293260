import os
import stat

import pytest

from tests.support import put
from workstation.listings.output import write_listing
from workstation.listings.products.indexes import index
from workstation.listings.selection import selection


@pytest.fixture
def lp(tmp_path, monkeypatch):
    """A stand-in for the system's lp, which keeps its arguments and what it was given."""
    program = tmp_path / "bin" / "lp"
    program.parent.mkdir()
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")

    def install(ending="echo 'request id is desk-7'"):
        program.write_text(f'#!/bin/sh\nprintf "%s\\n" "$@" > "$0.arguments"\ncat > "$0.pdf"\n{ending}\n')
        program.chmod(stat.S_IRWXU)
        return program

    return install


@pytest.mark.parametrize("ending", ["txt", "html", "pdf"])
def test_a_cancelled_run_leaves_the_good_file_and_nothing_else(catalogue, tmp_path, ending):
    put(catalogue, *(f"245 00 $a Obra {n}" for n in range(300)))
    (folder := tmp_path / "out").mkdir()
    (path := folder / f"index.{ending}").write_text("good")
    reported = []

    def cancel_near_the_end(done, total):
        reported.append(done)
        if done > 0.9 * total:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_listing(index("title", selection(catalogue)), path, progress=cancel_near_the_end)
    assert reported == sorted(reported) and len(reported) > 5
    assert list(folder.iterdir()) == [path] and path.read_text() == "good"


def test_a_folder_that_is_not_there_is_named(asiento, catalogue, tmp_path):
    result = asiento("index", "title", "-o", tmp_path / "nowhere" / "a.pdf")
    assert result.status == 2 and "Cannot write" in result.err


def test_lp_gets_the_pdf_its_title_as_text_and_the_printer(asiento, catalogue, lp, pdf_text):
    program = lp()
    put(catalogue, "245 00 $a Niños")
    asiento("print", "settings", "--printer", "desk")
    result = asiento("print", "bulletin", "--title", "$HOME; 'a'", "--lp")
    assert (result.status, result.out, result.err) == (0, "", "Sent to the printer. request id is desk-7\n")
    assert program.with_suffix(".arguments").read_text().splitlines() == ["-t", "$HOME; 'a'", "-d", "desk"]
    assert "Niños" in pdf_text(program.with_suffix(".pdf"))


def test_what_lp_refuses_is_told(asiento, catalogue, lp):
    lp("echo 'lp: no default destination' >&2; exit 1")
    result = asiento("index", "title", "--lp")
    assert result.status == 2 and "no default destination" in result.err


def test_without_lp_a_pdf_is_advised(asiento, catalogue, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = asiento("index", "title", "--lp")
    assert result.status == 2 and "Save a PDF" in result.err


def test_settings_are_kept_one_by_one_and_printed_with(asiento, tmp_path, poppler):
    asiento("print", "settings", "--library", "Biblioteca Ñ")
    kept = asiento("print", "settings", "--paper", "letter", "--json").json
    assert kept == {"library": "Biblioteca Ñ", "paper": "letter", "fonts": [], "printer": ""}
    assert asiento("index", "title").out.startswith("Biblioteca Ñ\nTitle index\n")
    asiento("index", "title", "-o", path := tmp_path / "a.PDF")
    assert "(letter)" in poppler("pdfinfo", path)


@pytest.mark.parametrize("content", [None, b"", b"not a font at all", b"\0\1\0\0" + b"\0" * 20])
def test_a_font_that_cannot_be_used_is_refused_when_it_is_named(asiento, tmp_path, content):
    font = tmp_path / "font.ttf"
    if content is not None:
        font.write_bytes(content)
    result = asiento("print", "settings", "--font", font)
    assert result.status == 2 and f"Cannot use the font {font}" in result.err
    assert asiento("print", "settings", "--json").json["fonts"] == []
