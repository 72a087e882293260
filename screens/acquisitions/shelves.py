"""The shelf check: scan a shelf, then see what is missing or misplaced."""

import asyncio
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key, Paste
from textual.widgets import Static

from screens.acquisitions.form import AcquisitionsForm, Answers
from screens.dialogs import Ask
from screens.in_order import character_of
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.acquisitions import reports
from workstation.holdings import shelves
from workstation.language import N_, _
from workstation.typed_paths import typed_path


class ShelfScreen(Page[None]):
    CSS_PATH = STYLES / "acquisitions.tcss"
    HEADING = N_("Shelf check")
    MANUAL = "acquisitions"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "compare", N_("Compare")),
        Binding("ctrl+o", "load", N_("From a file")),
        Binding("ctrl+z", "take_back", N_("Undo")),
        Binding("ctrl+n", "start_again", N_("Start again")),
    ]

    _typing = ""

    def compose_body(self) -> ComposeResult:
        yield Static(
            plain(_("Scan each copy in the order it stands, or type its number and Enter.")), classes="hint"
        )
        yield Static(id="typing")
        yield Static(id="scanned")

    async def on_mount(self) -> None:
        self._codes = shelves.scans(self.catalogue)
        self._draw_typing()
        await self._draw_scanned()

    async def typed(self, event: Key | Paste) -> bool:
        if isinstance(event, Paste):
            await self._keep([*self._codes, *filter(None, map(str.strip, event.text.splitlines()))])
        elif event.key in ("enter", "tab"):
            code, self._typing = self._typing.strip(), ""
            if code:
                await self._keep([*self._codes, code])
        elif event.key == "backspace":
            self._typing = self._typing[:-1]
        elif character := character_of(event):
            self._typing += character
        else:
            return False
        self._draw_typing()
        return True

    async def _keep(self, codes: list[str]) -> None:
        self._codes = codes
        await asyncio.to_thread(shelves.keep_scans, self.catalogue, codes)
        await self._draw_scanned()

    def _draw_typing(self) -> None:
        self.query_one("#typing", Static).update(Text.assemble(plain(self._typing), (" ", "reverse")))

    async def _draw_scanned(self) -> None:
        latest = self._codes[: -self.app.size.height : -1]
        items = await asyncio.to_thread(lambda: [shelves.identify(self.catalogue, code) for code in latest])
        lines = [
            f"  {code:14} {item.copy.call_number:16} {item.title}"
            if item.number
            else f"! {code:14} {_(shelves.FAULTS['unknown'])}"
            for code, item in zip(latest, items, strict=True)
        ]
        total = _("Copies scanned: {count}.").format(count=len(self._codes))
        self.query_one("#scanned", Static).update(plain("\n".join([total, *lines])))

    async def action_take_back(self) -> None:
        await self._keep(self._codes[:-1])

    def action_start_again(self) -> None:
        self.confirm(_("Forget everything that was scanned?"), lambda: self._keep([]))

    def action_load(self) -> None:
        def load(name: str) -> None:
            self.background(
                lambda: shelves.read_scans(typed_path(name)),
                lambda codes: self._keep([*self._codes, *codes]),
                keys_wait=True,
            )

        self.ask(Ask(_("One barcode or inventory number a line, in shelf order.")), load)

    def action_compare(self) -> None:
        def compare(answers: Answers) -> shelves.ShelfReport:
            return shelves.check_shelves(
                self.catalogue, self._codes, answers["branch"], answers["first"], answers["last"]
            )

        form = AcquisitionsForm(self.catalogue, "shelf-check", compare)
        self.ask(form, lambda report: self.preview(lambda: reports.shelf_check(report)))
