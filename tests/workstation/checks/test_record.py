import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workstation.checks.articles import nonfiling_count
from workstation.checks.finding import Finding
from workstation.checks.numbers import isbn13, valid_isbn, valid_issn
from workstation.checks.record import check_field, check_record, mended
from workstation.checks.sheet import field_around, sheet_lines
from workstation.checks.trace import trace_lines
from workstation.language import set_language
from workstation.record.marc import Field, Record
from workstation.record.summary import DOCUMENT_TYPES

BOOK = """LDR 00000nam a2200000 a 4500
005 20260101120000.0
007 ta
008 260101s1953    mx a          000 1 spa d
020 ## $a 978-0-306-40615-7
041 0# $a spa $b eng
043 ## $a n-mx---
082 04 $a 863.64
100 1# $a Rulfo, Juan, $d 1917-1986. $4 aut
245 13 $a El llano en llamas : $b cuentos / $c Juan Rulfo.
260 ## $a México : $b FCE, $c 1953.
300 ## $a 170 p. : $b il. ; $c 17 cm
650 #4 $a Cuentos mexicanos. $9 31
"""


def changed(old, new):
    assert old in BOOK
    return Record.from_lines(BOOK.replace(old, new) if old else BOOK + new)


def test_a_right_record_has_no_findings():
    assert check_record(changed("", "590 ## $q Local\n949 zz $! Local\n019 ## $a 1"), "book") == []


@pytest.mark.parametrize(
    ("old", "new", "code", "severity", "tag"),
    [
        ("nam", "xam", "code-invalid", "error", "LDR"),
        ("007 ta", "007 tq", "code-invalid", "error", "007"),
        ("007 ta", "007 taxx", "length-invalid", "error", "007"),
        ("260101s", "261301s", "code-invalid", "error", "008"),
        ("mx a", "qq a", "code-invalid", "error", "008"),
        ("mx a", "ur a", "code-obsolete", "warning", "008"),
        ("000 1", "000 9", "code-invalid", "error", "008"),
        ("s1953", "t1953", "date-type-disagrees", "warning", "008"),
        ("s1953", "s1935", "date-disagrees", "warning", "008"),
        ("$a spa $b", "$a fre $b", "language-disagrees", "warning", "008"),
        ("", "044 ## $a ag", "country-disagrees", "warning", "008"),
        (" : $b il. ;", " ;", "illustrations-disagree", "warning", "008"),
        ("20260101120000.0", "2026", "date-syntax", "warning", "005"),
        ("615-7", "615-8", "isbn-invalid", "error", "020"),
        ("615-7", "615", "isbn-invalid", "error", "020"),
        ("615-7", "615-7(pbk.)", "punctuation", "note", "020"),
        ("", "022 ## $a 0185-1668", "issn-invalid", "error", "022"),
        ("$b eng", "$b engqqq", "code-invalid", "error", "041"),
        ("n-mx---", "n-qq---", "code-invalid", "error", "043"),
        ("863.64", "86.364", "class-syntax", "warning", "082"),
        ("Rulfo, Juan,", "Rulfo, Juan, 1917", "name-syntax", "warning", "100"),
        ("$4 aut", "$4 qqq", "code-invalid", "warning", "100"),
        ("100 1#", "100 7#", "indicator-invalid", "error", "100"),
        ("", "110 2# $a FCE", "tag-excluded", "error", "110"),
        ("", "245 10 $a Otro.", "tag-repeated", "error", "245"),
        ("245 13", "245 03", "indicator-disagrees", "note", "245"),
        ("Juan Rulfo.", "Juan Rulfo $z Sic.", "subfield-unusual", "note", "245"),
        ("$c 1953.", "$c 53.", "date-syntax", "warning", "260"),
        ("170 p. :", "170 :", "collation-syntax", "warning", "300"),
        ("170 p. :", "170 p. : map :", "collation-syntax", "note", "300"),
        ("17 cm", "17", "collation-syntax", "warning", "300"),
        ("", "123 ## $a What", "tag-invalid", "error", "123"),
        ("", "440 #0 $a Letras", "tag-obsolete", "warning", "440"),
        ("", "490 1# $a Letras", "indicator-disagrees", "warning", "490"),
        ("", "500 ## $a One $a Two", "subfield-repeated", "error", "500"),
        ("", "500 ## $a One $q Two", "subfield-invalid", "error", "500"),
        ("", "500 ## $a One \x07", "character-invalid", "warning", "500"),
        ("650 #4", "650 #7", "subfield-missing", "warning", "650"),
        ("$a Cuentos", "$x Historia $a Cuentos", "subfield-order", "warning", "650"),
        ("", "880 10 $a 題", "linkage-invalid", "error", "880"),
        ("", "880 10 $6 245-01 $a 題", "linkage-invalid", "warning", "880"),
        ("", "880 70 $6 245-00 $a 題", "indicator-invalid", "error", "880"),
    ],
)
def test_one_fault_gives_one_finding(old, new, code, severity, tag):
    assert [finding[:3] for finding in check_record(changed(old, new))] == [(code, severity, tag)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("4500", "45e0"), ("245 13", "245 10"), ("245 13", "245 15"), ("260 ##", "260 #0"),
        ("650 #4", "650 4#"), ("n-mx---", "n-mx"), ("mx a", "MX a"), ("mx a", "mx  "),
        ("s1953    ", "nuuuuuuuu"), ("spa d", "und d"), ("cuentos /", "cuentos"),
        ("Juan Rulfo.", "Juan Rulfo"), ("$9 31", "$9 31 $x "), ("spa d", "spa d  "),
    ],
)  # fmt: skip
def test_a_certain_fix_restores_the_record(old, new):
    assert mended(changed(old, new)) == Record.from_lines(BOOK) != changed(old, new)


