import re

import pytest

from tests.support import put
from workstation.language import M_
from workstation.record.authority import Authority
from workstation.record.marc import Record
from workstation.store import changes
from workstation.store.authority import authorities

KINDS = ["inventory", "title", "author", "date", "descriptor", "shelf", "kwic"]
WORKS = [
    """100 1# $a Núñez, Zoe.
    245 13 $a El ñandú y la pampa
    264 #1 $c 1990
    520 ## $a Resumen sobre aves corredoras.
    650 #4 $a Aves $z Uruguay.
    700 1# $a Álvarez, Beatriz.
    852 ## $h 598.5 N9 $p 10
    852 ## $b Norte $p 2 $x status: lost""",
    """100 1# $a Ñacato, Luis.
    245 14 $a Los nudos [marineros]
    264 #1 $c 2001
    650 #4 $a Náutica.
    852 ## $h 623.88 $p 9""",
    """100 1# $a Acosta, Inés.
    245 10 $a Órbitas de la pampa
    264 #1 $c 1990
    650 #4 $a Astronomía.
    852 ## $h 52 $p 100""",
    "245 00 $a Anónimo sin fecha",
]
NANDU, NUDOS, ORBITAS, ANONIMO = "El ñandú", "Los nudos [marineros]", "Órbitas", "Anónimo"


def found(text, *wanted):
    """The wanted phrases as they follow each other, running heads aside."""
    body = "\n".join(page.partition("\n")[2] for page in text.split("\f"))
    return re.findall("|".join(map(re.escape, wanted)), " ".join(body.split()))


def establish(catalogue, lines):
    record = Record.from_lines(f"LDR 00000nz  a2200000n  4500\n{lines}")
    with catalogue.transaction():
        authorities.put(catalogue, Authority(record), changes.begin(catalogue, "heading", M_("Help")))


@pytest.fixture(autouse=True)
def works(catalogue):
    put(catalogue, *WORKS)


@pytest.fixture(params=["txt", "html", "pdf"])
def printed(request, asiento, tmp_path, pdf_text):
    """Runs a command in each format and reads the file back."""

    def run(*arguments):
        path = tmp_path / f"listing.{request.param}"
        assert asiento(*arguments, "-o", path).status == 0
        if request.param == "html":
            return re.sub("<[^>]*>", " ", path.read_text().partition("</style>")[2].partition("<nav>")[0])
        return pdf_text(path) if request.param == "pdf" else path.read_text()

    return run


@pytest.mark.parametrize(
    ("kind", "order"),
    [
        ("title", [ANONIMO, NUDOS, NANDU, ORBITAS]),
        ("author", [ORBITAS, NANDU, NANDU, NUDOS, "Without an author", ANONIMO]),
        ("date", [NUDOS, ORBITAS, NANDU, "Without a date", ANONIMO]),
        ("inventory", [NANDU, "Lost", NUDOS, NANDU, ORBITAS, "Without an inventory number", ANONIMO]),
        ("descriptor", [ORBITAS, "Aves -- Uruguay", NANDU, NUDOS, "Without a descriptor", ANONIMO]),
        ("shelf", [ORBITAS, NANDU, NUDOS, "Without a call number", ANONIMO]),
    ],
)
def test_every_record_stands_in_every_index_in_filing_order(printed, kind, order):
    assert found(printed("index", kind), *order) == order


def test_the_author_index_as_text(asiento):
    lines = [" ".join(line.split()) for line in asiento("index", "author", "title = ñandú").out.split("\n")]
    assert lines[1].startswith("Search: title = ñandú · 1 record · ")
    work = "El ñandú y la pampa / Núñez, Zoe; Álvarez, Beatriz. 1990."
    told = " ".join(line for line in lines[2:-2] if line and "─" not in line)
    assert told == f"A Álvarez, Beatriz {work} 598.5 N9 · Inv. 10 N Núñez, Zoe {work} 598.5 N9 · Inv. 10"


def test_a_sole_author_is_named_under_other_headings_only(asiento, catalogue):
    put(catalogue, "100 1# $a Abele, A., $d 1950-\n245 10 $a Calderas\n710 2# $a EPA")
    text = " ".join(asiento("index", "author", "title = calderas").out.split())
    assert "Abele, A., 1950- Calderas. Rec. 5" in text and "EPA Calderas / Abele, A. Rec. 5" in text


