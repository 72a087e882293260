"""A form that stands in a page beside something else."""

from textual.widgets import OptionList

from screens.app import Asiento
from screens.form.boxes import Boxes, one_of, tick
from screens.form.editor import Box, Choice
from screens.form.form import Form
from screens.page import Page
from tests.screens.keyboard import key, paste
from tests.support import screen_text, until

FREQUENCIES = [("w", "Weekly"), ("m", "Monthly [12]"), ("q", "Quarterly")]


class Subscription(Page):
    def __init__(self):
        super().__init__()
        self.boxes = Boxes(
            Box("title", "Title", placeholder="as on the cover", complete=self.titles),
            Box("copies", "Copies", "1", digits=2, beside=True, width=4),
            one_of("frequency", "Frequency", FREQUENCIES, "m"),
            tick("bound", "Bound"),
        )
        self.seen, self.submitted = [], []
        self.form = Form(
            self.boxes,
            changed=lambda: self.seen.append(self.boxes["title"]),
            submit=lambda: self.submitted.append(list(self.boxes.values.values())),
        )

    def titles(self, typed):
        return [Choice(title, title) for title in ("Vuelta", "Vuelo") if title.startswith(typed)]

    def compose_body(self):
        yield self.form
        yield OptionList("January", "February")


def running(catalogue):
    return Asiento(catalogue, Subscription()).run_test(size=(80, 24))


async def test_a_burst_lands_in_each_box_in_turn(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "Sur<tab>1x23<tab>q<tab> <enter>")
        assert pilot.app.screen.submitted == [["Sur", "12", "q", True]]
        assert pilot.app.screen.seen[:3] == ["S", "Su", "Sur"]


async def test_a_choice_is_stepped_through_or_taken_from_its_list_and_never_typed(catalogue):
    async with running(catalogue) as pilot:
        boxes, held = pilot.app.screen.boxes, []
        await key(pilot, "<down>")
        await paste(pilot, "never")
        for keys in ("z<backspace>", "<right>", " ", "<left>", "<enter><up><enter>z", "<f2>week<enter>z"):
            await key(pilot, keys)
            held.append(boxes["frequency"])
        assert "".join(held) == "mqwqmw"


async def test_the_keyboard_leaves_at_one_end_and_comes_back_at_the_other(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "<down><down><down><down>")
        assert pilot.app.screen.focused.highlighted == 1
        await key(pilot, "<tab>Sur<shift+tab><shift+tab> <enter>")
        assert pilot.app.screen.submitted == [["Sur", "1", "m", True]]


async def test_a_box_that_is_not_shown_keeps_its_value(catalogue):
    async with running(catalogue) as pilot:
        page = pilot.app.screen
        await key(pilot, "<tab>7")
        page.boxes.show({"title", "bound"})
        await key(pilot, " <enter>")
        assert page.submitted == [["", "7", "m", True]]
        await until(pilot, lambda: "Copies" not in screen_text(pilot.app))


async def test_completions_and_a_long_text_push_down_what_follows(catalogue):
    async with running(catalogue) as pilot:
        await key(pilot, "Vu")
        await until(pilot, lambda: all(s in screen_text(pilot.app) for s in ("Vuelo", "Monthly [12]", "[ ]")))
        await key(pilot, "<down><down><right>" + " 日本" * 20 + " fin")
        await until(pilot, lambda: all(s in screen_text(pilot.app) for s in ("Vuelo 日本", "fin", "January")))
