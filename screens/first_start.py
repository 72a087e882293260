"""The few questions of a new catalogue, one at a time. Each answer is kept as it is given."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.widgets import Static

from screens.destinations import Destination
from screens.dialogs import Ask, Choose, Dialog
from screens.page import Page
from screens.widgets.plain import plain
from workstation.language import N_, _, language
from workstation.listings.settings import keep_settings, settings_for
from workstation.settings import first_start
from workstation.settings.language import save_language

_FIRST_STEPS = (
    Destination(
        "",
        N_("Bring in an old catalogue: CDS/ISIS, Koha, a spreadsheet…"),
        "",
        "exchange.importing:ImportScreen",
    ),
    Destination("", N_("Key the first book"), "", "entry.screen:EntryScreen", ("book",)),
)


def _choose[T](question: str, choices: Sequence[tuple[str, T]], default: T) -> Choose[T]:
    return Choose(question, sorted(choices, key=lambda choice: choice[1] != default))


class FirstStartScreen(Page[Destination | None]):
    """Answers where to go next, if anywhere."""

    HEADING = N_("Welcome to Asiento")
    DEFAULT_CSS = "FirstStartScreen > Static { padding: 1 2; }"

    def __init__(self, skipped: int = 0, again: Callable[[], Page[Any]] | None = None) -> None:
        """`again` makes the page to begin with in another language. Without it, no next step is offered."""
        super().__init__()
        self._questions = [self._language, self._name_it, self._code, self._lending, self._journals]
        self._asked, self._again = skipped, again

    def compose_body(self) -> ComposeResult:
        yield Static(plain(_("You can answer these questions again later, under Library profile.")))

    def on_mount(self) -> None:
        self._next()

    def _next(self) -> None:
        if self._asked < len(self._questions):
            self._asked += 1
            self._questions[self._asked - 1]()
        else:
            self._finish()

    def _worded(self, question: str) -> str:
        count = _("Question {number} of {count}. Esc skips the rest.")
        return f"{count.format(number=self._asked, count=len(self._questions))}\n\n{question}"

    def _put(self, dialog: Dialog[Any], keep: Callable[[Any], object]) -> None:
        def answered(answer: object) -> None:
            if answer is None:
                self._finish()
            else:
                self._keep(partial(keep, answer), self._next)

        self.over(dialog, answered)

    def _keep(self, work: Callable[[], object], then: Callable[[], object]) -> None:
        self.background(work, lambda _done: then(), keys_wait=True)

    def _language(self) -> None:
        def answered(code: str | None) -> None:
            if code is None:
                self._finish()
            elif code == language():
                self._next()
            else:
                save_language(code)
                self.asiento.begin_again(self._again)

        choices = [("English", "en"), ("Español", "es")]
        self.over(_choose(self._worded(_("Language · Idioma")), choices, language()), answered)

    def _name_it(self) -> None:
        now = settings_for(self.catalogue)
        question = _("What is the library called? The name heads what you print and publish.")
        self._put(
            Ask(self._worded(question), now.library, blank=True),
            lambda name: name == now.library or keep_settings(self.catalogue, replace(now, library=name)),
        )

    def _code(self) -> None:
        question = _("Which cataloguing code do you follow? If you are not sure, press Enter.")
        choices = [(_("RDA: today's rules"), "rda"), (_("AACR2: the earlier rules"), "aacr2")]
        dialog = _choose(self._worded(question), choices, first_start.cataloguing_code(self.catalogue))
        self._put(dialog, partial(first_start.choose_cataloguing_code, self.catalogue))

    def _lending(self) -> None:
        self._yes_or_no(_("Does the library lend? If not, Circulation is left off the menu."), "lends")

    def _journals(self) -> None:
        self._yes_or_no(_("Does it take journals? If not, Journals is left off the menu."), "takes_journals")

    def _yes_or_no(self, question: str, name: str) -> None:
        now = getattr(first_start.answers(self.catalogue), name)
        dialog = _choose(self._worded(question), [(_("Yes"), True), (_("No"), False)], now)
        self._put(dialog, lambda answer: first_start.keep(self.catalogue, **{name: answer}))

    def _finish(self) -> None:
        def offer() -> None:
            if not self._again:
                self.dismiss()
                return
            choices = [*((_(step.title), step) for step in _FIRST_STEPS), (_("Go to the menu"), None)]
            self.over(Choose(_("The catalogue is ready, and empty. What next?"), choices), self.leave_with)

        self._keep(partial(first_start.keep, self.catalogue), offer)
