"""Random queries, as text, against an evaluator that shares no code with the one under test."""

import operator
import random
import re
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import put
from tests.workstation.search.library import book
from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.record.marc import Record
from workstation.search.consultation import Request, consult
from workstation.search.parser import parse
from workstation.search.query_text import written
from workstation.search.suggestions import suggest
from workstation.store import records
from workstation.store.reindexing import rebuild_indexes
from workstation.store.searching.hits import Hits
from workstation.store.verification import verify

WORDS = ["casa", "casas", "cosa", "caso", "mar", "mares", "amar", "sol", "sal", "salsa", "rio", "luz"]
PATTERNS = ["cas*", "*ar", "c?sa", "casa[s]", "[a]mar", "s*a", "*a*s", "s?l*", "mar[es]", "?a?", "nada"]
SPELLINGS = {"rio": "Río", "luz": "LUZ,", "mar": "(mar)"}
SIGNS = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Work(NamedTuple):
    title: list
    notes: list
    author: list
    headings: list
    year: int | None
    inventories: list

    def fields(self, index):
        subject = [" ".join(terms).split() for terms in self.headings]
        named = {"title": self.title, "notes": self.notes, "500": self.notes, "subject": subject}
        return named[index] if index else self.title + self.notes + self.author + subject


def invent(rng, number):
    def texts(fewest, most, longest):
        return [rng.choices(WORDS, k=rng.randint(1, longest)) for _ in range(rng.randint(fewest, most))]

    def spelt(words):
        return " ".join(SPELLINGS.get(word, word) for word in words)

    headings = [[" ".join(term) for term in texts(1, 3, 1)] for _ in range(rng.randint(0, 3))]
    year = rng.choice([None, *range(1990, 2000)])
    inventories = [number * 2 + copy for copy in range(rng.randint(0, 2))]
    work = Work(texts(1, 2, 7), texts(0, 2, 9), texts(0, 2, 3), headings, year, inventories)
    lines = [f"246 3# $a {spelt(words)}" for words in work.title[1:]]
    lines += [f"500 ## $a {spelt(words)}" for words in work.notes]
    lines += ["650 #4 $a " + " $x ".join(terms) for terms in headings]
    lines += [f"710 2# $a {spelt(words)}" for words in work.author]
    lines += [f"852 ## $p {inventory}" for inventory in inventories]
    return work, Record.from_lines(book(spelt(work.title[0]), *lines, year=year))


@pytest.fixture(scope="module")
def collection(new_catalogue):
    """It has been edited and weeded, so what removal leaves in the indexes is judged too."""
    rng = random.Random(6)
    with new_catalogue() as catalogue:
        made = {number: invent(rng, number) for number in range(1, 121)}
        put(catalogue, *(record for _work, record in made.values()))
        for number in rng.sample(sorted(made), 40):
            made[number] = invent(rng, number)
            entry = records.entry_of(made[number][1]) if number % 3 else None
            writing.revise(catalogue, [(number, entry)], "edited")
            if entry is None:
                del made[number]
        yield catalogue, {number: work for number, (work, _record) in made.items()}


def fitting(pattern):
    expression = pattern.replace("?", ".").replace("*", ".*").replace("[", "(").replace("]", ")?")
    return {word for word in WORDS if re.fullmatch(expression, word)}


def places(pattern, field):
    return [place for place, word in enumerate(field) if word in fitting(pattern)]


word = st.sampled_from(WORDS) | st.sampled_from(PATTERNS)
index = st.sampled_from(["", "title", "notes", "subject", "500"])


def in_a_field(index, text, test):
    return f"{index} = {text}" if index else text, lambda work: any(map(test, work.fields(index)))


def phrase(index, words):
    def test(field):
        return any(all(p + n in places(w, field) for n, w in enumerate(words)) for p in range(len(field)))

    return in_a_field(index, f'"{" ".join(words)}"' if len(words) > 1 else words[0], test)


def proximity(index, left, joiner, rights):
    def close(a, b):
        if joiner in ("ADJ", "SAME"):
            return joiner == "SAME" or b == a + 1
        return 0 < abs(a - b) <= (5 if joiner == "NEAR" else int(joiner[2:]))

    def test(field):
        return any(close(a, b) for a in places(left, field) for right in rights for b in places(right, field))

    right = rights[0] if len(rights) == 1 else f"({' OR '.join(rights)})"
    return in_a_field(index, f"{left} {joiner} {right}", test)


def year(sign, value):
    return f"year {sign} {value}", lambda work: work.year is not None and SIGNS[sign](work.year, value)


def years(first, span):
    return f"year = {first}..{first + span}", lambda work: work.year in range(first, first + span + 1)


def inventory(sign, value):
    return f"inventory {sign} {value}", lambda work: any(SIGNS[sign](own, value) for own in work.inventories)


def author(words):
    return f"author = {' '.join(words)}", lambda work: any(set(words) <= set(name) for name in work.author)


def descriptor(terms, exact):
    fits = operator.eq if exact else operator.le
    text = f"descriptor {'==' if exact else '='} {' -- '.join(terms)}"
    return text, lambda work: any(fits(set(terms), set(heading)) for heading in work.headings)


def empty(index):
    return f"{index} IS EMPTY", lambda work: not (work.year if index == "year" else work.fields(index))


