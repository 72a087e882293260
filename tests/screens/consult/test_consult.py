import pytest

from screens import watch
from screens.app import Asiento
from screens.authority.changes import GlobalChangeScreen
from screens.consult.reader import ReaderScreen
from screens.consult.screen import ConsultScreen
from screens.exchange.exporting import ExportScreen
from screens.palette import Palette, commands
from screens.printing.screen import PrintScreen
from screens.printing.statistics import StatisticsScreen
from tests.reliability import work
from tests.screens.keyboard import key, paste
from tests.support import put, screen_text, until
from tests.workstation.search.library import book, stock
from workstation.intake import saving
from workstation.language import set_language
from workstation.profile.manual import manual_page
from workstation.record import summary
from workstation.record.marc import Field
from workstation.search import lookup
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.documents import directory, searches
from workstation.upkeep import backups


@pytest.fixture(autouse=True)
def stocked(catalogue):
    stock(catalogue)


def running(catalogue, screen=ConsultScreen):
    return Asiento(catalogue, screen()).run_test(size=(80, 24))


def showing(pilot):
    return type(pilot.app.screen).__name__


async def test_hits_and_completions_follow_the_typing(catalogue):
    async with running(catalogue) as pilot:
        await until(pilot, "6 records")
        await key(pilot, "<tab><tab>NINOS gem")
        await until(pilot, "Words that begin with “gem”")
        await until(pilot, "[intrauterino]")
        await key(pilot, "<ctrl+n><tab><tab><tab>urug")
        await until(pilot, "Uruguay (2)")
        await key(pilot, "<down><enter>")
        await until(pilot, "S1 · 2 records")
        assert pilot.app.screen.boxes["descriptors"] == "Uruguay; "


async def test_sets_faults_and_nothing_found(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "language = eng<enter>")
        await until(pilot, "S1 · 2 records")
        await key(pilot, "<escape>S1 AND country NOT = us<enter>")
        await until(pilot, "S2 · 1 record")
        await key(pilot, "<escape>S1 AND (life<enter>")
        await until(pilot, "This bracket is never closed.")
        assert pilot.app.screen.boxes.line.cursor == 7
        await key(pilot, "<ctrl+n>title = gemellos<enter>")
        await until(pilot, "Did you mean “gemelos”?")
        await key(pilot, "<enter>")
        await until(pilot, "S4 · 1 record")
        await key(pilot, "<f3>")
        await until(pilot, "S2  S1 AND country NOT = us")
        await key(pilot, "<down><down><down><enter>")
        await until(pilot, "S5 · 2 records")


async def test_reading_sorting_narrowing_and_jumping(catalogue):
    async with running(catalogue) as pilot:
        await paste(pilot, "year > 1950\n")
        await key(pilot, "<enter><enter>")
        await until(pilot, "00012, Norte")
        await key(pilot, "dd")
        await until(pilot, "100 1# $a Fescina")
        await key(pilot, "d<right>")
        await until(pilot, "A-7, Sur, ON ORDER")
        await key(pilot, "<escape>s4")
        await until(pilot, lambda: list(pilot.app.screen_stack[1].hits.numbers) == [4, 2, 3, 1])
        await key(pilot, "n3")
        await until(pilot, "Spanish")
        await key(pilot, "engl<enter>")
        await until(pilot, "Limited to: language = eng")
        await key(pilot, "<backspace>")
        await until(pilot, "4 records")
        await key(pilot, "g00012<down><enter>")
        await until(pilot, lambda: pilot.app.screen_stack[1].hits.cursor == 3)
        await key(pilot, "j")
        await until(pilot, "Jump to")
        await key(pilot, "schw<enter>")
        await until(pilot, "author == Schwarcz, Ana, 1931-")


async def test_only_the_rows_in_sight_are_read(catalogue, monkeypatch):
    put(catalogue, *(book(f"Tomo {n}") for n in range(7, 601)))
    read, several = [], records.several
    monkeypatch.setattr(
        lookup, "several", lambda c, wanted: (read.append(s) or s for s in several(c, wanted))
    )
    async with running(catalogue) as pilot:
        await key(pilot, "<enter><end>")
        await until(pilot, "600 Tomo 600")
        await key(pilot, "g300<enter>")
        await until(pilot, "▸  300 Tomo 300")
    assert 0 < len({stored.number for stored in read}) < 200


