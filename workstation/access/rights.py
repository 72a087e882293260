"""What a role may be allowed to do. The values are stored and typed, so they never change."""

from enum import StrEnum


class Right(StrEnum):
    KEY = "key"
    DELETE = "delete"
    ORDER = "order"
    LEND = "lend"
    OVERRULE = "overrule"
    READERS = "readers"
    HISTORY = "history"
    SETTINGS = "settings"
    UPKEEP = "upkeep"
    STAFF = "staff"
