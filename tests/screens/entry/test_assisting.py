"""Proposals, slips and hosts, as a clerk meets them."""

import re

import pytest

from screens.entry.batch import Batch
from tests.authority_support import establish
from tests.screens.keyboard import fill, go_to, key
from tests.support import put, screen_text, until
from workstation.intake.drafts import Draft
from workstation.intake.saving import save
from workstation.language import set_language
from workstation.profile.shipped import shipped_profile
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.store import records

PLAIN_BOOK = (
    "Pedro Páramo<enter><enter>Rulfo, Juan<enter>México<enter>FCE<enter>1955<enter>156<enter>9780306406157"
    "<enter>spa<enter>mx<enter>Novela mexicana<enter>863 R935<ctrl+s>"
)


@pytest.fixture
def typed(catalogue):
    """Gives the form of a book once these fields are keyed."""

    async def keyed(worksheet="book", **texts):
        form = Batch(catalogue, shipped_profile(), worksheet).blank().form
        for name, text in texts.items():
            form.go(form.places(name)[0])
            form.paste(text)
            await form.leave()
        return form

    return keyed


async def test_a_plain_book_takes_twelve_keys_beyond_its_data(entry, catalogue):
    assert len(re.findall("<[a-z+]+>", PLAIN_BOOK)) == 12
    async with entry("book") as (pilot, _screen):
        await key(pilot, PLAIN_BOOK)
        await until(pilot, "Saved as record 1.")
        assert "warning" not in screen_text(pilot.app)
    record = records.get(catalogue, 1).record
    assert [str(field) for field in record.without("008", "040", "336", "337", "338").fields] == [
        "020 ## $a 9780306406157",
        "100 1# $a Rulfo, Juan, $e author. $4 aut",
        "245 10 $a Pedro Páramo / $c Juan Rulfo.",
        "264 #1 $a México : $b FCE, $c 1955.",
        "300 ## $a 156 pages",
        "650 #4 $a Novela mexicana.",
        "852 ## $h 863 R935 $p 1",
    ]
    assert (record.leader[17], summary.language_code(record), summary.country_code(record)) == (
        " ",
        "spa",
        "mx",
    )


