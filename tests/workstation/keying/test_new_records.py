import subprocess
from datetime import date

import pytest

from tests.support import judge
from workstation.checks.record import check_record
from workstation.formats.files import write_records
from workstation.keying.hosts import host_values
from workstation.keying.records import cloned, locate, make_record, values_of, worksheet_for
from workstation.keying.rules import profile_findings
from workstation.keying.typed import problems, starting_values
from workstation.language import set_language
from workstation.profile.editing import with_settings
from workstation.profile.library import Profile
from workstation.profile.shipped import shipped_profile
from workstation.record import summary
from workstation.record.marc import Field, Record

RDA = shipped_profile()
PROFILE = Profile(RDA.shipped, with_settings(RDA, rules="aacr2"))
TITLE = "Crecimiento fetal [intrauterino] en niños gemelos"
MEETING = {
    "meeting": "Congreso de Perinatología", "meeting_number": "3", "meeting_year": "1984",
    "meeting_place": "Lima, Perú",
}  # fmt: skip

# What is typed, then the leader's type and level, the 008 after its date of entry, and the other fields.
KEYED = {
    "book": (
        {
            "title": "El amor en los tiempos del cólera", "subtitle": "novela",
            "authors": "García Márquez, Gabriel, 1927-2014|Tolkien, J. R. R. (John Ronald Reuel)",
            "bodies": "Uruguay. Ministerio de Salud Pública", "edition": "2", "place": "Bogotá|Madrid",
            "publisher": "Oveja Negra", "year": "1985", "pages": "xii, 473", "series": "Breviarios; 64",
            "isbn": "84-376-0494-x", "language": "es|English", "country": "Colombia",
            "descriptors": "Amor -- México -- Siglo XX|Colombia--Historia", "notes": "Firmado",
            "call_number": "863 G216", "inventory": "41|42", "held": "b",
            "contributors": "Ruiz, Ana (ed.)|Paz, J. ; tr",
            "responsibility": "G. G. Márquez", "illustrations": "im", "size": "24",
            "references": "y", "abstract": "Dos viejos.", "areas": "s-ck", "url": "www.example.org/a",
        },
        "am",
        "s1985    ck ab    b    000 0 spa d",
        """020 ## $a 843760494X
        040 ## $b eng
        041 ## $a spa $a eng
        043 ## $a s-ck---
        100 1# $a García Márquez, Gabriel, $d 1927-2014.
        245 13 $a El amor en los tiempos del cólera : $b novela / $c G.G. Márquez.
        250 ## $a 2nd ed.
        260 ## $a Bogotá ; $a Madrid : $b Oveja Negra, $c 1985.
        300 ## $a xii, 473 p. : $b ill., maps ; $c 24 cm.
        490 0# $a Breviarios ; $v 64
        500 ## $a Firmado.
        504 ## $a Includes bibliographical references.
        520 ## $a Dos viejos.
        650 #4 $a Amor $z México $y Siglo XX.
        651 #4 $a Colombia $x Historia.
        700 1# $a Tolkien, J. R. R. $q (John Ronald Reuel)
        700 1# $a Ruiz, Ana, $e ed. $4 edt
        700 1# $a Paz, J., $e tr. $4 trl
        710 1# $a Uruguay. $b Ministerio de Salud Pública.
        852 ## $h 863 G216 $p 41 $x form: bound
        852 ## $h 863 G216 $p 42 $x form: bound
        856 40 $u https://www.example.org/a""",
    ),
    "book-part": (
        {
            "title": "¿Qué es la historia?", "authors": "Aristóteles", "host_title": "Ensayos",
            "host_author": "Paz, Luis", "host_imprint": "Madrid : Alianza, 1990", "host_pages": "45-67",
            "host_isbn": "9780306406157", "year": "1990",
        },
        "aa",
        "s1990    xx            000 0 und d",
        """040 ## $b eng
        100 0# $a Aristóteles.
        245 10 $a ¿Qué es la historia?.
        260 ## $c 1990.
        773 0# $a Paz, Luis. $t Ensayos. $d Madrid : Alianza, 1990, $g p. 45-67 $z 9780306406157""",
    ),
    "conference": (
        {"title": "Actas", **MEETING, "bodies": "Sociedad Peruana de Pediatría", "year": "[1985?]"},
        "am",
        "s1985    xx            100 0 und d",
        """040 ## $b eng
        111 2# $a Congreso de Perinatología $n (3rd : $d 1984 : $c Lima, Perú)
        245 10 $a Actas.
        260 ## $c [1985?]
        710 2# $a Sociedad Peruana de Pediatría.""",
    ),
    "conference-paper": (
        {
            "title": "Gemelos", "authors": "Ruiz, Ana", **MEETING, "host_title": "Actas",
            "host_pages": "p. 3-9",
        },
        "aa",
        "nuuuuuuuuxx            100 0 und d",
        """040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 10 $a Gemelos.
        711 2# $a Congreso de Perinatología $n (3rd : $d 1984 : $c Lima, Perú)
        773 0# $t Actas, $g p. 3-9""",
    ),
    "thesis": (
        {
            "title": "The twin pregnancy", "authors": "Ruiz, Ana", "degree": "Ph. D.", "year": "1987",
            "institution": "Universidad de la República", "contributors": "Paz, Luis", "language": "eng",
            "held": "microfiche",
        },
        "am",
        "s1987    xx      bm    000 0 eng d",
        """007 he ||||||||||
        040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 14 $a The twin pregnancy $h [microform].
        260 ## $c 1987.
        502 ## $b Ph. D. $c Universidad de la República $d 1987.
        700 1# $a Paz, Luis, $e thesis advisor. $4 ths
        852 ## $x form: microfiche""",
    ),
    "article": (
        {
            "title": "Molecular structure of nucleic acids", "authors": "Watson, J. D.|Crick, F. H. C.",
            "host_title": "Nature", "year": "1953", "volume": "171", "issue": "4356", "host_pages": "737-738",
            "host_issn": "00280836", "doi": "https://doi.org/10.1038/171737a0", "country": "enk",
        },
        "ab",
        "s1953    enkuu p       0    0und d",
        """024 7# $a 10.1038/171737a0 $2 doi
        040 ## $b eng
        100 1# $a Watson, J. D.
        245 10 $a Molecular structure of nucleic acids.
        260 ## $c 1953.
        700 1# $a Crick, F. H. C.
        773 0# $t Nature, $g vol. 171, no. 4356, p. 737-738 $x 0028-0836""",
    ),
    "report": (
        {
            "title": "Low birth weight", "bodies": "World Health Organization", "year": "1990-1992",
            "report_numbers": "WHO/MCH/91.4|R-2", "period": "Final report",
        },
        "am",
        "m19901992xx       t    000 0 und d",
        """040 ## $b eng
        088 ## $a WHO/MCH/91.4
        088 ## $a R-2
        110 2# $a World Health Organization.
        245 10 $a Low birth weight.
        260 ## $c 1990-1992.
        513 ## $a Final report.""",
    ),
    "handout": (
        {
            "title": "La lactancia. ", "place": "Montevideo :", "year": "[198-]", "language": "spa",
            "pages": "8p",
        },
        "tm",
        "s198u    xx            000 0 spa d",
        """040 ## $b eng
        245 03 $a La lactancia.
        260 ## $a Montevideo, $c [198-]
        300 ## $a 8 p.""",
    ),
    "serial": (
        {
            "title": "Salud perinatal", "bodies": "CLAP", "issn": "0028-0836", "year": "1985-",
            "frequency": "quarterly", "numbering": "Vol. 1, no. 1 (1985)-", "holdings": "v. 1-12",
        },
        "as",
        "c19859999xx qr p       0    0und d",
        """022 ## $a 0028-0836
        040 ## $b eng
        245 00 $a Salud perinatal.
        260 ## $c 1985-
        310 ## $a Quarterly
        362 0# $a Vol. 1, no. 1 (1985)-
        710 2# $a CLAP.
        866 #0 $a v. 1-12""",
    ),
}  # fmt: skip