def joined(left, joiner, right):
    meaning = {"AND": operator.and_, "OR": operator.or_, "NOT": operator.gt, "OR NOT": operator.ge}[joiner]
    return f"({left[0]} {joiner} {right[0]})", lambda work: meaning(left[1](work), right[1](work))


def negated(part):
    return f"(NOT {part[0]})", lambda work: not part[1](work)


distinct_words = st.lists(st.sampled_from(WORDS), min_size=1, max_size=3, unique=True)
joiner = st.sampled_from(["ADJ", "NEAR", "SAME", "W/1", "W/2", "W/3"])
simple = st.one_of(
    st.builds(phrase, index, st.lists(word, min_size=1, max_size=3)),
    st.builds(proximity, index, word, joiner, st.lists(word, min_size=1, max_size=2)),
    st.builds(year, st.sampled_from(sorted(SIGNS)), st.integers(1989, 2000)),
    st.builds(years, st.integers(1989, 2000), st.integers(0, 4)),
    st.builds(inventory, st.sampled_from(sorted(SIGNS)), st.integers(1, 240)),
    st.builds(author, distinct_words),
    st.builds(descriptor, distinct_words, st.booleans()),
    st.builds(empty, st.sampled_from(["notes", "subject", "year", "500"])),
)
queries = st.recursive(
    simple,
    lambda part: (
        st.builds(joined, part, st.sampled_from(["AND", "OR", "NOT", "OR NOT"]), part)
        | st.builds(negated, part)
    ),
    max_leaves=6,
)


def agree(collection, query):
    catalogue, works = collection
    text, holds = query
    expected = [number for number, work in sorted(works.items()) if holds(work)]
    hits = Hits(catalogue, parse(text))
    assert (list(hits.numbers()), hits.count()) == (expected, len(expected)), text
    assert sorted(Hits(catalogue, parse(written(parse(text)))).numbers("title")) == expected, text


@settings(max_examples=400)
@given(query=simple)
def test_each_kind_of_condition_agrees_with_the_naive_evaluator(collection, query):
    agree(collection, query)


@settings(max_examples=250)
@given(query=queries)
def test_boolean_combinations_agree_with_the_naive_evaluator(collection, query):
    agree(collection, query)


PIECES = [
    *"()\"*?[]=<>:;-.'%_#^{}\\\x00ñ中²٣", "..", "--", "==", "!=", "AND", "or", "NOT", "not", "ADJ", "near",
    "SAME", "W/2", "S1", "IS", "EMPTY", "title", "author", "descriptor", "subject", "year", "class", "isbn",
    "inventory", "branch", "245", "casa", "mar", "a", "1990", "9" * 25, "title =", "author =", "descriptor =",
    "year >",
]  # fmt: skip


def test_any_typing_gets_results_or_a_message(collection):
    catalogue, _works = collection
    rng, answered = random.Random(1), 0
    for _ in range(2500):
        text = "".join(rng.choice(PIECES) + rng.choice(["", " ", " "]) for _ in range(rng.randint(1, 6)))
        box = rng.choice(
            [
                *[Request(text)] * 5,
                Request(authors=(text,)),
                Request(descriptors=(text,)),
                Request(title=text),
            ]
        )
        try:
            results = consult(catalogue, box, {1: parse("sol")})
        except AsientoError:
            continue
        answered += 1
        again = Hits(catalogue, parse(written(results.asked)))
        assert list(again.numbers()) == list(results.numbers(None)), box
        if not results.total:
            assert all(Hits(catalogue, step.query).exist() for step in suggest(catalogue, results)), box
    assert answered > 800


DAMAGE = {
    "words": [
        "INSERT INTO words (words) VALUES ('delete-all')",
        "INSERT INTO author_words (author_words) VALUES ('delete-all')",
    ],
    "words on a server": [
        "UPDATE words SET in_title = in_notes",
        "DELETE FROM other_words",
        "UPDATE word_totals SET size = 1",
    ],
    "briefs": ["UPDATE briefs SET year = year + 1 WHERE number = 1"],
    "headings": [
        "UPDATE headings SET uses = uses + 1 WHERE role = 'author'",
        "UPDATE headings SET plain = key WHERE role = 'subject'",
        "UPDATE heading_uses SET number = 999 WHERE number = 1",
        "INSERT INTO headings VALUES (99999, 'place', 'x|', 'place', '', '', 'X', 'x', 0, NULL)",
    ],
    "key_words": ["INSERT INTO key_words VALUES ('mar|', 1, 'Mar')"],
    "matching": [
        "UPDATE match_keys_recent SET number = 999 WHERE number = 1",
        "DELETE FROM match_particulars WHERE number = 1",
    ],
    "spellings": [
        "UPDATE spellings SET records = records + 1 WHERE word = 'mar'",
        "UPDATE spellings SET sound = 'x' WHERE word = 'mar'",
        "INSERT INTO spellings VALUES ('zzz', 0, 'zzz', 's')",
    ],
}


def test_the_indexes_verify_after_edits_and_damage_is_seen_and_repaired(collection, pytestconfig):
    catalogue, _works = collection
    other_engine = "words" if pytestconfig.getoption("engine") == "postgres" else "words on a server"
    assert not verify(catalogue).problems
    for index in DAMAGE.keys() - {other_engine}:
        for statement in DAMAGE[index]:
            catalogue.execute(statement)
            assert f"'{index.split()[0]}'" in str(verify(catalogue)), statement
            rebuild_indexes(catalogue)
    assert not verify(catalogue).problems
