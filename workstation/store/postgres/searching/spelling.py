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

TEXTS = {column: f"in_{column}" for column in COLUMNS}
# A lexeme may have 2,046 bytes, and a character takes up to four.
LONGEST_WORD = 500
# In a regular expression.
_MOST_REPEATS = 255
_NO_WORD = "'.#none'"
_LETTERS = dict(zip(COLUMNS, "ABCDEFGHIJ", strict=False))
_MARKED = [f"replace({TEXTS[column]}, '.', '{letter}')" for column, letter in _LETTERS.items()]
VECTOR = f"array_to_tsvector(string_to_array(rtrim(concat({', '.join([*TEXTS.values(), *_MARKED])})), ' '))"
"""Of a row of `words`."""
_IN_A_RECORD = re.compile(r"[\w#+\x80-\U0010ffff]+")
_IN_A_KEY = re.compile(r"[a-z0-9\x80-\U0010ffff]+")
_KEY_TEXT = "('.' || replace(replace(coalesce(plain, key), '|', ' '), ' ', ' .'))"
_ROWS = {
    "author": "headings WHERE role = 'author' AND",
    "subject": "headings WHERE role = 'subject' AND",
    "forms": "authority_forms WHERE",
}


def shortened(word: str) -> str:
    """A word too long for the index is known by its beginning and a digest."""
    if len(word) <= LONGEST_WORD:
        return word
    return word[:LONGEST_WORD] + sha1(word.encode(), usedforsecurity=False).hexdigest()[:16]


def stored(words: Sequence[str]) -> str:
    return f".{' .'.join(words)} " if words else ""


def words_of(phrase: Phrase, word: re.Pattern[str] = _IN_A_RECORD) -> list[str]:
    """Cut as the index cuts them, so that no sign of a tsquery is left but the closing `*`."""
    found: list[str] = []
    for text in phrase.words:
        pieces = word.findall(text)
        found += map(shortened, pieces)
        if pieces and text.endswith("*"):
            found[-1] = found[-1][:LONGEST_WORD] + "*"
    return found


def in_its_words(value: str) -> str:
    """For a row of `lexemes`, something worked out from the record's text."""
    return f"(SELECT {value} FROM words WHERE words.number = lexemes.number)"


class _Asked(NamedTuple):
    query: str
    """A tsquery that finds at least the rows that match."""
    is_exact: bool


