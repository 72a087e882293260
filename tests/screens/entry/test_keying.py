"""A morning's keying on the worksheet."""

from datetime import date

from tests.screens.keyboard import fill, go_to, key, paste
from tests.support import put, screen_text, until
from workstation.language import set_language
from workstation.record import summary
from workstation.record.copies import copies
from workstation.store import records

TITLE = "Crecimiento fetal [intrauterino] en niños gemelos"


def stored(catalogue, number=1):
    return records.get(catalogue, number).record


async def test_a_title_alone_is_saved_after_three_levels_of_help(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(pilot, TITLE)
        await until(pilot, str(screen.form.field.hint))
        await key(pilot, "<f1>")
        await until(pilot, "level 2 of 3")
        await key(pilot, "<f1>")
        await until(pilot, "245 $a")
        assert "level 3 of 3" in screen_text(pilot.app)
        await key(pilot, "<escape><ctrl+s>")
        await until(pilot, "Saved as record 1.")
        assert screen.form.row.name == "title" and not screen.has_unsaved_work()
    assert summary.title(stored(catalogue)) == TITLE
    assert copies(stored(catalogue))[0].inventory == "1"


async def test_a_burst_lands_in_the_right_fields_and_records(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(
            pilot,
            "Pedro Páramo<enter><enter>Rulfo, Juan<ctrl+s>"
            "Rayuela<f1><f1><ctrl+s>"
            "Ficciones<ctrl+j>cuentos<tab>Borges, Jorge Luis<ctrl+n>Bioy Casares, Adolfo<ctrl+s>El al",
        )
        assert screen.values["title"] == ["El al"]
    assert [(summary.title(s.record), summary.authors(s.record)) for s in records.every(catalogue)] == [
        ("Pedro Páramo", ["Rulfo, Juan"]),
        ("Rayuela", []),
        ("Ficciones : cuentos", ["Borges, Jorge Luis", "Bioy Casares, Adolfo"]),
    ]


async def test_quitting_does_not_overtake_the_save_before_it(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "Rayuela<ctrl+s><ctrl+q>")
        assert pilot.app.farewell.startswith("Saved as record 1.")
    assert records.count(catalogue) == 1


async def test_an_error_keeps_the_typing_and_puts_the_cursor_on_the_fault(entry, catalogue):
    put(catalogue, "245 00 $a Otro\n852 ## $p 7")
    async with entry("book") as (pilot, screen):
        await fill(pilot, authors="Rulfo, Juan", inventory="7")
        await key(pilot, "<ctrl+s>")
        assert screen.form.row.name == "title"
        await key(pilot, "Pedro Páramo<ctrl+s>")
        await until(pilot, "already belongs to record 1")
        assert (screen.form.row.name, screen.values["authors"]) == ("inventory", ["Rulfo, Juan"])
        assert records.count(catalogue) == 1
        await key(pilot, "0<ctrl+s>")
    assert copies(stored(catalogue, 2))[0].inventory == "70"


async def test_a_proposed_inventory_number_gives_way_to_another_terminal(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        put(catalogue, "245 00 $a Otro\n852 ## $p 1")
        await key(pilot, "Rayuela<ctrl+s>")
        await until(pilot, "Saved as record 2. Inventory: 2.")


async def test_codes_are_named_searched_and_refused_in_the_field(entry):
    set_language("es")
    async with entry("book") as (pilot, screen):
        await fill(pilot, country="sp")
        await until(pilot, "sp  España")
        await go_to(pilot, "language")
        await key(pilot, "<f2>allemand<enter>")
        assert screen.values["language"] == ["ger"]
        await key(pilot, "qqq<enter>")
        assert screen.form.row.name == "language"
        await until(pilot, "✗ qqq")


async def test_a_field_refuses_what_it_cannot_hold_while_typing(entry):
    async with entry("book") as (pilot, screen):
        await go_to(pilot, "source")
        await key(pilot, "$a UY $z")
        await until(pilot, "The subfields allowed are")
        assert screen.values["source"] == ["$a UY $"]
        await go_to(pilot, "year")
        await key(pilot, "//<enter><shift+tab><ctrl+n>")
        await until(pilot, "Year cannot be repeated.")
        assert screen.values["year"] == [str(date.today().year)]


async def test_a_doubtful_value_passed_by_the_arrows_is_asked_about_on_saving(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(pilot, "Anuario")
        await go_to(pilot, "year")
        await key(pilot, f"{date.today().year + 5}<down><ctrl+s>")
        assert screen.form.row.name == "year" and records.count(catalogue) == 0


async def test_completion_counts_uses_and_is_taken_only_on_request(entry, catalogue):
    put(catalogue, *[f"245 00 $a Libro {n}\n264 #1 $b Siglo Veintiuno" for n in "abc"])
    async with entry("book") as (pilot, screen):
        await go_to(pilot, "publisher")
        await key(pilot, "sig")
        await until(pilot, "Siglo Veintiuno")
        assert any(
            line.split() == ["│", "Siglo", "Veintiuno", "3", "│"]
            for line in screen_text(pilot.app).split("\n")
        )
        await key(pilot, "<enter>")
        assert screen.values["publisher"] == ["sig"]
        await key(pilot, "<shift+tab>l")
        await until(pilot, "Siglo Veintiuno")
        await key(pilot, "<down><enter>")
        assert (screen.values["publisher"], screen.form.row.name) == (["Siglo Veintiuno"], "year")


async def test_occurrences_are_added_moved_removed_and_undone(entry):
    async with entry("book") as (pilot, screen):
        await go_to(pilot, "authors")
        await key(pilot, "Uno, A.<ctrl+n>Dos, B.<ctrl+n>Tres, C.<ctrl+up><ctrl+up>")
        assert screen.values["authors"] == ["Tres, C.", "Uno, A.", "Dos, B."]
        await key(pilot, "<down><ctrl+d>")
        assert screen.values["authors"] == ["Tres, C.", "Dos, B."]
        await key(pilot, "<ctrl+z><ctrl+z><ctrl+z>")
        assert screen.values["authors"] == ["Uno, A.", "Dos, B.", "Tres, C."]
        await key(pilot, "<ctrl+y>")
        assert screen.values["authors"] == ["Uno, A.", "Tres, C.", "Dos, B."]


async def test_a_batch_keeps_repeats_and_clones(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await fill(pilot, title="Pedro Páramo", authors="Rulfo, Juan", isbn="9780306406157", publisher="FCE")
        await key(pilot, "<shift+tab><f6><ctrl+s>")
        assert (screen.values["publisher"], screen.values["authors"]) == (["FCE"], [])
        await key(pilot, "El llano en llamas<tab><tab><f3><ctrl+s><ctrl+o>k")
        assert screen.values["title"] == ["El llano en llamas"]
        await key(pilot, "<ctrl+u>El gallo de oro<ctrl+s>")
    for number in (2, 3):
        record = stored(catalogue, number)
        assert (summary.authors(record), record.value("264", "b").rstrip(".,")) == (["Rulfo, Juan"], "FCE")
        assert copies(record)[0].inventory == str(number) and not record.first("020")


async def test_pastes_accents_and_other_scripts_arrive_whole(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(pilot, "Nin\u0303os 日本語 Москва می\u200cخواهم [b]")
        await until(pilot, "Niños 日本語 Москва")
        await go_to(pilot, "authors")
        await paste(pilot, "Rulfo, Juan\r\n\r\nPaz,  Octavio\n")
        await go_to(pilot, "abstract")
        await paste(pilot, "Primera línea\r\n  segunda\tlínea\x1b.\n")
        assert screen.values["abstract"] == ["Primera línea segunda línea ."]
        await key(pilot, "<ctrl+s>")
    assert summary.title(stored(catalogue)) == "Niños 日本語 Москва می\u200cخواهم [b]"
    assert summary.authors(stored(catalogue)) == ["Rulfo, Juan", "Paz, Octavio"]


async def test_a_part_takes_its_host_from_the_catalogue(entry, catalogue):
    put(catalogue, "LDR 00000nas a2200000 i 4500\n022 ## $a 0378-5955\n245 00 $a Revista de pediatría.")
    async with entry("article") as (pilot, _screen):
        await key(pilot, "Partos múltiples")
        await go_to(pilot, "host_title")
        await key(pilot, "<f2>pediatria rev<enter><ctrl+s>")
    host = stored(catalogue, 2).first("773")
    assert (host.get("t").rstrip("."), host.get("x"), host.get("w")) == (
        "Revista de pediatría",
        "0378-5955",
        "1",
    )


async def test_changing_the_worksheet_keeps_what_was_typed(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await fill(pilot, title="Partos", isbn="9780306406157")
        await key(pilot, "<alt+w>thesis<enter>")
        await until(pilot, "Left out: ISBN.")
        await key(pilot, "<ctrl+s>")
    assert summary.document_type(stored(catalogue)) == "thesis"


async def test_the_card_shows_where_there_is_room_or_on_request(entry):
    typed = "Rayuela<tab><tab>Cortázar, Julio<tab>Buenos Aires<tab>Sudamericana<tab>"
    async with entry("book", size=(160, 40)) as (pilot, _screen):
        await key(pilot, typed)
        await until(pilot, "Cortázar. — Buenos Aires")
        await pilot.resize_terminal(80, 24)
        await until(pilot, lambda: "Cortázar. —" not in screen_text(pilot.app))
        await key(pilot, "<f7>")
        await until(pilot, "Cortázar. — Buenos Aires")


async def test_the_palette_runs_the_screens_keys(entry):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "Rayuela<ctrl+p>")
        await pilot.press(*"keep this field")
        await until(pilot, "Keep this field")
        await pilot.press("enter")
        await until(pilot, "Title*=")
