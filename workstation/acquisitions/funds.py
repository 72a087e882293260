"""Each branch's yearly fund. Every balance is a sum over the ledger."""

from dataclasses import dataclass

from workstation.access.door import needs, require_branch
from workstation.access.rights import Right
from workstation.acquisitions import parties
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.money import shown
from workstation.store.acquisitions import ledger
from workstation.store.acquisitions.ledger import open_year
from workstation.store.catalogue import Catalogue

__all__ = ["open_year"]

FIGURES = {
    "granted": N_("Granted"),
    "carried": N_("Carried in"),
    "spent": N_("Spent"),
    "committed": N_("Committed"),
    "available": N_("Available"),
    "returned": N_("Returned"),
}


@dataclass(frozen=True, slots=True)
class Statement:
    """granted + carried = spent + committed + available + returned."""

    branch: str
    year: int
    granted: int
    carried: int
    """Commitments brought over from the year before."""
    spent: int
    committed: int
    available: int
    returned: int

    @property
    def figures(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in FIGURES}


def statement(catalogue: Catalogue, branch: str, year: int | None = None) -> Statement:
    with catalogue.snapshot():
        year = year or open_year(catalogue)
        carried = ledger.balances(catalogue, branch, 0, year - 1)["committed"]
        gained = ledger.balances(catalogue, branch, year, year)
    return Statement(
        branch,
        year,
        granted=-gained["granted"],
        carried=carried,
        spent=gained["spent"],
        committed=carried + gained["committed"],
        available=gained["available"],
        returned=gained["returned"],
    )


def statements(catalogue: Catalogue, year: int | None = None, branch: str = "") -> list[Statement]:
    """Of one branch, or of all."""
    chosen = [parties.branch(catalogue, branch)] if branch else parties.branches(catalogue)
    return [statement(catalogue, party.code, year) for party in chosen]


@needs(Right.FUNDS)
def grant(catalogue: Catalogue, branch: str, amount: int, note: str = "") -> Statement:
    """The year's budget or an extra grant. A negative amount takes back money that is still available."""
    if not amount:
        raise AsientoError(_("A grant needs an amount."))
    with catalogue.transaction():
        code = parties.branch(catalogue, branch).code
        require_branch(catalogue, code)
        require_cover(catalogue, code, -amount)
        kind = "withdrawal" if amount < 0 else "extra" if statement(catalogue, code).granted else "budget"
        ledger.move(catalogue, code, kind, "granted", "available", amount, note=note)
        return statement(catalogue, code)


def require_cover(catalogue: Catalogue, branch: str, amount: int) -> None:
    """Call inside the transaction that takes the money, so that two terminals cannot both have it."""
    fund = statement(catalogue, branch)
    if amount > fund.available:
        raise AsientoError(
            _(
                "Refused: this needs {needed} and branch {branch} has {available} available, {short} short. "
                "In {year}: granted {granted}, spent {spent}, committed {committed}."
            ).format(
                branch=branch,
                year=fund.year,
                needed=shown(amount),
                short=shown(amount - fund.available),
                **{name: shown(figure) for name, figure in fund.figures.items()},
            )
        )


@needs(Right.FUNDS)
def close_year(catalogue: Catalogue, year: int) -> list[Statement]:
    """Return what is not committed to the central fund, and open the next year.

    The year is named so that running this twice cannot close two.
    """
    with catalogue.transaction():
        require_branch(catalogue, *(party.code for party in parties.branches(catalogue)))
        if year != (current := open_year(catalogue)):
            raise AsientoError(
                _("{year} cannot be closed: the open year is {current}.").format(year=year, current=current)
            )
        for fund in statements(catalogue):
            ledger.move(catalogue, fund.branch, "close", "available", "returned", fund.available)
        ledger.close_year(catalogue, year)
        return statements(catalogue, year)
