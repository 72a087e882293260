"""RIS, BibTeX and Web of Science."""

import pytest

from tests.workstation.formats.samples import read, written
from workstation.record import summary
from workstation.record.marc import Record

ARTICLE = """\
LDR 00000nab a2200000 i 4500
001 a1
008 000101s2004    xx |||||||||||||| ||eng d
024 7# $a 10.1021/bi_049 $2 doi
100 1# $a Cao, Wenxiang
245 10 $a 100% of R&D in {braces}, US$5 and \\input.
520 ## $a An abstract.
650 #4 $a Botany, Medical $x History
710 2# $a Smith and Sons
773 0# $7 nnas $t Biochemistry $g Vol. 43, no. 22, p. 7003-7016 $x 0006-2960
"""


@pytest.mark.parametrize("format", ["ris", "bibtex", "csv", "xlsx"])
def test_an_article_keeps_its_particulars(tmp_path, format):
    record = Record.from_lines(ARTICLE)
    (back,) = read(tmp_path, written(tmp_path, [record], format)[0]).records
    assert back.without("260").fields == record.fields


@pytest.mark.parametrize("format", ["ris", "bibtex", "csv"])
@pytest.mark.parametrize(
    ("kind", "lines"),
    [
        ("thesis", "502 ## $b PhD $c UNAM"),
        ("report", "088 ## $a TR-7"),
        ("book-part", "LDR 00000naa a2200000 i 4500\n773 0# $t Obras $g p. 1-9"),
    ],
)
def test_document_types_survive(tmp_path, format, kind, lines):
    record = Record.from_lines(f"245 00 $a Algo\n{lines}")
    (back,) = read(tmp_path, written(tmp_path, [record], format)[0]).records
    assert summary.document_type(back) == kind
    assert all(value in str(back) for _code, value in record.fields[-1].subfields)


def test_ris_with_a_banner_wrapped_lines_and_a_lost_end(tmp_path):
    outcome = read(
        tmp_path,
        "Provider: A database\n\nTY  - JOUR\nT1  - A long\ntitle\nKW  - One\nTwo\nZZ  - odd\n\n"
        "TY  - BOOK\nBT  - Second\nER  -\nTY  - BOOK\nAU  - Cut",
    )
    assert outcome.titles == ["A long title", "Second"]
    assert summary.descriptors(outcome.records[0]) == ["One", "Two"]
    assert "590 ## $a ZZ: odd" in outcome.lines
    assert [str(item.position) for item in outcome.unreadable] == ["record 3, line 13"]


def test_bibtex_strings_comments_and_a_broken_entry(tmp_path):
    outcome = read(
        tmp_path,
        '% A comment\n@string{j = "J. of "}\n@comment{title = {no}}\n'
        '@article{a, title = "M\\"{u}ller and $\\alpha$ \\emph{rays}", journal = j # {Rays},\n'
        "  pages = {1--5},\n"
        "  author = {Jean de La Fontaine and {Barnes and Noble} and others}, keywords = {x, y}}\n"
        "@book{b, title = {Never closed,\n"
        "@BOOK(c, TITLE = {Third}, date = {1999-01-02})@misc{d, title={Fourth}}\n",
    )
    assert outcome.titles == ["Müller and α rays", "Third", "Fourth"]
    assert summary.authors(outcome.records[0]) == ["La Fontaine, Jean de", "Barnes and Noble"]
    assert summary.descriptors(outcome.records[0]) == ["x", "y"]
    assert "773 0# $7 nnas $t J. of Rays $g p. 1-5" in outcome.lines
    assert [item.data for item in outcome.unreadable] == [b"@book{b, title = {Never closed,\n\n"]


def test_bibtex_strings_cannot_multiply_without_end(tmp_path):
    strings = "".join(f"@string{{s{n + 1} = s{n} # s{n} # s{n}}}\n" for n in range(40))
    outcome = read(tmp_path, f'@string{{s0 = "ha"}}\n{strings}@book{{a, title = {{Fine}}}}')
    assert outcome.titles == ["Fine"]
    assert "10,000" in str(outcome.unreadable[0].reason)


def test_bibtex_keys_are_unique(tmp_path):
    data, _report = written(tmp_path, [Record.from_lines("001 x\n245 00 $a A")] * 2, "bibtex")
    assert [record.value("001") for record in read(tmp_path, data).records] == ["x", "x-2"]


def test_web_of_science(tmp_path):
    outcome = read(
        tmp_path,
        "FN Clarivate\nVR 1.0\nPT J\nAU Li, B\n   Paz, O\nAF Li, Bo\n   Paz, Octavio\nTI Two\n   lines\n"
        "SO NATURE\nDE one; two\n   words\nCR X, 1990\nPY 2004\nBP 1\nEP 2\nER\n\nEF",
    )
    (record,) = outcome.records
    assert (outcome.titles, summary.authors(record)) == (["Two lines"], ["Li, Bo", "Paz, Octavio"])
    assert summary.descriptors(record) == ["one", "two words"]
    assert "773 0# $7 nnas $t NATURE $g p. 1-2" in outcome.lines