class Spelling:
    def __init__(self, source: Source, bind: Bind) -> None:
        self._bind = bind
        self._of_records = source == "records"
        if self._of_records:
            self._id, self._word, self._indexed = "number", _IN_A_RECORD, "lexemes WHERE vector"
        else:
            self._id, self._word, self._indexed = "id", _IN_A_KEY, f"{_ROWS[source]} key_lexemes(key, plain)"

    def select(self, expression: Expression) -> str:
        query, is_exact = self._asked(expression, COLUMNS)
        test = "" if is_exact else self._test(expression, COLUMNS, is_candidate=True)
        if test and self._of_records:
            test = in_its_words(test)
            # Reading a record's text costs ten times as much as finding it in the index.
            if certain := self._certain(expression, COLUMNS):
                test = f"(number IN ({self._found(certain)}) OR {test})"
        return f"SELECT number FROM ({self._found(query, test or 'TRUE')}) AS found"

    def _found(self, query: str, test: str = "TRUE") -> str:
        # `OFFSET 0` keeps the planner from reaching rows another way, and fetching the lexemes of each.
        rows = f"{self._indexed} @@ {self._bind(query)}::tsquery"
        return f"SELECT {self._id} AS number FROM {rows} AND {test} OFFSET 0"

    def _asked(self, expression: Expression, columns: Sequence[str]) -> _Asked:
        match expression:
            case Phrase():
                words = words_of(expression, self._word)
                marks = ["."] if columns == COLUMNS else [_LETTERS.get(column, ".") for column in columns]
                query = " & ".join([_lexeme(word, marks) for word in words]) or _NO_WORD
                is_placed = (columns == COLUMNS or "." not in marks) and not expression.opens
                return _Asked(query, not words or (len(words) == 1 and is_placed))
            case Within(own, part):
                return self._asked(part, own)
            case Both(parts) | Either(parts):
                asked = [self._asked(part, columns) for part in parts]
                query = (" & " if isinstance(expression, Both) else " | ").join([one.query for one in asked])
                return _Asked(f"({query or _NO_WORD})", all(one.is_exact for one in asked))
            case Without(wanted, unwanted):
                kept, dropped = self._asked(wanted, columns), self._asked(unwanted, columns)
                if not dropped.is_exact:
                    return _Asked(kept.query, False)
                return _Asked(f"({kept.query} & !({dropped.query}))", kept.is_exact)
            case Close(one, other):
                return _Asked(self._asked(Both([one, other]), columns).query, False)

    def _certain(self, expression: Expression, columns: Sequence[str]) -> str:
        """A tsquery that finds only rows that match, or nothing if the index is sure of none."""
        query, is_exact = self._asked(expression, columns)
        if is_exact:
            return query
        match expression:
            case Within(own, part):
                return self._certain(part, own)
            case Both(parts) if all(each := [self._certain(part, columns) for part in parts]):
                return f"({' & '.join(each)})"
            case Either(parts) if any(each := [self._certain(part, columns) for part in parts]):
                return f"({' | '.join(filter(None, each))})"
            case Without(wanted, unwanted) if kept := self._certain(wanted, columns):
                return f"({kept} & !({self._asked(unwanted, columns).query}))"
        return ""

    def _test(self, expression: Expression, columns: Sequence[str], is_candidate: bool) -> str:
        """If the row is a candidate, the index has found it for this very expression."""
        query, is_exact = self._asked(expression, columns)
        if is_exact:
            return "TRUE" if is_candidate else f"{self._id} IN ({self._found(query)})"
        match expression:
            case Phrase() | Close():
                texts = [TEXTS[column] for column in columns] if self._of_records else [_KEY_TEXT]
                return f"({' OR '.join(map(self._in_text(expression).format, texts))})"
            case Within(own, part):
                return self._test(part, own, is_candidate)
            case Both(parts):
                return f"({' AND '.join([self._test(part, columns, is_candidate) for part in parts])})"
            case Either(parts):
                ways = [part for part in parts if not self._asked(part, columns).is_exact]
                if exact := [part for part in parts if self._asked(part, columns).is_exact]:
                    ways.append(Either(exact))
                is_candidate &= len(ways) == 1
                return f"({' OR '.join([self._test(way, columns, is_candidate) for way in ways])})"
            case Without(wanted, unwanted):
                kept = self._test(wanted, columns, is_candidate)
                if is_candidate and self._asked(unwanted, columns).is_exact:
                    return kept
                return f"({kept} AND NOT {self._test(unwanted, columns, is_candidate=False)})"

    def _in_text(self, sought: Phrase | Close) -> str:
        """A test of the text `{0}`. A pattern is slow, so it is tried only where the plain pieces are."""
        if isinstance(sought, Close):
            one, other = words_of(sought.one), words_of(sought.other)
            gap = rf"(?:\.[^ ]+ ){f'{{0,{sought.between}}}' if sought.between <= _MOST_REPEATS else '*'}"
            pieces = _pieces(one) + _pieces(other)
            pattern = f"{_pattern(one)}{gap}{_pattern(other)}|{_pattern(other)}{gap}{_pattern(one)}"
        else:
            words = words_of(sought, self._word)
            pieces = _pieces(words)
            pattern = "^" * sought.opens + _pattern(words) if sought.opens or len(pieces) > 1 else ""
        tests = [f"strpos({{0}}, {self._bind(piece)}) > 0" for piece in pieces]
        return " AND ".join([*tests, f"{{0}} ~ {self._bind(pattern)}"] if pattern else tests)


def _lexeme(word: str, marks: Sequence[str]) -> str:
    ending = f"{word[:-1]}':*" if word.endswith("*") else f"{word}'"
    return f"({' | '.join([f"'{mark}{ending}" for mark in marks])})"


def _pieces(words: Sequence[str]) -> list[str]:
    """The text between truncations."""
    return stored(words).removesuffix("* ").split("* ")


def _pattern(words: Sequence[str]) -> str:
    return stored(words).replace(".", r"\.").replace("+", r"\+").replace("*", "[^ ]*")
