"""Find a record in other libraries, compare it with ours, and take it into the form."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.lists.comparing import Compared, ComparingPage
from screens.page import Page, Rights
from screens.remote.isbn_lists import ask_for_list
from screens.remote.servers import ServersScreen
from workstation.access.rights import Right
from workstation.language import N_, _, format_count
from workstation.listings.model import Column
from workstation.record import summary
from workstation.record.marc import Record
from workstation.remote import searching, servers
from workstation.remote.asking import Wanted
from workstation.remote.searching import Answer, Offer


def copy_record(page: Page[Any], ours: Record, then: Callable[[Record, str], object]) -> None:
    """An ISBN alone fills the form at once; with more in it, the cataloguer compares and chooses.

    `then` is given the record and the name of the server that it came from.
    """

    def take(offer: Offer) -> None:
        then(searching.adopted(offer.record, ours), offer.server.name)

    def answered(outcome: tuple[list[Offer], list[Answer]]) -> None:
        offers, failed = outcome
        if offers:
            take(offers[0])
        else:
            nothing = _("No record with this ISBN was found. Key its title, and Alt+Z searches by that.")
            page.complain(" ".join([*(answer.failure for answer in failed), nothing]))

    wanted, chosen = Wanted.like(ours), servers.chosen(page.catalogue)
    if chosen and wanted.isbn and not wanted.title:
        page.with_progress(_asking(chosen), partial(searching.by_isbn, chosen, wanted.isbn), answered)
    else:
        page.ask(OffersScreen(ours), take)


def _asking(asked: Sequence[servers.Server]) -> str:
    return _("Asking {servers}…").format(servers=", ".join(server.name for server in asked))


class OffersScreen(ComparingPage[Offer]):
    """Answers the offer that was taken. Nothing is sent anywhere until Enter is pressed on a search."""

    HEADING = N_("Copy a record")
    MANUAL = "exchange"
    AUTO_FOCUS = "Form"
    COLUMNS = (Column(N_("Year"), "right"), N_("Title"), N_("Author"), N_("Server"))
    EMPTY = N_("Enter searches: by ISBN on its line, by title and author on theirs.")
    NEED_A_ROW = ("take",)
    RIGHTS: ClassVar[Rights] = {"isbn_list": Right.IMPORT}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,ctrl+s", "take", N_("Take")),
        Binding("ctrl+n", "more", N_("More")),
        Binding("ctrl+t", "servers", N_("Servers")),
        Binding("ctrl+l", "isbn_list", N_("List of ISBNs")),
    ]

    def __init__(self, ours: Record) -> None:
        super().__init__()
        self._ours = ours
        self._wanted = wanted = Wanted.like(ours)
        self._answers: list[Answer] = []
        self._waiting: list[servers.Server] = []
        self._searches = 0
        self._boxes = Boxes(
            Box("isbn", "ISBN", wanted.isbn),
            Box("title", _("Title"), wanted.title),
            Box("author", _("Author"), wanted.author, beside=True),
        )
        self._boxes.visit("title" if wanted.title and not wanted.isbn else "isbn")

    def compose_body(self) -> ComposeResult:
        yield Form(self._boxes, submit=self._search)
        yield from super().compose_body()

    def fetch(self) -> Sequence[Offer]:
        return [offer for answer in self._answers for offer in answer.offers]

    def cells(self, item: Offer) -> Sequence[str]:
        record = item.record
        author = next(iter(summary.authors(record)), "")
        return str(summary.year(record) or ""), summary.title(record), author, item.server.name

    def compared(self, item: Offer) -> Compared:
        theirs = searching.adopted(item.record, self._ours)
        return Compared("", self._ours, theirs, _("In the form"), item.server.name)

    def listed(self) -> None:
        if not self._answers:
            chosen = servers.chosen(self.catalogue)
            self.stand("" if chosen else _("No server is chosen yet. Ctrl+T lists them."))

    def _search(self) -> None:
        isbn, title, author = self._boxes.values.values()
        by_isbn = self._boxes.row.name == "isbn" or not (title + author).strip()
        wanted = Wanted(isbn if by_isbn else "", title, author)
        wanted.terms()
        if chosen := servers.chosen(self.catalogue):
            self._wanted, self._answers = wanted, []
            self._ask(dict.fromkeys(chosen, 1))
        else:
            self.action_servers()

    def action_more(self) -> None:
        self._ask(searching.next_starts(self._answers))

    def _ask(self, starts: dict[servers.Server, int]) -> None:
        """Each server's records are listed as they come, so a slow one holds up no other."""
        self._searches += 1
        self._waiting = list(starts)
        for server, start in starts.items():
            work = partial(searching.answer_of, server, self._wanted, start)
            self.background(work, partial(self._answered, self._searches))
        self._show()

    def _answered(self, search: int, answer: Answer) -> None:
        if search == self._searches:
            self._waiting.remove(answer.server)
            if answer.offers and not self.fetch():
                self.set_focus(None)
            self._answers.append(answer)
            self._show()

    def _show(self) -> None:
        offers = self.fetch()
        totals = {answer.server: answer.page.total for answer in self._answers if answer.page}
        said = _("{shown} of {total}.").format(shown=len(offers), total=format_count(sum(totals.values())))
        remarks = dict.fromkeys(remark for answer in self._answers for remark in answer.remarks)
        waiting = _asking(self._waiting) if self._waiting else ""
        self.fill(offers, empty=waiting or _("Nothing was found."))
        self.stand(" ".join(filter(None, [said if offers else "", waiting if offers else "", *remarks])))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "more":
            return bool(searching.next_starts(self._answers)) and not self._waiting
        return super().check_action(action, parameters)

    def action_take(self) -> None:
        self.dismiss(self.current)

    def action_servers(self) -> None:
        self.app.push_screen(ServersScreen())

    def action_isbn_list(self) -> None:
        ask_for_list(self)
