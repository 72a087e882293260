"""What the library decides about lending: policies, closed days, settings, letters and the mail server."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from workstation.store import documents
from workstation.store.database import Database

_NAME = "circulation"
ANY = "any"


@dataclass(frozen=True, slots=True)
class Policy:
    category: str = ANY
    material: str = ANY
    branch: str = ""
    days: int = 14
    hours: int = 0
    """If not 0 it is lent by the hour, on the premises. With neither days nor hours it is not lent."""
    renewals: int = 2
    notice_days: int = 7
    fine: int = 0
    """Cents for each open day late."""
    suspension: float = 0
    """Days of suspension for each open day late."""


@dataclass(frozen=True, slots=True)
class Closure:
    day: str
    """A date, or a weekday's name in English."""
    branch: str = ""
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Settings:
    ceiling: int = 10
    pickup_days: int = 5
    notices: int = 3
    history_days: int = 365
    card_months: int = 0
    """0 for cards that do not expire."""
    most_owed: int | None = None
    overdue_blocks: bool = False
    suspensions_add: bool = False
    slip_width: int = 0
    """Millimetres of a receipt printer's roll; 0 for a whole page."""
    slip_printer: str = ""


@dataclass(frozen=True, slots=True)
class Wording:
    kind: str
    subject: str
    greeting: str
    text: str
    closing: str


@dataclass(frozen=True, slots=True)
class MailServer:
    host: str = ""
    port: int = 587
    security: str = "starttls"
    user: str = ""
    sender: str = ""


@dataclass(frozen=True, slots=True)
class Rules:
    policies: tuple[Policy, ...]
    closures: tuple[Closure, ...]
    wordings: tuple[Wording, ...]
    settings: Settings
    server: MailServer


def load(catalogue: Database) -> Rules:
    tables = documents.reading(catalogue, _NAME).storage.read() or {}

    def every(kind: Any) -> Any:
        return tuple(kind(**row) for row in tables.get(kind.__name__, {}).values())

    settings, server = (*every(Settings), Settings())[0], (*every(MailServer), MailServer())[0]
    return Rules(every(Policy), every(Closure), every(Wording), settings, server)


def keep(catalogue: Database, kind: type[Any], rows: Iterable[Any]) -> None:
    """Replace all of one kind."""
    with documents.editing(catalogue, _NAME) as database:
        table = database.table(kind.__name__)
        table.truncate()
        table.insert_multiple(map(asdict, rows))