@pytest.mark.parametrize(
    ("name", "text", "made"),
    [
        ("place", "buenos aires", {"place": "Buenos Aires", "country": "ag"}),
        ("place", "RIO DE JANEIRO", {"place": "Rio de Janeiro", "country": "bl"}),
        ("place", "México, D.F.", {"country": "mx"}),
        ("place", "Santiago, Cuba", {"country": "cu"}),
        ("place", "Paris, Tex.", {"country": ""}),
        ("place", "Xalapa, Ver.", {"country": "mx"}),
        ("place", "Dayton, OH", {"country": "ohu"}),
        ("place", "Belém, PA", {"country": ""}),
        ("place", "Córdoba", {"country": ""}),
        ("publisher", "fondo de cultura económica", {"publisher": "Fondo de Cultura Económica"}),
        ("publisher", "UNAM", {"publisher": "UNAM"}),
        ("authors", "Cortazar,Julio", {"authors": "Cortazar, Julio", "responsibility": "Julio Cortazar"}),
        ("authors", "ORTEGA Y GASSET, JOSÉ", {"authors": "Ortega y Gasset, José"}),
        ("authors", "BORGES, Jorge Luis", {"authors": "Borges, Jorge Luis"}),
        ("authors", "Octavio Paz", {"authors": "Paz, Octavio"}),
        ("authors", "Aristóteles", {"authors": "Aristóteles"}),
        ("contributors", "gregory rabassa ; tr", {"contributors": "Rabassa, Gregory ; translator"}),
        ("title", "el amor en los tiempos", {"title": "El amor en los tiempos", "language": "spa"}),
        ("title", "Memórias de um sargento", {"language": "por"}),
        ("title", "Rayuela", {"language": ""}),
        (
            "title",
            "Rayuela : novela / Julio Cortázar",
            {
                "title": "Rayuela",
                "subtitle": "novela",
                "responsibility": "Julio Cortázar",
                "authors": "Cortázar, Julio",
            },
        ),
        (
            "title",
            "Obras. $n Tomo 1, $p Poesía",
            {"title": "Obras", "part_number": "Tomo 1", "part_name": "Poesía"},
        ),
        ("traced_series", "$b Letras", {"traced_series": "$b Letras"}),
        ("authors", "por Dra. Ana Ruiz et al.", {"authors": "Ruiz, Ana"}),
        ("authors", "MCDONALD, ROSS,", {"authors": "McDonald, Ross"}),
        ("authors", "Ruiz, Ana (Coord.)", {"authors": "Ruiz, Ana ; editor"}),
        ("authors", "Ana Ruiz, comp.", {"authors": "Ruiz, Ana ; compiler"}),
        ("authors", "Wood, E. (Edward)", {"authors": "Wood, E. (Edward)"}),
        ("authors", "Santiago Ramón y Cajal", {"authors": "Ramón y Cajal, Santiago"}),
        ("title", "RAYUELA : NOVELA / JULIO CORTÁZAR", {"subtitle": "novela", "authors": "Cortázar, Julio"}),
        ("place", "madrid : Alianza, 1990", {"place": "Madrid", "publisher": "Alianza", "year": "1990"}),
        ("place", "Lima; Quito", {"place": "Lima|Quito", "country": "pe"}),
        ("publisher", "Planeta, 1990", {"publisher": "Planeta", "year": "1990"}),
        ("pages", "351 p. : ill. ; 24 cm", {"pages": "351 pages", "size": "24 cm"}),
        ("pages", "xii, 351", {"pages": "xii, 351 pages", "size": ""}),
        ("pages", "pp. 351", {"pages": "351 pages"}),
        ("pages", "s/p", {"pages": "1 volume (unpaged)"}),
        ("url", "biblioteca.org.uy/a", {"url": "https://biblioteca.org.uy/a"}),
        ("size", "23,5 cms", {"size": "24 cm"}),
        ("edition", "SEGUNDA EDICION", {"edition": "Segunda edición"}),
        ("isbn", "978030640615751500", {"isbn": "9780306406157"}),
        ("series", "(Breviarios, 64)", {"series": "Breviarios ; 64"}),
        ("series", "Agenda 21", {"series": "Agenda 21"}),
        ("descriptors", "México - Historia", {"descriptors": "México -- Historia"}),
        ("descriptors", "Guerra, 1939 - 1945", {"descriptors": "Guerra, 1939 - 1945"}),
        ("title", "A dollar and $5", {"title": "A dollar and $5"}),
        ("title", "9780306406157", {"title": "", "isbn": "9780306406157"}),
    ],
)
async def test_what_is_certain_takes_no_key(typed, name, text, made):
    values = (await typed(**{name: text})).values
    assert {field: "|".join(values[field]) for field in made} == made


@pytest.mark.parametrize(
    ("name", "text", "made"),
    [
        ("title", "HISTORIA DE MÉXICO EN EL SIGLO XIX", {"title": "Historia de México en el siglo XIX"}),
        ("title", "Historia de México, tomo 2", {"title": "Historia de México", "part_number": "Tomo 2"}),
        ("title", "Rayuela: novela", {"title": "Rayuela", "subtitle": "novela"}),
        ("publisher", "EDITORIAL SUDAMERICANA", {"publisher": "Editorial Sudamericana"}),
        ("authors", "Banco de México", {"authors": "", "bodies": "Banco de México"}),
        ("authors", "Ortega y Gasset, José y Paz, Ana", {"authors": "Ortega y Gasset, José|Paz, Ana"}),
        ("authors", "Karl Marx y Friedrich Engels", {"authors": "Marx, Karl|Engels, Friedrich"}),
        ("authors", "VV. AA.", {"authors": "", "responsibility": ""}),
        ("descriptors", "Novela; Cuentos", {"descriptors": "Novela|Cuentos"}),
        ("authors", "Paz, Ana; Ruiz, Luis", {"authors": "Paz, Ana|Ruiz, Luis"}),
    ],
)
async def test_what_is_not_certain_takes_one_key(typed, name, text, made):
    form = await typed(**{name: text})
    assert form.values[name] == [text] and "F5" in form.row.remarks[0].text
    form.go(form.mendable())
    await form.mend()
    assert {field: "|".join(form.values[field]) for field in made} == made