async def test_browsing_follows_a_reference_and_an_area(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "<f2>inmu")
        await until(pilot, "see Bienes raíces")
        await key(pilot, "<enter><down><down><enter>")
        await until(pilot, lambda: showing(pilot) == "ConsultScreen")
        await until(pilot, "S1 · 1 record")
        await key(pilot, "<f2><f2>")
        await until(pilot, "Medicine and technology (6)")
        await key(pilot, "<down>" * 6 + "<enter>")
        await until(pilot, "Educación cívica -- Uruguay")
        await key(pilot, "<enter>")
        await until(pilot, "AND class = 6")


async def test_a_long_index_is_read_on_in_both_directions(catalogue):
    put(catalogue, *(book(f"Tomo {n}") for n in range(1, 301)))
    async with running(catalogue) as pilot:
        await key(pilot, "<tab><tab>tomo 150<f2>")
        await until(pilot, "▸      1  Tomo 150")
        await key(pilot, "<pagedown>" * 7)
        await until(pilot, "▸      1  Tomo 276")
        await key(pilot, "<pageup>" * 14)
        await until(pilot, "▸      1  Tomo 24 ")


async def test_an_edit_or_a_deletion_shows_in_the_results(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "number = 3 OR number = 6<enter><down>e")
        await until(pilot, lambda: showing(pilot) == "EntryScreen")
        await key(pilot, "<ctrl+u>Mind and matter<ctrl+s>")
        await until(pilot, lambda: "Mind and matter" in summary.title(records.get(catalogue, 6).record))
        if showing(pilot) == "EntryScreen":
            await key(pilot, "<escape>")
        await until(pilot, "▸  2 Mind and matter")
        await key(pilot, "<delete>y")
        await until(pilot, "1 record")
        assert records.find(catalogue, 6) is None


@pytest.mark.parametrize(
    ("letter", "screen"),
    [("p", PrintScreen), ("x", ExportScreen), ("b", GlobalChangeScreen), ("t", StatisticsScreen)],
)
async def test_marked_records_or_else_all_hits_go_to_other_screens(catalogue, monkeypatch, letter, screen):
    given, build = [], screen.__init__
    monkeypatch.setattr(
        screen,
        "__init__",
        lambda new, numbers, **more: given.append(list(numbers)) or build(new, numbers, **more),
    )
    async with running(catalogue) as pilot:
        await key(pilot, f"number <= 4<enter>{letter}")
        await until(pilot, lambda: isinstance(pilot.app.screen, screen) and pilot.app.screen.is_mounted)
        await key(pilot, "<escape>")
        await until(pilot, lambda: showing(pilot) == "ConsultScreen")
        await key(pilot, f"<space><down><space>{letter}")
        await until(pilot, lambda: isinstance(pilot.app.screen, screen) and pilot.app.screen.is_mounted)
    assert given == [[1, 2, 3, 4], [1, 3]]


async def test_clone_copies_and_history_open_on_the_record(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "gemelos<enter>")
        for letter, screen in (("c", "CopiesScreen"), ("h", "RecordHistoryScreen"), ("k", "EntryScreen")):
            await until(pilot, lambda: showing(pilot) == "ConsultScreen")
            await key(pilot, letter)
            await until(pilot, lambda screen=screen: showing(pilot) == screen)
            await until(pilot, "Crecimiento fetal")
            await key(pilot, "<escape>")


async def test_a_saved_search_shows_what_is_new(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "gemelos<ctrl+s>Mellizos<enter>")
        await until(pilot, lambda: searches.every(catalogue))
        put(catalogue, book("Más gemelos"))
        await key(pilot, "<f4>")
        await until(pilot, "Mellizos: 1 new record")
        await key(pilot, "<enter>")
        await until(pilot, "Show what is new")
        await key(pilot, "1")
        await until(pilot, "▸  1 Más gemelos")


