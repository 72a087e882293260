"""Branches and their funds."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers
from screens.acquisitions.page import AcquisitionsTable
from workstation.acquisitions import funds, money, parties, reports, tables
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.store.acquisitions import ledger
from workstation.store.documents import directory
from workstation.store.documents.directory import Branch


class FundsScreen(AcquisitionsTable[Branch]):
    HEADING = N_("Branches and funds")
    EMPTY = N_("There is no branch yet. N adds one; a library with a single site is one branch.")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("g", "grant", N_("Grant money")),
        Binding("e", "edit", N_("Edit")),
        Binding("s", "statement", N_("Statement")),
        Binding("c", "close", N_("Close the year")),
        Binding("t", "grant(-1)", N_("Take money back")),
    ]

    def fetch(self) -> tuple[Sequence[Branch], Rows]:
        with self.catalogue.snapshot():
            self._year = ledger.open_year(self.catalogue)
            return directory.branches(self.catalogue), tables.statements(funds.statements(self.catalogue))

    def detail(self, thing: Branch) -> str:
        return f"{thing.name} · {_('Funds of {year}').format(year=self._year)}"

    def _save(self, code: str, answers: Answers) -> Branch:
        branch = Branch(answers["code"], answers["name"], answers["address"])
        return parties.save_branch(self.catalogue, branch, replaces=code)

    def action_new(self) -> None:
        self.open_form("branch", partial(self._save, ""))

    def action_edit(self) -> None:
        self.open_form("branch", partial(self._save, self.current.code), asdict(self.current))

    def on_data_table_row_selected(self) -> None:
        self.action_statement()

    def action_grant(self, sign: int = 1) -> None:
        branch = self.current

        def grant(answers: Answers) -> funds.Statement:
            return funds.grant(
                self.catalogue, branch.code, sign * money.cents(answers["amount"]), answers["note"]
            )

        self.open_form(
            "grant", grant, heading=f"{_('Grant money') if sign > 0 else _('Take money back')}: {branch.name}"
        )

    def action_statement(self) -> None:
        self.preview(partial(reports.statements, self.catalogue, branch=self.current.code))

    def action_close(self) -> None:
        year = ledger.open_year(self.catalogue)
        returning = money.shown(sum(fund.available for fund in funds.statements(self.catalogue)))
        question = _(
            "Close {year} for every branch? {amount} returns to the central fund, and commitments carry "
            "over. This cannot be undone."
        )
        self.change_if_confirmed(
            question.format(year=year, amount=returning), partial(funds.close_year, self.catalogue, year)
        )
