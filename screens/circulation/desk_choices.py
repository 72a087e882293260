"""The desk's less usual work, offered on one key."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from screens.acquisitions.form import AcquisitionsForm, Answers
from screens.acquisitions.order_form import described
from screens.circulation.counter import Counter
from screens.circulation.desk_rows import Listed
from screens.circulation.reader_forms import Choices, reader_choices, reader_form
from screens.dialogs import Ask, Choose
from screens.entering import Entering, Values, branch_box
from screens.form.editor import Box
from screens.page import Page
from workstation import money
from workstation.access.door import is_limited, may, may_work_at, own_branch
from workstation.access.rights import Right
from workstation.acquisitions import ordering
from workstation.circulation import returning
from workstation.circulation.accounts import Lent, Reserved
from workstation.circulation.calendar import iso_day
from workstation.circulation.readers import Reader
from workstation.circulation.scans import Found
from workstation.holdings.branches import branches
from workstation.language import _
from workstation.settings import preferences
from workstation.store.catalogue import Catalogue

BRANCH = "desk-branch"

Work = Callable[[Callable[[], object]], object]


def desk_branch(catalogue: Catalogue) -> str:
    """The one last chosen, if it still exists and the person may work there; or else their own."""
    chosen = preferences.get(catalogue, BRANCH)
    is_good = chosen in [branch.code for branch in branches(catalogue)] and may_work_at(catalogue, chosen)
    return chosen if is_good else own_branch(catalogue)


def offered(page: Page[Any], counter: Counter, current: Listed | None, work: Work) -> Choices:
    def show(reader: Reader | None) -> None:
        work(partial(counter.open, reader.card if reader else ""))

    choices: Choices = []
    if isinstance(current, Lent):
        choices += _for_a_loan(page, counter, current, work)
    elif isinstance(current, Reserved):
        choices.append((_("Cancel this reservation"), partial(work, partial(counter.cancel, current))))
    elif isinstance(current, Found) and counter.card and current.item.code:
        choices.append((_("Reserve this copy alone"), partial(work, partial(counter.reserve, current, True))))
    if account := counter.account:
        more = Choose(account.reader.name, reader_choices(page, account.reader, show))
        choices += [
            *_for_the_visit(page, counter, work),
            (_("The reader: edit, fines, card, suspension…"), partial(page.ask, more, lambda act: act())),
        ]
    if may(page.catalogue, Right.READERS):
        newcomer = Reader(branch=counter.occasion.branch)
        choices.append((_("New reader"), lambda: page.ask(reader_form(page.catalogue, newcomer), show)))
    return [
        *choices,
        (_("This desk: its branch, or an earlier date"), partial(_set_occasion, page, counter, work)),
        (_("Suggest a purchase"), partial(_suggest, page, counter.occasion.branch)),
    ]


def _suggest(page: Page[Any], branch: str) -> None:
    def suggest(answers: Answers) -> ordering.Order:
        return ordering.suggest(page.catalogue, described(ordering.Order(), answers))

    words = _("It is now suggestion {number} among the orders, ready to be placed.")
    form = AcquisitionsForm(page.catalogue, "suggestion", suggest, {"branch": branch})
    page.ask(form, lambda order: page.notify(words.format(number=order.number)))


def _for_a_loan(page: Page[Any], counter: Counter, lent: Lent, work: Work) -> Choices:
    catalogue, code = page.catalogue, lent.item.code

    def change_due() -> None:
        question = Ask(_("The new due date. The change is recorded."), lent.loan.due.replace("T", " "))
        page.ask(question, lambda due: work(partial(counter.prolong, lent.item, due)))

    def lose(charge: list[int]) -> None:
        work(
            partial(
                counter.end_loan,
                lent.item,
                _("Lost"),
                partial(returning.declare_lost, catalogue, code, charge[0]),
            )
        )

    def ask_charge() -> None:
        boxes = [Box("charge", _("Charge"), "0")]
        page.ask(
            Entering(lent.item.label, boxes, lambda values: [money.cents(values["charge"] or "0")]), lose
        )

    write_off = partial(
        counter.end_loan, lent.item, _("Written off"), partial(returning.write_off, catalogue, code)
    )
    return [
        *[(_("Change the due date of {copy}").format(copy=code), change_due)]
        * may(catalogue, Right.OVERRULE),
        (_("The reader has lost {copy}").format(copy=code), ask_charge),
        (_("Write off {copy}").format(copy=code), partial(work, write_off)),
    ]


def _for_the_visit(page: Page[Any], counter: Counter, work: Work) -> Choices:
    items = [one.item for one in counter.account.loans] if counter.account else []

    def renew_all() -> None:
        for item in items:
            if item.code not in counter.lent_now:
                counter.prolong(item)

    def lend_so(room: bool, due: str = "") -> None:
        counter.room, counter.due = room, due
        work(tuple)

    def ask_due() -> None:
        form = Entering(
            _("For the copies scanned next."),
            [Box("due", _("Due back"), counter.due)],
            lambda values: [iso_day(values["due"])],
        )
        page.ask(form, lambda due: lend_so(False, *due))

    premises = _("Lend to take home") if counter.room else _("Lend for use on the premises")
    return [
        *[(_("Renew all"), partial(work, renew_all))] * bool(items),
        (premises, partial(lend_so, not counter.room)),
        *[(_("Lend until another date"), ask_due)] * may(page.catalogue, Right.OVERRULE),
    ]


def _set_occasion(page: Page[Any], counter: Counter, work: Work) -> None:
    def keep(values: Values) -> None:
        branch = values.get("branch", counter.occasion.branch)
        counter.occasion = replace(counter.occasion, date=iso_day(values["date"]), branch=branch)
        preferences.put(page.catalogue, BRANCH, counter.occasion.branch)

    boxes = [
        Box("date", _("Date"), counter.occasion.date, _("today")),
        *([] if is_limited(page.catalogue) else branch_box(page.catalogue, counter.occasion.branch, "—")),
    ]
    question = _("An earlier date is for the book drop, and lasts until you leave the desk.")
    page.ask(Entering(question, boxes, keep), lambda _kept: work(tuple))
