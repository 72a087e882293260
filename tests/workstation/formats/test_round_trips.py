"""The formats that lose nothing, on made-up records full of each format's own syntax."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.workstation.formats.samples import read, written
from workstation.formats.citations import latex
from workstation.formats.decoding import marc8
from workstation.record.marc import Field, Record

# Escape, no-break spaces and the signs of double encoding are repaired on reading, which has its own tests.
LETTERS = st.characters(exclude_categories=("Cs", "Cc", "Cn"), exclude_characters="\xa0ÃÂâ\ufeff")
SYNTAX = st.sampled_from(
    [*"$\\{}#<>&\"' =", "{acute}", "&amp;", "&#x41;", "##", "</record>", '"leader":', "é"]
)


def texts(extra=""):
    return st.lists(st.one_of(LETTERS, SYNTAX, st.sampled_from(["a", *extra])), max_size=8).map("".join)


def records(text):
    control = st.builds(Field.control, st.sampled_from(["001", "003", "009"]), text)
    subfields = st.lists(st.tuples(st.sampled_from("abz09"), text), min_size=1, max_size=3)
    indicators = st.text(" 019", min_size=2, max_size=2)
    data = st.builds(Field.data, st.sampled_from(["020", "500", "650", "999"]), indicators, subfields)
    title = st.builds(Field.data, st.just("245"), st.just("10"), subfields)
    leaders = st.sampled_from(["00000nam a2200000 i 4500", "00000cas a22000007a 4500"])
    fields = st.tuples(st.lists(control, max_size=2), title, st.lists(data, max_size=3))
    return st.lists(
        st.builds(Record, leaders, fields.map(lambda f: (*f[0], f[1], *f[2]))), min_size=1, max_size=3
    )


def content(record):
    return record.leader[5:10], record.leader[17:], record.fields


@pytest.mark.parametrize("format", ["marc", "marcxml", "marcjson", "mrk", "tinydb"])
@given(records(texts("\n\r\t^")))
def test_lossless_formats_round_trip(tmp_path, format, made):
    data, report = written(tmp_path, made, format)
    assert report.whole
    assert list(map(content, read(tmp_path, data).records)) == list(map(content, made))


@given(records(texts().filter(lambda text: "^" not in text)))
def test_isis_round_trips_what_has_no_caret(tmp_path, made):
    data, report = written(tmp_path, made, "isis")
    assert report.whole
    assert max(map(len, data.splitlines())) <= 80
    assert list(map(content, read(tmp_path, data).records)) == list(map(content, made))


@given(texts("\x1b\u0301\u0323\u0361ơЖ中₂αש"))
def test_marc8_round_trips_any_text_up_to_composition(text):
    text = "  \x1fa" + text
    assert marc8.decode(marc8.encode(text)[0]) == (marc8.composed(text), 0)


@given(texts("~^%_`-"))
def test_text_survives_latex(text):
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    assert latex.as_text(latex.as_latex(text)) == text


def test_a_lone_sign_in_a_utf8_isis_export_is_not_taken_for_dos_text(tmp_path):
    record = Record.from_lines("245 00 $a Ficciones.\n264 #4 $c ©2016")
    (back,) = read(tmp_path, written(tmp_path, [record], "isis")[0]).records
    assert back.value("264", "c") == "©2016"
