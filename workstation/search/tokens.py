"""Cutting a typed query into tokens, and typed text into folded words."""

import re
from dataclasses import dataclass

from rich.cells import cell_len

from workstation.errors import AsientoError
from workstation.language import _, language
from workstation.record.text import fold, printable, signed_words
from workstation.search.index_names import index_named

_TOKEN = re.compile(
    r"""(?P<quoted>"[^"]*"|“[^”]*”|«[^»]*»)
      | (?P<unclosed>")
      | (?P<sign><=|>=|<>|!=|==|[=<>])
      | (?P<open>\() | (?P<close>\))
      | (?P<word>(?:(?!!=)[^\s"()<>=])+)""",
    re.VERBOSE,
)
_BOOLEAN = ("AND", "OR", "NOT")
SPANISH_OPERATORS = {"Y": "AND", "O": "OR", "NO": "NOT"}
"""Only in capitals: in small letters they are in every other title."""
_PROXIMITY = re.compile(r"ADJ|NEAR|SAME|(?:W|NEAR)/[0-9]+")
_SET = re.compile("[Ss][0-9]{1,9}")
# Brackets mark optional letters only inside a word: around one, they are the cataloguer's.
_WILDCARDS = re.compile(r"(\*+|\?|(?<=[\w*?])\[\w+\]|\[\w+\](?=\w))")
_POINTER_MARGIN = 34


class QueryError(AsientoError):
    """A query that cannot be read. The message shows the place; `hint` alone says what to do."""

    def __init__(self, query: str, place: int, hint: str) -> None:
        start = max(0, place - _POINTER_MARGIN)
        lead = "…" * bool(start) + printable(query[start:place])
        rest = printable(query[place : place + _POINTER_MARGIN])
        super().__init__(f"{hint}\n  {lead}{rest}\n  {' ' * cell_len(lead)}^")
        self.query, self.place, self.hint = query, place, hint


@dataclass(frozen=True, slots=True)
class Token:
    kind: str
    """word, quoted, sign, open, close, boolean, proximity, set or end."""
    text: str
    place: int

    @property
    def end(self) -> int:
        return self.place + len(self.text)

    @property
    def in_capitals(self) -> bool:
        return self.text.isupper()

    def says(self, word: str) -> bool:
        return word in (self.text.upper(), self.kind == "boolean" and SPANISH_OPERATORS.get(self.text))


def tokens(query: str) -> list[Token]:
    found = []
    for match in _TOKEN.finditer(query):
        kind, text, place = str(match.lastgroup), match[0], match.start()
        if kind == "unclosed":
            raise QueryError(query, place, _("This quotation mark is never closed."))
        if kind == "word":
            name, colon, rest = text.partition(":")
            # `title:water` names an index; `Language: its nature` and `100: a century` are titles.
            if colon and index_named(name) and (rest or name.islower()) and not name.isdigit():
                found += [Token("word", name, place), Token("sign", colon, place + len(name))]
                text, place = rest, place + len(name) + 1
            kind = _kind_of_word(text)
        if text:
            found.append(Token(kind, text, place))
    return [*found, Token("end", "", len(query.rstrip()))]


def _kind_of_word(text: str) -> str:
    if text.upper() in _BOOLEAN or (text in SPANISH_OPERATORS and language() == "es"):
        return "boolean"
    if _PROXIMITY.fullmatch(text.upper()):
        return "proximity"
    return "set" if _SET.fullmatch(text) else "word"


def patterns(text: str) -> tuple[str, ...]:
    """The folded words of a text, with their wildcards. Wildcards that stand alone are punctuation."""
    return tuple(signed_words(printable(text), _with_wildcards))


def _with_wildcards(text: str) -> list[str]:
    pieces = _WILDCARDS.split(text)
    marked = ""
    for place, piece in enumerate(pieces):
        if place % 2 == 0:
            marked += fold(f"x{piece}x")[1:-1]
        else:
            marked += f"[{fold(piece).replace(' ', '')}]" if piece[0] == "[" else piece[0]
    return [word for word in marked.split() if word.strip("*?[]")]