def test_no_fix_is_offered_when_either_side_may_be_right():
    assert [finding.fix for finding in check_record(changed("s1953", "s1935"))] == [None]


def test_one_pass_reports_every_fault_at_its_character():
    field = Field("650", "9x\x1faOne\x1fqTwo\x1faThree\x1fAFour")
    found = sorted((finding.offset, finding.code) for finding in check_field(field))
    assert found == [
        (0, "indicator-invalid"), (1, "indicator-invalid"), (8, "subfield-invalid"),
        (13, "subfield-repeated"), (20, "subfield-invalid"),
    ]  # fmt: skip


def test_a_finding_says_what_was_found_and_expected_in_the_language_it_is_read_in():
    stored = json.dumps(check_record(changed("100 1#", "100 7#"))[0])
    message = Finding.from_json(json.loads(stored)).message
    assert (
        str(message)
        == "The first indicator (Type of personal name entry element) is “7”; expected 0, 1 or 3."
    )
    set_language("es")
    assert str(message) == (
        "El primer indicador (Tipo de elemento inicial del nombre personal) es “7”; se esperaba 0, 1 o 3."
    )


@pytest.mark.parametrize("worksheet", DOCUMENT_TYPES)
def test_only_the_title_is_required(worksheet):
    def errors(lines):
        return [
            found.code
            for found in check_record(Record.from_lines(lines), worksheet)
            if found.severity == "error"
        ]

    assert errors("245 00 $a Title") == []
    assert errors("500 ## $a Note") == errors("245 00 $a  / $c Nobody") == ["title-missing"]


def test_each_type_warns_of_what_it_lacks():
    record = Record.from_lines(BOOK)
    lacking = {
        kind: [found.tag for found in check_record(record, kind)]
        for kind in ("thesis", "article", "conference")
    }
    assert lacking == {"thesis": ["502"], "article": ["773"], "conference": ["111"]}


def test_008_is_read_by_the_leader_of_each_record():
    assert check_record(Record.from_lines(BOOK)) == []
    assert {finding.tag for finding in check_record(changed("nam", "nem"))} == {"008"}


@pytest.mark.parametrize(
    ("title", "language", "count"),
    [
        ("El llano", "spa", 3), ("¿La paz?", "spa", 4), ('The "open" door', "eng", 5),
        ("L'étranger", "fre", 2), ("L’étranger", "fre", 2), ("al-Qāhirah", "ara", 3),
        ("A hora da estrela", "por", 2), ("A solas", "spa", 0), ("Él y yo", "spa", 0),
        ("Die hard", "eng", 0), ("Die Welt", "ger", 4), ("El Salvador hoy", "spa", 0), ("Theory", "eng", 0),
        ("The", "eng", 0), ("A-bomb", "eng", 0), ("A history of Peru", "", 2), ("A sangre fría", "", 0),
        ("Los de abajo", "und", 4),
    ],
)  # fmt: skip
def test_nonfiling_count(title, language, count):
    assert nonfiling_count(title, language) == count


def test_a_title_may_be_in_another_language_than_the_text():
    assert check_record(changed("13 $a El llano", "14 $a Les plaines")) == []
    assert [found.code for found in check_record(changed("$a El llano", "$a De llano"))] == [
        "nonfiling-disagrees"
    ]


@given(st.text("0123456789", min_size=9, max_size=9), st.sampled_from("0123456789X"))
def test_check_digits_agree_with_stdnum(body, last):
    from stdnum import isbn, issn

    for number in (body + last, f"978{body}{last}"):
        assert valid_isbn(number) == isbn.is_valid(number)
    assert valid_issn(body[:7] + last) == issn.is_valid(body[:7] + last)
    right = next(body + digit for digit in "0123456789X" if isbn.is_valid(body + digit))
    assert isbn13(f"{right} (pbk.)") == isbn.to_isbn13(right)


TAGS = st.sampled_from(
    ["001", "006", "007", "008", "020", "041", "100", "245", "260", "300", "830", "880", "x]", "٢٤٥"]
)
CONTENT = st.lists(
    st.sampled_from(["\x1f", "\x1fa", "\x1f6", "\x1fc", "245-01", " ", "0", "7", "s", "²", "El ", "{", "\n"])
)


@settings(max_examples=300)
@given(
    st.sampled_from([BOOK[4:28], "", "00000nzz", "x" * 30]),
    st.lists(
        st.builds(Field, TAGS, CONTENT.map("".join) | st.text("s1 |²", min_size=38, max_size=41)), max_size=4
    ),
)
def test_no_record_is_too_broken_to_check_mend_trace_and_revise(leader, fields):
    record = Record(leader, tuple(fields))
    findings = check_record(record)
    assert all(str(finding.message) and len(field_around(record, finding)) == 3 for finding in findings)
    assert len(mended(record).fields) == len(fields)
    assert len(list(trace_lines(record))) > len(fields)
    lines = list(sheet_lines(record, findings))
    assert sum(line.kind == "finding" for line in lines) == len(findings)
    assert sum(line.kind == "field" for line in lines) == len(fields) + 1
