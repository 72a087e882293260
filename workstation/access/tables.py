"""Accounts, roles and the log, as the screens and the commands list them."""

from collections.abc import Sequence

from workstation.access import log, roles
from workstation.access.rights import Right
from workstation.access.staff import Account
from workstation.language import _

type Table = tuple[list[str], list[list[str]]]


def of_accounts(listed: Sequence[Account]) -> Table:
    def branch(one: Account) -> str:
        return _("only {branch}").format(branch=one.branch) if one.limited else one.branch

    return [_("Name"), _("Role"), _("Branch"), ""], [
        [one.name, roles.title(one.role), branch(one), "" if one.enabled else _("disabled")] for one in listed
    ]


def of_roles(listed: Sequence[roles.Role]) -> Table:
    def rights(one: roles.Role) -> str:
        return _("every right") if len(one.rights) == len(Right) else " ".join(one.rights)

    return [_("Role"), _("Rights")], [[roles.title(one.name), rights(one)] for one in listed]


def of_log(listed: Sequence[log.Entry]) -> Table:
    def told(one: log.Entry) -> str:
        card = one.card and _("card {card}").format(card=one.card)
        copy = one.code and _("copy {copy}").format(copy=one.code)
        return " · ".join(filter(None, (one.text, card, copy)))

    return [_("When"), _("Who"), _("Kind"), _("What")], [
        [one.at[:16].replace("T", " "), one.operator, _(log.KINDS[one.kind]), told(one)] for one in listed
    ]
