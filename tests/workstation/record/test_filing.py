import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workstation.record.filing import filing_key, shelf_key, title_key
from workstation.record.marc import Record


def in_order(key, texts):
    keys = [key(text) for text in texts]
    return [text for _key, text in sorted(zip(keys, texts, strict=True))] == texts and len(set(keys)) == len(
        keys
    )


@pytest.mark.parametrize(
    "texts",
    [
        ["ábaco", "Abeja", "ÁRBOL", "azul"],
        ["Nube", "Nzinga", "Ñandú", "Oca"],
        ["cana", "canto", "caña", "capa"],
        ["New York", "Newark"],
        ["Tomo 2", "Tomo 010", "Tomo 100"],
        ["3 cerditos", "999 días", "1,000 recetas", "1984", "20.000 leguas", "Abeja"],
    ],
)
def test_filing_order(texts):
    assert in_order(filing_key, texts)


@given(st.text(st.characters(min_codepoint=32, max_codepoint=0x24F)))
def test_the_unicode_form_does_not_change_the_place(text):
    assert filing_key(unicodedata.normalize("NFD", text)) == filing_key(text)


@pytest.mark.parametrize(
    ("count", "title", "filed"),
    [
        (3, "El árbol", "arbol"),
        (2, "L'Inglese parlato", "inglese parlato"),
        (5, 'The "Federal Act"', "federal act"),
        (8, "The ... survey", "survey"),
        (4, "He\u0304 Kaine\u0304", "kaine"),
        (4, "Hē Kainē", "kaine"),
        (3, "He\u0304 Kaine\u0304", "kaine"),
        (4, "Αἱ Νεφέλαι", "νεφελαι"),
        (4, "El a\u0301rbol", "arbol"),
        (2, "An atlas", "atlas"),
        (2, "Analysis of fire", "analysis of fire"),
        (4, "The", "the"),
        (0, "La Paz", "la paz"),
        (0, "\x98Der \x9cProzess", "prozess"),
    ],
)
def test_the_article_is_skipped_however_it_was_counted(count, title, filed):
    assert title_key(Record.from_lines(f"245 1{count} $a {title}")) == filed


@pytest.mark.parametrize(
    "marks",
    [
        pytest.param(
            ["020 B1", "331 A2", "331.01 Z9", "331.011 A1", "331.1 G216c", "331.1 G22", "331.1 G22 v.2",
             "331.1 G22 v.10", "331.1 G22a", "331.19 A1", "331/.2 A1", "331.25 A1", "R 030 E5"],
            id="Dewey",
        ),
        pytest.param(
            ["5", "53", "622+669", "622/623", "622", "622 GAR", "622:338.3", "622=134.2", "622(035)",
             "622(410)", "622(=1.37)", '622"19"', "622-05", "622.01", "622-78", "622.3", "622.341.1", "622.4",
             "821.134.2-31", "94(460)"],
            id="UDC",
        ),
        pytest.param(
            ["Q180 .A1", "QA9 .B7", "QA76 .A1", "QA76.73.P98 L877 2009", "QA 76.73 .P98 L88 1999",
             "QA76.73.P98 L88 2013", "QA76.8 .A1", "QA761 .A1", "QB1 .A1"],
            id="LC",
        ),
        pytest.param(["C 13.2:9", "C 13.2:10", "C 13.10:1", "Folleto 9", "Folleto 10"], id="others"),
    ],
)  # fmt: skip
def test_shelf_order(marks):
    assert in_order(shelf_key, marks)


def test_no_call_number_has_no_key():
    assert shelf_key("  ") == ""