@pytest.mark.parametrize("screen", [ReaderScreen, ConsultScreen])
@pytest.mark.file_only
async def test_no_key_or_palette_entry_of_a_public_terminal_leaves_consultation(catalogue, screen):
    before = catalogue.value("PRAGMA data_version")
    with Catalogue.open(catalogue.path, read_only=True) as public:
        async with running(public, screen) as pilot:
            await key(pilot, "gemelos<enter>epxkchbt<delete><ctrl+s><f4><ctrl+o>")
            await until(pilot, "S1 · 1 record")
            assert showing(pilot) == screen.__name__
            offered = {command.label for command in commands(pilot.app.screen)}
            assert "More like these" in offered
            assert not offered & {"Edit", "Print", "Export", "Import", "Save this search", "Global change"}
            await key(pilot, "<ctrl+p>")
            await until(pilot, lambda: isinstance(pilot.app.screen, Palette))
    assert catalogue.value("PRAGMA data_version") == before


async def test_escape_readies_a_public_terminal_for_the_next_reader(catalogue):
    set_language("es")
    async with running(catalogue, ReaderScreen) as pilot:
        await key(pilot, "gemelos<enter><space>")
        await until(pilot, "1 registro marcado")
        await key(pilot, "<escape><escape>")
        await until(pilot, "6 registros")
        assert "Términos específicos" in screen_text(pilot.app)
        assert "S1" not in screen_text(pilot.app)
        assert not (pilot.app.screen.sets.sets or pilot.app.screen.marks)


async def test_a_reader_is_forgiven_led_to_the_host_and_shown_only_their_own_help(catalogue):
    directory.put(catalogue, directory.Branch("Norte", "Casa del Sol"))
    put(catalogue, *(book(f"Capítulo {n}", "773 0# $t Crecimiento fetal $w clap-0001") for n in (1, 2)))
    with Catalogue.open(catalogue.path, read_only=True) as public:
        async with running(public, ReaderScreen) as pilot:
            await key(pilot, "gemellos fesina<enter>")
            await until(pilot, "Assumed: gemellos → gemelos; fesina → fescina.")
            await until(pilot, "00012, Casa del Sol")
            await key(pilot, "j")
            await until(pilot, "Its parts")
            await key(pilot, "<enter>")
            await until(pilot, "S2 · 2 records")
            await key(pilot, "j")
            await until(pilot, "Part of: Crecimiento")
            await key(pilot, "<enter>")
            await until(pilot, "S3 · 1 record")
            await key(pilot, "<f1>")
            await until(pilot, "Type in any of the boxes")
            assert "Contents" not in screen_text(pilot.app)
            assert "staff" not in manual_page("searching")
            await key(pilot, "<f1><escape>")
            await until(pilot, "S3 · 1 record")


async def test_a_global_change_takes_only_the_exact_matches_of_plain_words(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "guerrillas<enter>")
        await until(pilot, "S1 · 2 records")
        await key(pilot, "b")
        await until(pilot, lambda: isinstance(pilot.app.screen, GlobalChangeScreen))
        await until(pilot, "Records selected: 1")


async def test_a_row_follows_what_another_terminal_did_to_its_record(catalogue):
    put(catalogue, *(work.book(name).without("245").adding(titled(f"Zarza {name}")) for name in "ABC"))
    async with running(catalogue) as pilot:
        await key(pilot, "title = zarza<enter>")
        await until(pilot, "S1 · 3 records")
        _first, edited, deleted = (records.get(catalogue, n) for n in pilot.app.screen.hits.numbers)
        assert saving.save(
            catalogue, edited.record.without("245").adding(titled("Mora")), editing=edited
        ).saved
        saving.delete(catalogue, deleted)
        await key(pilot, "<down>")
        await until(pilot, "2 Mora")
        await key(pilot, "<down>e")
        await until(pilot, "3 (deleted)")
        await until(pilot, "has been deleted since")


def titled(title):
    return Field.from_line(f"245 10 $a {title}.")


async def test_a_restore_leaves_no_hit_or_mark_of_the_catalogue_that_was(catalogue, tmp_path, monkeypatch):
    monkeypatch.setattr(watch, "RESTORE_SECONDS", 0.05)
    with Catalogue.open(tmp_path / "other") as other:
        put(other, work.book(1).without("245").adding(titled("Zarza")))
    async with running(catalogue) as pilot:
        await until(pilot, "6 records")
        await key(pilot, "<enter> ")
        await until(pilot, "1 record marked")
        backups.restore(catalogue.path, tmp_path / "other")
        await until(pilot, "1 Zarza")
        assert not pilot.app.screen.marks
