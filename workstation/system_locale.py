"""The language and the country that the operating system is set to."""

import locale
import os
import sys
from typing import Any, Literal

_LONGEST_NAME = 85


def system_locale(category: Literal["LC_MESSAGES", "LC_PAPER"]) -> str:
    """Such as `es_MX`, perhaps with more after it. The environment comes first; Windows seldom sets it."""
    if named := next(filter(None, map(os.environ.get, ("LC_ALL", category, "LANG"))), ""):
        return named
    return _of_windows(category) if sys.platform.startswith("win") else ""


def _of_windows(category: str) -> str:
    import ctypes

    kernel: Any = vars(ctypes)["windll"].kernel32
    if category == "LC_MESSAGES":
        # The low ten bits are the language, and 1 above them its first country.
        return locale.windows_locale.get(kernel.GetUserDefaultUILanguage() & 0x3FF | 0x400, "")
    name = ctypes.create_unicode_buffer(_LONGEST_NAME)
    kernel.GetUserDefaultLocaleName(name, _LONGEST_NAME)
    return name.value.replace("-", "_")
