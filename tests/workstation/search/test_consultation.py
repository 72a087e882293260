import csv

import pytest

from tests.support import put, shared
from tests.workstation.search.library import book
from workstation.search import areas, browsing, narrowing
from workstation.search.consultation import Request, consult
from workstation.search.highlighting import Highlighter
from workstation.search.parser import parse
from workstation.search.query_text import written
from workstation.search.selection import select
from workstation.search.suggestions import suggest
from workstation.store import records
from workstation.store.indexes import briefs


def found(catalogue, *arguments, **boxes):
    return list(consult(catalogue, Request(*arguments, **boxes)).numbers(None))


@pytest.mark.parametrize(
    ("request_", "expected", "note"),
    [
        (Request(descriptors=("Inmuebles",)), [4, 6], "to Bienes raíces"),
        (Request(descriptors=("México -- Inmuebles",)), [4], "to Bienes raíces -- mexico"),
        (Request("inmuebles"), [4, 6], "to Bienes raíces"),
        (Request(authors=("Cárdenas, Magolo",)), [6], "to Cárdenas, Magdalena Sofía"),
        (Request(descriptors=("Bienes raíces",), narrower=True), [4, 5, 6], "included: Casas"),
        (Request(descriptors=("cívica",)), [1], "These have its words"),
        (Request(title="cplusplus"), [2], "another of their titles"),
        (Request(title="niños gem", typing=True), [1], "begin with “gem”"),
    ],
)
def test_a_search_that_is_redirected_or_widened_says_so(library, request_, expected, note):
    results = consult(library, request_)
    assert list(results.numbers(None)) == expected
    assert note in " ".join(results.notes)


def test_an_established_heading_finds_records_that_still_carry_a_rejected_form(library):
    assert list(select(library, "descriptor = Bienes raíces")) == [4, 6]


@pytest.mark.parametrize(
    ("request_", "advice", "then"),
    [
        (Request(title="crecimento fetla"), "Did you mean “crecimiento fetal”? (1 record)", [1]),
        (Request(authors=("Vescina",)), "Did you mean “fescina”? (1 record)", [1]),
        (Request("gemelos", year_from="2000"), "Leave out year >= 2000. (1 record)", [1]),
        (Request("gemelos AND branch = Este"), "No record has branch = Este. Leave it out. (1 record)", [1]),
        (Request(descriptors=("Educación cívica",), exact=True), "Allow other terms", [1]),
    ],
)
def test_nothing_found_leads_somewhere(library, request_, advice, then):
    results = consult(library, request_)
    first = suggest(library, results)[0]
    assert results.total == 0
    assert first.text.startswith(advice)
    assert found(library, written(first.query)) == then


def test_ranking_stems_both_languages_and_weighs_fields(catalogue):
    put(
        catalogue,
        book("Annual report", "500 ## $a Mentions a study of rivers"),
        book("Studies of the river"),
        book("Educación de los niños"),
        book("Luces del lago", "650 #4 $a Educar"),
    )
    assert found(catalogue, "studying rivers", ranked=True) == [2, 1]
    assert found(catalogue, "¿cómo educar al niño?", ranked=True) == [3, 4]
    assert found(catalogue, "la luz", ranked=True) == [4]
    assert found(catalogue, 'river AND NOT ("study = *', ranked=True) == [2, 1]
    assert found(catalogue, "studying rivers", ranked=True, title="annual") == [1]
    assert found(catalogue, "?!", ranked=True) == []


def test_a_ranking_goes_on_past_its_candidates(catalogue):
    put(catalogue, *(book(f"Rivers {n}") for n in range(230)), book("Rivers and lakes"))
    results = consult(catalogue, Request("river lake", ranked=True))
    everything = list(results.numbers(None))
    assert everything[0] == results.total == len(set(everything)) == len(everything) == 231
    assert list(results.numbers(210)) == everything[:210]


def test_ranking_beats_stemmed_bm25_on_judged_questions(catalogue):
    from benchmarks import relevance

    collection = shared("data", "relevance", "cranfield-records.csv")
    with collection.open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    put(catalogue, *(book(r["title"], f"001 {r['id']}", f"520 ## $a {r['abstract']}") for r in rows))
    queries = relevance.rows(shared("data", "relevance", "cranfield-queries.csv"))
    ours = sum(relevance.scores(relevance.ranked(catalogue), queries))
    assert ours >= 1.05 * sum(relevance.scores(relevance.stemmed_bm25(collection), queries))


