"""The warning that a fund runs low, and the amount above which an order needs approval. Both start off."""

from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import discounts, funds
from workstation.errors import AsientoError
from workstation.language import _
from workstation.money import cents, decimal, shown
from workstation.store.acquisitions import limits
from workstation.store.acquisitions.limits import Limits, get
from workstation.store.acquisitions.orders import Order
from workstation.store.catalogue import Catalogue

__all__ = ["Limits", "get"]

_OFF = ("", "off", "no")


@needs(Right.APPROVE)
def change(catalogue: Catalogue, approve_above: str | None = None, warn_below: str | None = None) -> Limits:
    """Each as typed: an amount or `off`, and for the warning also a share such as `10%`. None leaves it."""
    with catalogue.transaction():
        chosen = get(catalogue)
        if approve_above is not None:
            chosen = replace(chosen, approve_above=_amount(approve_above))
        if warn_below is not None and "%" in warn_below:
            chosen = replace(chosen, warn_below=None, warn_below_share=discounts.percent(warn_below))
        elif warn_below is not None:
            chosen = replace(chosen, warn_below=_amount(warn_below), warn_below_share=None)
        if chosen != get(catalogue):
            limits.put(catalogue, chosen)
        return chosen


def _amount(text: str) -> int | None:
    if text.strip().casefold() in _OFF:
        return None
    if (amount := cents(text)) < 0:
        raise AsientoError(_("A limit cannot be negative."))
    return amount


def as_typed(chosen: Limits) -> dict[str, str | None]:
    approval, warning = (None if a is None else decimal(a) for a in (chosen.approve_above, chosen.warn_below))
    if chosen.warn_below_share is not None:
        warning = f"{discounts.written(chosen.warn_below_share)}%"
    return {"approve_above": approval, "warn_below": warning}


def described(chosen: Limits) -> str:
    approval, warning = as_typed(chosen).values()
    return " ".join(
        (
            _("Orders above {amount} need approval.").format(amount=approval)
            if approval
            else _("No order needs approval."),
            _("A fund is low below {amount}.").format(amount=warning)
            if warning
            else _("No warning is given of a low fund."),
        )
    )


def needs_approval(catalogue: Catalogue, amount: int) -> bool:
    most = get(catalogue).approve_above
    return most is not None and amount > most


def is_low(catalogue: Catalogue, fund: funds.Statement) -> bool:
    """Never a closed year, or a branch that was granted nothing."""
    chosen = get(catalogue)
    if fund.granted <= 0 or fund.year != funds.open_year(catalogue):
        return False
    if chosen.warn_below_share is not None:
        return fund.available * discounts.WHOLE < fund.granted * chosen.warn_below_share
    return fund.available < (chosen.warn_below or 0)


def warnings(catalogue: Catalogue, listed: list[funds.Statement]) -> list[str]:
    words = _("The fund of {branch} is running low: {available} left of {granted}.")
    return [
        words.format(branch=fund.branch, available=shown(fund.available), granted=shown(fund.granted))
        for fund in listed
        if is_low(catalogue, fund)
    ]


def notices(catalogue: Catalogue, *changed: Order) -> list[str]:
    """What to tell whoever has just placed, received, paid or renewed these orders."""
    waiting = dict.fromkeys(order.first for order in changed if order.status == "pending")
    words = _("Order {number} awaits approval. Its money is set aside meanwhile.")
    branches = dict.fromkeys(order.branch for order in changed if order.unit_cost)
    return [
        *(words.format(number=number) for number in waiting),
        *warnings(catalogue, [funds.statement(catalogue, branch) for branch in branches]),
    ]
