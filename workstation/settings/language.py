"""The language that an account has chosen. It is kept outside the catalogue, to be known before one opens."""

from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from workstation.errors import AsientoError
from workstation.files import unwritable, writing
from workstation.language import LANGUAGES, _, locale_language


def _path() -> Path:
    return user_data_path("asiento") / "language"


def usual_language() -> str:
    with suppress(OSError, ValueError):
        if (saved := _path().read_text(encoding="utf-8-sig").strip()) in LANGUAGES:
            return saved
    return locale_language()


def save_language(code: str) -> None:
    """`system` goes back to the language of the operating system."""
    if code not in (*LANGUAGES, "system"):
        raise AsientoError(_("The language is en, es or system, not {value}.").format(value=code))
    try:
        _path().parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(_path(), error) from error
    with writing(_path()) as stream:
        stream.write(f"{code}\n".encode())
