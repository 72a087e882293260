"""Branches and their funds."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers
from screens.acquisitions.page import AcquisitionsList
from screens.page import Rights
from workstation import money
from workstation.access.rights import Right
from workstation.acquisitions import funds, limits, parties, reports, tables
from workstation.acquisitions.parties import Branch
from workstation.language import N_, _
from workstation.listings.model import Rows


class FundsScreen(AcquisitionsList[funds.Statement]):
    HEADING = N_("Branches and funds")
    EMPTY = N_("There is no branch yet. N adds one; a library with a single site is one branch.")
    RIGHTS: ClassVar[Rights] = {
        "new": Right.SETTINGS,
        "edit": Right.SETTINGS,
        "grant": Right.FUNDS,
        "close": Right.FUNDS,
        "limits": Right.APPROVE,
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("g", "grant", N_("Grant money")),
        Binding("e", "edit", N_("Edit")),
        Binding("s,enter", "statement", N_("Statement")),
        Binding("c", "close", N_("Close the year")),
        Binding("l", "limits", N_("Limits")),
        Binding("t", "grant(-1)", N_("Take money back")),
    ]

    def fetch(self) -> Sequence[funds.Statement]:
        return funds.statements(self.catalogue)

    def table(self, items: Sequence[funds.Statement]) -> Rows:
        return tables.statements(items)

    def detail(self, item: funds.Statement) -> str:
        name = parties.branch(self.catalogue, item.branch).name
        chosen = limits.get(self.catalogue)
        rules = "" if chosen == limits.Limits() else limits.described(chosen)
        return f"{name} · {_('Funds of {year}').format(year=item.year)}\n{rules}".strip()

    def listed(self) -> None:
        self.warn_of_low_funds()

    @property
    def _branch(self) -> Branch:
        return parties.branch(self.catalogue, self.current.branch)

    def _save(self, code: str, answers: Answers) -> Branch:
        branch = Branch(answers["code"], answers["name"], answers["address"])
        return parties.save_branch(self.catalogue, branch, replaces=code)

    def action_new(self) -> None:
        self.open_form("branch", partial(self._save, ""))

    def action_edit(self) -> None:
        self.open_form("branch", partial(self._save, self.current.branch), asdict(self._branch))

    def action_grant(self, sign: int = 1) -> None:
        branch = self._branch

        def grant(answers: Answers) -> funds.Statement:
            return funds.grant(
                self.catalogue, branch.code, sign * money.cents(answers["amount"]), answers["note"]
            )

        self.open_form(
            "grant", grant, heading=f"{_('Grant money') if sign > 0 else _('Take money back')}: {branch.name}"
        )

    def action_limits(self) -> None:
        self.open_form(
            "limits",
            lambda answers: limits.change(self.catalogue, answers["approve_above"], answers["warn_below"]),
            limits.as_typed(limits.get(self.catalogue)),
        )

    def action_statement(self) -> None:
        self.preview(partial(reports.statements, self.catalogue, branch=self.current.branch))

    def action_close(self) -> None:
        year = funds.open_year(self.catalogue)
        returning = money.shown(sum(fund.available for fund in funds.statements(self.catalogue)))
        question = _(
            "Close {year} for every branch? {amount} returns to the central fund, and commitments carry "
            "over. This cannot be undone."
        )
        close = partial(funds.close_year, self.catalogue, year)
        self.confirm(question.format(year=year, amount=returning), lambda: self.change(close))
