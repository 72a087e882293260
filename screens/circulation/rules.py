"""The policy table, the calendar and the settings of lending."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask
from screens.entering import Entering, Values, branch_box
from screens.form.boxes import one_of, tick
from screens.form.editor import Box
from screens.lists.page import ListPage
from workstation import money
from workstation.circulation import calendar, policies, tables
from workstation.circulation.calendar import Closure
from workstation.circulation.policies import Policy, Settings
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.store.catalogue import Catalogue


def _factor(text: str) -> float:
    try:
        return float(text.replace(",", ".") or 0)
    except ValueError:
        raise AsientoError(_("'{text}' is not a number.").format(text=text)) from None


class PoliciesScreen(ListPage[Policy]):
    HEADING = N_("Loan policies")
    MANUAL = "circulation"
    PANE = 2
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("delete", "remove", N_("Remove")),
        Binding("r", "rename", N_("Rename the category")),
    ]

    def fetch(self) -> Sequence[Policy]:
        self._materials = policies.materials(self.catalogue)
        return policies.policies(self.catalogue)

    def table(self, items: Sequence[Policy]) -> Rows:
        return tables.policies(items, self._materials)

    def detail(self, item: Policy) -> str:
        return _(
            "A branch's row comes first, then one for the material, then one for the category. "
            "A new category exists once it has a row."
        )

    def _open(self, heading: str, cell: list[Box], policy: Policy) -> None:
        def save(values: Values) -> Policy:
            where = (values.get(name, getattr(policy, name)) for name in ("category", "material", "branch"))
            terms: Values = {name: int(values[name] or 0) for name in ("renewals", "notice_days")}
            terms[values["unit"]] = int(values["length"] or 0)
            fine, factor = money.cents(values["fine"] or "0"), _factor(values["suspension"])
            return policies.set_policy(self.catalogue, *where, fine=fine, suspension=factor, **terms)

        units = [("days", _("days")), ("hours", _("hours, on the premises"))]
        boxes = [
            *cell,
            Box(
                "length", _("Lent for"), str(policy.hours or policy.days), _("0 if it is not lent."), digits=4
            ),
            one_of("unit", _("Counted in"), units, "hours" if policy.hours else "days"),
            Box("renewals", _("Renewals"), str(policy.renewals), digits=3),
            Box(
                "fine",
                _("Fine"),
                money.decimal(policy.fine) * bool(policy.fine),
                _("For each open day late."),
            ),
            Box(
                "suspension",
                _("Suspension factor"),
                f"{policy.suspension:g}" * bool(policy.suspension),
                _("Days for each open day late."),
            ),
            Box("notice_days", _("Days between notices"), str(policy.notice_days), digits=3),
        ]
        self.ask(Entering(heading, boxes, save), bool)

    def action_new(self) -> None:
        cell = [
            Box("category", _("Category"), _("any")),
            one_of("material", _("Material"), self._materials.items()),
            *branch_box(self.catalogue),
        ]
        self._open(_("New policy"), cell, Policy())

    def action_edit(self) -> None:
        self._open(" · ".join(filter(None, self.table([self.current])[1][0][:3])), [], self.current)

    def action_remove(self) -> None:
        one = self.current
        remove = partial(policies.remove_policy, self.catalogue, one.category, one.material, one.branch)
        self.confirm(
            _("Remove this policy? Loans already made keep their dates."), lambda: self.change(remove)
        )

    def action_rename(self) -> None:
        rename = partial(policies.rename_category, self.catalogue, self.current.category)
        self.ask(
            Ask(_("Rename the category"), self.current.category),
            lambda new: self.change(partial(rename, new)),
        )


class CalendarScreen(ListPage[Closure]):
    HEADING = N_("Closed days")
    MANUAL = "circulation"
    EMPTY = N_(
        "The library is open every day. N closes a weekday or some dates, and H fills in the public holidays."
    )
    NEED_A_ROW = ("reopen",)
    MARKS = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "close", N_("New")),
        Binding("h", "holidays", N_("Public holidays")),
        Binding("delete", "reopen", N_("Open again")),
    ]

    def fetch(self) -> Sequence[Closure]:
        return calendar.closures(self.catalogue)

    def table(self, items: Sequence[Closure]) -> Rows:
        return tables.closures(items)

    def action_close(self) -> None:
        def close(values: Values) -> list[int]:
            days = values["days"].replace(",", " ").split()
            return [calendar.close(self.catalogue, days, values.get("branch", ""), values["reason"].strip())]

        def tell(moved: list[int]) -> None:
            if moved[0]:
                self.notify(_("Loans moved to the next open day: {count}.").format(count=moved[0]))

        hint = _("sunday, 2026-03-16 or 2026-08-01..2026-08-31")
        boxes = [Box("days", _("Days"), "", hint), Box("reason", _("Reason")), *branch_box(self.catalogue)]
        self.ask(
            Entering(_("Close on these days. Loans due on them move to the next open one."), boxes, close),
            tell,
        )

    def action_holidays(self) -> None:
        def close(values: Values) -> None:
            years = [date.today().year, date.today().year + 1]
            calendar.close_holidays(self.catalogue, values["country"], years, values.get("branch", ""))

        boxes = [Box("country", _("Country"), "", "MX, AR, ES-AN…"), *branch_box(self.catalogue)]
        self.ask(Entering(_("Close on a country's public holidays, this year and next."), boxes, close), bool)

    def action_reopen(self) -> None:
        chosen = self.chosen

        def reopen() -> None:
            for branch in {one.branch for one in chosen}:
                calendar.reopen(self.catalogue, [one.day for one in chosen if one.branch == branch], branch)

        self.change(reopen)


def settings_form(catalogue: Catalogue) -> Entering:
    def keep(values: Values) -> Settings:
        numbers: Values = {name: int(values[name] or 0) for name in policies.SETTING_LIMITS}
        most = money.cents(values["most_owed"]) if values["most_owed"].strip() else None
        values |= numbers | {"most_owed": most}
        return policies.keep_settings(catalogue, Settings(**values))

    now = policies.settings(catalogue)
    limits = policies.SETTING_LIMITS.items()
    boxes = [
        *(Box(name, _(label), str(asdict(now)[name]), digits=5) for name, (label, _least, _most) in limits),
        Box("slip_printer", _("Slips' printer"), now.slip_printer, _("the usual one")),
        Box(
            "most_owed",
            _("Most a reader may owe"),
            "" if now.most_owed is None else money.decimal(now.most_owed),
            _("no limit"),
        ),
        tick("overdue_blocks", _("Overdue loans block")),
        tick("suspensions_add", _("Suspensions add up")),
    ]
    ticks = {"overdue_blocks": now.overdue_blocks, "suspensions_add": now.suspensions_add}
    return Entering(
        _("Past loans lose their reader after the days of history. With 0 months, cards do not expire."),
        boxes,
        keep,
        **ticks,
    )
