import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import put, real_marc
from tests.workstation.search.library import book
from tests.workstation.search.test_agreement import PIECES
from workstation.errors import AsientoError
from workstation.intake.authority_files import import_authorities
from workstation.search import narrowing, saved
from workstation.search.consultation import Request, consult
from workstation.search.parser import parse
from workstation.search.query_text import written
from workstation.search.respelling import slips
from workstation.search.selection import select
from workstation.search.suggestions import suggest
from workstation.store.searching.hits import Hits

WORKS = {
    "email": book("Email etiquette"),
    "e-mail": book("E-mail for beginners"),
    "mail": book("Mail by rail", "100 1# $a Long, E."),
    "us": book("US foreign policy"),
    "u.s.": book("U.S. tariff schedules"),
    "obrien": book("At swim-two-birds", "100 1# $a O'Brien, Flann"),
    "obrien plain": book("The things they carried", "100 1# $a OBrien, Tim"),
    "river": book("Notes of a traveller", "500 ## $a On a river in Peru"),
    "rivers": book("Rivers of Peru"),
    "environment": book("Environmental protection in wetlands"),
    "llosa": book("La ciudad y los perros", "100 1# $a Vargas Llosa, Mario", "852 ## $h 863 $i VAR $p 7"),
    "vargas": book("Aura o las violetas", "100 1# $a Vargas Vila, José María"),
    "rulfo": book(
        "Pedro Páramo", "100 1# $a Rulfo, Juan", "852 ## $h 863 $i RUL $p 8", "852 ## $h R 863.6 RUL $p 9"
    ),
    "soledad": book("Cien años de soledad", "020 ## $a 9780307474728", "100 1# $a García Márquez, Gabriel"),
    "borges": book("Ficciones", "100 1# $a Borges, Jorge Luis"),
    "borges short": book("El Aleph", "100 1# $a Borges, Jorge"),
    "norah": book("Grabados", "100 1# $a Borges, Norah"),
    "dna": book(
        "Molecular structure of nucleic acids", "100 1# $a Watson, James", "700 1# $a Crick, Francis"
    ),
    "holmes": book("A study in scarlet", "100 1# $a Watson, John"),
    "brasil": book("Casa-grande y senzala", "651 #4 $a Brasil $x Historia"),
    "brasil art": book("Pintura moderna", "651 #4 $a Brasil $x Arte"),
    "loans": book("Extending relief to federal student loans not held by the Department of Education"),
    "loans other": book("Student loans : a guide by the Department of Education"),
    "lapices": book("Los lápices del niño", "500 ## $a Libros de texto"),
    "form": book("Form and function of the heart"),
    "farm": book("Farm machinery"),
    "covid": book("COVID-19 vaccines"),
    "siglo": book("Psicología del siglo XX"),
    "war": book("Airmen of the Second World War"),
    "wildfire": book("Wildfire management", "500 ## $a As te ro id"),
    "sur": book("Viaje al sur del polo"),
    "norte": book("El polo norte", "100 1# $a Rosa, Ana"),
    "rosa": book("Sagarana", "100 1# $a Rosa, João"),
    "mention": book("Soils", "520 ## $a Clay, silt, sand, loam, chalk, peat and, in passing, guano."),
    "treatise": book("Fertilizers from the islands of the coast", "520 ## $a Guano, and the guano trade."),
}
NAMES = dict(enumerate(WORKS, 1))


@pytest.fixture(scope="module")
def shelves(new_catalogue, tmp_path_factory):
    folder = tmp_path_factory.mktemp("forgiving")
    with new_catalogue() as catalogue:
        put(catalogue, *WORKS.values())
        authority = "=LDR  00000nz  a2200000n  4500\n=151  \\\\$aBrasil\n=451  \\\\$aBrazil\n"
        (folder / "places.mrk").write_text(authority, encoding="utf-8")
        import_authorities(catalogue, folder / "places.mrk")
        yield catalogue


def named(results):
    found = [NAMES[number] for number in results.numbers(None)]
    assert len(found) == results.total
    return found


