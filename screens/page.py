"""What every screen has: a title line, a key line, help, and a way to do slow work off the event loop."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Mapping
from inspect import isawaitable
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, cast

from textual.app import ComposeResult
from textual.await_complete import AwaitComplete
from textual.binding import ActiveBinding, Binding, BindingType
from textual.dom import DOMNode
from textual.events import ScreenResume
from textual.message import Message
from textual.worker import get_current_worker

from screens.in_order import OrderedScreen
from screens.widgets.bars import KeyBar, TitleBar, key_label
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.errors import AsientoError, AwayError
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.store.catalogue import Catalogue
lazy from screens.dialogs import Confirm, Inform, Working

if TYPE_CHECKING:
    from workstation.listings.model import Listing


STYLES = Path(__file__).with_name("styles")

type Rights = Mapping[str, Right | tuple[Right, ...]]


class Application(Protocol):
    """What a page may ask of the application. The manual and the preview are pages themselves."""

    catalogue: Catalogue
    farewell: str

    def begin_again(self, first: Callable[[], Page[Any]] | None = None) -> None: ...

    def sign_out(self) -> None: ...

    def show_manual(self, page: str) -> None: ...

    def show_preview(self, make: Callable[[], Listing]) -> None: ...


class Page[R](OrderedScreen[R]):
    """Subclasses write `compose_body`, and mark binding descriptions with `N_`."""

    HEADING: ClassVar[str] = ""
    MANUAL: ClassVar[str] = "start"
    """The page of help/*/manual that F1 opens."""
    SHOWS_QUIT: ClassVar[bool] = False
    RIGHTS: ClassVar[Rights] = {}
    """The actions whose keys are offered only with a right, or with any of several; `()` is any account."""
    _never_opened = False

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1,ctrl+g", "help", N_("Help"), id="help", priority=True),
        Binding("escape", "back", N_("Back")),
    ]

    @property
    def asiento(self) -> Application:
        return cast(Application, self.app)

    @property
    def catalogue(self) -> Catalogue:
        return self.asiento.catalogue

    def offers(self, action: str) -> bool:
        rights = self.RIGHTS.get(action.partition("(")[0])
        return rights is None or may(self.catalogue, *(rights if isinstance(rights, tuple) else [rights]))

    @property
    def active_bindings(self) -> dict[str, ActiveBinding]:
        active = super().active_bindings
        return {
            key: one for key, one in active.items() if one.node is not self or self.offers(one.binding.action)
        }

    def rights_changed(self) -> None:
        self.query(TitleBar).refresh()
        self.refresh_bindings()

    def compose(self) -> ComposeResult:
        yield TitleBar(_(self.HEADING) if self.HEADING else "", self.catalogue)
        try:
            yield from self.compose_body()
        except AwayError as error:
            # Textual would end the application, and with it the pages under this one.
            if not any(isinstance(under, Page) and under is not self for under in self.app.screen_stack):
                raise
            self._never_opened = True
            OrderedScreen.complain(self, error)
            self.call_later(self.leave_with, None)
            return
        yield KeyBar(lambda: [(key.key, label, _(key.description)) for label, key, _node in self.keys()])

    def compose_body(self) -> ComposeResult:
        yield from ()

    def set_heading(self, text: str) -> None:
        self.query_one(TitleBar).set_heading(text)

    def colour(self, name: str) -> str:
        """The theme's `error`, `warning` or the like, for Rich's text. What is no colour gets a quiet one."""
        theme = self.app.current_theme
        return str(getattr(theme, name, theme.secondary))

    def keys(self, hidden_too: bool = False) -> Iterator[tuple[str, Binding, DOMNode]]:
        """Our own keys that work now, help first, one for each action."""
        seen = set()
        order = {"help": -1, "back": 1, "quit": 2}
        active = sorted(self.active_bindings.values(), key=lambda key: order.get(key.binding.action, 0))
        for node, binding, enabled, _tooltip in active:
            ours = any(
                isinstance(own, Binding) and own.action == binding.action
                for base in type(node).__mro__
                if not base.__module__.startswith("textual")
                for own in vars(base).get("BINDINGS", ())
            )
            wanted = (binding.show and (binding.action != "quit" or self.SHOWS_QUIT)) or hidden_too
            if ours and enabled and wanted and binding.description and (node, binding.action) not in seen:
                seen.add((node, binding.action))
                yield binding.key_display or key_label(binding.key), binding, node

    def start_afresh(self) -> None:
        """A backup has been restored under this page."""

    def after_answer(self) -> None:
        """What the keys waited for has been acted on, perhaps after the page came back to the front."""

    def has_unsaved_work(self) -> bool:
        """Whether quitting should ask first."""
        return False

    def keep_work(self) -> None:
        """Put unsaved typing somewhere safe: the application is about to end."""

    def action_help(self) -> None:
        self.asiento.show_manual(self.MANUAL)

    def action_back(self) -> None:
        self.dismiss()

    def preview(self, make: Callable[[], Listing]) -> None:
        self.asiento.show_preview(make)

    def ask(self, screen: OrderedScreen[Any], then: Callable[[Any], object]) -> None:
        """Open a screen over this one and act on its answer before any later key. Esc or No is no answer."""
        self.over(screen, lambda answer: None if answer is None or answer is False else then(answer))

    def confirm(self, question: str, then: Callable[[], object]) -> None:
        self.ask(Confirm(question), lambda _yes: then())

    def inform(self, text: str) -> None:
        """For what must stay on the screen until it has been read."""
        self.app.push_screen(Inform(text))

    def background[T](
        self,
        work: Callable[[], T],
        then: Callable[[T], object] = lambda _result: None,
        *,
        group: str | None = None,
        keys_wait: bool = False,
    ) -> None:
        """Run `work` in a thread, then `then` on the event loop. A newer job of the same group supersedes it.

        `keys_wait` is for work whose result the next key is meant for.
        """
        self._when_it_comes(lambda: asyncio.to_thread(work), then, group, keys_wait)

    def with_progress[T](
        self,
        label: str,
        job: Callable[[Progress], T],
        then: Callable[[T], object],
        otherwise: Callable[[], object] = lambda: None,
    ) -> None:
        """Run a long job behind a progress bar. `otherwise` is called if it is refused or cancelled."""
        working = Working(label, lambda progress: (job(progress),))
        self.over(working, lambda done: then(*done) if done else otherwise())

    def over(self, screen: OrderedScreen[Any], then: Callable[[Any], object]) -> None:
        """As `ask`, but `then` is told of Esc and No too."""
        self.app.push_screen(screen)
        self._when_it_comes(screen.answer_given, then, keys_wait=True)

    def _when_it_comes[T](
        self,
        coming: Callable[[], Awaitable[T]],
        then: Callable[[T], object],
        group: str | None = None,
        keys_wait: bool = False,
    ) -> None:
        token = group or object()

        async def job() -> None:
            try:
                result = await coming()
                acting = then(result) if self.app.is_running and self in self.app.screen_stack else None
                # What `dismiss` returns is done only when this page, and its workers, are gone.
                if isawaitable(acting) and not isinstance(acting, AwaitComplete):
                    await acting
                if keys_wait and self.app.is_running and self.is_active:
                    self.after_answer()
            except AsientoError as error:
                self.complain(error)
            # A job that follows this one in its group has the token now.
            if not get_current_worker().is_cancelled:
                self.awaited.discard(token)

        (self.awaited.add if keys_wait else self.awaited.discard)(token)
        self.run_worker(job, group=group or "background", exclusive=group is not None)  # type: ignore[arg-type]

    def _get_dispatch_methods(self, method_name: str, message: Message) -> Iterator[tuple[type, Any]]:
        # A page that could not be built lacks what its own handlers work on.
        for owner, method in super()._get_dispatch_methods(method_name, message):
            if not (self._never_opened and issubclass(owner, Page)):
                yield owner, method

    async def _dispatch_message(self, message: Message) -> None:
        # A full disk or a refusal met in a handler must not close the screen and lose what is on it.
        try:
            await super()._dispatch_message(message)
        except AsientoError as error:
            # The handlers of the base classes were skipped, and keys wait for this one.
            if isinstance(message, ScreenResume):
                OrderedScreen.on_screen_resume(self)
            self.complain(error)
