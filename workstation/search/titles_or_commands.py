"""Telling a command from text that only looks like one, such as the title `To be or not to be?`."""

import re

from workstation.language import _, language
from workstation.record.text import signed_words
from workstation.search.identifiers import as_call_number, as_number, may_be_call_number
from workstation.search.index_names import index_named
from workstation.search.parser import Sets, parse
from workstation.search.tokens import SPANISH_OPERATORS, QueryError, Token, tokens
from workstation.store.catalogue import Catalogue
from workstation.store.query import ANYWHERE, NOTHING, And, Not, Or, Query, Words, all_of, any_of
from workstation.store.searching.hits import Hits

_OPERATOR = r"AND|OR|NOT|ADJ|NEAR|SAME|W/\d+"
_CAPITAL_OPERATOR = re.compile(rf"\b(?:{_OPERATOR})\b")
_SPANISH_OPERATOR = re.compile(r"(?<![^\s()])(?:Y|O|NO)(?=[\s(])")
_DANGLING_OPERATOR = re.compile(rf"\b(?:{_OPERATOR})\W*$", re.IGNORECASE)
_MAY_BE_SYNTAX = re.compile(rf'\b(?:{_OPERATOR}|S\d+|EMPTY)\b|[*?\[\]()<>=:"“«]', re.IGNORECASE)
_WILDCARD = re.compile(r"\w\*|\*\w|\?\w|\w\[\w+\]|\[\w+\]\w")
_WORDS_OF_A_TITLE = 3


def read(catalogue: Catalogue, text: str, sets: Sets | None = None) -> Query:
    """The command that the text is, unless the catalogue shows that it is a title or a number."""
    shelved = as_call_number(text)
    if not (may_be_call_number(text) and not _names_an_index(text) and Hits(catalogue, shelved).exist()):
        return _read(catalogue, text, sets)
    try:
        return any_of([shelved, _read(catalogue, text, sets)])
    except QueryError:
        return shelved


def _read(catalogue: Catalogue, text: str, sets: Sets | None) -> Query:
    spanish = language() == "es" and _SPANISH_OPERATOR.search(text)
    deliberate = (_CAPITAL_OPERATOR.search(text) or spanish) and not text.isupper()
    typed = signed_words(text)
    ambiguous = bool(not deliberate and (spanish or _MAY_BE_SYNTAX.search(text)) and typed)
    title = Words("maintitle", tuple(signed_words(text.partition(" / ")[0])))
    if ambiguous and "*" not in text and _is_title(catalogue, text, title):
        return title
    try:
        query = parse(text, sets)
    except QueryError:
        if ambiguous and (_is_title(catalogue, text, title) or _is_short_title(catalogue, text, title)):
            return title
        raise
    others = []
    if ambiguous and _is_prose(text):
        others.append(as_words := all_of(Words(ANYWHERE, (word,)) for word in typed))
        if _is_not_of_a_title(catalogue, typed) and Hits(catalogue, as_words).exist():
            return as_words
    if (number := as_number(text)) != NOTHING:
        others.append(number)
    if (
        ambiguous
        and re.search(r"[*\[]", text)
        and len(title.words) > 1
        and catalogue.words.begins_a_title(title.words)
    ):
        others.append(title)
    if not _names_an_index(text):
        others.append(as_call_number(text) if len(typed) > 1 or not text.strip().isalpha() else NOTHING)
    # The other readings are cheap and seldom find anything, so the command is seldom run only to ask this.
    other = next((one for one in others if one != NOTHING and Hits(catalogue, one).exist()), None)
    return query if other is None or Hits(catalogue, query).exist() else other


def operator_notes(text: str, query: Query) -> list[str]:
    """A `not` in small letters leaves records out, and that must not happen in silence."""
    if "not" not in text.split() or _names_an_index(text) or not _excludes(query):
        return []
    return [_("“not” was taken as an operator. To look for the word, put it in quotation marks.")]


def _excludes(query: Query) -> bool:
    return isinstance(query, Not) or (isinstance(query, And | Or) and any(map(_excludes, query.parts)))


def is_command(text: str, sets: Sets | None = None) -> bool:
    """Whether a reader's Search box holds the command language rather than plain words."""
    try:
        found = tokens(text)[:-1]
    except QueryError:
        return True
    if not signed_words(text) or _WILDCARD.search(text) or _names_an_index(text):
        return True
    operators = [token for token in found if token.kind in ("boolean", "proximity")]
    # `water or soil` is one, but `Watson and Crick`, `lakes near Chicago` and `O Brien` are not.
    alternate = len(found) % 2 and operators == found[1::2]
    meant = [
        t
        for t in operators
        if t.text not in SPANISH_OPERATORS or (t is not found[-1] and (t is not found[0] or t.says("NOT")))
    ]
    return (
        any(token.in_capitals and (alternate or not text.isupper()) for token in meant)
        or (bool(alternate) and any(token.text.lower() not in ("and", "near", "same") for token in meant))
        or any(_is_syntax(token, len(found) == 1 or bool(operators), sets) for token in found)
    )


def _is_syntax(token: Token, stands_apart: bool, sets: Sets | None) -> bool:
    if token.kind == "set":
        return stands_apart or (sets is not None and int(token.text[1:]) in sets)
    return token.kind in ("quoted", "sign")


def _names_an_index(text: str) -> bool:
    named = re.finditer(r"([\w$]+)(?:\s+(?:NOT|NO|IS))*(?:\s*[<>=!]|:\S|\s+EMPTY)", text, re.IGNORECASE)
    # `811=134` is a class number, though 811 is a tag.
    return any(index_named(found[1]) and not re.fullmatch(r"\d+[=:].*", found[0]) for found in named)


def _is_not_of_a_title(catalogue: Catalogue, typed: list[str]) -> bool:
    """Whether some title has this `not` between these same words."""
    around = (
        typed[place - 1 : place + 2] for place, word in enumerate(typed[:-1]) if place and word == "not"
    )
    return any(Hits(catalogue, Words("title", tuple(words))).exist() for words in around)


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
