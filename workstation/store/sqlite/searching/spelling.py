"""A word expression in the query syntax of FTS5."""

from workstation.store.indexes.words import COLUMNS
from workstation.store.searching.expressions import Both, Close, Either, Expression, Phrase, Within, Without

_NO_WORD = '"#none"'


def spelt(expression: Expression) -> str:
    match expression:
        case Both(parts):
            return f"({' AND '.join(_rarest_first(list(map(_spelt, parts))))})"
        case Without(wanted, unwanted):
            return f"({spelt(wanted)} NOT {_spelt(unwanted)})"
    return _spelt(expression)


def _spelt(expression: Expression) -> str:
    match expression:
        case Phrase(words, opens):
            return "^ " * opens + " + ".join(map(_word, words))
        case Within(columns, part):
            return _spelt(part) if columns == COLUMNS else f"({{{' '.join(columns)}}}: {_spelt(part)})"
        case Either(parts):
            return f"({' OR '.join(map(_spelt, parts)) or _NO_WORD})"
        case Both(parts):
            return f"({' AND '.join(map(_spelt, parts))})"
        case Without(wanted, unwanted):
            return f"({_spelt(wanted)} NOT {_spelt(unwanted)})"
        case Close(one, other, between):
            return f"NEAR({_spelt(one)} {_spelt(other)}, {between})"


def _word(word: str) -> str:
    bare = word.removesuffix("*")
    return '"' + bare.replace('"', '""') + '"' + word[len(bare) :]


def _rarest_first(parts: list[str]) -> list[str]:
    """FTS5 seeks in every word of an AND at each step, unless a NOT sets some apart to be settled first.

    Names and long words are the rare ones, so `of` and `the` are then looked at only where those agree.
    """
    if len(parts) < 3:
        return parts
    first, second, *rest = sorted(parts, key=len, reverse=True)
    return [f"(({first} AND {second}) NOT {_NO_WORD})", *rest]
