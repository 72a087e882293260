import time

from textual.binding import Binding
from textual.events import Key, MouseDown, MouseUp

from screens.app import Asiento
from screens.dialogs import AskRecord, Choose
from screens.lists.page import ListPage
from screens.menu import MenuScreen
from tests.screens.keyboard import key
from tests.support import screen_text, until
from workstation.errors import AsientoError
from workstation.listings.model import Column
from workstation.upkeep import backups


class Numbers(ListPage):
    COLUMNS = (Column("No.", "right"), "Title")
    MARKS = True
    PANE = 1
    NEED_A_ROW = ("drop",)
    BINDINGS = (Binding("d", "drop", "Drop"), Binding("enter", "open"))

    def __init__(self, count):
        super().__init__()
        self.left, self.drawn, self.opened = list(range(count)), set(), []

    def fetch(self):
        return list(self.left)

    def cells(self, item):
        self.drawn.add(item)
        return str(item), f"[b]Title[/b] {item} \x1b[31m" + "long " * 40 * (item == 1)

    def detail(self, item):
        return f"[i]About[/i] {item}"

    def action_open(self):
        self.opened.append(self.current)

    def action_drop(self):
        chosen, before = self.chosen, self.left

        def drop():
            time.sleep(0.02)
            if 13 in chosen:
                raise AsientoError("Not [13].")
            self.left = [item for item in self.left if item not in chosen]

        def put_back(_progress):
            self.left = before

        self.change(drop, lambda _none: self.undoable(put_back))


def running(catalogue, page):
    return Asiento(catalogue, page).run_test(size=(80, 24))


def click(app, text):
    """As a terminal reports it: by position alone, where the pilot would name the widget too."""
    y, line = next((y, line) for y, line in enumerate(screen_text(app).splitlines()) if text in line)
    for event in (MouseDown, MouseUp):
        app.post_message(event(None, line.index(text), y, 0, 0, 1, False, False, False))


async def test_only_the_rows_in_sight_are_read_and_text_stays_text(catalogue):
    page = Numbers(50_000)
    async with running(catalogue, page) as pilot:
        await until(pilot, "[i]About[/i] 0")
        assert "long…" in screen_text(pilot.app).replace(" …", "…") and "\x1b" not in screen_text(pilot.app)
        await key(pilot, "<end>")
        await until(pilot, "49999  [b]Title[/b] 49999")
    assert len(page.drawn) <= 300


async def test_titles_and_words_give_way_before_figures(catalogue):
    class Figures(Numbers):
        COLUMNS = ("Name", *[Column("A very long title", "right")] * 4)

        def cells(self, item):
            return "word " * 20, *["12,345,678.90"] * 4

    async with running(catalogue, Figures(1)) as pilot:
        await until(pilot, "word")
        assert screen_text(pilot.app).count("12,345,678.90") == 4


async def test_a_burst_acts_on_each_list_as_the_key_before_left_it(catalogue):
    page = Numbers(8)
    async with running(catalogue, page) as pilot:
        await key(pilot, "ddD<down><space><space>d<ctrl+z><ctrl+z><home><enter>")
    assert (page.left, page.opened) == ([2, 3, 4, 5, 6, 7], [2])


async def test_a_refusal_is_shown_and_the_list_goes_on(catalogue):
    page = Numbers(15)
    async with running(catalogue, page) as pilot:
        await key(pilot, "<end><up>d<down>d<home>")
        assert [notice.message for notice in pilot.app._notifications] == ["Not [13]."]
    assert page.left == list(range(14))


async def test_nothing_is_undone_across_a_restore(catalogue, tmp_path, monkeypatch):
    monkeypatch.setattr("screens.watch.RESTORE_SECONDS", 0.05)
    backups.backup(catalogue, tmp_path / "earlier.asiento")
    async with running(catalogue, Numbers(3)) as pilot:
        await key(pilot, "d")
        await until(pilot, "^Z Undo")
        backups.restore(catalogue.path, tmp_path / "earlier.asiento")
        await until(pilot, lambda: "^Z Undo" not in screen_text(pilot.app))


async def test_an_empty_list_offers_no_key_that_needs_a_row(catalogue):
    async with running(catalogue, Numbers(1)) as pilot:
        await until(pilot, "D Drop")
        await key(pilot, "dd<pagedown><end><space>")
        await until(pilot, lambda: "D Drop" not in screen_text(pilot.app))
        assert "There are none." in screen_text(pilot.app)


async def test_paging_before_a_list_is_laid_out_moves_on(catalogue):
    page, answers = Numbers(100), []
    async with running(catalogue, MenuScreen()) as pilot:
        pilot.app.push_screen(page)
        pilot.app.post_message(Key("pagedown", None))
        await key(pilot, "<enter>")
        page.ask(Choose("Which?", [("first", 1), ("last", 2)]), answers.append)
        await key(pilot, "<pagedown><enter><home>")
    assert page.opened[0] > 0 and answers == [2]


async def test_a_refused_answer_stays_to_be_corrected(catalogue):
    page, answers = Numbers(1), []
    async with running(catalogue, page) as pilot:
        page.ask(AskRecord("Which?", "7"), answers.append)
        await key(pilot, "12x<enter>")
        await until(pilot, "There is no record 12x.")
        await key(pilot, "<backspace><enter><home>")
    assert answers == [12]


async def test_clicks_work_rows_the_key_line_dialogs_and_menus(catalogue):
    page, answers = Numbers(5), []
    async with running(catalogue, MenuScreen()) as pilot:
        app = pilot.app
        app.push_screen(page)
        await until(pilot, "About[/i] 0")
        click(app, "Title[/b] 3")
        await until(pilot, "About[/i] 3")
        assert page.opened == []
        click(app, "Title[/b] 3")
        await until(pilot, lambda: page.opened == [3])
        click(app, "Drop")
        await until(pilot, lambda: page.items == [0, 1, 2, 4])
        page.confirm("Sure?", lambda: answers.append("yes"))
        await until(pilot, "Y yes")
        click(app, "yes")
        await until(pilot, lambda: answers == ["yes"])
        page.ask(Choose("Which?", [("first", 1), ("last", 2)]), answers.append)
        await until(pilot, "last")
        click(app, "last")
        await until(pilot, lambda: answers == ["yes", 2])
        await until(pilot, lambda: "Which?" not in screen_text(app))
        click(app, "Back")
        await until(pilot, "Upkeep")
        click(app, "Upkeep")
        await until(pilot, "Make a backup")
