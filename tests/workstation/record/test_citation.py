import pytest
from rich.cells import cell_len

from workstation.language import set_language
from workstation.record.citation import call_number_lines, card_text, citation, tracings
from workstation.record.marc import Record

BOOK = """
    020 ## $a 9780307474728
    082 04 $a 863.64 $b G216c
    100 1# $a García Márquez, Gabriel, $d 1927-2014, $e author.
    245 10 $a Cien años de soledad : $b novela / $c Gabriel García Márquez.
    250 ## $a 2a ed.
    264 #1 $a Buenos Aires : $b Sudamericana, $c 1967.
    300 ## $a 351 p. ; $c 20 cm.
    490 0# $a Grandes novelas ; $v 12
    650 #4 $a Novela colombiana $y Siglo XX.
    700 1# $a Rojo, Vicente.
"""
PART = """
    LDR 00000naa a2200000 i 4500
    100 1# $a Díaz, Ana.
    245 10 $a El parto.
    773 0# $a Pérez, Juan. $t Obstetricia. $d Montevideo : CLAP, 1985. $g p. 10-25
"""


@pytest.mark.parametrize(
    ("lines", "cited"),
    [
        (
            BOOK,
            "García Márquez, Gabriel; Rojo, Vicente. Cien años de soledad : novela. 2a ed. "
            "Buenos Aires : Sudamericana, 1967. 351 p. (Grandes novelas ; 12).",
        ),
        (PART, "Díaz, Ana. El parto. In: Pérez, Juan. Obstetricia. Montevideo : CLAP, 1985. p. 10-25."),
        (
            """LDR 00000nab a2200000 i 4500
            100 1# $a Watson, J. D.
            245 10 $a What is DNA?
            773 0# $t Nature $d 1953 $g vol. 171, no. 4356, p. 737-738""",
            "Watson, J. D. What is DNA? Nature, vol. 171, no. 4356, p. 737-738, 1953.",
        ),
        (
            "245 00 $a Gemelos\n502 ## $b Ph. D. $c UNAM $d 1990",
            "Gemelos. Thesis (Ph. D.), UNAM, 1990.",
        ),
        (
            "111 2# $a Congreso de Salud $d (1980 : $c Lima)\n245 10 $a Actas\n260 ## $a Lima $b OPS $c 1981",
            "Actas. Congreso de Salud (1980 : Lima). Lima : OPS, 1981.",
        ),
        ("088 ## $a TR-7\n245 00 $a Presas", "Presas. TR-7."),
        (
            "245 00 $a Solo\n" + "".join(f"700 1# $a {n}\n" for n in ("Al", "Bo", "Cy", "Di")),
            "Al; Bo; Cy et al. Solo.",
        ),
        ('245 00 $a "Ayer."\n264 #1 $c 1951-', '"Ayer." 1951-'),
        ("500 ## $a Nothing else", "[Untitled]."),
    ],
)
def test_each_type_has_its_citation(lines, cited):
    assert citation(Record.from_lines(lines)) == cited


def test_a_citation_in_spanish():
    set_language("es")
    assert " En: Pérez, Juan. " in citation(Record.from_lines(PART))


def test_the_card():
    assert card_text(Record.from_lines(BOOK), 60).split("\n") == [
        "863.64    García Márquez, Gabriel, 1927-2014.",
        "G216c       Cien años de soledad : novela / Gabriel García",
        "          Márquez. — 2a ed. — Buenos Aires : Sudamericana,",
        "          1967.",
        "            351 p. ; 20 cm. — (Grandes novelas ; 12)",
        "",
        "            ISBN 9780307474728.",
        "",
        "            1. Novela colombiana -- Siglo XX. I. Rojo,",
        "          Vicente. II. Title. III. Series: Grandes novelas.",
    ]


def test_a_work_entered_under_its_title_has_no_title_tracing():
    assert tracings(Record.from_lines("245 00 $a Popol vuh")) == []


@pytest.mark.parametrize("width", [12, 39, 40, 78])
def test_a_card_keeps_to_its_width_and_passes_no_escape(width):
    text = card_text(Record.from_lines(f"{BOOK}\n500 ## $a {'図書館' * 40} \x1b[31m {'x' * 200}"), width)
    assert max(map(cell_len, text.split("\n"))) <= width
    assert "\x1b" not in text


@pytest.mark.parametrize(
    ("mark", "lines"),
    [
        ("QA76.73.P98 L88 2013", ["QA", "76.73", ".P98", "L88", "2013"]),
        ("R 863.64 G216c v. 2", ["R", "863.64", "G216c", "v. 2"]),
        ("Y 4.J 89/1:117-12", ["Y 4.J 89/1:", "117-12"]),
    ],
)
def test_a_call_number_breaks_between_its_elements(mark, lines):
    assert call_number_lines(mark, 11) == lines


def test_the_card_of_a_map_gives_its_scale():
    record = Record.from_lines("245 00 $a Lima.\n255 ## $a Scale 1:10,000.\n260 ## $c 1905.")
    assert "Lima. — Scale 1:10,000. — 1905." in card_text(record, 70)
