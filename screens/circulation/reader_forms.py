"""What can be done about one reader, from the desk or from the list of readers."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from screens.circulation.report import Report
from screens.dialogs import AskPath
from screens.entering import Entering, Values, branch_box
from screens.form.boxes import one_of
from screens.form.editor import Box
from screens.page import Page
from screens.web.pins import give_pin
from workstation import money
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.circulation import accounts, fines, papers, policies, privacy, readers, tables
from workstation.circulation.acts import Trail
from workstation.circulation.queues import Routed
from workstation.circulation.readers import Reader
from workstation.language import _
from workstation.publishing.site import web_choices
from workstation.store.catalogue import Catalogue

Choices = list[tuple[str, Callable[[], object]]]


def reader_form(catalogue: Catalogue, opened: Reader) -> Entering:
    """Answers the reader as saved. One without an `id` is new."""

    def save(values: Values) -> Reader:
        wanted = replace(opened, **values)
        return (
            readers.change_reader(catalogue, opened, wanted)
            if opened.id
            else readers.add_reader(catalogue, wanted)
        )

    categories = [(one, policies.category_name(one)) for one in policies.categories(catalogue)]
    expires = opened.expires if opened.id else readers.usual_expiry(catalogue)
    boxes = [
        Box("card", _("Card number"), opened.card),
        Box("name", _("Name"), opened.name, _("Surname, forename")),
        one_of("category", _("Category"), categories, opened.category),
        *branch_box(catalogue, opened.branch, "—"),
        Box("email", _("E-mail"), opened.email),
        Box("phone", _("Telephone"), opened.phone),
        Box("address", _("Address"), opened.address),
        Box("expires", _("Expires"), expires, _("year-month-day, or empty")),
        Box("note", _("Note"), opened.note, _("shown at the desk")),
    ]
    return Entering(opened.name or _("New reader"), boxes, save)


def money_form(catalogue: Catalogue, card: str) -> Entering:
    """Answers the new balance and the trail."""
    account = accounts.account(catalogue, card)

    def enter(values: Values) -> tuple[int, Trail]:
        return fines.enter(catalogue, card, values["kind"], money.cents(values["amount"]), values["note"])

    left_out = ("fine",) if may(catalogue, Right.OVERRULE) else ("fine", "waiver")
    kinds = [(kind, _(name)) for kind, name in fines.KINDS.items() if kind not in left_out]
    usual = "payment" if account.owes > 0 else "refund" if account.owes else "charge"
    boxes = [
        Box("amount", _("Amount"), money.decimal(abs(account.owes)) if account.owes else ""),
        one_of("kind", _("Movement"), kinds, usual),
        Box("note", _("Note")),
    ]
    return Entering(
        f"{account.reader.name}. {_('Owes {amount}.').format(amount=money.shown(account.owes))}", boxes, enter
    )


def reader_choices(page: Page[Any], reader: Reader, then: Callable[[Reader | None], object]) -> Choices:
    """`then` is given the reader after a change, or None if they were erased."""
    catalogue, card = page.catalogue, reader.card
    may_waive = may(catalogue, Right.OVERRULE)

    def replace_card() -> None:
        def save(values: Values) -> Reader:
            return readers.change_reader(catalogue, reader, replace(reader, **values))

        question = _("The old card stops working. Loans and reservations stay.")
        page.ask(Entering(question, [Box("card", _("New card"))], save), then)

    def suspend() -> None:
        def save(values: Values) -> Trail:
            return readers.suspend(catalogue, card, values["until"].strip(), values["note"])

        boxes = [
            Box("until", _("Until"), reader.suspended_until, _("empty lifts it") * may_waive),
            Box("note", _("Note")),
        ]
        page.ask(Entering(_("Suspension"), boxes, save), lambda _trail: then(reader))

    def export() -> None:
        def write(path: Any) -> None:
            written = _("Written to {path}.").format(path=path)
            page.background(
                partial(privacy.export_reader, catalogue, card, path), lambda _none: page.notify(written)
            )

        page.ask(AskPath(_("Write all that is held about this reader to which file?"), "reader.json"), write)

    def erased(freed: list[Routed]) -> None:
        then(None)
        page.inform(
            "\n".join(
                [
                    _("The reader is erased. Backups made before now still name them."),
                    *map(tables.moved, freed),
                ]
            )
        )

    def erase() -> None:
        question = _("Erase {name} from loans, notices and logs? It cannot be undone.").format(
            name=reader.name
        )
        page.confirm(
            question, lambda: page.background(partial(privacy.erase, catalogue, card), erased, keys_wait=True)
        )

    def show(title: str, read: Callable[[], Any], table: Callable[[Any], Any]) -> Callable[[], object]:
        return lambda: page.app.push_screen(Report(f"{title} · {reader.name}", read, table))

    on_the_web = web_choices(catalogue).accounts
    choices: list[tuple[str, Callable[[], object], Right]] = [
        (_("Edit, or renew the card"), lambda: page.ask(reader_form(catalogue, reader), then), Right.READERS),
        (
            _("Pay, waive or charge") if may_waive else _("Pay or charge"),
            lambda: page.ask(money_form(catalogue, card), lambda _done: then(reader)),
            Right.LEND,
        ),
        (
            _("Fines and payments"),
            show(_("Fines"), partial(fines.statement, catalogue, card), tables.statement),
            Right.READERS,
        ),
        (
            _("Loans, present and past"),
            show(_("Loans"), partial(accounts.history, catalogue, card), tables.history),
            Right.HISTORY,
        ),
        (_("Print the card"), lambda: page.preview(lambda: papers.cards(catalogue, [reader])), Right.READERS),
        (_("Replace a lost card"), replace_card, Right.READERS),
        *[(_("Give a reader a PIN"), partial(give_pin, page, card), Right.READERS)] * on_the_web,
        (_("Suspend, or lift a suspension") if may_waive else _("Suspension"), suspend, Right.READERS),
        (_("Export the reader's data"), export, Right.HISTORY),
        (_("Erase the reader"), erase, Right.DELETE),
    ]
    return [(title, act) for title, act, right in choices if may(catalogue, right)]
