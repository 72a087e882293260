"""What is left behind when the unexpected happens."""

import sys
import traceback
from datetime import datetime

from platformdirs import user_log_path

from workstation.language import _
from workstation.store.address import without_password

_NAMING_READERS = ("reader", "loan", "reserve", "reservation", "notice", "web")


def _command() -> list[str]:
    """Without what may name a reader, since erasing them cannot reach this log."""
    last = next((place for place, word in enumerate(sys.argv) if word in _NAMING_READERS), len(sys.argv))
    return [without_password(word) for word in sys.argv[: last + 1]]


def crash_report(error: BaseException) -> str:
    """Log the traceback and return what to tell the person."""
    details = "".join(traceback.format_exception(error))
    log = user_log_path("asiento") / "errors.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as stream:
            stream.write(f"--- {datetime.now():%Y-%m-%d %H:%M:%S} {_command()}\n{details}\n")
    except OSError:
        return details
    return _("Something unexpected happened ({error}). Saved records are safe. Details are in {log}").format(
        error=f"{type(error).__name__}: {error}", log=log
    )
