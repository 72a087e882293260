"""Other scripts, the signs of `C++` and `C#`, and the command language in Spanish."""

import pytest

from tests.support import put
from tests.workstation.search.library import book
from workstation.language import set_language
from workstation.search.answering import answer
from workstation.search.consultation import Request, consult, described
from workstation.search.highlighting import Highlighter
from workstation.search.parser import parse
from workstation.search.query_text import shown, written
from workstation.search.selection import select
from workstation.search.tokens import QueryError
from workstation.store.verification import verify


@pytest.fixture
def languages(catalogue):
    put(
        catalogue,
        *(
            book(f"{name} programming", f"650 #0 $a {name} (Computer program language)")
            for name in ("C", "C++", "C#")
        ),
        book("El niño y LGBTQ+"),
    )
    return catalogue


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("C++", [2]),
        ("c#", [3]),
        ("C", [1]),
        ('"C++ programming"', [2]),
        ("C++ W/2 program*", [2]),
        ("245 = c#", [3]),
        ("descriptor = C++ (Computer program language)", [2]),
        ("descriptor == C (Computer program language)", [1]),
        ("descriptor == C# (Computer program language)", [3]),
        ("nino", [4]),
        ("lgbtq", [4]),
    ],
)
def test_signs_tell_languages_apart_and_accents_do_not(languages, typed, expected):
    assert list(select(languages, typed)) == list(select(languages, written(parse(typed)))) == expected
    assert list(consult(languages, Request(typed, forgiving=True)).numbers(None)) == expected


def test_the_title_box_and_rank_keep_the_signs(languages):
    for request in (Request(title="C++"), Request("C++", ranked=True)):
        assert list(consult(languages, request).numbers(None)) == [2]


@pytest.fixture
def scripts(catalogue):
    put(
        catalogue,
        book(
            "Hong lou meng yan jiu",
            "100 1# $6 880-01 $a Yu, Pingbo",
            "880 10 $6 245-02/$1 $a 红楼梦研究",
            "880 1# $6 100-01/$1 $a 俞平伯",
        ),
        book("Voina i mir", "880 10 $6 245-01/(N $a Война и мир", "880 1# $6 100-00/(N $a Толстой, Лев"),
        book("ノルウェイの森 2020年版", "100 1# $a 村上, 春樹", "650 #4 $a 日本文学 $x 歴史"),
        book("红色的楼与梦", "880 ## $a No link"),
    )
    return catalogue


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        (Request("红楼梦"), [1]),
        (Request("红楼梦", forgiving=True), [1]),
        (Request("研究 红楼梦", ranked=True), [1]),
        (Request("红楼梦的研究 俞平伯 hong", ranked=True), [1]),
        (Request("红楼*"), [1]),
        (Request("红楼 NEAR 研究"), [1]),
        (Request("红楼研究", forgiving=True), [1]),
        (Request(title="楼梦"), [1]),
        (Request(authors=("俞平伯",)), [1]),
        (Request("война"), [2]),
        (Request("вайна", forgiving=True), [2]),
        (Request(authors=("Лев Толстой",)), [2]),
        (Request("ノルウェイ 2020"), [3]),
        (Request(authors=("春樹 村上",)), [3]),
        (Request(descriptors=("歴史 -- 日本文学",), exact=True), [3]),
        (Request("文学"), [3]),
    ],
)
def test_other_scripts_are_searched_and_ideographs_inside_a_title(scripts, request_, expected):
    assert list(consult(scripts, request_).numbers(None)) == expected


def test_titles_and_names_are_shown_in_their_own_script(scripts, asiento):
    assert "Hong lou meng yan jiu = 红楼梦研究" in asiento("search", "红楼梦").out
    assert all(text in asiento("show", 1).out for text in ("红楼梦研究", "俞平伯", "Yu, Pingbo"))
    assert "俞平伯.\n  红楼梦研究." in asiento("show", 1, "--style", "card").out
    assert not verify(scripts).problems


def test_ideographs_and_signs_are_marked():
    marker, text = Highlighter(parse("红楼梦 C++")), "红楼梦研究 in C and C++"
    assert {text[start:end] for start, end in marker("title", text)} == {"红楼梦", "C++"}


@pytest.fixture
def spanish():
    set_language("es")
    yield
    set_language("en")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("gemelos O life", [1, 6]),
        ("guerrilla[s] NO warfare", [4]),
        ("autor = Fescina Y año < 1990", [1]),
        ("guerrilla[s] Y NO warfare", [4]),
        ("NO idioma = spa", [2, 3]),
        ("país NO = mx", [1, 2]),
        ("(gemelos O life) Y año > 1950", [1]),
        ("gemelos OR life", [1, 6]),
        ("O Brien", [2]),
        ("autor = Fescina R Y año < 1990", [1]),
        ("guerrilla y educación o nada", []),
    ],
)
def test_spanish_has_its_own_operators(library, spanish, query, expected):
    assert list(select(library, query)) == expected
    assert list(select(library, shown(parse(query)))) == expected


def test_in_english_they_are_words(library):
    assert list(select(library, "gemelos O life")) == []


def test_a_title_in_capitals_is_no_command(catalogue, spanish):
    put(catalogue, book("El coronel no tiene quien le escriba"))
    for request in (
        Request("EL CORONEL NO TIENE QUIEN LE ESCRIBA"),
        Request("CORONEL NO TIENE QUIEN", forgiving=True),
    ):
        assert consult(catalogue, request).total == 1


def test_messages_in_spanish_name_the_indexes_in_spanish(library, spanish):
    suggested = " ".join(
        step.text for step in answer(library, Request("autor = Nadie Y año > 1980"), 5).suggestions
    )
    assert "autor = nadie" in suggested
    assert described(Request(authors=("Paz",), year_from="1960")) == "autor = paz Y año >= 1960"
    with pytest.raises(QueryError, match="año, número, inventario"):
        parse("resumen > 3")
