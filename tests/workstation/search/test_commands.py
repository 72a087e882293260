import pytest

from tests.support import put
from tests.workstation.search.library import book, stock
from workstation import api
from workstation.record.marc import Record
from workstation.search.consultation import Request, consult
from workstation.search.selection import select
from workstation.search.sets import NumberedSets
from workstation.search.tokens import QueryError
from workstation.store import records


@pytest.fixture(autouse=True)
def stocked(catalogue):
    stock(catalogue)


def numbers(result):
    return [record["number"] for record in result.json["records"]]


def test_json_is_as_scripts_expect(asiento):
    result = asiento("search", "--title", "ninos", "--json")
    assert result.status == 0
    assert result.json == {
        "total": 1,
        "records": [
            {
                "number": 1,
                "control_number": "clap-0001",
                "title": "Crecimiento fetal [intrauterino] en niños gemelos",
                "authors": ["Fescina, Ricardo H.", "Schwarcz, Ana"],
                "year": 1984,
                "descriptors": ["Gemelos", "Educación cívica -- Uruguay"],
            }
        ],
    }


def test_all_conditions_hold_together_and_none_lists_everything(asiento, catalogue):
    both = ["--descriptor", "gemelos", "--descriptor", "educacion civica", "--author", "schwarcz"]
    assert numbers(asiento("search", "--json", "fetal", *both, "--from", 1984, "--to", 1984)) == [1]
    assert asiento("search", "--json", *both, "--from", 1985).json == {"total": 0, "records": []}
    assert numbers(asiento("search", "--json", "--branch", "norte", "--edition", "2a")) == [1]
    put(catalogue, *(book(f"Tomo {n}") for n in range(30)))
    assert len(numbers(asiento("search", "--json"))) == 20
    assert numbers(asiento("search", "--json", "--limit", 0)) == list(range(1, 37))
    limited = asiento("search", "--json", "--limit", 2, "--sort", "date")
    assert (limited.json["total"], numbers(limited)) == (36, [4, 2])


def test_text_results_show_the_copies_and_messages_stay_apart(asiento):
    result = asiento("search", "--status", "on order")
    assert result.out.endswith("a reader's guide / O'Brien, Flann (2001) [A-7, Sur, ON ORDER]\n")
    assert result.err == "S1: 1 record.\n"


def test_sets_carry_from_one_command_to_the_next(asiento):
    asiento("search", "language = eng")
    assert numbers(asiento("search", "--json", "S1 AND country NOT = us")) == [3]
    assert [made["total"] for made in asiento("search", "--history", "--json").json["sets"]] == [2, 1]
    assert "To be or not" in asiento("export", "S2", "--format", "mrk", "-o", "-").out
    asiento("search", "--clear-history")
    assert "no set S1" in asiento("search", "S1").err


def test_a_fault_or_nothing_found_is_explained(asiento):
    fault = asiento("search", "fetal AND (gemelos")
    assert (fault.status, fault.out) == (2, "")
    assert fault.err.splitlines()[1:] == ["  fetal AND (gemelos", "            ^"]
    nothing = asiento("search", "gemellos")
    assert (nothing.status, nothing.out) == (0, "")
    assert "Did you mean “gemelos”?" in nothing.err
    assert asiento("search", "--from", "soon").status == asiento("search", "--sort", "size").status == 2


@pytest.mark.parametrize("how", [["--descriptor", "gemelos"], ["--rank", "los gemelos"]])
def test_a_saved_search_reports_added_and_edited_records_once(asiento, catalogue, how):
    assert asiento("search", *how, "--save", "Mellizos").status == 0
    assert numbers(asiento("search", "--new", "mellizos", "--json")) == []
    put(catalogue, book("Partos múltiples", "650 #4 $a Gemelos"), book("Otra cosa"))
    edited = Record.from_lines(book("To be two", "650 #4 $a Gemelos"))
    records.revise(catalogue, [(3, records.entry_of(edited))], "edited")
    assert "Mellizos: 2 new records" in asiento("search", "--saved").out
    assert sorted(numbers(asiento("search", "--new", "Mellizos", "--json"))) == [3, 7]
    assert numbers(asiento("search", "--new", "Mellizos", "--json")) == []
    asiento("search", "--forget", "Mellizos")
    assert asiento("search", "--new", "Mellizos").status == 2


def test_show_has_three_displays(asiento):
    assert "Copies       00012, Norte" in asiento("show", 1).out
    assert "245 00 $a Crecimiento fetal [intrauterino]" in asiento("show", 1, "--style", "marc").out
    assert "1. Gemelos" in asiento("show", 1, "--style", "card").out
    assert asiento("show", 2, "--json").json["copies"][0]["status"] == "on order"
    assert asiento("show", 99).status == asiento("show", 1, "--style", "long").status == 2


def test_a_record_cannot_drive_the_terminal(asiento, catalogue):
    (number,) = put(catalogue, book("Rojo \x1b[31m vivo \x9b"))
    for result in (asiento("search", "rojo"), asiento("search", "rojo", "--json"), asiento("show", number)):
        assert "Rojo" in result.out
        assert not {"\x1b", "\x9b"} & set(result.out)


def test_browse(asiento):
    assert asiento("browse", "descriptor", "inm", "--limit", 1).out.split() == [
        "Inmuebles",
        "see",
        "Bienes",
        "raíces",
    ]
    assert asiento("browse", "title", "guer", "--json").json["entries"][0]["text"].startswith("La guerrilla")
    assert "1  Obstetricia (618)" in asiento("browse", "area", "Obstetricia", "--prefixes", "618").out
    assert "Gemelos" in asiento("browse", "area", "obstetricia").out
    assert asiento("browse", "colour").status == 2


def test_sets_are_seen_only_by_those_they_are_given_to(asiento, catalogue):
    asiento("search", "language = eng")
    mine, yours = NumberedSets(), NumberedSets()
    mine.add(Request("gemelos"), consult(catalogue, Request("gemelos")))
    assert list(select(catalogue, "S1", mine)) == [1]
    for others in (yours, None):
        with pytest.raises(QueryError, match="no set S1"):
            select(catalogue, "S1", others)
    assert [stored.number for stored in api.search(catalogue, "S1")] == [2, 3]
    assert "To be or not" in asiento("index", "title", "S1").out