READER = [
    ("enviromental protecton", ["environment"], "→ environmental; protecton → protection."),
    ("nvironmental rpotection", ["environment"], "nvironmental → environmental"),
    ("enviornmentall", ["environment"], "→ environmental"),
    ("environ prot", ["environment"], "environ → environmental; prot → protection"),
    ("foreignpolicy", ["us"], "foreignpolicy → foreign policy"),
    ("environmentalwetlands", ["environment"], "→ environmental wetlands"),
    ("cienañosdesoledad", ["soledad"], "→ cien anos de soledad"),
    ("email", ["email", "e-mail"], "Exact matches first, then: email → e mail."),
    ("e-mail", ["e-mail", "email"], "→ email"),
    ("US", ["us", "u.s."], "us → u s"),
    ("U.S.", ["u.s.", "us"], "u s → us"),
    ("o brien", ["obrien", "obrien plain"], "brien → obrien"),
    ("covid19", ["covid"], "covid19 → covid 19"),
    ("river peru", ["river", "rivers"], "river → rivers"),
    ("rivers peru", ["rivers", "river"], "rivers → river"),
    ("foreign policies", ["us"], "policies → policy"),
    ("lapiz ninos", ["lapices"], "lapiz → lapices; ninos → nino"),
    ("form machinery", ["farm"], "form → farm"),
    ("books about wetlands", ["environment"], "Left out: books about."),
    ("libros de Juan Rulfo", ["rulfo"], "Left out: libros de."),
    ("Vargas Yosa", ["llosa"], "yosa → llosa"),
    ("Bargas Yoza", ["llosa"], "bargas → vargas; yoza → llosa"),
    ("JL Borges", ["borges", "borges short"], "jl → Borges J"),
    ("Borges, J. L.", ["borges", "borges short"], "j l → Borges J"),
    ("Francis H. Crick", ["dna"], "Left out: h."),
    ("Watson and Crick", ["dna"], ""),
    ("brazil historia", ["brasil"], "Redirected from “brazil” to Brasil."),
    ("863 RUL", ["rulfo"], ""),
    ("R 863.6 RUL", ["rulfo"], ""),
    ("0-307-47472-0", ["soledad"], ""),
    ("student loans not held by the Department of Education", ["loans"], ""),
    ("100 años de soledad", ["soledad"], "100 → cien"),
    ("sicolojia siglo 20", ["siglo"], "sicolojia → psicologia; 20 → xx"),
    ("world war II", ["war"], "Assumed: ii → second."),
    ("world war 2", ["war"], "Assumed: 2 → second."),
    ("wild fire management", ["wildfire"], "Assumed: wild fire → wildfire."),
    ("wildfire asteroid", ["wildfire"], "Left out: asteroid."),
    ("garcia marquez libros", ["soledad"], "Left out: libros."),
    ("863RUL", ["rulfo"], ""),
    ("polo sur", ["sur"], ""),
    ("guano", ["treatise", "mention"], ""),
    ("wetlands qqqzzz", ["environment"], "Left out: qqqzzz."),
    ("wetlands ficciones", ["environment", "borges"], "No record has all the words."),
]  # fmt: skip


@pytest.mark.parametrize(("typed", "expected", "note"), READER)
def test_the_search_box_forgives_and_says_what_it_assumed(shelves, typed, expected, note):
    results = consult(shelves, Request(typed, forgiving=True))
    assert named(results) == expected
    assert note in " ".join(results.notes) if note else not results.notes
    assert len(set(results.notes)) == len(results.notes)


@pytest.mark.parametrize("request_", [Request("vargas yosa"), Request(authors=("Vargas Yosa",))])
def test_an_exact_search_offers_the_spelling_that_goes_with_its_other_words(shelves, request_):
    assert "llosa”? (1 record)" in suggest(shelves, consult(shelves, request_))[0].text


@pytest.mark.parametrize(("typed", "expected", "_note"), READER)
def test_rank_gives_the_same_first_and_then_the_records_with_some_words(shelves, typed, expected, _note):
    assert named(consult(shelves, Request(typed, ranked=True)))[: len(expected)] == expected


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("title = river", []),
        ('"rivers"', ["rivers"]),
        ("rivers AND peru", ["rivers"]),
        ("peru NOT rivers", ["river"]),
        ("peru not rivers", ["river"]),
        ("ficciones or aleph or paramo", ["rulfo", "borges", "borges short"]),
        ("enviromental*", []),
        ("title:yosa", []),
    ],
)
def test_a_command_in_the_search_box_stays_exact(shelves, command, expected):
    results = consult(shelves, Request(command, forgiving=True))
    assert (named(results), results.ranking) == (expected, None)


def test_by_command_a_search_only_offers_unless_it_is_ranked(asiento, catalogue):
    put(catalogue, WORKS["llosa"])
    exact, ranked = (
        asiento("search", "vargas yosa", "--json"),
        asiento("search", "--rank", "vargas yosa", "--json"),
    )
    assert exact.json == {"total": 0, "records": []}
    assert "Did you mean “llosa”?" in exact.err
    assert (set(ranked.json), ranked.json["total"], ranked.err) == (
        {"total", "records"},
        1,
        "Assumed: yosa → llosa.\n",
    )


@pytest.mark.parametrize(
    ("typed", "expected", "note"),
    [
        ("863 RUL", ["rulfo"], ""),
        ("863RUL", ["rulfo"], ""),
        ("R 863.6 RUL", ["rulfo"], ""),
        ("863", ["llosa", "rulfo"], ""),
        ("brazil historia", ["brasil"], "Redirected"),
        ("student loans not held by the Department of Education", ["loans"], ""),
        ("student loans not extending", ["loans other"], "“not” was taken as an operator"),
        ("student loans NOT held", ["loans other"], ""),
    ],
)
def test_an_exact_search_knows_call_numbers_references_and_the_not_of_a_title(shelves, typed, expected, note):
    results = consult(shelves, Request(typed))
    assert named(results) == expected
    assert note in " ".join(results.notes) if note else not results.notes