def test_spellings_share_a_heading_but_signs_tell_headings_apart(asiento, catalogue):
    put(catalogue, *(f"245 00 $a Manual\n650 #4 $a {term}" for term in ("C++", "C", "NAUTICA", "C#")))
    lines = asiento("index", "descriptor").out.split("\n")
    assert [line for line in lines if line[:1] in "CN" and line] == ["C", "C", "C#", "C++", "N", "NAUTICA"]


def test_abstracts_come_only_when_asked_for(asiento):
    assert "corredoras" not in asiento("index", "title").out
    assert "corredoras" in asiento("index", "title", "--abstracts").out


def test_in_spanish(asiento):
    text = asiento("--lang", "es", "index", "author").out
    assert text.startswith("Índice de autores\nTodo el catálogo · 4 registros")
    assert "\nÑ\n" in text and "Sin autor" in text and "Página 1" in text


def test_references_lead_only_to_headings_that_are_printed(asiento, catalogue):
    establish(catalogue, "150 ## $a Aves\n450 ## $a Pájaros")
    establish(catalogue, "150 ## $a Náutica\n550 ## $a Astronomía")
    establish(catalogue, "150 ## $a Zoología\n450 ## $a Animales")
    establish(catalogue, "100 1# $a Acosta, Inés\n400 1# $a Lacosta, Inés")
    subjects = " ".join(asiento("index", "descriptor").out.split())
    assert "Pájaros see Aves" in subjects and "Astronomía see also Náutica Acosta" in subjects
    assert "Animales" not in subjects
    assert "Lacosta, Inés see Acosta, Inés" in " ".join(asiento("index", "author").out.split())
    assert "see" not in asiento("index", "descriptor", "title = órbitas").out


def test_keywords_stand_in_one_column_between_their_contexts(asiento):
    lines = [line for line in asiento("index", "kwic").out.split("\n") if "Inv." in line or "Rec." in line]
    keywords = [line[28:].split()[0] for line in lines]
    assert keywords == ["Anónimo", "fecha", "marineros]", "nudos", "ñandú", "Órbitas", "pampa", "pampa"]
    assert lines[-1].split() == ["Órbitas", "de", "la", "pampa", "Inv.", "100"]


def test_a_title_without_a_significant_word_is_still_among_the_keywords(asiento, catalogue):
    put(catalogue, "245 00 $a 1984")
    assert re.search(r"1984 +Rec. 5", asiento("index", "kwic").out)


def test_the_bulletin_numbers_its_entries_in_shelf_order_and_its_indexes_point_at_them(printed):
    text = " ".join(printed("print", "bulletin", "--since", "2000").split())
    assert "New acquisitions" in text
    order = ["1 Acosta, Inés.", "2 Núñez, Zoe;", "3 Ñacato, Luis.", "4 Anónimo"]
    order += ["Acosta, Inés 1", "Álvarez, Beatriz 2", "Núñez, Zoe 2", "Ñacato, Luis 3"]
    order += ["Astronomía 1", "Aves -- Uruguay 2", "Náutica 3"]
    assert found(f"\n{text}", *order) == order


@pytest.mark.parametrize(
    ("since", "count"), [("2020", 4), ("2020-2", 3), ("2020-03-15", 2), ("2020-03-16", 1)]
)
def test_since_takes_the_records_that_came_in_from_that_day_on(asiento, catalogue, since, count):
    with catalogue.transaction():
        catalogue.execute("UPDATE versions SET at = '2020-0' || number || '-15T10:00:00+00:00'")
    assert f" · {count} record" in asiento("index", "title", "--since", since).out


def test_the_bulletin_joins_runs_of_numbers(asiento, catalogue):
    put(catalogue, *(f"100 1# $a Borges\n245 10 $a {title}" for title in "XYZ"))
    assert "Borges  3–5" in asiento("print", "bulletin", "--order", "author").out


@pytest.mark.parametrize("kind", KINDS)
def test_an_empty_selection_says_so(asiento, kind):
    result = asiento("index", kind, "--since", "2999-01")
    assert (result.status, "There are no records to list." in result.out) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["index", "colour"], "“colour” is not one of: inventory, title"),
        (["index", "title", "--paper", "a3"], "a4 or letter, not a3"),
        (["index", "title", "--since", "31/12/2020"], "31/12/2020 is not a date"),
        (["print", "bulletin", "--order", "size"], "“size” is not one of: shelf"),
    ],
)
def test_a_wrong_choice_is_named(asiento, arguments, said):
    result = asiento(*arguments)
    assert (result.status, result.out) == (2, "")
    assert said in result.err
