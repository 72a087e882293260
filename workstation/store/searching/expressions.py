"""What a word index is asked: phrases, joined by and, or and not. Each engine spells these in its own way."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple, Protocol

from workstation.store.searching.patterns import apart, is_literal


class Phrase(NamedTuple):
    """Words one after another. A closing `*` truncates one."""

    words: Sequence[str]
    opens: bool = False
    """Whether they must be the first of their column."""


class Close(NamedTuple):
    """At least the records that have both, in either order, with at most so many words between."""

    one: Phrase
    other: Phrase
    between: int


class Both(NamedTuple):
    parts: Sequence[Expression]


class Either(NamedTuple):
    parts: Sequence[Expression]


class Without(NamedTuple):
    wanted: Expression
    unwanted: Expression


class Within(NamedTuple):
    columns: Sequence[str]
    part: Expression


type Expression = Phrase | Close | Both | Either | Without | Within
type Source = Literal["records", "author", "subject", "forms"]
"""What has words: the records, the headings of a role, or the forms of the authority file."""
type Bind = Callable[[Any], str]
"""Makes a value a parameter of the statement, and gives its name."""

NO_WORD = Either(())
LAST = "\U0010ffff"


class Speller(Protocol):
    """All that the compiler needs of an engine."""

    def select(self, source: Source, expression: Expression, bind: Bind) -> str:
        """SQL whose one column, `number`, has the numbers or the ids of what matches."""

    def beginning_with(self, start: str) -> Iterable[str]:
        """The words of the records that begin so. Marked tokens stay out."""


def token(text: str, truncated: bool = False) -> Phrase:
    return Phrase((text + "*" if truncated else text,))


def phrase(words: Sequence[str]) -> Phrase:
    """For direct words of a record."""
    return Phrase(apart(words))


def is_direct(word: str) -> bool:
    """Whether an index can take the word as it is: whole, or truncated at its end."""
    return is_literal(word.removesuffix("*"))
