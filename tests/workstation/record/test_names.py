import pytest

from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.roles import Statement
from workstation.keying.headings import field_from
from workstation.profile.worksheet import NO_WORDS, WorksheetField
from workstation.record.authority import form_field
from workstation.record.names import inverted, is_body, is_person, parse_name


def shown(indicator, subfields):
    return f"{indicator} " + " ".join(f"${code} {text}" for code, text in subfields)


HEADINGS = [
    ("Rulfo, Juan (1917-1986)", "1 $a Rulfo, Juan, $d 1917-1986"),
    ("Rulfo, Juan, 1917-1986", "1 $a Rulfo, Juan, $d 1917-1986"),
    ("Rulfo, Juan 1917-1986", "1 $a Rulfo, Juan, $d 1917-1986"),
    ("Juana Inés de la Cruz, Sor", "0 $a Juana Inés de la Cruz, $c Sor"),
    ("Juana Inés de la Cruz, Sor, 1651-1695", "0 $a Juana Inés de la Cruz, $c Sor, $d 1651-1695"),
    ("Alfonso X, Rey de Castilla, 1221-1284", "0 $a Alfonso $b X, $c Rey de Castilla, $d 1221-1284"),
    ("Eliot, T. S. (Thomas Stearns), 1888-1965", "1 $a Eliot, T. S. $q (Thomas Stearns), $d 1888-1965"),
    ("King, Martin Luther, Jr., 1929-1968", "1 $a King, Martin Luther, $c Jr., $d 1929-1968"),
    ("Scott, Walter, Sir", "1 $a Scott, Walter, $c Sir"),
    ("Ellington, Duke", "1 $a Ellington, Duke"),
    ("Rojas, Fernando de, m. 1541", "1 $a Rojas, Fernando de, $d m. 1541"),
    ("Homero", "0 $a Homero"),
]


@pytest.mark.parametrize(("typed", "heading"), HEADINGS)
def test_a_name_is_divided_alike_when_keyed_imported_or_established(typed, heading):
    keyed = field_from(WorksheetField("author", NO_WORDS, form="person"), "100", typed, None, None, True)
    imported = build_record([Statement("author", typed)], []).first("100")
    for field in (keyed, imported, form_field("1", "person", typed)):
        assert shown(field.indicators[0], field.subfields).removesuffix(".") == heading


def test_parsing_keeps_the_order_of_the_words():
    assert (str(name := parse_name("Octavio Paz")), name.indicator) == ("Octavio Paz", "0")


@pytest.mark.parametrize(
    ("typed", "heading"),
    [
        ("Octavio Paz", "Paz, Octavio"),
        ("Octavio Paz (1914-1998)", "Paz, Octavio, 1914-1998"),
        ("Paz. Octavio", "Paz, Octavio"),
        ("Paz.Octavio (1914-1998)", "Paz, Octavio, 1914-1998"),
        ("García Márquez. Gabriel", "García Márquez, Gabriel"),
        ("Achebe. Chinua", "Achebe, Chinua"),
        ("Eliot. T. S.", "Eliot, T. S."),
        ("Wm. Faulkner", "Faulkner, Wm."),
        ("Th. Mann", "Mann, Th."),
        ("Cortazar,Julio", "Cortazar, Julio"),
        ("Sor Juana Inés de la Cruz", "Juana Inés de la Cruz, Sor"),
        ("Juan Pablo II", "Juan Pablo II"),
        ("Paco Ignacio Taibo II", "Taibo, Paco Ignacio, II"),
        ("Martin Luther King, Jr.", "King, Martin Luther, Jr."),
        ("Smith, Jr., John", "Smith, John, Jr."),
        ("Baker JW Jr", "Baker, JW, Jr"),
        ("Smith JR", "Smith, JR"),
        ("van der Berg J.-P.", "van der Berg, J.-P."),
        ("Ortega y Gasset J.", "Ortega y Gasset, J."),
        ("Ludwig van Beethoven", "Beethoven, Ludwig van"),
    ],
)
def test_the_inverted_form(typed, heading):
    assert str(inverted(typed)) == heading


@pytest.mark.parametrize(
    "text", ["Zapata, Emiliano, 1879-1919", "Paz, Octavio", "Teresa de Jesús, Santa", "Guerra, Rubén"]
)
def test_a_person(text):
    assert is_person(text)


@pytest.mark.parametrize(
    "text",
    [
        "Guerra Mundial, 1939-1945",
        "Chaco, Guerra del, 1932-1935",
        "Art, Modern",
        "Washington, D.C.",
        "Agua",
        "",
    ],
)
def test_not_a_person(text):
    assert not is_person(text)


def test_a_surname_may_be_the_word_for_a_body():
    names = ["Bank of Mexico", "Elsevier, Inc.", "Bank, Melissa", "Câmara H."]
    assert [is_body(name) for name in names] == [True, True, False, False]
