"""The words that the catalogue has, and FTS5 expressions that ask for them."""

from collections.abc import Iterable, Iterator, Sequence

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.database import Database
from workstation.store.indexes.words import COLUMNS
from workstation.store.searching.patterns import apart, is_literal, literal_start, word_pattern

LAST = "\U0010ffff"
NO_WORD = '"#none"'
MOST_FORMS = 3000


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def either(expressions: Iterable[str]) -> str:
    return f"({' OR '.join(expressions) or NO_WORD})"


def both(expressions: Iterable[str]) -> str:
    return f"({' AND '.join(expressions)})"


def within(columns: Sequence[str], expression: str) -> str:
    return expression if columns == COLUMNS else f"({{{' '.join(columns)}}}: {expression})"


def is_direct(word: str) -> bool:
    """Whether FTS5 can take the word as it is: whole, or truncated at its end."""
    return is_literal(word.removesuffix("*"))


def phrase(words: Sequence[str]) -> str:
    """For direct words of a record."""
    return " + ".join(map(direct, apart(words)))


def direct(word: str) -> str:
    return quoted(word[:-1]) + "*" if word.endswith("*") else quoted(word)


def word_expression(catalogue: Database, word: str) -> str:
    if is_direct(word):
        return direct(word)
    fitting = word_pattern(word).fullmatch
    forms = [form for form, _records in _beginning_with(catalogue, literal_start(word)) if fitting(form)]
    if len(forms) > MOST_FORMS:
        raise AsientoError(_("{word} stands for too many words. Type more of its letters.").format(word=word))
    return either(map(quoted, forms))


def _beginning_with(catalogue: Database, start: str) -> Iterator[tuple[str, int]]:
    """Each word, with the number of records that have it. Marked tokens sort before `0` and stay out."""
    return catalogue.stream(
        "SELECT term, doc FROM vocabulary WHERE term >= ? AND term < ?", (start or "0", start + LAST)
    )
