"""A small catalogue with one record for each thing that searching must get right."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support import put
from workstation.intake.authority_files import import_authorities


def book(title, *lines, year=1990, language="spa", country="mx "):
    fixed = f"008 900101s{year or '    '}    {country}           000 0 {language} d"
    return "\n".join([fixed, f"245 00 $a {title}", *lines])


RECORDS = [
    book(
        "Crecimiento fetal [intrauterino] en niños gemelos",
        "001 clap-0001",
        "020 ## $a 9780140449136 (pbk.)",
        "082 04 $a 618.32 $b F46",
        "100 1# $a Fescina, Ricardo H.",
        "250 ## $a 2a ed.",
        "260 ## $a Montevideo : $b CLAP, $c 1984",
        "520 ## $a Estudio del peso al nacer.",
        "650 #4 $a Gemelos",
        "650 #4 $a Educación cívica $z Uruguay",
        "700 1# $a Schwarcz, Ana, $d 1931-",
        "852 ## $b Norte $p 00012 $x barcode: 39001000123",
        year=1984,
        country="uy ",
    ),
    book(
        "The C++ programming language : $b a reader's guide / $c by Flann O'Brien.",
        "082 04 $a 005.13",
        "100 1# $a O'Brien, Flann",
        "246 3# $a Cplusplus explained",
        "490 0# $a Penguin handbooks ; $v 7",
        "650 #4 $a Programming languages",
        "852 ## $b Sur $p A-7 $x status: on order",
        year=2001,
        language="eng",
        country="nyu",
    ).replace("245 00", "245 04"),
    book("To be or not to be?", "100 1# $a Ricardo, Ana", "650 #4 $a Science and state", language="eng"),
    book(
        "La guerrilla y l'éducation : $b COVID-19 en México",
        "082 04 $a 699.5",
        "110 2# $a Centers for Disease Control and Prevention (U.S.)",
        "650 #4 $a Bienes raíces $z México",
        "852 ## $b Norte $p 00020",
        year=2021,
    ).replace("245 00", "245 03"),
    book("Guerrillas (1960-1970) = Guerrilla warfare", "650 #4 $a Casas", "651 #4 $a Uruguay", year=None),
    book("What is life?", "100 1# $a Cárdenas, Magdalena Sofía", "650 #4 $a Real property", year=1944),
]

AUTHORITIES = """\
=LDR  00000nz  a2200000n  4500
=150  \\\\$aBienes raíces
=450  \\\\$aReal property
=450  \\\\$aInmuebles

=LDR  00000nz  a2200000n  4500
=150  \\\\$aCasas
=550  \\\\$wg$aBienes raíces

=LDR  00000nz  a2200000n  4500
=100  1\\$aCárdenas, Magdalena Sofía
=400  1\\$aCárdenas, Magolo
"""


def stock(catalogue):
    put(catalogue, *RECORDS)
    with TemporaryDirectory() as folder:
        (path := Path(folder, "authorities.mrk")).write_text(AUTHORITIES, encoding="utf-8")
        import_authorities(catalogue, path)
    return catalogue
