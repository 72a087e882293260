"""A server's address, which also says the protocol: https://host/database or host:210/database."""

import re
from dataclasses import dataclass
from urllib.parse import SplitResult, unquote, urlsplit

from workstation.errors import AsientoError
from workstation.language import _

HIDDEN = "…"
_Z3950_PREFIX = re.compile(r"^(?:z39\.?50[sr]?:(?://)?|tcp:(?://)?|(?![\w.+-]+://))", re.IGNORECASE)
_SIGN_IN = re.compile(r"^(?P<scheme>[\w.+-]+://)?(?P<user>[^:@/]*)(?::(?P<password>.*))?@", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Address:
    parts: SplitResult
    """Without the user and the password."""
    user: str
    password: str

    @property
    def is_sru(self) -> bool:
        return self.parts.scheme in ("http", "https")


def address_of(text: str) -> Address:
    text = _Z3950_PREFIX.sub("z3950://", text.strip(), count=1)
    user = password = ""
    # Taken out first, since people do not escape the `#` or `/` in a password.
    if sign_in := _SIGN_IN.match(text):
        user, password = unquote(sign_in["user"]), unquote(sign_in["password"] or "")
        text = sign_in["scheme"] + text[sign_in.end() :]
    try:
        parts = urlsplit(text)
        has_database = parts.scheme == "z3950" and parts.path.strip("/")
        usable = (parts.scheme in ("http", "https") or has_database) and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or re.search(r"\s", text):
        raise AsientoError(
            _("The address must look like host:210/database for Z39.50, or https://host/database for SRU.")
        )
    return Address(parts, user, password)


def without_password(text: str) -> str:
    if (found := _SIGN_IN.match(text)) and found["password"]:
        return text[: found.start("password")] + HIDDEN + text[found.end("password") :]
    return text
