import pickle
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.record.text import fold, printable, trim

FIELDS = st.builds(
    Field.data,
    st.sampled_from(["100", "245", "999"]),
    st.sampled_from(["  ", "10"]),
    st.lists(st.tuples(st.sampled_from("abz9"), st.text())),
)


@given(st.lists(FIELDS))
def test_any_text_survives_storing(fields):
    record = Record(fields=tuple(fields))
    assert Record.unpack(record.pack()) == pickle.loads(pickle.dumps(record)) == record


def test_a_value_cannot_forge_a_subfield_or_a_field():
    assert Field.data("245", "00", [("a", "x\x1fby\x1e100")]).subfields == [("a", "x by 100")]


def test_a_field_is_added_in_tag_order_without_moving_the_others():
    record = Record.from_lines("245 00 $a T\n651 #0 $a P\n650 #0 $a S\n999 ## $a L")
    added = record.adding(Field.from_line("700 1# $a N"), Field.control("001", "7"))
    assert [field.tag for field in added.fields] == ["001", "245", "651", "650", "700", "999"]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_folding_ignores_case_accents_punctuation_and_unicode_form(form):
    assert (
        fold(unicodedata.normalize(form, "¿NIÑOS [gemelos]? Łódź, d’Œuvre")) == "ninos gemelos lodz doeuvre"
    )


@given(st.text(st.characters(max_codepoint=127)))
def test_the_ascii_shortcut_folds_like_the_general_way(text):
    assert f"{fold(text)} e".strip() == fold(f"{text} é")


@pytest.mark.parametrize(
    ("text", "trimmed"),
    [("Rayuela /", "Rayuela"), ("Rulfo, Juan,", "Rulfo, Juan"), ("Kuhn, Thomas S.", "Kuhn, Thomas S."),
     ("Tala.", "Tala"), ("Y luego ...", "Y luego ..."), ("¿Qué es?", "¿Qué es?")],
)  # fmt: skip
def test_closing_punctuation(text, trimmed):
    assert trim(text) == trimmed


def test_printable_text_cannot_drive_a_terminal():
    assert printable("a\x1b[2Jb\x9bc\nd") == "a [2Jb c d"


def test_the_summary_that_json_prints():
    record = Record.from_lines(
        """001 c7
        100 1# $a Garci\u0301a Ma\u0301rquez, Gabriel, $d 1927-2014, $e author.
        245 10 $a Obra : $b completa. $n 2, $p Cuentos / $c G. G. M.
        260 ## $a Bogotá : $b Norma, $c c1997.
        650 #0 $a Cuentos $z Colombia $y Siglo XX. $0 http://example.org/1
        710 1# $a Colombia. $b Ministerio de Cultura, $e issuing body."""
    )
    assert summary.as_json(3, record) == {
        "number": 3,
        "control_number": "c7",
        "title": "Obra : completa. 2, Cuentos",
        "authors": ["García Márquez, Gabriel", "Colombia. Ministerio de Cultura"],
        "year": 1997,
        "descriptors": ["Cuentos -- Colombia -- Siglo XX"],
    }
