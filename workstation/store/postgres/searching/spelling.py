"""A word expression as SQL: a tsquery that the index answers, and tests of the text for the order of words.

90-words.sql says how words are stored.
"""

import re
from collections.abc import Sequence
from hashlib import sha1
from typing import NamedTuple

from workstation.store.indexes.words import COLUMNS
from workstation.store.searching.expressions import (
    Bind,
    Both,
    Close,
    Either,
    Expression,
    Phrase,
    Source,
    Within,
    Without,
)

LEXEMES = f"record_lexemes({', '.join(COLUMNS)})"
# A lexeme may have 2,046 bytes, and a character takes up to four.
LONGEST_WORD = 500
# In a regular expression.
_MOST_REPEATS = 255
_NO_WORD = "'.#none'"
_LETTERS = dict(zip(COLUMNS, "ABCDEFGHIJKLM", strict=True))
_IN_A_RECORD = re.compile(r"[\w#+\x80-\U0010ffff]+")
_IN_A_KEY = re.compile(r"[a-z0-9\x80-\U0010ffff]+")
_KEYED = {
    "author": "headings WHERE role = 'author' AND",
    "subject": "headings WHERE role = 'subject' AND",
    "forms": "authority_forms WHERE",
}


def shortened(word: str) -> str:
    """A word too long for the index is known by its beginning and a digest."""
    if len(word) <= LONGEST_WORD:
        return word
    return word[:LONGEST_WORD] + sha1(word.encode(), usedforsecurity=False).hexdigest()[:16]


def select(source: Source, expression: Expression, bind: Bind) -> str:
    # `OFFSET 0` keeps the planner from reaching rows another way, and computing the lexemes of each.
    if source != "records":
        query = bind(_asked(expression, COLUMNS, _IN_A_KEY).query)
        return (
            f"SELECT id AS number FROM {_KEYED[source]} key_lexemes(key, plain) @@ {query}::tsquery OFFSET 0"
        )
    return (
        f"SELECT number FROM (SELECT number FROM words WHERE {condition(expression, bind)} OFFSET 0) AS found"
    )


def condition(expression: Expression, bind: Bind) -> str:
    """On a row of `words`."""
    query, is_exact = _asked(expression, COLUMNS)
    indexed = f"{LEXEMES} @@ {bind(query)}::tsquery"
    return indexed if is_exact else f"{indexed} AND {_test(expression, COLUMNS, bind, is_candidate=True)}"


class _Asked(NamedTuple):
    query: str
    """A tsquery that finds at least the records that match."""
    is_exact: bool


def _asked(expression: Expression, columns: Sequence[str], word: re.Pattern[str] = _IN_A_RECORD) -> _Asked:
    match expression:
        case Phrase():
            words = words_of(expression, word)
            query = " & ".join([_lexeme(one, columns) for one in words]) or _NO_WORD
            return _Asked(query, not words or (len(words) == 1 and not expression.opens))
        case Within(own, part):
            return _asked(part, own, word)
        case Both(parts) | Either(parts):
            asked = [_asked(part, columns, word) for part in parts]
            query = (" & " if isinstance(expression, Both) else " | ").join([one.query for one in asked])
            return _Asked(f"({query or _NO_WORD})", all(one.is_exact for one in asked))
        case Without(wanted, unwanted):
            kept, dropped = _asked(wanted, columns, word), _asked(unwanted, columns, word)
            if not dropped.is_exact:
                return _Asked(kept.query, False)
            return _Asked(f"({kept.query} & !({dropped.query}))", kept.is_exact)
        case Close(one, other):
            return _Asked(_asked(Both([one, other]), columns, word).query, False)


def words_of(phrase: Phrase, word: re.Pattern[str] = _IN_A_RECORD) -> list[str]:
    """Cut as the index cuts them, so that no sign of a tsquery is left but the closing `*`."""
    found: list[str] = []
    for text in phrase.words:
        pieces = word.findall(text)
        found += map(shortened, pieces)
        if pieces and text.endswith("*"):
            found[-1] = found[-1][:LONGEST_WORD] + "*"
    return found


def _lexeme(word: str, columns: Sequence[str]) -> str:
    ending = f"{word[:-1]}':*" if word.endswith("*") else f"{word}'"
    if columns == COLUMNS:
        return f"'.{ending}"
    return f"({' | '.join([f"'{_LETTERS[column]}{ending}" for column in columns])})"


def _test(expression: Expression, columns: Sequence[str], bind: Bind, is_candidate: bool) -> str:
    """If the row is a candidate, the index has found it for this very expression."""
    query, is_exact = _asked(expression, columns)
    if is_exact:
        found = f"SELECT number FROM words WHERE {LEXEMES} @@ {{}}::tsquery OFFSET 0"
        return "TRUE" if is_candidate else f"number IN ({found.format(bind(query))})"
    match expression:
        case Phrase():
            return _has_phrase(expression, columns, bind)
        case Within(own, part):
            return _test(part, own, bind, is_candidate)
        case Both(parts):
            return f"({' AND '.join([_test(part, columns, bind, is_candidate) for part in parts])})"
        case Either(parts):
            exact = [part for part in parts if _asked(part, columns).is_exact]
            ways = [part for part in parts if not _asked(part, columns).is_exact]
            if exact:
                ways.append(Either(exact))
            is_candidate &= len(ways) == 1
            return f"({' OR '.join([_test(way, columns, bind, is_candidate) for way in ways])})"
        case Without(wanted, unwanted):
            kept = _test(wanted, columns, bind, is_candidate)
            if is_candidate and _asked(unwanted, columns).is_exact:
                return kept
            return f"({kept} AND NOT {_test(unwanted, columns, bind, is_candidate=False)})"
        case Close(one, other, between):
            gap = rf"(?:\.[^ ]+ ){f'{{0,{between}}}' if between <= _MOST_REPEATS else '*'}"
            first, second = _pattern(words_of(one)), _pattern(words_of(other))
            return _in_any(columns, f"{{}} ~ {bind(f'{first}{gap}{second}|{second}{gap}{first}')}")


def _has_phrase(phrase: Phrase, columns: Sequence[str], bind: Bind) -> str:
    words = words_of(phrase)
    if any(word.endswith("*") for word in words[:-1]):
        return _in_any(columns, f"{{}} ~ {bind('^' * phrase.opens + _pattern(words))}")
    text = bind(stored(words).removesuffix("* "))
    return _in_any(columns, f"starts_with({{}}, {text})" if phrase.opens else f"strpos({{}}, {text}) > 0")


def stored(words: Sequence[str]) -> str:
    return f".{' .'.join(words)} " if words else ""


def _pattern(words: Sequence[str]) -> str:
    return stored(words).replace(".", r"\.").replace("+", r"\+").replace("*", "[^ ]*")


def _in_any(columns: Sequence[str], test: str) -> str:
    return f"({' OR '.join(map(test.format, columns))})"
