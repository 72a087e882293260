"""Non-sorting marks, and titles that are not in 245 $a."""

import pytest

from tests.support import put
from workstation.api import search
from workstation.checks.record import check_record
from workstation.formats.files import write_records
from workstation.record import summary
from workstation.record.filing import title_key
from workstation.record.headings import filed_text
from workstation.record.marc import Record
from workstation.search import browsing


def marked(marks, count="0"):
    text = """008 200101s1998    gw            000 0 ger d
        110 2# $a [Das ]Institut.
        245 1N $a [Die] Mühlen : $b [ein] Roman / $c Lena [von] Berg.
        260 ## $a [Den] Haag : $b [Der] Verlag, $c 1998.
        490 0# $a [Die] Reihe
        500 ## $a Aus: [Die] Zeit.
        700 1# $a Berg, Lena [von]"""
    return Record.from_lines(text.replace("[", marks[0]).replace("]", marks[1]).replace("1N", "1" + count))


MARKS = [("<<", ">>"), ("\x98", "\x9c"), ("\x88", "\x89")]


@pytest.mark.parametrize("count", "0468")
@pytest.mark.parametrize("marks", MARKS)
def test_marks_govern_filing_whatever_the_indicator_says(marks, count):
    record = marked(marks, count)
    assert summary.title(record) == "Die Mühlen : ein Roman"
    assert summary.authors(record) == ["Das Institut", "Berg, Lena von"]
    assert title_key(record) == "muhlen roman"
    assert filed_text(record.first("110")) == "Institut"
    assert "nonfiling-disagrees" not in [finding.code for finding in check_record(record)]


@pytest.mark.parametrize("marks", MARKS)
def test_marks_never_show_and_are_exported_as_they_came(asiento, tmp_path, marks):
    write_records([marked(marks)], tmp_path / "in.mrc", "marc")
    asiento("import", tmp_path / "in.mrc")
    commands = [
        ["show", 1], ["search", "mühlen"], ["print", "cards"], ["print", "bulletin"],
        *(["index", kind] for kind in ("title", "author", "kwic")),
        *(["export", "--format", format] for format in ("ris", "bibtex", "csv")),
    ]  # fmt: skip
    for command in commands:
        shown = asiento(*command).out
        assert "hlen" in shown.lower(), command
        assert marks[0] not in shown, command
        assert marks[1] not in shown, command
    asiento("export", "-o", tmp_path / "out.mrc")
    assert (tmp_path / "out.mrc").read_bytes() == (tmp_path / "in.mrc").read_bytes()


def test_a_heading_is_browsed_where_it_files_and_leads_to_its_records(catalogue):
    put(catalogue, marked(MARKS[0]))
    put(catalogue, Record.from_lines("100 1# $a Ebert, Eva.\n245 10 $a Zäune."))
    entries = browsing.entries(catalogue, "author", "", 5)
    assert [entry.text for entry in entries] == ["Berg, Lena von", "Ebert, Eva", "Das Institut"]
    assert [len(list(search(catalogue, f'author == "{entry.text}"'))) for entry in entries] == [1, 1, 1]


@pytest.mark.parametrize(
    ("text", "title", "key"),
    [
        ("245 00 $k Cartas, $f 1920-1965.", "Cartas, 1920-1965", "cartas 041920 041965"),
        ("245 00 $a Diario $k manuscrito", "Diario", "diario"),
        ("245 00 $6 880-01 $a <>.\n880 02 $6 245-01 $a Η ζωή.", "Η ζωή", "ζωη"),
        ("245 00 $6 880-01 $a Zoe.\n880 00 $6 245-01 $a Ζωή.", "Zoe", "zoe"),
        ("245 00 $a <<Todo>>", "Todo", "todo"),
        ("245 00 $a Si a << b y c >> d", "Si a << b y c >> d", "si a b y c d"),
    ],
)
def test_titles(text, title, key):
    record = Record.from_lines(text)
    assert (summary.title(record), title_key(record)) == (title, key)
