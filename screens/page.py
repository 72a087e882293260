"""What every screen has: a title line, a key line, help, and a way to do slow work off the event loop."""

import asyncio
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.dom import DOMNode
from textual.message import Message
from textual.screen import Screen

from screens.leaving import LeftOnce
from screens.widgets.bars import KeyBar, TitleBar, key_label
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.store.catalogue import Catalogue

if TYPE_CHECKING:
    from screens.app import Asiento
    from workstation.listings.model import Listing

R = TypeVar("R")
T = TypeVar("T")

STYLES = Path(__file__).with_name("styles")


class Page(LeftOnce[R]):
    """Subclasses write `compose_body`, and mark binding descriptions with `N_`."""

    HEADING: ClassVar[str] = ""
    MANUAL: ClassVar[str] = "start"
    """The page of help/*/manual that F1 opens."""
    SHOWS_QUIT: ClassVar[bool] = False

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1,ctrl+g", "help", N_("Help"), id="help", priority=True),
        Binding("escape", "back", N_("Back")),
    ]

    @property
    def asiento(self) -> "Asiento":
        return cast("Asiento", self.app)

    @property
    def catalogue(self) -> Catalogue:
        return self.asiento.catalogue

    def compose(self) -> ComposeResult:
        yield TitleBar(_(self.HEADING) if self.HEADING else "", self.catalogue)
        yield from self.compose_body()
        yield KeyBar(lambda: [(label, _(binding.description)) for label, binding, _node in self.keys()])

    def compose_body(self) -> ComposeResult:
        yield from ()

    def set_heading(self, text: str) -> None:
        self.query_one(TitleBar).set_heading(text)

    def keys(self, hidden_too: bool = False) -> Iterator[tuple[str, Binding, DOMNode]]:
        """Our own keys that work now, help first, one for each action."""
        seen = set()
        order = {"help": -1, "back": 1, "quit": 2}
        active = sorted(self.active_bindings.values(), key=lambda key: order.get(key.binding.action, 0))
        for node, binding, enabled, _tooltip in active:
            ours = any(
                isinstance(own, Binding) and own.action == binding.action
                for base in type(node).__mro__
                if base.__module__.startswith("screens")
                for own in vars(base).get("BINDINGS", ())
            )
            wanted = (binding.show and (binding.action != "quit" or self.SHOWS_QUIT)) or hidden_too
            if ours and enabled and wanted and binding.description and (node, binding.action) not in seen:
                seen.add((node, binding.action))
                yield binding.key_display or key_label(binding.key), binding, node

    def has_unsaved_work(self) -> bool:
        """Whether quitting should ask first."""
        return False

    def keep_work(self) -> None:
        """Put unsaved typing somewhere safe: the application is about to end."""

    def action_help(self) -> None:
        from screens.manual import ManualScreen

        self.app.push_screen(ManualScreen(self.MANUAL))

    def action_back(self) -> None:
        self.dismiss()

    def complain(self, error: AsientoError | str) -> None:
        self.app.notify(str(error), title=_("Not done"), severity="error", timeout=10)

    def ask(self, screen: Screen[Any], then: Callable[[Any], Any]) -> None:
        """Open a screen over this one, and pass on its answer unless that is no or nothing."""
        self.app.push_screen(screen, lambda answer: then(answer) if answer else None)

    def preview(self, make: Callable[[], "Listing"]) -> None:
        from screens.printing.preview import PreviewScreen

        self.app.push_screen(PreviewScreen(make))

    def background(
        self, work: Callable[[], T], then: Callable[[T], object] | None = None, *, group: str | None = None
    ) -> None:
        """Run `work` in a thread, then `then` on the event loop. A newer job of the same group supersedes it.

        An AsientoError is shown and the screen goes on.
        """

        async def job() -> None:
            try:
                result = await asyncio.to_thread(work)
                if then and self in self.app.screen_stack:
                    then(result)
            except AsientoError as error:
                self.complain(error)

        self.run_worker(job, group=group or "background", exclusive=group is not None)  # type: ignore[arg-type]

    async def _dispatch_message(self, message: Message) -> None:
        # A full disk or a refusal met in a handler must not close the screen and lose what is on it.
        try:
            await super()._dispatch_message(message)
        except AsientoError as error:
            self.complain(error)
