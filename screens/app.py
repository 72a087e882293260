"""The application. It only wires screens together."""

import asyncio
import time
from collections.abc import Callable
from inspect import isawaitable
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.css.query import NoMatches
from textual.notifications import SeverityLevel
from textual.screen import Screen
from textual.worker import WorkerFailed

from screens.in_order import OrderedScreen
from screens.page import Page
from screens.themes import DARK, LIGHT
from screens.watch import Watch
from workstation.access import signing_in
from workstation.access.door import may, refusal
from workstation.access.rights import Right
from workstation.crash import crash_report
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.text import printable
from workstation.settings import preferences
from workstation.store.catalogue import Catalogue, login_name
lazy from screens.dialogs import Confirm, Inform

if TYPE_CHECKING:
    from workstation.listings.model import Listing

# A key waits for what it is meant for; but a slow search or a busy catalogue must not freeze the keyboard.
_PATIENCE_SECONDS = 3


class Asiento(App[None]):
    TITLE = "Asiento"
    CSS_PATH = Path(__file__).with_name("styles") / "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+q", "quit", N_("Quit"), priority=True)]

    def __init__(
        self, catalogue: Catalogue, first: Screen[Any] | None = None, *, right: Right | None = None
    ) -> None:
        """`right` is what the `first` screen is no use without."""
        super().__init__()
        self.catalogue = catalogue
        self.farewell = ""
        """Printed once the terminal is restored: `Saved as record 12.`"""
        self.failure = ""
        self.again = False
        """Whether to start anew, in the language just chosen or for another person."""
        self.keeps_language = False
        self.next_first: Callable[[], Page[Any]] | None = None
        """What to start anew with, if not the menu."""
        self._first, self._right = first, right
        self._locked = False
        self._watch: Watch | None = None
        self.animation_level = "none"
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self._take_theme()

    def _take_theme(self) -> None:
        self.theme = (LIGHT if preferences.get(self.catalogue, "theme") == "light" else DARK).name

    def on_mount(self) -> None:
        catalogue = self.catalogue
        if not catalogue.read_only and signing_in.is_needed(catalogue):
            self._ask_who("" if catalogue.operator == login_name() else catalogue.operator, "", self._begin)
        else:
            self._begin()
        self._watch = Watch(self, catalogue, self._lock)

    def _ask_who(self, name: str, why: str, then: Callable[[], None]) -> None:
        from screens.staff.sign_in import SignIn

        def signed_in(_answer: object) -> None:
            self._locked = False
            self._take_theme()
            then()

        self._locked = True
        self.clear_notifications()
        self.push_screen(SignIn(self.catalogue, name, why), signed_in)

    def _lock(self, had_account: bool) -> None:
        """The first account was made elsewhere, or this one was closed. The work stays for its owner."""
        catalogue, owner = self.catalogue, self.catalogue.operator

        def go_on() -> None:
            if had_account and owner != (newcomer := catalogue.operator):
                catalogue.operator = owner
                self._keep_work()
                catalogue.operator = newcomer
                self._change_person()

        if self.is_running and not (self._locked or self.again or may(catalogue)):
            why = _("The accounts have changed. Sign in to go on; what you typed is kept.")
            self._ask_who(owner if had_account else "", why, go_on)

    def _change_person(self) -> None:
        self.keeps_language = True
        self.begin_again()

    def sign_out(self) -> None:
        def leave(sure: object = True) -> None:
            if sure:
                self._keep_work()
                signing_in.sign_out(self.catalogue)
                self._change_person()

        if any(page.has_unsaved_work() for page in self._pages()):
            self.push_screen(Confirm(_("There is work that is not saved. Sign out all the same?")), leave)
        else:
            leave()

    def _begin(self) -> None:
        if self._right and not may(self.catalogue, self._right):
            self.failure = refusal(self._right)
            self.exit()
            return
        if self._first is None:
            from screens.menu import MenuScreen

            self._first = MenuScreen()
        self.push_screen(self._first, lambda _result: self.exit())
        if self.catalogue.notices and not self.catalogue.read_only:
            self.push_screen(Inform("\n\n".join(self.catalogue.notices)))
            self.catalogue.notices = []

    async def on_unmount(self) -> None:
        if self._watch:
            await self._watch.stop()

    def begin_again(self, first: Callable[[], Page[Any]] | None = None) -> None:
        self.again, self.next_first = True, first
        self.exit()

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded:
            await super().on_event(event)
            if isinstance(event, events.MouseUp):
                self._keep_keys_behind(event)
        elif screen := await self._screen_ready_for(event):
            self.app_focus = True
            await screen.take(event)

    def _keep_keys_behind(self, click: events.MouseUp) -> None:
        """A click waits in its widget's queue, where what is typed next would overtake it."""
        if self.screen_stack and isinstance(screen := self.screen, OrderedScreen):
            widget, _region = next(iter(screen.get_widgets_at(*click.screen_offset)), (screen, None))
            if widget.call_after_refresh(lambda: screen.awaited.discard(click)):
                screen.awaited.add(click)

    async def _screen_ready_for(self, event: events.Key | events.Paste) -> OrderedScreen[Any] | None:
        """The key before this one may have opened a screen, started work or ended the run."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self.is_running and self.screen_stack and isinstance(screen := self.screen, OrderedScreen):
            if time.monotonic() > deadline:
                screen.awaited.clear()
            if screen.is_mounted and not screen.delays(event):
                return screen
            await asyncio.sleep(0.002)
        return None

    def push_screen(self, screen: Any, callback: Any = None, *arguments: Any, **options: Any) -> Any:
        """A refusal met in dealing with a screen's answer is shown too."""
        asker = self.screen

        async def answered(answer: object) -> None:
            try:
                if isawaitable(result := callback(answer)):
                    await result
            except AsientoError as error:
                self._pages()[-1].complain(error)
            except NoMatches:
                # The screen that asked may be left before it has drawn the answer.
                if asker in self.screen_stack:
                    raise

        return super().push_screen(screen, callback and answered, *arguments, **options)

    def show_manual(self, page: str) -> None:
        from screens.manual import ManualScreen

        self.push_screen(ManualScreen(page))

    def show_preview(self, make: Callable[[], Listing]) -> None:
        from screens.printing.preview import PreviewScreen

        self.push_screen(PreviewScreen(make))

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Messages quote records, so they are never read as markup."""
        text = "\n".join(printable(line) for line in message.split("\n"))
        super().notify(text, title=title, severity=severity, timeout=timeout, markup=False)

    def action_command_palette(self) -> None:
        from screens.palette import Palette

        if isinstance(self.screen, Page):
            self.push_screen(Palette(self.screen), lambda choice: choice and choice.value())

    def action_help_quit(self) -> None:
        self.notify(_("Ctrl+Q quits."))

    def action_switch_theme(self) -> None:
        light = self.theme == DARK.name
        self.theme = (LIGHT if light else DARK).name
        if not self.catalogue.read_only and may(self.catalogue):
            preferences.put(self.catalogue, "theme", "light" if light else "dark")

    async def action_quit(self) -> None:
        if any(page.has_unsaved_work() for page in self._pages()):
            question = _("There is work that is not saved. Quit all the same?")
            self.push_screen(Confirm(question), lambda sure: self._quit_keeping_work() if sure else None)
        else:
            self.exit()

    def _quit_keeping_work(self) -> None:
        self._keep_work()
        self.exit()

    def _pages(self) -> list[Page[Any]]:
        return [screen for screen in self.screen_stack if isinstance(screen, Page)]

    def _keep_work(self) -> None:
        for page in self._pages():
            try:
                page.keep_work()
            except Exception as error:
                self.farewell = crash_report(error)

    def _handle_exception(self, error: Exception) -> None:
        # Textual has no public hook for this; tests/screens/test_app.py notices if it moves.
        if not self.failure:
            cause = error.error if isinstance(error, WorkerFailed) else error
            self._keep_work()
            self.failure = str(cause) if isinstance(cause, AsientoError) else crash_report(cause)
        super()._handle_exception(error)

    def _print_error_renderables(self) -> None:
        self._exit_renderables.clear()
