"""English and Spanish. Messages are written in English and translated in data/locale/es/*.po."""

from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple

from workstation.resources import compiled, data_path
from workstation.system_locale import system_locale

LANGUAGES = ("en", "es")


def locale_language() -> str:
    return "es" if system_locale("LC_MESSAGES").lower().startswith("es") else "en"


# The language belongs to a context: one command, application or request. Tasks and `asyncio.to_thread`
# inherit it; a thread started by other means is given it with `copy_context().run`.
_current = ContextVar("language", default=locale_language())  # noqa: B039
language = _current.get
set_language = _current.set


@cache
def translations(code: str) -> dict[str, str]:
    """Every English message, singular or plural, with its translation."""
    sources = sorted(data_path("locale", code).glob("*.po"))

    def read() -> dict[str, str]:
        from babel.messages.pofile import read_po

        table: dict[str, str] = {}
        for source in sources:
            with source.open("rb") as stream:
                for message in read_po(stream):
                    if message.pluralizable:
                        table.update(zip(message.id, message.string or (), strict=False))
                    elif message.id and message.string:
                        table[str(message.id)] = str(message.string)
        return table

    return compiled(f"messages-{code}", sources, read)


def _(message: str) -> str:
    return message if (code := language()) == "en" else translations(code).get(message) or message


def ngettext(singular: str, plural: str, count: int) -> str:
    # English and Spanish share one plural rule.
    return _(singular if count == 1 else plural)


def N_(message: str) -> str:
    """Mark a message that is translated later, where it is shown."""
    return message


def format_count(count: int) -> str:
    """20,000 in English; 20 000 in Spanish, whose countries disagree on the point and the comma."""
    grouped = f"{count:,}"
    return grouped if language() == "en" else grouped.replace(",", "\u00a0")


class Message(NamedTuple):
    """Words that are stored, or made in one language and read in another; `str()` translates them."""

    template: str
    values: tuple[tuple[str, str | int | Message], ...] = ()

    def __str__(self) -> str:
        text = _(self.template)
        return text.format(**{name: str(value) for name, value in self.values}) if self.values else text

    @classmethod
    def from_json(cls, stored: Any) -> Message:
        """The reverse of `json.dumps`, which writes a message as nested lists."""
        template, values = stored
        return cls(
            template,
            tuple((name, cls.from_json(v) if isinstance(v, list) else v) for name, v in values),
        )


def M_(template: str, /, **values: str | int | Message) -> Message:
    return Message(template, tuple(values.items()))
