"""PostgreSQL's errors in words a librarian can act on."""

import psycopg

from workstation.errors import AsientoError, AwayError
from workstation.language import N_, _
from workstation.store.address import Server
from workstation.store.engine import DamagedError
from workstation.store.time_limit import TooSlowError, seconds_left

_DAMAGED = N_("The catalogue {path} is damaged. Run 'asiento verify', or restore a backup.")
# By SQLSTATE, or by its class.
_EXPLANATIONS = {
    "25006": N_("{path} is a replica, which can only be consulted. Save at the main server."),
    "40": N_("Other work on {path} crossed with this, and nothing was changed. Try again."),
    "42501": N_("The database role of {path} is not allowed to do this: {reason}"),
    "53100": N_("The disk that holds {path} is full. Free some space and try again."),
    "54001": N_("The search has too many conditions inside one another. Make it simpler."),
    "55P03": N_("Another terminal is writing to {path}, and this could wait no longer. Try again later."),
    "XX001": _DAMAGED,
    "XX002": _DAMAGED,
    **dict.fromkeys(("53", "54", "57", "58"), N_("The server of {path} could not do this: {reason}")),
}
# The driver and the server give these no code, and say them in English unless the server is told otherwise.
_REFUSALS = {
    "no password supplied": N_("the server asks for a password. Put it in ~/.pgpass"),
    "password authentication failed": N_("the server refused the role or its password"),
    "Connection refused": N_("no server is running at that host and port"),
}


class LostError(AwayError):
    """The connection broke."""

    def __init__(self, server: Server) -> None:
        lost = _("The connection to {path} was lost, and this was not done. Try again.")
        super().__init__(lost.format(path=server))


class UnreachableError(AsientoError):
    def __init__(self, server: Server, error: Exception | None = None) -> None:
        # The driver quotes the parts of an address that it cannot read, and one may be of the password.
        if isinstance(error, psycopg.OperationalError):
            reason = " ".join(str(error).partition("\n")[0].rpartition("failed: ")[2].split())
            reason = next((_(ours) for theirs, ours in _REFUSALS.items() if theirs in reason), reason)
        else:
            reason = _("the address is not well formed. In a password, write @ as %40, / as %2F and % as %25")
        self.reason = reason.rstrip(".")
        super().__init__(
            _("Cannot open the catalogue {path}: {reason}.").format(path=server, reason=self.reason)
        )


class SilentError(AwayError):
    """A server that was there."""

    def __init__(self, server: Server, reason: str) -> None:
        silent = _("The server does not answer. Try again when it is back. {path}: {reason}.")
        super().__init__(silent.format(path=server, reason=reason))


class OnlyConsultsError(AsientoError):
    def __init__(self, server: Server) -> None:
        words = _("The database role of {path} can only consult. Use the library's own role for this.")
        super().__init__(words.format(path=server))


class NotAdmittedError(AsientoError):
    def __init__(self, server: Server, role: str) -> None:
        advice = _("The role of {path} has not been admitted. Run 'asiento grant {role}' as the library.")
        super().__init__(advice.format(path=server, role=role))


def explained(error: psycopg.Error, server: Server) -> Exception:
    """A plain error for trouble with the server. A fault in our own SQL stays what it is."""
    state = error.sqlstate or ""
    if state == "57014" and seconds_left() is not None:
        return TooSlowError()
    if explanation := _EXPLANATIONS.get(state) or _EXPLANATIONS.get(state[:2]):
        kind = DamagedError if explanation == _DAMAGED else AsientoError
        return kind(_(explanation).format(path=server, reason=error.diag.message_primary))
    return error
