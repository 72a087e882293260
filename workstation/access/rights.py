"""What a role may be allowed to do. The values are stored and typed, so they never change."""

from enum import StrEnum

from workstation.language import N_


class Right(StrEnum):
    KEY = "key"
    COPIES = "copies"
    DELETE = "delete"
    AUTHORITIES = "authorities"
    IMPORT = "import"
    CHANGE = "change"
    REVISE = "revise"
    ORDER = "order"
    APPROVE = "approve"
    FUNDS = "funds"
    SERIALS = "serials"
    LEND = "lend"
    OVERRULE = "overrule"
    READERS = "readers"
    HISTORY = "history"
    SETTINGS = "settings"
    UPKEEP = "upkeep"
    STAFF = "staff"


MEANINGS = {
    Right.KEY: N_("Key and edit records"),
    Right.COPIES: N_("Add and change copies"),
    Right.DELETE: N_("Delete and merge"),
    Right.AUTHORITIES: N_("Change the authority file"),
    Right.IMPORT: N_("Import, and settle the queue"),
    Right.CHANGE: N_("Change many records, and undo"),
    Right.REVISE: N_("Revise what others keyed"),
    Right.ORDER: N_("Order, receive and pay"),
    Right.APPROVE: N_("Approve orders above the limit"),
    Right.FUNDS: N_("Grant funds, and close the year"),
    Right.SERIALS: N_("Check in, claim and bind journals"),
    Right.LEND: N_("Lend, take back and reserve"),
    Right.OVERRULE: N_("Overrule the desk, and waive fines"),
    Right.READERS: N_("See and change readers' data"),
    Right.HISTORY: N_("See past loans, and export a reader"),
    Right.SETTINGS: N_("Change the profile, branches and rules"),
    Right.UPKEEP: N_("Back up, dump, restore and repair"),
    Right.STAFF: N_("Manage accounts, and read the log"),
}

NEVER_IMPLIED = frozenset(
    {Right.DELETE, Right.OVERRULE, Right.APPROVE, Right.STAFF, Right.ORDER, Right.IMPORT}
)
"""These are checked even in the middle of another action."""
