"""What makes a server's searches quick: plans that are kept, and an index on small rows."""

import psycopg
import pytest

from tests.support import put
from workstation.intake.authority_files import import_authorities
from workstation.publishing.opening import open_to_the_public
from workstation.publishing.reading_lists import public_entries
from workstation.search import browsing
from workstation.search.consultation import Request, consult
from workstation.store import records, verification
from workstation.store.address import address_of
from workstation.store.engine import OFTEN
from workstation.store.time_limit import TooSlowError, time_limit
from workstation.upkeep import soundness


def found(catalogue, command):
    return list(consult(catalogue, Request(command)).numbers(None))


def test_a_second_search_of_the_same_kind_sends_only_its_words(library, site, relay):
    aura, zama = put(library, "245 10 $a Aura", "245 10 $a Zama")
    assert found(site, "title = aura") == [aura]
    with relay.counting() as trips:
        assert found(site, "title = zama") == [zama]
    assert trips and all(b"EXECUTE" in trip and b"SELECT" not in trip for trip in trips)


def test_a_query_works_again_after_a_trip_that_failed_before_or_after_preparing_it(library):
    half = f"SELECT 6 / CAST(? AS INTEGER){OFTEN}"
    with pytest.raises(psycopg.errors.DivisionByZero):
        library.rows(half, (0,))
    assert library.rows(half, (2,)) == [(3,)]
    third = f"SELECT 9 / CAST(? AS INTEGER){OFTEN}"
    with pytest.raises(TooSlowError), time_limit(0.05):
        library.gather(lambda: [library.rows("SELECT pg_sleep(30)"), library.rows(third, (3,))])
    assert library.gather(lambda: [library.rows(sql, (3,)) for sql in (third, half)]) == [[(3,)], [(2,)]]


def test_a_connection_does_not_keep_plans_without_end(library):
    for n in [*range(500), 0]:
        assert library.value(f"SELECT {n} + ?{OFTEN}", (1,)) == n + 1
    assert 0 < library.value("SELECT count(*) FROM pg_prepared_statements") < 500


def test_a_list_longer_than_its_first_answer_is_whole_and_in_order(library):
    numbers = put(library, *(f"245 10 $a Boletín {n}" for n in range(230)))
    # Its new row lies after the others.
    records.revise(
        library, [(numbers[0], records.entry_of(records.get(library, numbers[1]).record))], "edited"
    )
    results = consult(library, Request("title = boletin"))
    assert results.total == 230
    assert [list(results.numbers(most)) for most in (3, 200, 201, None)] == [
        numbers[:most] for most in (3, 200, 201, None)
    ]


def test_lost_lexemes_are_found_and_a_repair_keeps_the_rows_small(library, site):
    numbers = put(
        library, *(f"245 10 $a Boletín {' '.join(f'x{n}y{m}' for m in range(30))}" for n in range(100))
    )
    library.execute("DELETE FROM lexemes WHERE number = ?", (numbers[0],))
    assert found(site, "title = boletin") == numbers[1:]
    assert verification.verify(library).problems
    soundness.repair(library)
    assert found(site, "title = boletin") == numbers
    assert verification.verify(library).problems == ()
    assert library.value("SELECT pg_relation_size('lexemes') / count(*) FROM lexemes") < 200


def test_the_text_is_not_read_of_a_record_that_the_index_is_sure_of(library):
    sure, doubtful, _other = put(library, "245 10 $a Aura", "245 10 $a Rio seco", "245 10 $a Seco rio")
    commands = {'aura OR "rio seco"': [sure, doubtful], '(aura OR seco) NOT "seco rio"': [sure, doubtful]}
    assert {command: found(library, command) for command in commands} == commands
    library.execute("DELETE FROM words WHERE number = ?", (sure,))
    assert {command: found(library, command) for command in commands} == commands


@pytest.fixture
def thesaurus(library, tmp_path):
    """Thirty terms below Agua, each with a rejected form. Records use the even ones."""
    rows = [f"Cauce {n:02},Arroyo {n:02},Agua" for n in range(30)]
    (path := tmp_path / "terms.csv").write_text("\n".join(["heading,UF,BT", "Agua,,", *rows]))
    import_authorities(library, path)
    return put(library, *(f"245 10 $a Informe {n}\n650 #4 $a Cauce {n:02}" for n in range(0, 30, 2)))


def test_a_page_of_an_index_does_not_take_a_trip_for_each_reference(thesaurus, site, relay):
    with relay.counting() as trips:
        page = browsing.entries(site, "descriptor", "arroyo", 10)
    assert [(entry.text, entry.see) for entry in page] == [
        (f"Arroyo {n:02}", (f"Cauce {n:02}",)) for n in range(0, 20, 2)
    ]
    assert len(trips) <= 3


def test_narrower_terms_do_not_take_a_trip_each(thesaurus, site, relay):
    with relay.counting() as trips:
        results = consult(site, Request(descriptors=("Agua",), narrower=True))
    assert list(results.numbers(None)) == thesaurus
    assert len(trips) <= 20


def test_the_server_counts_its_tables_after_a_large_load_only(library):
    counted = "SELECT reltuples FROM pg_class WHERE oid = 'lexemes'::regclass"
    library.words.tidy(3)
    assert library.value(counted) <= 0
    library.words.tidy(5000)
    assert library.value(counted) == records.count(library) > 0


def test_a_page_of_the_public_index_is_counted_in_a_few_trips(library, relay):
    put(library, *(f"100 1  $a Zapata {n:02}\n245 10 $a Obra" for n in [*range(30), 0]))
    with open_to_the_public(address_of(relay.address)) as site, relay.counting() as trips:
        entries = public_entries(site, "author", "zapata", 30)
    assert [entry.uses for entry in entries] == [2] + [1] * 29
    assert len(trips) < 10