def test_more_like_these_weighs_rare_descriptors_most(catalogue):
    subjects = [("Agua", "Pozos"), ("Agua",), ("Pozos",), ("Agua", "Pozos"), ("Agua",), ("Teatro",)]
    put(catalogue, *(book(f"T{n}", *(f"650 #4 $a {s}" for s in own)) for n, own in enumerate(subjects)))
    assert found(catalogue, like=(1,)) == [4, 3, 2, 5]
    assert found(catalogue, like=(6,)) == []


@pytest.mark.parametrize("facet", narrowing.FACETS)
def test_a_narrowing_leaves_as_many_as_it_promised(library, facet):
    results = consult(library, Request("number <= 4"))
    offers = narrowing.narrowings(library, results, facet)
    assert offers
    for offer in offers:
        assert len(found(library, "number <= 4", limits=(offer.condition,))) == offer.records


def test_completion_finds_a_heading_by_any_of_its_words(library):
    offers = narrowing.completions(library, "subject", "urug")
    assert [(o.text, o.records) for o in offers] == [("Uruguay", 2), ("Educación cívica -- Uruguay", 1)]
    assert [o.text for o in narrowing.completions(library, "author", "flann")] == ["O'Brien, Flann"]


def test_matches_are_marked_only_in_the_index_that_was_asked():
    marker, text = Highlighter(parse("title = nin* NOT title = gemelos")), "Niños [y niñas] gemelos"
    assert [text[start:end] for start, end in marker("title", text)] == ["Niños", "niñas"]
    assert marker("author", text) == []


def test_counts_for_statistics(library):
    assert briefs.counts(library, "language") == [("eng", 2), ("spa", 4)]


@pytest.mark.parametrize("index", browsing.INDEXES)
def test_an_index_reads_the_same_in_both_directions_and_its_counts_are_true(library, index):
    whole = browsing.entries(library, index, "", 100)
    assert whole
    for place, entry in enumerate(whole):
        assert browsing.entries(library, index, entry.key, 2) == whole[place : place + 2]
        assert browsing.entries(library, index, entry.key, 2, backwards=True) == whole[:place][-2:]
        if entry.heading:
            assert len(found(library, written(entry.heading))) == entry.uses


def test_browsing_shows_references_and_counts_a_record_once(library, catalogue):
    (rejected,) = browsing.entries(library, "descriptor", browsing.key_of("descriptor", "I"), 1)
    assert (rejected.text, rejected.uses, rejected.see) == ("Inmuebles", 0, ("Bienes raíces",))
    put(catalogue, book("Uno", "650 #0 $a Water", "650 #7 $a Water. $2 fast"))
    assert [(e.text, e.uses) for e in browsing.entries(catalogue, "descriptor", "", 9)] == [("Water", 1)]


def test_subjects_of_an_area_follow_the_formula(catalogue):
    uses = [
        ("610", "Salud", 4),
        ("300", "Salud", 4),
        ("610", "Partos", 2),
        ("618", "Niños", 3),
        ("370", "Niños", 3),
    ]
    uses += [("610", "Fetos", 3), ("900", "Historia", 1)]
    put(catalogue, *(book("T", f"082 04 $a {c}", f"650 #4 $a {s}") for c, s, n in uses for _ in range(n)))
    subjects = areas.subjects(catalogue, areas.area_named(catalogue, "6"))
    # p = T·F + nc, with the largest fc 4: 101·0 + 2, 1·1 + 1, 1·2 + 1 and 101·1 + 2.
    assert {s.text: areas.position(s, 4) for s in subjects} == {
        "Salud": 2,
        "Fetos": 2,
        "Partos": 3,
        "Niños": 103,
    }
    assert [s.text for s in subjects] == ["Fetos", "Salud", "Partos", "Niños"]
    areas.set_area(catalogue, "Infancia", "618, 37")
    assert [s.text for s in areas.subjects(catalogue, areas.area_named(catalogue, "infancia"))] == ["Niños"]
    areas.set_area(catalogue, "Infancia", "")
    assert len(areas.areas(catalogue)) == 10


def test_a_record_can_be_left_by_each_of_its_headings(library):
    offers = narrowing.jumps(library, records.get(library, 2).record)
    assert [offer.text for offer in offers] == [
        "O'Brien, Flann",
        "Programming languages",
        "Penguin handbooks",
    ]
    assert all(found(library, written(offer.condition)) == [2] for offer in offers)


def test_a_title_may_stop_in_the_middle_of_a_word(catalogue, asiento):
    put(catalogue, "245 00 $a Cien años de soledad.", "245 00 $a Sol de medianoche.")
    for typed, numbers in (("años de soled", [1]), ("sol", [2])):
        assert [
            hit["number"] for hit in asiento("search", "--title", typed, "--json").json["records"]
        ] == numbers