async def test_the_mend_leaves_the_cursor_where_it_was_and_can_be_undone(entry):
    async with entry("book") as (pilot, screen):
        await key(pilot, "EL LLANO EN LLAMAS<enter><f5>cuentos<enter>Mao Zedong<enter><ctrl+z><enter>")
        assert [screen.values[name] for name in ("title", "subtitle", "authors")] == [
            ["El llano en llamas"], ["cuentos"], ["Mao Zedong"],
        ]  # fmt: skip


async def test_a_proposal_is_marked_follows_its_source_and_yields_to_the_cataloguer(entry):
    async with entry("book") as (pilot, screen):
        await fill(pilot, place="Lima")
        await until(pilot, "pe  Peru · proposed")
        await fill(pilot, place="<ctrl+u>Quito")
        assert screen.values["country"] == ["ec"]
        await fill(pilot, country="<ctrl+u>", place="<ctrl+u>Madrid")
        assert screen.values["country"] == []
        await key(pilot, "<alt+g>translated<enter>fr<enter>")
        assert screen.values["original_language"] == ["fre"]


async def test_an_internet_code_holds_the_cursor_and_offers_both_countries(entry):
    async with entry("book") as (pilot, screen):
        await fill(pilot, country="es")
        await until(pilot, "es is El Salvador; Spain is sp")
        await key(pilot, "<down><enter>")
        assert (screen.values["country"], screen.form.row.name) == (["sp"], "descriptors")
        await key(pilot, "<shift+tab>es<enter><down><down><enter>")
        assert (screen.values["country"], screen.form.row.name) == (["es"], "descriptors")


async def test_a_role_is_picked_beside_its_name(entry):
    async with entry("book") as (pilot, screen):
        await go_to(pilot, "contributors")
        await key(pilot, "Ruiz, Ana ; <f2>photographer<enter>")
        assert screen.values["contributors"] == ["Ruiz, Ana ; photographer"]


async def test_roles_in_an_earlier_draft_come_back_beside_their_names(catalogue):
    desk = Batch(catalogue, shipped_profile(), "book").blank()
    await desk.resume(
        Draft("old", "book", {"contributors": ["Paz, Ana", "Gil, Ivo"], "roles": ["edt", "trl"]})
    )
    assert desk.form.values["contributors"] == ["Paz, Ana ; editor", "Gil, Ivo ; translator"]


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("Octavio Paz", "Paz, Octavio, 1914-1998"),
        ("Tomás de Aquino", "Tomás de Aquino"),
        ("John Maynard Smith", "Maynard Smith, John"),
    ],
)
async def test_a_name_in_direct_order_is_found_on_file(catalogue, typed, text, heading):
    establish(catalogue, heading, "person")
    assert (await typed(authors=text)).values["authors"] == [heading]


async def test_a_series_is_not_offered_a_person(catalogue, typed):
    establish(catalogue, "Reyes, Alfonso", "person")
    establish(catalogue, "Letras mexicanas", "title")
    form = await typed(traced_series="Alfonso Reyes ; 3")
    assert [choice.value for choice in form.row.alternatives] == ["Alfonso Reyes ; 3"]


@pytest.mark.parametrize(("title", "mark"), [("Rayuela", "863 C67r"), ("El libro de Manuel", "863 C67l")])
async def test_a_call_number_is_proposed_from_the_class(typed, title, mark):
    form = await typed(title=title, authors="Cortázar, Julio", class_number="863")
    assert form.values["call_number"] == [mark]