def keyed(name, established=None, profile=PROFILE, **typed):
    worksheet = profile.worksheet(name)
    values = starting_values(profile, worksheet) | {field: text.split("|") for field, text in typed.items()}
    assert [p for p in problems(PROFILE, worksheet, values) if p.action == "reject"] == []
    return make_record(profile, worksheet, values, established=established)


def lines(record, *tags):
    return [str(field) for field in record.all(*tags)]


@pytest.mark.parametrize("name", KEYED)
def test_a_worksheet_makes_its_marc(name):
    typed, kind, fixed, expected = KEYED[name]
    record = keyed(name, **typed)
    assert [str(field) for field in record.without("008").fields] == [s.strip() for s in expected.split("\n")]
    assert record.leader[6:8] == kind
    assert record.value("008")[6:] == fixed
    assert record.value("008")[:2] == f"{date.today():%y}"
    assert check_record(record, name) + profile_findings(PROFILE, record, name) == []


@pytest.mark.parametrize("name", KEYED)
def test_what_is_read_back_makes_the_same_record(name):
    worksheet, record = PROFILE.worksheet(name), keyed(name, **KEYED[name][0])
    assert make_record(PROFILE, worksheet, values_of(worksheet, record)) == record


@pytest.mark.parametrize("name", KEYED)
def test_the_title_alone_is_enough(name):
    record = keyed(name, title=TITLE)
    assert summary.title(record) == TITLE
    assert worksheet_for(PROFILE, record).name == summary.document_type(record) == name
    assert {(f.code, f.severity) for f in check_record(record, name)} <= {("tag-missing", "warning")}


