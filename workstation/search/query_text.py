"""A query tree written back in the command language, so that it can be shown, saved and read again."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from workstation.language import language
from workstation.search.index_names import name_of
from workstation.search.tokens import SPANISH_OPERATORS, tokens
from workstation.search.values import ON_SHELF
from workstation.store.query import (
    ANYWHERE,
    EVERYTHING,
    Among,
    And,
    Descriptor,
    Empty,
    Heading,
    Name,
    Near,
    Not,
    Or,
    Query,
    Range,
    Value,
    Words,
)


def shown(query: Query) -> str:
    """For a person to read or alter, with the indexes and operators of their language."""
    text = written(query)
    if language() != "es":
        return text
    operators = {english: spanish for spanish, english in SPANISH_OPERATORS.items()}
    for token, following in reversed(list(pairwise(tokens(text)))):
        if following.kind == "sign" or following.text == "IS":
            text = text[: token.place] + name_of(token.text) + text[token.end :]
        elif token.kind == "boolean" and not following.says("EMPTY"):
            text = text[: token.place] + operators[token.text] + text[token.end :]
    return text


def written(query: Query) -> str:
    """In English, which is read the same whatever the language."""
    match query:
        case And(parts):
            return " AND ".join(_together(parts)) or "*"
        case Or(parts):
            return " OR ".join(map(_bracketed, parts)) or "NOT number >= 0"
        case Not(part):
            return f"NOT {_bracketed(part)}"
        case Words(index) | Near(index):
            return _placed(query) if index == ANYWHERE else f"{index} = {_in_index(query)}"
        case Name(words):
            return f"author = {_literal(' '.join(words))}"
        case Descriptor(terms, exact):
            return f"descriptor {'==' if exact else '='} {_literal(' -- '.join(terms))}"
        case Heading(index, text):
            return f"{index} == {_literal(text)}"
        case Value(index, value):
            return f"{index} = {_literal(value or ON_SHELF)}"
        case Range():
            return _range(query)
        case Empty(index):
            return f"{index} IS EMPTY"
        case Among(numbers):
            return written(Or(tuple(_runs(numbers))))


def _together(parts: tuple[Query, ...]) -> Iterator[str]:
    """Words asked of one index are written as they would be typed: `title = water quality`."""
    for index, same in groupby(parts, lambda part: part.index if isinstance(part, Words) else None):
        if index in (None, "author"):
            yield from map(_bracketed, same)
        else:
            yield ("" if index == ANYWHERE else f"{index} = ") + " ".join(map(_placed, same))


def _runs(numbers: tuple[int, ...]) -> Iterator[Range]:
    for _gap, run in groupby(enumerate(sorted(numbers)), lambda entry: entry[1] - entry[0]):
        consecutive = [str(number) for _place, number in run]
        yield Range("number", consecutive[0], consecutive[-1])


def _bracketed(query: Query) -> str:
    if query == EVERYTHING:
        return "number >= 0"
    return f"({written(query)})" if isinstance(query, And | Or | Among) else written(query)


def _in_index(query: Words | Near) -> str:
    # After `author =`, words in quotation marks are a name in any order.
    if query.index == "author" and isinstance(query, Words):
        return " ADJ ".join(map(_literal, query.words))
    return _placed(query)


def _placed(query: Query) -> str:
    match query:
        case Words(_, words):
            return _literal(words[0]) if len(words) == 1 else f'"{" ".join(words)}"'
        case Near(_, left, right, distance, ordered):
            operator = "ADJ" if ordered else f"W/{distance}" if distance else "SAME"
            second = f"({_placed(right)})" if isinstance(right, Near) else _placed(right)
            return f"{_placed(left)} {operator} {second}"
        case Or(parts):
            return f"({' OR '.join(map(_placed, parts))})"
    raise TypeError(query)


def _range(query: Range) -> str:
    if query.low and query.high:
        if query.low == query.high and query.index in ("year", "number"):
            return f"{query.index} = {query.low}"
        return f"{query.index} = {_literal(f'{query.low}..{query.high}')}"
    if not (query.low or query.high):
        return f"{query.index} IS NOT EMPTY"
    sign = (">" if query.low else "<") + ("" if query.strict else "=")
    return f"{query.index} {sign} {_literal(query.low or query.high)}"


def _literal(text: str) -> str:
    text = text.replace('"', " ")
    plain = all(token.kind == "word" and not token.says("EMPTY") for token in tokens(text)[:-1])
    return text if plain and SPANISH_OPERATORS.keys().isdisjoint(text.split()) else f'"{text}"'
