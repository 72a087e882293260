"""A form that is not a record."""

from screens.app import Asiento
from screens.form.editor import Choice
from screens.form.page import FormPage
from screens.form.pick import among
from tests.screens.keyboard import key, paste
from tests.support import screen_text, until
from workstation.errors import AsientoError
from workstation.profile.worksheet import Wording, Worksheet, WorksheetField

LOAN = Worksheet(
    "loan",
    Wording("Loan"),
    (
        WorksheetField("reader", Wording("Reader"), required=True, length=8, choices="readers"),
        WorksheetField("days", Wording("Days"), type="digits"),
        WorksheetField("phones", Wording("Phone"), occurrences=2),
        WorksheetField("note", Wording("Note")),
    ),
    kind="circulation",
)


class Loan(FormPage):
    submitted = None

    def choices_for(self, field):
        return among([Choice("ana", "Ana [b]Ruiz"), Choice("luis", "Luis Soto")]) if field.choices else None

    async def submit(self, values):
        if values["reader"] == ["nobody"]:
            raise AsientoError("No such [reader].")
        self.submitted = values


async def test_length_type_and_occurrences_are_enforced_while_typing(catalogue):
    form = Loan(LOAN)
    async with Asiento(catalogue, form).run_test(size=(80, 24)) as pilot:
        await key(pilot, "123456789")
        await until(pilot, "The field is full")
        await key(pilot, "<enter>1x4<enter>1<ctrl+n>2<ctrl+n>")
        await until(pilot, "Phone takes at most 2.")
        await key(pilot, "<ctrl+s>")
    assert form.submitted == {"reader": ["12345678"], "days": ["14"], "phones": ["1", "2"], "note": []}


async def test_a_paste_that_is_too_long_stays_whole_and_stops_the_save(catalogue):
    form = Loan(LOAN)
    async with Asiento(catalogue, form).run_test(size=(80, 24)) as pilot:
        await paste(pilot, "much too long")
        await key(pilot, "<down><ctrl+s><ctrl+s>")
        assert (form.submitted, form.form.row.text) == (None, "much too long")


async def test_a_refusal_is_shown_and_a_list_of_its_own_is_searched(catalogue):
    form = Loan(LOAN)
    async with Asiento(catalogue, form).run_test(size=(80, 24)) as pilot:
        await key(pilot, "nobody<ctrl+s>")
        await until(pilot, "No such [reader].")
        await key(pilot, "<f2>ruiz")
        await until(pilot, "Ana [b]Ruiz")
        await key(pilot, "<enter><ctrl+s>")
    assert form.submitted["reader"] == ["ana"]


async def test_the_cursor_stays_in_view_in_a_text_longer_than_the_screen(catalogue):
    form = Loan(LOAN, {"note": ["primera " + "palabra " * 400 + "última"]})
    async with Asiento(catalogue, form).run_test(size=(80, 24)) as pilot:
        await key(pilot, "<ctrl+end>")
        await until(pilot, "última")
        await key(pilot, "<up>")
        assert form.form.row.name == "note"
        await key(pilot, "<home>")
        await until(pilot, "primera")
        assert "última" not in screen_text(pilot.app)


async def test_text_is_copied_cut_and_pasted_between_fields_and_a_cut_is_undone(catalogue):
    form = Loan(LOAN)
    async with Asiento(catalogue, form).run_test(size=(80, 24)) as pilot:
        await key(pilot, "<ctrl+end><ctrl+v>")
        await until(pilot, "Nothing has been copied here.")
        await key(pilot, "para ana<ctrl+c>")
        await until(pilot, "Nothing is selected.")
        await key(pilot, "<ctrl+shift+left><ctrl+x><ctrl+home><ctrl+v><ctrl+s>")
        assert (form.submitted["reader"], form.submitted["note"]) == (["ana"], ["para"])
        await key(pilot, "<ctrl+end><ctrl+a><ctrl+x><ctrl+z><ctrl+c><up><shift+insert><ctrl+s>")
    assert form.submitted["phones"] == form.submitted["note"] == ["para"]


async def test_shift_and_an_arrow_select_lines_of_a_long_text(catalogue):
    form = Loan(LOAN, {"note": ["palabra " * 10 + "fin"]})
    async with Asiento(catalogue, form).run_test(size=(80, 24)) as pilot:
        await key(pilot, "<ctrl+end><shift+up><shift+up>otra")
        assert form.values["note"] == ["otra"]
