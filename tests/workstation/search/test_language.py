import pytest

from tests.support import put
from tests.workstation.search.library import book
from workstation.errors import AsientoError
from workstation.search.consultation import Request, consult
from workstation.search.parser import parse
from workstation.search.selection import count, select
from workstation.search.tokens import QueryError


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("NINOS", [1]),
        ("nin\u0303os", [1]),
        ("guerrilla[s]", [4, 5]),
        ("guerrillas", [5]),
        ("gem*s", [1]),
        ("ni?os", [1]),
        ("gemelos or life", [1, 6]),
        ("guerrilla not warfare", [4]),
        ("crecimiento ADJ fetal", [1]),
        ("fetal ADJ crecimiento", []),
        ("fetal NEAR crecimiento", [1]),
        ("crecimiento W/3 ninos", []),
        ("crecimiento W/4 ninos", [1]),
        ("crecimiento ADJ fetal W/3 ninos", [1]),
        ("crecimiento SAME gemelos", [1]),
        ("crecimiento SAME nacer", []),
        ('"gemelos educacion"', []),
        ("title:cplusplus", [2]),
        ("título = niños and autor = Fescina", [1]),
        ("title = crecimiento and nacer", []),
        ("title = (life OR gemelos)", [1, 6]),
        ("series = penguin", [2]),
        ("publisher = clap AND place = montevideo", [1]),
        ("edition = 2a", [1]),
        ("class = 618", [1]),
        ("class = 600..699", [1, 4]),
        ("class < 618", [2]),
        ("shelf = 618.32 F46", [1]),
        ("year = 1980-1990", [1, 3]),
        ("year = 19*", [1, 3, 6]),
        ("year > 2001", [4]),
        ('year = ""', [5]),
        ("abstract IS NOT EMPTY", [1]),
        ("isbn IS NOT EMPTY", [1]),
        ("language = inglés", [2, 3]),
        ("country = us", [2]),
        ("country != mx", [1, 2]),
        ("type = libro AND year < 1950", [6]),
        ("branch = norte", [1, 4]),
        ("branch IS EMPTY", [3, 5, 6]),
        ("status = on order", [2]),
        ("status = available", [1, 4]),
        ("inventory = 12", [1]),
        ("inventory = a-7", [2]),
        ("inventory = 10..20", [1, 4]),
        ("control = clap-0001", [1]),
        ("number >= 5", [5, 6]),
        ("650$z = uruguay", [1]),
        ("651 IS NOT EMPTY", [5]),
        ("title >= t", [3, 6]),
        ("descriptor = Science and state", [3]),
        ("descriptor = gem*", [1]),
        ("descriptor = Gemelos -- Uruguay", []),
        ("descriptor = (Gemelos OR Casas) and year = 1984", [1]),
        ("author = Centers for Disease Control and Prevention (U.S.)", [4]),
    ],
)
def test_commands(library, query, expected):
    assert list(select(library, query)) == expected
    assert count(library, query) == len(expected)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("O'Brien", 2),
        ("o’brien", 2),
        ("O Brien", 2),
        ("reader's guide", 2),
        ("education", 4),
        ("l'éducation", 4),
        ("covid-19", 4),
        ("C++", 2),
        ("978-0-14-044913-6", 1),
        ("0-14-044913-2", 1),
        ("ISBN 978 0 14 044913 6", 1),
        ("39001000123", 1),
        ("A-7", 2),
        ("The C++ programming language : a reader's guide / by Flann O'Brien.", 2),
        ("Crecimiento fetal [intrauterino] en niños gemelos", 1),
        ("To be or not to be?", 3),
        ("TO BE OR NOT TO BE", 3),
        ("What is life?", 6),
        ("life?", 6),
        ("Guerrillas (1960-1970) = Guerrilla warfare", 5),
    ],
)
def test_what_a_person_really_types_finds_the_record(library, typed, expected):
    assert list(select(library, typed)) == [expected]


@pytest.mark.parametrize(
    ("author", "expected"),
    [
        ("fescina", [1]),
        ("Schwarcz", [1]),
        ("Schwarcz, A.", [1]),
        ("R. H. Fescina", [1]),
        ("Fescina RH", [1]),
        ("Ricardo Fescina", [1]),
        ("Fescina, A.", []),
        ("Fescina, F.", []),
        ("Ricardo, Ana", [3]),
        ("Fescina Schwarcz", []),
    ],
)
def test_an_author_is_found_within_one_name(library, author, expected):
    assert list(consult(library, Request(authors=(author,))).numbers(None)) == expected


