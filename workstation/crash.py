"""What is left behind when the unexpected happens."""

import sys
import traceback
from datetime import datetime

from platformdirs import user_log_path

from workstation.language import _


def crash_report(error: BaseException) -> str:
    """Log the traceback and return what to tell the person."""
    details = "".join(traceback.format_exception(error))
    log = user_log_path("asiento") / "errors.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as stream:
            stream.write(f"--- {datetime.now():%Y-%m-%d %H:%M:%S} {sys.argv}\n{details}\n")
    except OSError:
        return details
    return _("Something unexpected happened ({error}). Saved records are safe. Details are in {log}").format(
        error=f"{type(error).__name__}: {error}", log=log
    )
