import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workstation.matching.keys import keys_for
from workstation.matching.particulars import Particulars, particulars
from workstation.matching.scoring import judge
from workstation.record.marc import Field, Record

NOVEL = """
020 ## $a 84-376-0494-X
100 1# $a García Márquez, Gabriel, $d 1927-2014.
245 10 $a Cien años de soledad : $b novela / $c Gabriel García Márquez.
250 ## $a 2a ed.
264 #1 $a Madrid : $b Ediciones Cátedra, $c 1984.
300 ## $a 493 p. ; $c 18 cm
"""
REPORT = """
088 ## $a EPA/600/S 3-85/013
110 2# $a Banco de México.
245 10 $a Informe anual.
264 #1 $c 1995.
490 0# $a Serie documentos ; $v no. 4
"""
ARTICLE = """
100 1# $a Schwarcz, Ricardo.
245 10 $a Bajo peso al nacer y mortalidad perinatal.
264 #1 $c 1984.
700 1# $a Díaz, Ángel G.
773 0# $t Boletín de la Oficina Sanitaria Panamericana $g vol. 96, no. 3, p. 220-231
"""


def altered(base, *lines):
    """Each line replaces the field with its tag; a tag alone removes it."""
    record = Record.from_lines(base).without(*(line[:3] for line in lines))
    return record.adding(*(Field.from_line(line) for line in lines if len(line) > 3))


def verdict(a, b):
    """Through the keys too, as a real lookup goes."""
    a, b = (keys_for(particulars(Record.from_lines(r) if isinstance(r, str) else r)) for r in (a, b))
    judgement = judge(a.particulars, b.particulars)
    assert judgement == judge(b.particulars, a.particulars)
    if judgement is None:
        return None
    assert judgement.reasons
    assert set(a.close) & set(b.close) or (judgement.verdict == "possible" and set(a.wide) & set(b.wide))
    return judgement.verdict


@pytest.mark.parametrize(
    "change",
    [
        "245 10 $a CIEN ANOS DE SOLEDAD: NOVELA",
        "245 10 $a Cien an\u0303os de soledad : $b novela",
        "245 10 $a Cien años de soledda : $b novela",
        "245 10 $a Cien años de soledad",
        "245 10 $a Cien años desoledad : $b novela",
        "100 1# $a Garcia Marquez, G.",
        "100 1# $a Gabriel García Márquez",
        "100 1# $a Márquez, Gabriel García",
        "100 1# $a García Márques, Gabriel",
        "250 ## $a Segunda edición.",
        "264 #1 $b Cátedra",
        "264",
        "300 ## $a 492 páginas",
    ],
)
def test_the_same_book_described_otherwise_is_a_duplicate(change):
    assert verdict(NOVEL, altered(NOVEL, "020", change)) == "duplicate"


def test_an_isbn_is_the_same_in_ten_digits_and_in_thirteen():
    brief = "020 ## $a 9788437604947 (rústica)\n245 00 $a Cien años de soledad"
    assert verdict(altered(NOVEL, "250"), brief) == "duplicate"
    assert verdict(NOVEL, "020 ## $a 9788437604947") == "possible"
    assert verdict(NOVEL, "020 ## $z 9788437604947") is None


@pytest.mark.parametrize("isbn", [(), ("020",)])
@pytest.mark.parametrize(
    "change",
    [
        "250 ## $a 3a ed.",
        "245 10 $a Cien años de soledad : $b novela. $n Tomo II",
        "245 10 $a Cien años de soledad : $b novela. Apéndice",
        "300 ## $a 1 recurso en línea (493 p.)",
        "300 ## $a 6 microfichas",
    ],
)
def test_another_edition_volume_or_carrier_is_not_paired_even_under_the_same_isbn(change, isbn):
    assert verdict(NOVEL, altered(NOVEL, change, *isbn)) is None


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["020", "264 #1 $b Cátedra, $c 1991."], None),
        (["264 #1 $b Cátedra, $c 1991."], "possible"),
        (["020", "264 #1 $b Sudamericana, $c 1984."], "possible"),
        (["020 ## $a 9780307474728"], "possible"),
        (["020", "250"], "possible"),
        (["020", "300 ## $a 351 p."], "possible"),
        (["020", "100 1# $a García Márquez, Eligio"], "possible"),
        (["020", "100 1# $a Vargas Llosa, Mario", "300", "264"], None),
        (["245 10 $a Manual de obstetricia"], "possible"),
    ],
)
def test_a_doubt_never_gives_the_verdict_that_holds_a_record(changes, expected):
    assert verdict(NOVEL, altered(NOVEL, *changes)) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["088 ## $a EPA-600/S3-85-13", "490 0# $a Serie Documentos ; $v IV"], "duplicate"),
        (["088 ## $a EPA/600/S 3-85/014"], None),
        (["490 0# $a Serie documentos ; $v no. 5"], None),
        (["490 0# $a Serie documentos ; 4A"], None),
        (["264 #1 $c 1996."], None),
        (["088", "490", "110 2# $a Banco de España."], None),
        (["088", "490", "110 2# $a Banco de México. $b Biblioteca."], "possible"),
        (["710 2# $a Fondo de Garantía."], "possible"),
        (["088", "490", "264"], "possible"),
    ],
)
def test_annual_reports_are_told_apart_by_body_year_and_number(changes, expected):
    assert verdict(REPORT, altered(REPORT, *changes)) == expected


