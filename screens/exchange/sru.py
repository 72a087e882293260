"""Copy cataloguing: find a record in another library, compare it with ours, and take it into the form."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input, OptionList, Select, Static

from screens.exchange.servers import ServersScreen
from screens.page import STYLES, Page
from screens.printing.choice import Choice, select
from screens.widgets.comparison import Comparison
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import N_, _, format_count
from workstation.record import summary
from workstation.record.marc import Record
from workstation.remote import asking, searching
from workstation.remote.servers import Server
from workstation.remote.servers import chosen as servers


class CopyCataloguingScreen(Page[Record]):
    """Nothing is sent anywhere until Enter is pressed on a search."""

    HEADING = N_("Copy a record")
    MANUAL = "exchange"
    AUTO_FOCUS = ""
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "take", N_("Take")),
        Binding("ctrl+n", "turn(1)", N_("Next page")),
        Binding("ctrl+b", "turn(-1)", N_("Previous page")),
        Binding("ctrl+t", "servers", N_("Servers")),
        Binding("pagedown", "scroll_record(1)", priority=True),
        Binding("pageup", "scroll_record(-1)", priority=True),
    ]

    def __init__(self, current: Record) -> None:
        super().__init__()
        self._ours = current
        self._servers: dict[str, Server] = {}
        self._asked: tuple[Server, asking.Wanted] | None = None
        self._page: asking.Page | None = None
        self._waiting = False

    def compose_body(self) -> ComposeResult:
        wanted = asking.Wanted.like(self._ours)
        with Vertical(classes="exchange sru"):
            yield Choice("server", _("Server"), select([("", "")]))
            yield Choice("isbn", "ISBN", Input(wanted.isbn))
            yield Choice("title", _("Title"), Input(wanted.title))
            yield Choice("author", _("Author"), Input(wanted.author))
            yield Static(classes="said")
            yield OptionList(id="results", compact=True, classes="ruled")
            yield Comparison(self._ours, self._ours, "", "")

    def on_mount(self) -> None:
        self.query_one(Comparison).display = False
        self._list_servers()
        by_title = self.query_one("#title", Input).value and not self.query_one("#isbn", Input).value
        self.query_one("#title" if by_title else "#isbn").focus()

    def _list_servers(self, chosen: str | None = None) -> None:
        self._servers = {server.name: server for server in servers(self.catalogue)}
        choice = self.query_one(Select)
        choice.set_options([(plain(name), name) for name in self._servers] or [("–", "")])
        if chosen in self._servers:
            choice.value = chosen
        if self._servers:
            self._say(_("Enter searches: by ISBN on its line, by title and author on theirs."))
        else:
            self._say(_("No server is set up. Ctrl+T adds one."), refused=True)

    def _say(self, text: str, refused: bool = False) -> None:
        said = self.query_one(".said", Static)
        said.update(plain(text))
        said.set_class(refused, "refused")

    def action_servers(self) -> None:
        self.app.push_screen(ServersScreen(), self._list_servers)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        server = self._servers.get(str(self.query_one(Select).value))
        if server is None:
            self.action_servers()
            return
        isbn, title, author = (field.value for field in self.query(Input))
        by_isbn = event.input.id == "isbn" or not (title + author).strip()
        self._search(server, asking.Wanted(isbn if by_isbn else "", title, author), 1)

    def action_turn(self, step: int) -> None:
        if self._asked and self._page:
            start = self._page.next_start if step > 0 else max(1, self._page.start - asking.PAGE)
            self._search(*self._asked, start or 1)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        page = self._page
        if action == "turn":
            return bool(page and (page.next_start if parameters == (1,) else page.start > 1))
        return action != "take" or bool(page and page.records)

    def _search(self, server: Server, wanted: asking.Wanted, start: int) -> None:
        def ask() -> asking.Page | AsientoError:
            try:
                return searching.search(server, wanted, start)
            except AsientoError as error:
                return error

        def answered(answer: asking.Page | AsientoError) -> None:
            self._waiting = False
            if isinstance(answer, AsientoError):
                self._say(str(answer), refused=True)
            else:
                self._asked = server, wanted
                self._show(answer)

        self._waiting = True
        self._say(_("Asking {server}… Esc stops waiting.").format(server=server.name))
        self.background(ask, answered, group="sru")

    def action_back(self) -> None:
        if self._waiting:
            self._waiting = False
            self.workers.cancel_group(self, "sru")
            self._say(_("Cancelled."))
        else:
            self.dismiss()

    def _show(self, page: asking.Page) -> None:
        self._page = page
        results = self.query_one(OptionList).set_options(plain(_line(record)) for record in page.records)
        self.query_one(Comparison).display = bool(page.records)
        found = (
            _("Nothing was found.") if not page.total else _("{first}–{last} of {total}. Enter takes one.")
        )
        last = (page.next_start or page.total + 1) - 1
        found = found.format(first=page.start, last=last, total=format_count(page.total))
        self._say(" ".join([found, *page.problems]), refused=bool(page.problems))
        self.refresh_bindings()
        if page.records:
            results.highlighted = 0
            results.focus()

    @property
    def _chosen(self) -> Record | None:
        at = self.query_one(OptionList).highlighted
        found = self._page.records[at:] if self._page and at is not None else ()
        return searching.adopted(found[0], self._ours) if found else None

    def on_option_list_option_highlighted(self) -> None:
        if (theirs := self._chosen) and self._asked:
            self.query_one(Comparison).show(self._ours, theirs, _("In the form"), self._asked[0].name)

    def action_scroll_record(self, step: int) -> None:
        self.query_one(Comparison).turn_page(step)

    def on_option_list_option_selected(self) -> None:
        self.action_take()

    def action_take(self) -> None:
        if chosen := self._chosen:
            self.dismiss(chosen)


def _line(record: Record) -> str:
    parts = [str(summary.year(record) or ""), summary.title(record)[:120], *summary.authors(record)[:1]]
    return " · ".join(filter(None, parts)).replace("\n", " ")