def test_marclint_has_no_complaint(tmp_path):
    def complaints(records):
        write_records(records, tmp_path / "keyed.mrc", "marc")
        lint = [judge("marclint"), "--quiet", "--nostats", tmp_path / "keyed.mrc"]
        return subprocess.run(lint, capture_output=True, text=True, errors="replace").stdout.strip()

    records = [keyed(name, **typed) for name in KEYED for typed in (KEYED[name][0], {"title": TITLE})]
    assert complaints(records) == ""
    assert "245" in complaints([Record.from_lines("245 10 $a The end")])


@pytest.mark.parametrize(
    ("name", "typed", "coded"),
    [
        ("book", "c1987", "s1987    "),
        ("book", "[19--]", "s19uu    "),
        ("book", "1987-90", "m19871990"),
        ("book", "1987-", "m19879999"),
        ("book", "1990, c1987", "t19901987"),
        ("book", "[1971 or 1972]", "q19711972"),
        ("book", "1697 [i.e. 1967]", "s1967    "),
        ("book", "[s.f.]", "nuuuuuuuu"),
        ("serial", "1985–1996", "d19851996"),
    ],
)
def test_the_year_is_coded(name, typed, coded):
    record = keyed(name, title="Anales", year=typed)
    assert record.value("008")[6:15] == coded
    assert check_record(record, name) == []


def test_the_article_depends_on_the_language():
    assert keyed("book", title="Die Blechtrommel", language="ger").first("245").indicators == "04"
    assert keyed("book", title="Die hard", language="eng").first("245").indicators == "00"


def test_the_words_written_follow_the_language():
    set_language("es")
    record = keyed("book", title="T", edition="2", references="s", contributors="Paz, Ana ; prol")
    assert lines(record, "040", "250", "504", "700") == [
        "040 ## $b spa",
        "250 ## $a 2a ed.",
        "504 ## $a Incluye referencias bibliográficas.",
        "700 1# $a Paz, Ana, $e prologuista. $4 wpr",
    ]


def test_a_body_is_divided_into_its_units():
    record = keyed("report", title="T", bodies="Hospital Central (Lima). Unidad de Neonatología")
    assert lines(record, "110") == ["110 2# $a Hospital Central (Lima). $b Unidad de Neonatología."]


def test_a_role_goes_with_its_own_name():
    names = "Paz, Ana ; ed|Ruiz, Luis|Soto, Eva, tr.|Gil, Ivo ; editora, il|Wood, Ed"
    record = keyed("book", title="T", authors="Vega, Luz (comp.)", contributors=names)
    assert [field.values("4") for field in record.all("700")] == [
        ["com"],
        ["edt"],
        ["ctb"],
        ["trl"],
        ["edt", "ill"],
        ["ctb"],
    ]
    assert record.first("100") is None and record.first("245").indicators[0] == "0"


@pytest.mark.parametrize(
    ("typed", "line"),
    [
        (
            "Zapata, Emiliano, 1879-1919 -- Iconografía",
            "600 14 $a Zapata, Emiliano, $d 1879-1919 $x Iconografía.",
        ),
        ("Juana Inés de la Cruz, Sor", "600 04 $a Juana Inés de la Cruz, $c Sor."),
        ("Universidad Nacional de Colombia", "610 24 $a Universidad Nacional de Colombia."),
        ("Montevideo -- Historia", "651 #4 $a Montevideo $x Historia."),
        ("Chaco, Guerra del, 1932-1935", "650 #4 $a Chaco, Guerra del, 1932-1935."),
        ("Banco de sangre", "650 #4 $a Banco de sangre."),
    ],
)
def test_a_subject_is_tagged_by_what_it_names(typed, line):
    assert lines(keyed("book", title="T", descriptors=typed), "600", "610", "650", "651") == [line]


def test_a_translation_without_an_author_is_entered_under_its_original_title():
    record = keyed("book", title="The Cid", language="eng", original_title="El Cid", original_language="es")
    assert lines(record, "041", "130", "240", "245") == [
        "041 1# $a eng $h spa", "130 3# $a El Cid. $l English.", "245 14 $a The Cid.",
    ]  # fmt: skip


def test_a_spoken_recording_has_an_author_and_no_form_of_composition():
    record = keyed("sound", profile=RDA, title="Poemas", authors="Neruda, Pablo", recorded="voz", carrier="l")
    assert (record.leader[6], record.value("008")[18:24], record.value("100", "4")) == ("i", "nnnn o", "aut")
    assert [record.value(tag, "b") for tag in ("336", "337", "338")] == ["spw", "c", "cr"]


