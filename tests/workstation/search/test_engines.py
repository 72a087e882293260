"""What is hard for PostgreSQL's word index, and whether it answers as a file does."""

import random

import pytest

from tests.support import put
from tests.workstation.search.library import book, stock
from tests.workstation.search.test_agreement import WORDS, invent
from workstation.errors import AsientoError
from workstation.search.consultation import Request, consult
from workstation.search.facets import facets
from workstation.search.ranking import FIELD_WEIGHTS
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import EVERYTHING, Range
from workstation.store.searching.hits import Hits
from workstation.store.verification import verify


def found(catalogue, command):
    return list(consult(catalogue, Request(command)).numbers(None))


def test_phrases_are_found_however_far_into_a_record(catalogue):
    # Beyond the 16,383 positions of a tsvector, and the 256 that it keeps of one word.
    filler = " ".join(f"w{n} agua" for n in range(10_000))
    put(
        catalogue,
        book(f"{filler[:3000]} rio seco", f"520 ## $a {filler} agua clara"),
        book("Seco rio clara agua"),
    )
    for command in (
        '"agua clara"',
        'title = "rio seco"',
        "abstract = w9999 ADJ agua",
        '"w999* agua agua"',
        "w999?",
    ):
        assert found(catalogue, command) == [1], command
    assert not verify(catalogue).problems


def test_a_word_may_be_longer_than_a_lexeme(catalogue):
    word = "".join(random.Random(1).choices("абвгдежзик", k=3000))
    put(catalogue, *(book("Uno", f"500 ## $a {word}{end} fin") for end in "ab"))
    assert found(catalogue, f'"{word}b fin"') == [2]
    assert found(catalogue, word) == []
    assert found(catalogue, f"{word}*") == found(catalogue, f"{word[:40]}*") == [1, 2]
    assert not verify(catalogue).problems


def test_a_record_with_more_words_than_the_server_can_index_is_refused_by_name(database):
    with Catalogue.open(database) as catalogue:
        put(catalogue, book("Uno", "500 ## $a " + " ".join(f"w{n}" for n in range(40_000))))
        with pytest.raises(AsientoError, match="Record 2 has more different words"):
            put(catalogue, book("Dos", "500 ## $a " + " ".join(f"w{n}" for n in range(200_000))))
        assert (records.count(catalogue), found(catalogue, "w39999")) == (1, [1])


def test_both_engines_rank_and_file_alike(database, tmp_path):
    def answers(catalogue):
        rng = random.Random(3)
        put(stock(catalogue), *(invent(rng, number)[1] for number in range(5000, 5080)))
        for order in ("title", "author", "date", "shelf", "inventory"):
            yield list(Hits(catalogue, EVERYTHING).numbers(order))
        for _ in range(15):
            tokens = [*rng.sample(WORDS, 2), "mar sol", "mexico", "#l_eng"]
            for among in (EVERYTHING, Range("year", "1993", "")):
                yield list(Hits(catalogue, among).best(tokens, FIELD_WEIGHTS, 30))
            yield list(consult(catalogue, Request(" ".join(tokens[:4]), ranked=True)).numbers(None))

    with Catalogue.open(tmp_path / "file") as file, Catalogue.open(database) as server:
        expected = list(answers(file))
        assert all(expected)
        assert list(answers(server)) == expected


def test_titles_too_long_for_a_key_come_in_one_order_on_both_engines(database, tmp_path):
    with Catalogue.open(tmp_path / "file") as file, Catalogue.open(database) as server:
        for catalogue in (file, server):
            put(catalogue, *(book("Actas" + " del senado" * times) for times in (100, 90, 80, 2)))
            results = consult(catalogue, Request("senado", forgiving=True))
            assert list(results.numbers(None)) == [4, 1, 2, 3]


def test_facets_with_as_many_records_come_in_the_order_of_their_codes(catalogue):
    codes = ["spa", "por", "ita", "ger", "fre", "eng", "cat"]
    put(catalogue, *(book("Aura", year=1950 + n, language=code) for n, code in enumerate(codes)))
    offered = facets(catalogue, consult(catalogue, Request("aura")))["language"]
    assert [one.value for one in offered] == sorted(codes)


@pytest.mark.file_only
def test_the_segments_of_a_large_load_are_merged(catalogue):
    def segments():
        return catalogue.value("SELECT count(DISTINCT segid) FROM words_idx")

    for title in ("Agua clara", "Agua turbia", "Tierra"):
        put(catalogue, book(title, "700 1# $a Paz, Ana"))
    catalogue.words.tidy(3)
    assert segments() == 3
    catalogue.words.tidy(5000)
    assert (segments(), found(catalogue, "agua AND author = paz")) == (1, [1, 2])
    assert not verify(catalogue).problems
