"""Telling a command from text that only looks like one, such as the title `To be or not to be?`."""

import re

from workstation.record.text import words
from workstation.search.parser import Sets, parse
from workstation.search.tokens import QueryError
from workstation.store.catalogue import Catalogue
from workstation.store.query import ANYWHERE, Query, Value, Words, all_of, any_of
from workstation.store.searching.hits import Hits

_OPERATOR = r"AND|OR|NOT|ADJ|NEAR|SAME|W/\d+"
_CAPITAL_OPERATOR = re.compile(rf"\b(?:{_OPERATOR})\b")
_DANGLING_OPERATOR = re.compile(rf"\b(?:{_OPERATOR})\W*$", re.IGNORECASE)
_MAY_BE_SYNTAX = re.compile(rf'\b(?:{_OPERATOR}|S\d+|EMPTY)\b|[*?\[\]()<>=:"“«]', re.IGNORECASE)
_NUMBERED = re.compile(r"(?:IS[BS]N(?:-1[03])?:?\s*)?(\S*\d[\dXx -]*|\S*\d\S*)", re.IGNORECASE)
_WORDS_OF_A_TITLE = 3


def read(catalogue: Catalogue, text: str, sets: Sets | None = None) -> Query:
    """The command that the text is, unless the catalogue shows that it is a title or a number."""
    deliberate = _CAPITAL_OPERATOR.search(text) and not text.isupper()
    ambiguous = bool(not deliberate and _MAY_BE_SYNTAX.search(text) and words(text))
    title = Words("maintitle", tuple(words(text.partition(" / ")[0])))
    if ambiguous and "*" not in text and _is_title(catalogue, text, title):
        return title
    try:
        query = parse(text, sets)
    except QueryError:
        if ambiguous and (_is_title(catalogue, text, title) or _is_short_title(catalogue, text, title)):
            return title
        raise
    others = (
        [all_of(Words(ANYWHERE, (word,)) for word in words(text))] if ambiguous and _is_prose(text) else []
    )
    if number := _NUMBERED.fullmatch(text.strip()):
        others.append(any_of(Value(index, number[1]) for index in ("isbn", "inventory", "control")))
    if (
        ambiguous
        and re.search(r"[*\[]", text)
        and len(title.words) > 1
        and catalogue.words.begins_a_title(title.words)
    ):
        others.append(title)
    if others and not Hits(catalogue, query).exist():
        return next((other for other in others if Hits(catalogue, other).exist()), query)
    return query


def _is_title(catalogue: Catalogue, text: str, title: Words) -> bool:
    in_quotation_marks = text.strip()[0] == text.strip()[-1] == '"'
    if len(title.words) < _WORDS_OF_A_TITLE or in_quotation_marks or _DANGLING_OPERATOR.search(text):
        return False
    # Three words with `or` among them, such as `water or soil`, are a command unless they are a whole title.
    short = len(title.words) == _WORDS_OF_A_TITLE and _CAPITAL_OPERATOR.search(text.upper()) is not None
    return catalogue.words.begins_a_title(title.words, whole=short)


def _is_short_title(catalogue: Catalogue, text: str, title: Words) -> bool:
    """`Mar = Sea` is a title; `(water` is a slip, even if some work is called Water."""
    unfinished = text.count("(") != text.count(")") or text.count('"') % 2 or text.strip()[-1] in "=<>"
    return not unfinished and catalogue.words.begins_a_title(title.words, whole=True)


def _is_prose(text: str) -> bool:
    """A question, or a sentence long enough for its `not` or `near` to be a word."""
    if re.search('[<>="*]', text):
        return False
    return text.rstrip().endswith("?") or len(text.split()) > _WORDS_OF_A_TITLE
