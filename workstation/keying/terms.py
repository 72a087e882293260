"""The words that a cataloguing code writes into a record, in the language of cataloguing."""

from functools import cache
from typing import Any

from workstation.profile.library import Profile
from workstation.resources import compiled, data_path


@cache
def tables(name: str) -> dict[str, Any]:
    """One file of data/keying."""
    path = data_path("keying", f"{name}.toml")

    def read() -> dict[str, Any]:
        import tomllib

        return tomllib.loads(path.read_text(encoding="utf-8"))

    return compiled(f"keying-{name}", [path], read)


def listed(table: str, name: str, language: str) -> str:
    """Empty if the table lacks it."""
    return str(tables("terms")[table].get(name, ("", ""))[language == "es"])


def term(profile: Profile, name: str, *values: object) -> str:
    return listed(profile.rules, name, profile.cataloguing_language).format(*values)


def is_unknown(text: str) -> bool:
    """Whether it only says that a place, a publisher or a date is not known."""
    terms = tables("terms")
    return any(
        text in said for rules in ("rda", "aacr2") for name, said in terms[rules].items() if name[:3] == "no-"
    )
