"""The small forms of serials: a few boxes, and the work that their answers are for."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from screens.dialogs import Dialog
from screens.form.boxes import Boxes, one_of
from screens.form.editor import Box
from screens.form.form import Form
from screens.widgets.bars import buttons
from workstation.errors import AsientoError
from workstation.holdings.branches import branches
from workstation.language import _
from workstation.numbering.designation import Designation
from workstation.numbering.pattern import FREQUENCIES
from workstation.serials import back_runs, binding, check_in, subscribing
from workstation.serials.journals import Journal
from workstation.serials.schedule import schedule_of
from workstation.serials.standing import Issue
from workstation.serials.subscribing import Subscription
from workstation.serials.typed import date_text, numbers_text
from workstation.store.catalogue import Catalogue

Answers = dict[str, Any]


class Asking(Dialog[Any]):
    """Answers what `work` returns. If that is refused, the boxes stay as they were typed."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save")]

    def __init__(self, question: str, work: Callable[[Answers], object], *boxes: Box) -> None:
        super().__init__(question)
        self._work, self._boxes = work, Boxes(*boxes)
        self._form = Form(self._boxes, submit=self._entered)

    def compose_answer(self) -> ComposeResult:
        yield self._form
        yield buttons(_("Ctrl+S saves   Esc cancels"), "ctrl+s", "escape")

    async def _entered(self) -> None:
        if self._boxes.at + 1 < len(self._boxes.rows):
            await self._form.move(self._boxes.at + 1)
        else:
            await self.action_save()

    async def action_save(self) -> None:
        self.dismiss(await asyncio.to_thread(self._work, self._boxes.values))

    def complain(self, error: AsientoError | str) -> None:
        self._form.complain(str(error))


def frequencies() -> list[tuple[str, str]]:
    return [(code, _(name)) for code, (name, _yearly) in FREQUENCIES.items()]


def _suppliers(catalogue: Catalogue, label: str, chosen: str = "") -> Box:
    named = [(party.code, f"{party.name} ({party.code})") for party in subscribing.suppliers(catalogue)]
    return one_of("supplier", label, [("", _("None")), *named], chosen)


def terms(catalogue: Catalogue, title: str, now: Subscription, first: Designation | None = None) -> Asking:
    """Of a subscription, or of a new one."""
    places = {branch.code: f"{branch.name} ({branch.code})" for branch in branches(catalogue)}
    bindings = {"": _("Not bound"), "volume": _("By volume"), "year": _("By year"), "count": _("By a count")}
    count = now.binding if now.binding.isdecimal() else ""

    def save(answers: Answers) -> Subscription:
        days = {name: int(answers[name] or 0) for name in ("tolerance", "first_claim", "next_claims")}
        texts = {name: answers[name] for name in ("branch", "call_number", "material", "supplier", "routing")}
        bound = answers["count"] or answers["binding"]
        changes: Answers = texts | days
        wanted = replace(now, binding=bound, **changes)
        if now.number:
            return subscribing.amend(catalogue, wanted)
        return subscribing.subscribe(catalogue, wanted, first, answers["cost"])

    return Asking(
        title,
        save,
        one_of("branch", _("Branch"), ({now.branch: now.branch} | places).items(), now.branch)
        if places
        else Box("branch", _("Branch"), now.branch),
        Box("call_number", _("Call number"), now.call_number),
        Box("material", _("Kind of material"), now.material, _("that of its record")),
        _suppliers(catalogue, _("Supplier"), now.supplier),
        *([] if now.number else [Box("cost", _("Cost of a year"), "", _("empty: no order is placed"))]),
        Box("routing", _("Routing list"), now.routing, _("names, separated by ;")),
        Box("tolerance", _("Days' tolerance"), str(now.tolerance), digits=3),
        Box("first_claim", _("Days to first claim"), str(now.first_claim), digits=3),
        Box("next_claims", _("Days between claims"), str(now.next_claims), digits=3),
        one_of("binding", _("Binding"), bindings.items(), "count" if count else now.binding),
        Box("count", _("Issues to a volume"), count, _("only if bound by a count"), digits=3),
    )


