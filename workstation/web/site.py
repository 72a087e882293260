"""What one server knows: its catalogue, its public address and its limits."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue

USUAL_PORT = 8000
_ADDRESS = re.compile(r"https?://([a-z0-9.-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?(/[\w~-][\w.~-]*)*", re.I | re.A)


@dataclass(frozen=True, slots=True)
class Site:
    catalogue: Catalogue
    language: str = "en"
    """For a visitor who asks for neither."""
    public_url: str = ""
    """Where visitors find it, with no closing slash. Empty if they come straight to the port."""
    seconds: float = 10
    """The longest that one request may read."""

    @property
    def base_path(self) -> str:
        return urlsplit(self.public_url).path


def checked_public_url(given: str) -> str:
    if (address := given.strip().rstrip("/")) and not _ADDRESS.fullmatch(address):
        wrong = _("The public address is written like {example}, not {value}.")
        raise AsientoError(wrong.format(example="https://library.example/catalogue", value=given))
    scheme, colon, rest = address.partition(":")
    return scheme.lower() + colon + rest