HOST = """008 990101s1953    mx            000 0 spa d
020 ## $a 9780306406157
100 1# $a Rulfo, Juan.
245 13 $a El llano en llamas.
264 #1 $a México : $b FCE, $c 1953.
852 ## $h 863 R8 $p 1"""


async def test_a_chapter_is_no_duplicate_of_its_host_and_takes_no_copy(entry, catalogue):
    put(catalogue, HOST)
    async with entry("book-part") as (pilot, screen):
        await key(pilot, "El llano en llamas<enter><enter>Rulfo, Juan<enter><f2>llano<enter><ctrl+s>")
        await until(pilot, "Saved as record 2.")
        await key(pilot, "Luvina<tab><tab><tab><f2>llano<enter><ctrl+u>Antología<enter>")
        assert not any(
            screen.values[name] for name in ("host_record", "host_isbn", "call_number", "inventory")
        )
        await fill(pilot, held="offprint")
        assert screen.values["inventory"] == ["2"]
    chapter = records.get(catalogue, 2).record
    assert (list(copies(chapter)), summary.call_number(chapter), chapter.value("773", "w")) == (
        [],
        "863 R8",
        "1",
    )


@pytest.mark.parametrize("title", ["$a El llano en llamas. $n Tomo 1.", "$a El llano en llamas : $b tomo I."])
def test_a_volume_is_no_duplicate_of_its_set_but_is_of_itself(catalogue, title):
    put(catalogue, HOST)
    volume = Record.from_lines(HOST.replace("$a El llano en llamas.", title)).without("852")
    assert save(catalogue, volume).saved
    assert [match.number for match in save(catalogue, volume).review.matches] == [2]


FAULTY = """008 990101s1960    qqq           000 0 spa d
020 ## $a 9780306406158
041 0# $a eng
100 1# $a Rulfo,Juan
245 00 $a La tregua $c x
264 #1 $c 1999.
300 ## $a 12 : $b il. ; $c 20
490 1# $a Serie
650 #9 $a Partos
856 40 $u example"""


@pytest.mark.parametrize("language", ["en", "es"])
async def test_the_worksheet_speaks_no_marc(catalogue, typed, language):
    set_language(language)
    form = await typed()
    findings = [*save(catalogue, Record.from_lines(FAULTY)).review.findings]
    findings += save(catalogue, Record.from_lines("245 00 $a Solo."), worksheet="thesis").review.findings
    assert len(findings) > 12
    said = [str(form.worded(finding).message) for finding in findings]
    assert [
        text for text in said if re.search(r"\$|\b(008|0[0-9]{2}|[1-8][0-9]{2})\b(?! p\.)|ndica[dt]or", text)
    ] == []


async def test_a_slip_that_was_not_mended_is_repeated_on_saving(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "EL LLANO EN LLAMAS<ctrl+s>")
        await until(pilot, "Saved as record 1.")
        assert "Not mended: Title." in " ".join(screen_text(pilot.app).split())
        await key(pilot, "<alt+l><f5><ctrl+s>")
        assert summary.title(records.get(catalogue, 1).record) == "El llano en llamas"


async def test_a_disc_is_found_by_its_catalogue_number(typed, catalogue, asiento):
    form = await typed("sound", title="Misa criolla", publisher_number="467 095-2")
    save(catalogue, form.recipe()())
    assert [found["number"] for found in asiento("search", "isbn = 467095-2", "--json").json["records"]] == [
        1
    ]


async def test_a_volume_is_known_again_however_it_is_called(typed, catalogue):
    async def stopped(number):
        form = await typed(
            title="Historia de México", authors="Cosío, Daniel", year="1976", part_number=number
        )
        return [match.number for match in save(catalogue, form.recipe()()).review.matches]

    assert [await stopped(one) for one in ("Tomo 2", "t. 2", "Vol. II", "v. 3")] == [[], [1], [1], []]