@pytest.mark.parametrize(
    "mark", ["821.134.2(72)-3 RUL", "Y 4.AG 8/1:115-2", "QA76.73 .P98 2001", "N RUL", "811=134 A"]
)
def test_any_kind_of_call_number_is_found_as_it_is_displayed(catalogue, mark):
    put(catalogue, book("Otro", "852 ## $h 100 $p 1"), book("Obra", f"852 ## $h {mark} $p 2"))
    assert (
        list(select(catalogue, mark))
        == list(consult(catalogue, Request(mark, forgiving=True)).numbers(9))
        == [2]
    )


@pytest.mark.parametrize(
    ("author", "expected", "note"),
    [
        ("Watson and Crick", ["dna"], "each of the authors"),
        ("Watson, J. D.", ["dna", "holmes"], "Left out: D."),
        ("Juan N. Rulfo", ["rulfo"], "Left out: N."),
        ("JL Borges", ["borges"], ""),
        ("JN Rulfo", ["rulfo"], "Left out: N."),
        ("Rulfo, X.", [], ""),
    ],
)
def test_the_author_box_widens_a_name_that_finds_nothing(shelves, author, expected, note):
    results = consult(shelves, Request(authors=(author,)))
    assert named(results) == expected
    assert note in " ".join(results.notes)


def test_a_slip_that_a_record_has_too_does_not_hide_the_word_meant(catalogue):
    put(catalogue, *(book(f"Government report {n}") for n in range(100)), book("Goverment papers"))
    results = consult(catalogue, Request("goverment", forgiving=True))
    assert (results.total, results.numbers(1)) == (101, [101])


def test_every_single_slip_is_found(shelves):
    word = "machinery"
    cuts = [(word[:cut], word[cut:]) for cut in range(len(word) + 1)]
    made = {a + way for a, b in cuts for way in (b[1:], "z" + b, "z" + b[1:], b[1:2] + b[:1] + b[2:])} - {
        word
    }
    assert [typed for typed in made if word not in slips(shelves, typed)] == []


def test_pages_follow_one_another_and_narrowing_keeps_the_meaning(catalogue):
    titles = ["Lake survey", "Lakes survey", "Survey"]
    put(catalogue, *(book(f"{titles[n % 3]} {'x' * (n % 7)}", year=1990 + n % 2) for n in range(700)))
    request = Request("lake survey", ranked=True)
    results = consult(catalogue, request)
    everything = list(results.numbers(None))
    assert [(number - 1) % 3 for number in everything] == sorted(n % 3 for n in range(700))
    for limit in (1, 20, 200, 233, 234, 235, 467, 468, 699):
        assert list(results.numbers(limit)) == everything[:limit]
    for offer in narrowing.narrowings(catalogue, results, "year"):
        narrowed = consult(catalogue, Request("lake survey", ranked=True, limits=(offer.condition,)))
        assert len(narrowed.numbers(None)) == narrowed.total == offer.records == 350


def test_a_saved_search_of_plain_words_still_wants_them_all(catalogue):
    put(catalogue, book("Lake survey"))
    request = Request("lake survey", forgiving=True)
    saved.save(catalogue, "lakes", request, consult(catalogue, request))
    put(catalogue, book("Survey of lakes"), book("Survey"))
    assert saved.news(catalogue, saved.named(catalogue, "lakes"))[1].numbers == (2,)


def test_any_typing_is_answered_and_its_set_finds_the_same(shelves):
    rng, found = random.Random(2), 0
    pieces = [
        *PIECES,
        "C++",
        "c#",
        "红楼",
        "river",
        "borges",
        "J.",
        "JL",
        "e-",
        "mail",
        "863",
        "brazil",
        "books about",
        "Y",
    ]
    for _ in range(500):
        text = "".join(rng.choice(pieces) + rng.choice(["", " ", " "]) for _ in range(rng.randint(1, 5)))
        request = Request(text, forgiving=True, ranked=rng.random() < 0.5)
        try:
            results = consult(shelves, request)
        except AsientoError:
            assert not request.ranked, text
            continue
        found += bool(results.total)
        assert sorted(results.numbers(None)) == list(
            Hits(shelves, parse(written(results.asked))).numbers()
        ), request
    assert found > 80


def test_many_threads_get_the_answers_that_one_does(shelves):
    def ask(typed):
        results = consult(shelves, Request(typed, ranked=True))
        return list(results.numbers(None)), results.notes

    questions = [typed for typed, _expected, _note in READER] * 4
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ask, questions)) == list(map(ask, questions))


def test_half_remembered_words_find_real_titles(catalogue, tmp_path):
    from benchmarks import recollection
    from workstation.formats.files import read_file

    (tmp_path / "some.mrc").write_bytes(real_marc(600))
    put(catalogue, *(item.record for item in read_file(tmp_path / "some.mrc")))
    titles = recollection.Titles(catalogue, 600)
    for way in recollection.WAYS:
        asked = [(question.number, question.typed) for question in titles.questions(way, 3, 50)]
        assert recollection.found_in_100(catalogue, asked) >= recollection.TARGET, way