def _numbers_box(name: str, label: str, like: Designation, value: str = "") -> list[Box]:
    captions = ":".join(level.caption for level in like.pattern.counted())
    hint = _("{captions}, as in {example}").format(captions=captions, example=numbers_text(like))
    return [Box(name, label, value, hint)] if captions else []


def other_issue(catalogue: Catalogue, journal: Journal, like: Designation, kind: str) -> Asking:
    def receive(answers: Answers) -> Issue:
        number, numbers = journal.subscription.number, answers.get("numbers", "")
        return check_in.receive_typed(catalogue, number, numbers, answers["when"], date.today(), kind)

    return Asking(
        _("Which issue is it? Write a double number as 7/8."),
        receive,
        *_numbers_box("numbers", _("Numbering"), like),
        Box(
            "when",
            _("Dated"),
            "",
            _("as in {example}; empty if it is as predicted").format(example=date_text(like)),
        ),
    )


def back_run(catalogue: Catalogue, journal: Journal) -> Asking:
    number = journal.subscription.number
    like = back_runs.earliest(catalogue, number)
    by_number = bool(like.pattern.counted())

    def enter(answers: Answers) -> back_runs.Entered:
        first = back_runs.opening_issue(
            catalogue, number, answers.get("first", ""), answers["when"], answers["frequency"]
        )
        return back_runs.enter_run(catalogue, number, first, answers["last"], answers["lacking"])

    return Asking(
        _("The issues that the library already has. A volume alone stands for all its numbers."),
        enter,
        *_numbers_box("first", _("From"), like),
        Box("when", _("Dated") if by_number else _("From"), "", date_text(like)),
        *(_numbers_box("last", _("To"), like) or [Box("last", _("To"), "", date_text(like))]),
        one_of("frequency", _("Frequency then"), frequencies(), schedule_of(like).frequency),
        Box("lacking", _("Lacking"), "", "3:5, 4:1-3, 7" if by_number else "2019-05, 2020-01..2020-03"),
    )


def renewal(catalogue: Catalogue, subscription: Subscription) -> Asking:
    def renew(answers: Answers) -> str:
        return subscribing.order_words(
            catalogue, subscribing.order(catalogue, subscription.number, answers["cost"])
        )

    question = subscribing.order_words(catalogue, subscription) or _("The subscription has no order yet.")
    same = _("empty: the same as before") if subscription.order_number else ""
    return Asking(question, renew, Box("cost", _("Cost of the next period"), "", same))


def payment(catalogue: Catalogue, subscription: Subscription) -> Asking:
    def pay(answers: Answers) -> str:
        paid = subscribing.pay(catalogue, subscription.number, answers["invoice"], answers["cost"])
        return _("The invoice is entered.") + " " + subscribing.order_words(catalogue, paid)

    if not (question := subscribing.order_words(catalogue, subscription)):
        raise AsientoError(_("The subscription has no order yet."))
    return Asking(
        question, pay, Box("invoice", _("Invoice")), Box("cost", _("Amount"), "", _("empty: as ordered"))
    )


def back_from_binder(catalogue: Catalogue, title: str, volume: binding.Volume) -> Asking:
    def come_back(answers: Answers) -> str:
        answers["binder"] = answers.pop("supplier")
        copy = binding.come_back(catalogue, volume.number, date.today(), **answers).copy
        return _("{issue} is copy {inventory}.").format(issue=volume.label, inventory=copy.inventory)

    return Asking(
        _("{title}, {volume}, is back from the binder.").format(title=title, volume=volume.label),
        come_back,
        Box("barcode", _("Barcode"), "", _("empty: its inventory number")),
        _suppliers(catalogue, _("Binder")),
        Box("invoice", _("Invoice")),
        Box("cost", _("Amount"), "", _("empty: nothing is charged to the fund")),
    )
