"""Where a catalogue is: in a file, or in a database on a PostgreSQL server."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from platformdirs import user_data_path

from workstation.errors import AsientoError
from workstation.language import _

_SCHEME = re.compile(r"postgres(ql)?://", re.IGNORECASE)
# As other programs spell it, with a slip, or as a path leaves it.
_LIKE_A_SCHEME = re.compile(r"postgr[\w+]*:/+", re.IGNORECASE)
_NOT_A_FILE = re.compile(
    rf"(jdbc:)?{_LIKE_A_SCHEME.pattern}|(?!file:)[\w+]{{2,}}://|(host|dbname|user|password|service)=",
    re.IGNORECASE,
)
_ROLE_AND_PASSWORD = re.compile(r"([^:@/?\[]*):(?!\d+([/?,]|$))[^@]*")


@dataclass(frozen=True, slots=True, repr=False)
class Server:
    url: str
    """It may hold a password, so only the driver reads it."""

    def __str__(self) -> str:
        return without_password(self.url)

    __repr__ = __str__

    @property
    def stem(self) -> str:
        """The database's name, which stands where a file's would."""
        in_path = unquote(str(self).partition("://")[2].partition("/")[2])
        return _file_name(self._option("dbname") or in_path) or "catalogue"

    @property
    def place(self) -> str:
        """The host and port, wherever the address gives them."""
        shown = str(self).partition("://")[2].rpartition("@")[2].partition("/")[0]
        options = map(self._option, ("service", "host", "hostaddr", "port"))
        return _file_name("-".join(filter(None, [shown, *options]))) or "local"

    def _option(self, name: str) -> str:
        # Before an `@`, what looks like an option may be a part of the password.
        given = re.findall(rf"[?&]{name}=([^&]*)", self.url.rpartition("@")[2])
        return unquote(given[-1]) if given else ""

    @property
    def name(self) -> str:
        return self.stem

    @property
    def is_plain(self) -> bool:
        """False if an `@` or `/` in the password would make the driver take a part of it for the host."""
        account = self.url.partition("://")[2].partition("?")[0].rpartition("@")[0]
        return not {"@", "/"} & set(account)

    def exists(self) -> bool:
        return True


type Address = Path | Server


def address_of(given: Address | str) -> Address:
    if isinstance(given, str) and _SCHEME.match(given.strip()):
        return Server(given.strip())
    if isinstance(given, str) and _NOT_A_FILE.match(given.strip()):
        raise AsientoError(_("Write the address of a server as postgresql://ROLE@HOST/DATABASE."))
    return given if isinstance(given, Server) else Path(given).expanduser()


def local_stand_in(address: Address) -> Path:
    """The file beside which rejects, backups and safety copies go. For a server it is never made."""
    if isinstance(address, Path):
        return address
    return user_data_path("asiento") / "servers" / address.place / f"{address.stem}.asiento"


def _file_name(text: str) -> str:
    return re.sub(r"[^\w.-]|^\.", "-", text)


def without_password(text: str) -> str:
    """A server's address, or a word of a command line that holds one, as it may be shown."""
    if not (scheme := _LIKE_A_SCHEME.search(text)):
        return text
    rest = text[scheme.end() :]
    # A password may hold what looks like the start of the options.
    if given := _ROLE_AND_PASSWORD.match(rest):
        rest = f"{given[1]}:{after}" if (after := rest[given.end() :]) else given[1]
    account, at, place = re.sub(r"\?\w+=.*", "", rest, flags=re.DOTALL).rpartition("@")
    return text[: scheme.end()] + account.partition(":")[0] + at + place


def without_passwords(message: str) -> str:
    """For a complaint that may quote what was typed."""
    return re.sub(r"\S+", lambda word: without_password(word[0]), message)