@pytest.mark.parametrize("profile", [RDA, PROFILE])
def test_a_copy_that_goes_online_and_back_leaves_the_record_as_it_was(profile):
    worksheet, printed = (
        profile.worksheet("book"),
        keyed("book", profile=profile, title="T", pages="9", inventory="1"),
    )
    online = make_record(profile, worksheet, {"held": ["online"]}, printed)
    assert online == keyed("book", profile=profile, title="T", pages="9", inventory="1", held="online")
    assert make_record(profile, worksheet, {"held": []}, online) == printed


def test_a_record_is_corrected_under_the_code_it_was_made_under():
    worksheet = RDA.worksheet("book")
    old = make_record(RDA, worksheet, {"pages": ["9"], "place": ["s.l."]}, keyed("book", title="T"))
    assert lines(old, "260", "264", "300", "336") == ["260 ## $a [S.l.] : $b [s.n.]", "300 ## $a 9 p."]
    new = make_record(PROFILE, worksheet, {"pages": ["9"]}, keyed("book", profile=RDA, title="T"))
    assert lines(new, "300") == ["300 ## $a 9 pages"]


def test_the_level_follows_how_full_the_record_is():
    worksheet, record, levels = RDA.worksheet("book"), keyed("book", profile=RDA, title="T"), ""
    for values in (
        {"year": ["1990"]},
        {"pages": ["9"]},
        {"descriptors": ["Agua"], "call_number": ["5"], "language": ["spa"]},
    ):
        record = make_record(RDA, worksheet, values, record)
        levels += record.leader[17]
    assert levels == "37 "


def test_a_misprinted_isbn_is_kept_as_invalid_and_shown_again():
    record = keyed("book", title="T", isbn="9780306406158")
    assert lines(record, "020") == ["020 ## $z 9780306406158"]
    assert values_of(PROFILE.worksheet("book"), record)["isbn"] == ["9780306406158"]


def test_an_established_heading_brings_its_tag_and_subfields():
    on_file = {"Villa, Pancho, 1878-1923": Field.from_line("600 14 $a Villa, Pancho, $d 1878-1923")}
    record = keyed(
        "book", lambda text, tag: on_file.get(text), title="T", descriptors="Villa, Pancho, 1878-1923|Agua"
    )
    assert lines(record, "600", "650") == ["600 14 $a Villa, Pancho, $d 1878-1923.", "650 #4 $a Agua."]


def test_a_part_takes_its_host_from_a_record():
    host = keyed(
        "conference", title="Actas", **MEETING, place="Lima", publisher="OPS", year="1985", country="pe",
        isbn="9780306406157", call_number="618 C7", inventory="7",
    )  # fmt: skip
    worksheet = PROFILE.worksheet("conference-paper")
    values = {"title": ["Gemelos"], "host_author": ["Left, Over"], "host_pages": ["3-9"]}
    record = make_record(PROFILE, worksheet, values | host_values(worksheet, host, 12))
    assert lines(record, "099", "711", "773", "852") == [
        "099 ## $a 618 C7",
        "711 2# $a Congreso de Perinatología $n (3rd : $d 1984 : $c Lima, Perú)",
        "773 0# $t Actas. $d Lima : OPS, 1985, $g p. 3-9 $z 9780306406157 $w 12",
    ]
    assert (summary.year(record), summary.country_code(record)) == (1985, "pe")


def test_an_article_takes_the_journal_but_not_its_years():
    journal = keyed("serial", **KEYED["serial"][0]).adding(Field("001", "77"), Field("003", "DLC"))
    taken = host_values(PROFILE.worksheet("article"), journal, 5)
    assert taken == {
        "host_title": ["Salud perinatal"],
        "host_issn": ["0028-0836"],
        "host_record": ["(DLC)77"],
    }


def test_a_clone_leaves_behind_what_identifies_the_original():
    record = keyed("book", **KEYED["book"][0]).adding(Field("001", "77"))
    assert {f.tag for f in record.fields} - {f.tag for f in cloned(record).fields} == {
        "001",
        "020",
        "852",
        "856",
    }


def test_a_finding_leads_to_the_field_where_it_is_mended():
    worksheet = PROFILE.worksheet("book")
    record = Record.from_lines(
        """008 900101s1985    qqq           000 0 spa d
        020 ## $a 9780306406157
        020 ## $a 12345
        245 00 $a Anales.
        260 ## $a Lima : $b OPS, $c 1999.
        740 9# $a Other."""
    )
    found = {(finding.tag, locate(worksheet, record, finding)) for finding in check_record(record)}
    assert found >= {("008", ("country", 0)), ("020", ("isbn", 1)), ("740", None)}
    assert ("year", 0) in [place for _tag, place in found]
    (untitled,) = [f for f in check_record(record.without("245")) if f.code == "title-missing"]
    assert locate(worksheet, record.without("245"), untitled) == ("title", 0)
