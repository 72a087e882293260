"""RIS, BibTeX, MEDLINE, EndNote and Web of Science."""

from pathlib import Path

import pytest

from tests.workstation.formats.samples import read, written
from workstation.record import summary
from workstation.record.marc import Record

EXPORTS = Path(__file__).with_name("exports")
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


def ris(tmp_path, *lines):
    return read(tmp_path, "".join(f"{line[:2]}  - {line[3:]}\n" for line in (*lines, "ER")))


def test_ris_with_tags_before_the_type_and_text_after_the_end(tmp_path):
    outcome = read(
        tmp_path,
        "TI  - One\nTY  - JOUR\nER  - see the full text\nNL  - stray\nLink to it: http://a.example\n\n"
        "2.\nAU  - Vega, Ana\nTY  - BOOK\nTI  - Two\nER  - TY  - BOOK\nTI  - Three\nER\nExported today\n",
    )
    assert (outcome.titles, outcome.unreadable, outcome.repairs) == (["One", "Two", "Three"], [], set())
    assert [summary.authors(record) for record in outcome.records] == [[], ["Vega, Ana"], []]
    assert not [line for line in outcome.lines if line.startswith("590")]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            ["TY CHAP", "T2 Obras", "A2 Paz, O.", "A3 Vega, A."],
            ["590 ## $a A3: Vega, A.", "773 0# $7 nnam $a Paz, O. $t Obras"],
        ),
        (
            ["TY BOOK", "T2 Aguas", "A2 Paz, O.", "A3 Vega, A."],
            ["490 0# $a Aguas", "590 ## $a A2: Paz, O.", "700 1# $a Vega, A., $e editor"],
        ),
        (["TY BOOK", "A2 Paz, O."], ["700 1# $a Paz, O., $e editor"]),
        (["TY EDBOOK", "AU Paz, O."], ["700 1# $a Paz, O., $e editor"]),
        (["TY THES", "A3 Paz, O."], ["700 1# $a Paz, O., $e thesis advisor"]),
        (
            ["TY JOUR", "JO Agua", "T2 Agua", "A2 Abbot, Baker"],
            ["590 ## $a A2: Abbot, Baker", "773 0# $7 nnas $t Agua"],
        ),
        (
            ["TY CONF", "C3 Actas", "T2 Congreso del Agua"],
            ["711 2# $a Congreso del Agua", "773 0# $7 nnam $t Actas"],
        ),
    ],
)
def test_ris_tags_by_type_of_work(tmp_path, lines, expected):
    assert ris(tmp_path, *lines, "TI Algo").lines[2:] == expected


def test_bibtex_inherits_from_the_entry_it_refers_to(tmp_path):
    outcome = read(
        tmp_path,
        "@inproceedings{a, title={Pozos}, author={Prado, Elena}, crossref={P04}}\n"
        "@incollection{b, title={Sal}, crossref={gone}}\n@string{cn = {Casa Norte}}\n"
        "@proceedings{p04, title={Actas}, editor={Ana Vega}, year=2004, publisher=cn, doi={10.5555/p}}\n",
    )
    assert [str(field) for field in outcome.records[0].fields[2:]] == [
        "100 1# $a Prado, Elena",
        "245 10 $a Pozos.",
        "260 ## $b Casa Norte, $c 2004.",
        "773 0# $7 nnam $a Ana Vega $t Actas",
    ]
    assert [[repair.code for repair in item.repairs] for item in outcome.items] == [
        [],
        ["crossref-missing"],
        [],
    ]


@pytest.mark.parametrize(
    ("fields", "title", "host"),
    [
        ("title={Obras}, chapter={Los pozos}", "Los pozos", "$t Obras $g p. 1-9"),
        ("title={Obras}, chapter=3", "Obras", "$t Obras $g ch. 3, p. 1-9"),
        ("title={Los pozos}, booktitle={Obras}", "Los pozos", "$t Obras $g p. 1-9"),
    ],
)
def test_bibtex_inbook(tmp_path, fields, title, host):
    outcome = read(tmp_path, f"@inbook{{a, {fields}, pages={{1--9}}}}")
    assert (outcome.titles, outcome.lines[3:]) == ([title], [f"773 0# $7 nnam {host}"])


def test_bibtex_names_and_a_master_s_thesis_survive_a_round_trip(tmp_path):
    names = "Ford, Jr., Henry and van Dijk, III, Piet and Mary {Wortley Montagu}"
    outcome = read(tmp_path, f"@mastersthesis{{a, title={{Sal}}, school={{UNAM}}, author={{{names}}}}}")
    assert {
        "100 1# $a Ford, Henry, $c Jr.",
        "502 ## $b Master's thesis $c UNAM",
        "700 1# $a van Dijk, Piet, $c III",
        "700 1# $a Wortley Montagu, Mary",
    } <= set(outcome.lines)
    data, _report = written(tmp_path, outcome.records, "bibtex")
    assert data.startswith(b"@mastersthesis{")
    assert read(tmp_path, data).lines == outcome.lines


def test_medline(tmp_path):
    outcome = read(tmp_path, (EXPORTS / "pubmed.nbib").read_bytes())
    article, chapter, book = outcome.records
    assert [str(field) for field in article.fields[2:]] == [
        "024 7# $a 10.5555/vw.1 $2 doi",
        "100 1# $a Prado Ruiz, Elena Ruth",
        "245 10 $a Nitrates in village wells.",
        "260 ## $c 2019.",
        "520 ## $a Wells were sampled. HIV - not a tag - was not.",
        "650 #2 $a Water Wells",
        "650 #2 $a Nitrates $x adverse effects",
        "650 #2 $a Nitrates $x analysis",
        "650 #4 $a salinización",
        "700 1# $a Baker, John W, $c Jr",
        "710 2# $a Valley Water Trust",
        "773 0# $7 nnas $t Valley water $g Vol. 12, no. 3, p. 41-58 $x 0378-5955",
    ]
    assert str(chapter.first("773")) == "773 0# $7 nnam $a Miller, Ruth $t The coast"
    assert (summary.authors(chapter), summary.title(book), outcome.repairs) == (
        ["Vega, A"],
        "The valley",
        set(),
    )


def test_endnote(tmp_path):
    outcome = read(tmp_path, (EXPORTS / "endnote.enw").read_bytes())
    assert outcome.titles == ["Nitrates in village wells", "Los pozos", "La sal"]
    assert [summary.document_type(record) for record in outcome.records] == ["article", "book-part", "thesis"]
    assert summary.descriptors(outcome.records[0]) == ["water", "salinización"]
    assert {
        "590 ## $a %F: prado19",
        "710 2# $a Valley Water Trust",
        "773 0# $7 nnas $t Valley Water $g Vol. 12, no. 3, p. 41-58 $x 0378-5955",
        "773 0# $7 nnam $a Miller, Ruth $t Historia del valle",
        "502 ## $b Maestría $c Universidad del Valle",
    } <= set(outcome.lines)


def test_refer_parts_its_records_with_blank_lines(tmp_path):
    outcome = read(tmp_path, "%A Ana Vega\n%T Sal\n\n%A Elena Prado\n%T Pozos\n%J Agua\n")
    assert [summary.authors(record) for record in outcome.records] == [["Vega, Ana"], ["Prado, Elena"]]
