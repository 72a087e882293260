from tests.screens.keyboard import fill, key
from tests.support import put, screen_text, until
from workstation.record.copies import copies
from workstation.store import records

TITLE = "Crecimiento fetal [intrauterino] en niños gemelos"
HELD = f"020 ## $a 9780306406157\n245 00 $a {TITLE}.\n852 ## $p 1"


async def test_the_double_is_shown_beside_and_no_stray_key_saves_it(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(
            pilot, f"{TITLE}<ctrl+s>{TITLE.upper()}<ctrl+s><enter><ctrl+s>yes, next title<enter><enter>"
        )
        await until(pilot, "duplicate of record 1")
        await until(
            pilot,
            lambda: any(
                "CRECIMIENTO" in s and "Crecimiento" in s for s in screen_text(pilot.app).split("\n")
            ),
        )
        await key(pilot, "<escape>")
        assert screen.values["title"] == [TITLE.upper()]
    assert records.count(catalogue) == 1


async def test_a_different_work_is_saved_and_not_asked_about_again(entry, catalogue):
    put(catalogue, HELD)
    async with entry("book") as (pilot, _screen):
        await key(pilot, f"{TITLE}<ctrl+s><down><down><down><enter>")
        await until(pilot, "Saved as record 2.")
        await key(pilot, "<alt+l><f8>")
        await until(pilot, "No record in the catalogue looks like this one.")


async def test_the_copy_can_go_to_the_record_already_held(entry, catalogue):
    put(catalogue, HELD)
    async with entry("book") as (pilot, screen):
        await key(pilot, f"{TITLE}<ctrl+s><down><enter>")
        await until(pilot, "Added to record 1. Inventory: 2.")
        assert screen.values["inventory"] == ["3"]
    assert [[copy.inventory for copy in copies(s.record)] for s in records.every(catalogue)] == [["1", "2"]]


async def test_the_warning_comes_with_the_title_or_the_isbn_alone(entry, catalogue):
    put(catalogue, HELD)
    async with entry("book") as (pilot, screen):
        await key(pilot, TITLE)
        await until(pilot, "Perhaps already held as record 1")
        await key(pilot, "<ctrl+u>")
        await until(pilot, lambda: "already held" not in screen_text(pilot.app))
        await fill(pilot, isbn="0-306-40615-2")
        await until(pilot, "Perhaps already held as record 1")
        await key(pilot, "<f8><down><down><enter>")
        assert screen.desk.editing.number == 1 and not screen.has_unsaved_work()