@pytest.mark.parametrize("own", ["300 ## $a 493 p.", "088 ## $a NBS 910-1", "490 0# $a Letras ; $v 215"])
def test_a_volume_keyed_without_its_subtitle_is_not_taken_for_its_set(own):
    work = "100 1# $a Paz, Octavio.\n245 10 $a Obras completas\n264 #1 $c 1994."
    volume = altered(work, "245 10 $a Obras completas : $b tomo 2, excursiones", own)
    assert judge(particulars(volume), particulars(altered(work, own)))
    assert not judge(particulars(volume), particulars(altered(work, "300 ## $a 15 v.")))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Obras completas, tomo I", "Obras completas, tomo II"),
        ("Obras completas", "Obras completas : $b tomo 2"),
        ("Historia de México : $b la colonia", "Historia de México : $b la independencia"),
        ("Censo general de población. $p Jalisco", "Censo general de población. $p Sonora"),
        (
            "Censo general de población y vivienda de Jalisco",
            "Censo general de población y vivienda de Sonora",
        ),
        ("Primer informe de gobierno", "Segundo informe de gobierno"),
        ("Boletín estadístico, enero", "Boletín estadístico, febrero"),
        ("La novela del siglo XIX", "La novela del siglo XX"),
        ("Deficiencia de vitamina A", "Deficiencia de vitamina E"),
        ("La vitamina A en el embarazo", "La vitamina E en el embarazo"),
        ("Química orgánica", "Química inorgánica"),
        ("Principios de microeconomía", "Principios de macroeconomía"),
        ("Estadísticas de importaciones", "Estadísticas de exportaciones"),
        ("Curvas de crecimiento para niños", "Curvas de crecimiento para niñas"),
        ("Diccionario inglés-español", "Diccionario español-inglés"),
        ("Relations with Iran", "Relations with Iraq"),
        ("Exportaciones de café a Brasil", "Exportaciones de café de Brasil"),
        ("Matemáticas para el bachillerato", "Matemáticas para el bachillerato : $b libro del maestro"),
    ],
)
def test_sister_volumes_by_one_author_in_one_year_are_never_duplicates(one, other):
    a, b = (f"100 1# $a Pérez, Ana.\n245 10 $a {title}\n264 #1 $c 1990." for title in (one, other))
    assert verdict(a, b) != "duplicate"
    assert verdict(a, a) == "duplicate"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["773 0# $t Bol. Of. Sanit. Panam. $g 96(3):220", "700 1# $a A. G. Diaz"], "duplicate"),
        (["773 0# $t Boletín de la Oficina Sanitaria Panamericana $g vol. 96, no. 4, p. 310-322"], None),
        (["773 0# $t Actas del Congreso Uruguayo de Perinatología"], "possible"),
    ],
)
def test_articles_are_told_apart_by_where_they_appeared(changes, expected):
    assert verdict(ARTICLE, altered(ARTICLE, *changes)) == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("852 ## $h 972 H673 v.1", "852 ## $h 972 H673 $i t. II", None),
        ("300 ## $a v. 1", "300 ## $a Vol. 2", None),
        ("300 ## $a 2 v. 300 p.", "852 ## $h 972 T45 v.2", "duplicate"),
        ("260 ## $a Lima", "260 ## $a Santiago de Chile", "possible"),
        ("520 ## $a Campaña contra el paludismo.", "520 ## $a Gastos de los hospitales.", "possible"),
        ("260 ## $a [S.l.]", "260 ## $a Lima", "duplicate"),
    ],
)
def test_a_volume_in_the_call_number_a_city_or_an_abstract_tells_records_apart(one, other, expected):
    common = "008 900101s1990\n110 2# $a Ministerio de Salud\n245 10 $a Memoria\n"
    assert verdict(*(common + line for line in (one, other))) == expected


def test_editorials_need_their_issue_to_be_paired():
    editorial = altered(ARTICLE, "245 10 $a Editorial.", "700")
    unplaced = altered(str(editorial), "773 0# $t Boletín de la Oficina Sanitaria Panamericana")
    assert verdict(editorial, editorial) == "duplicate"
    assert verdict(unplaced, unplaced) is None


def test_chapters_share_their_books_isbn_without_being_paired():
    one = altered(ARTICLE, "020 ## $a 9788437604947")
    assert verdict(one, altered(str(one), "245 10 $a Control prenatal.")) is None


def test_a_title_alone_brings_up_the_fuller_record_and_repeats_itself():
    title = "245 00 $a Crecimiento fetal [intrauterino] en niños gemelos"
    assert verdict(title, title[:10] + title[10:].upper()) == "duplicate"
    assert verdict("245 00 $a cien años de soledad", NOVEL) == "possible"
    assert verdict("245 00 $a Poemas", "245 00 $a Poemas") == "possible"


TAGS = re.findall(r"\d+", "007 008 010 020 022 024 035 086 088 100 110 130 245 250 264 300 490 533 700 773")
PIECES = [
    "\x1fa",
    "\x1fb",
    "\x1fn",
    "\x1fv",
    "\x1ft",
    "\x1fg",
    *" ,:|;?&",
    "de",
    "v",
    "12 p.",
    "²",
    "Pérez",
    "山",
]
fields = st.builds(
    Field, st.sampled_from(TAGS), st.lists(st.sampled_from(PIECES)).map(lambda p: "  \x1fa" + "".join(p))
)


@given(st.lists(fields, max_size=8), st.lists(fields, max_size=8), st.text("am ", max_size=24))
def test_any_two_records_can_be_judged_and_stored(ours, theirs, leader):
    common = Field.from_line("245 00 $a Estudios de historia social")
    a, b = (particulars(Record(leader, (*own, common))) for own in (ours, theirs))
    assert judge(a, b) == judge(b, a)
    assert Particulars.unpack(a.pack()) == a
    assert keys_for(a).close or not a.title