@pytest.mark.parametrize(
    ("terms", "exact", "expected"),
    [
        ("Hist -- Mex", True, ["43"]),
        ("Hist -- Mex", False, ["23", "43"]),
        ("Hist", False, ["23", "28", "43"]),
        ("Francisco Villa", False, ["28"]),
        ("Francisco Villa -- Hist", False, ["28"]),
        ("Francisco Villa", True, []),
    ],
)
def test_subject_terms_match_in_any_order_or_exactly(catalogue, asiento, terms, exact, expected):
    headings = {"23": "Hist $z Mex $y 1914-1918", "28": "Hist $x Francisco Villa", "43": "Hist $z Mex"}
    put(catalogue, *(book("Obra", f"001 {n}", f"650 #4 $a {heading}") for n, heading in headings.items()))
    by_option = asiento("search", "--json", "--descriptor", terms, *["--exact"] * exact)
    by_command = asiento("search", "--json", f"descriptor {'==' if exact else '='} {terms}")
    assert [record["control_number"] for record in by_option.json["records"]] == expected
    assert by_command.json == by_option.json


@pytest.mark.parametrize(
    ("query", "pointed_at", "hint"),
    [
        ("(sol OR mar", "(sol OR mar", "never closed"),
        ("sol) mar", ") mar", "closes nothing"),
        ('sol "mar', '"mar', "never closed"),
        ("sol AND", "", "missing after AND"),
        ("OR sol", "OR sol", "missing before OR"),
        ("auther = Paz", "auther = Paz", "Did you mean author?"),
        ("year >= recent", "recent", "not a number"),
        ("year = 2000..1990", "2000..1990", "backwards"),
        ("abstract > 3", "> 3", "can be compared"),
        ("sol AND S9", "S9", "no set S9"),
        ("sol NEAR (mar AND luz)", "NEAR (mar AND luz)", "joins words"),
        ("type = scroll", "scroll", "thesis"),
        ("---", "---", "no word"),
        ("(" * 40 + "sol" + ")" * 40, "(" * 20 + "sol" + ")" * 40, "too many brackets"),
    ],
)
def test_a_fault_is_pointed_at_with_a_hint(library, query, pointed_at, hint):
    with pytest.raises(QueryError) as fault:
        select(library, query)
    assert query[fault.value.place :] == pointed_at
    first, shown, pointer = str(fault.value).split("\n")
    assert hint in first
    assert pointed_at.startswith(shown[pointer.index("^") :])


def test_long_and_deep_queries_are_answered_or_refused_plainly(library):
    assert list(select(library, " OR ".join(f"inventory = {n}" for n in range(13, 900)))) == [4]
    query = parse("gemelos")
    with pytest.raises(AsientoError, match="too many"):
        for step in range(30):
            query = parse(f"(S1 OR x{step}) NOT y{step}", {1: query})
            assert consult(library, Request("S1"), {1: query}).total == 1


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("title", [2, 1, 4, 5, 3, 6]),
        ("author", [6, 4, 1, 2, 3, 5]),
        ("date", [4, 2, 3, 1, 6, 5]),
        ("inventory", [1, 4, 2, 3, 5, 6]),
        ("shelf", [2, 1, 4, 5, 3, 6]),
    ],
)
def test_orders_put_what_lacks_the_key_last(library, order, expected):
    assert list(select(library, order=order)) == expected


@pytest.mark.parametrize(
    "title", ["M*A*S*H", "Radio sets SCR-508-(*) and others", "Mar = Sea", "Colo[u]r", '12" guns of war']
)
def test_a_title_full_of_signs_is_found_by_itself(catalogue, title):
    put(catalogue, book(title), book("Another"))
    assert list(select(catalogue, title)) == [1]
    assert list(consult(catalogue, Request(title=title)).numbers(None)) == [1]


def test_the_question_mark_of_a_doubtful_date_is_no_wildcard(catalogue):
    put(catalogue, book("Vida", "100 0# $a Inca, $d 1539?-1616", "600 04 $a Inca, $d 1539?-1616"))
    assert list(select(catalogue, "author = Inca, 1539?-1616 AND descriptor == Inca, 1539?-1616")) == [1]


def test_subdivisions_keyed_into_one_subfield_are_terms_too(catalogue):
    put(catalogue, book("Tablas", "650 #4 $a Isobutane--Tables"))
    assert list(select(catalogue, "descriptor == Tables -- Isobutane")) == [1]
    assert list(select(catalogue, "descriptor = Tables")) == [1]
