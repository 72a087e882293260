"""A CQL query read into the query tree."""

import re
from collections.abc import Mapping

from workstation.publishing.searching import LONGEST_QUERY, Search
from workstation.publishing.sru.diagnostics import Diagnostic, SruError
from workstation.publishing.sru.indexes import CONTEXT_SETS, SORTS, condition, own_indexes
from workstation.store.query import ANYWHERE, Near, Not, Query, Words, all_of, any_of

MOST_BOOLEANS = 50
DEEPEST = 15
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|<=|>=|<>|==|[()=<>/"]|[^\s()=<>/"]+', re.DOTALL)
_SIGNS = ("=", "==", "<>", "<", "<=", ">", ">=")
_BOOLEANS = ("and", "or", "not", "prox")
_END = ""
# They ask for what the index does anyway.
_HARMLESS = ("masked", "word", "string", "number", "ignorecase", "ignoreaccents", "relevant")
_SETS_BY_ADDRESS = {address: name for name, address in CONTEXT_SETS.items()} | {
    "info:srw/cql-context-set/1/cql-v1.1": "cql",
    "info:srw/cql-context-set/1/cql-v2.0": "cql",
    "http://purl.org/dc/elements/1.1/": "dc",
}

type _Modifiers = dict[str, tuple[str, str]]
"""The sign and the value of each, by its name without a prefix."""


def read(text: str) -> Search:
    if len(text) > LONGEST_QUERY:
        raise SruError(Diagnostic.TOO_MANY_CHARACTERS_IN_QUERY, str(LONGEST_QUERY))
    return _Parser(text).search()


def sorted_by(query: Query, indexes: tuple[str, ...], descending: bool, name: str) -> Search:
    if not (order := SORTS.get(indexes[0])):
        raise SruError(Diagnostic.UNSUPPORTED_PATH_FOR_SORT, name)
    # The catalogue's order by date has the newest first.
    return Search(query, order, descending != (order == "date"))


class _Parser:
    def __init__(self, text: str) -> None:
        self._left = [_END, *reversed(_TOKEN.findall(text))]
        self._booleans = 0

    @property
    def _next(self) -> str:
        return str(self._left[-1]).lower()

    def _unexpected(self) -> SruError:
        return SruError(Diagnostic.QUERY_SYNTAX_ERROR, self._left[-1] or "end of query")

    def _term(self) -> str:
        if self._next in (_END, "(", ")", "/", '"', *_SIGNS):
            raise self._unexpected()
        token: str = self._left.pop()
        return token[1:-1] if token[0] == '"' else token

    def _takes(self, token: str) -> bool:
        return self._next == token and bool(self._left.pop())

    def search(self) -> Search:
        prefixes = self._prefixes({name: name for name in CONTEXT_SETS} | {"": "", "srw": "cql"})
        found = Search(self._query(prefixes, 0))
        if self._takes("sortby"):
            name, modifiers = self._term(), self._modifiers()
            if self._next != _END:
                raise SruError(Diagnostic.TOO_MANY_SORT_KEYS_TO_SORT, "1")
            if others := modifiers.keys() - {"ascending", "descending", *_HARMLESS}:
                raise SruError(Diagnostic.SORT_NOT_SUPPORTED, min(others))
            found = sorted_by(found.query, _indexes(name, prefixes), "descending" in modifiers, name)
        if self._next != _END:
            raise self._unexpected()
        return found

    def _prefixes(self, outer: Mapping[str, str]) -> Mapping[str, str]:
        prefixes = dict(outer)
        while self._takes(">"):
            first = self._term()
            prefix, address = (first.lower(), self._term()) if self._takes("=") else ("", first)
            if address not in _SETS_BY_ADDRESS:
                raise SruError(Diagnostic.UNSUPPORTED_CONTEXT_SET, address)
            prefixes[prefix] = _SETS_BY_ADDRESS[address]
        return prefixes

    def _query(self, prefixes: Mapping[str, str], depth: int) -> Query:
        """The operators are all of one rank, and are applied from the left."""
        query = self._clause(prefixes, depth)
        while self._next in _BOOLEANS:
            operator, modifiers = self._left.pop().lower(), self._modifiers()
            self._booleans += 1
            if self._booleans > MOST_BOOLEANS:
                raise SruError(Diagnostic.TOO_MANY_BOOLEAN_OPERATORS_IN_QUERY, str(MOST_BOOLEANS))
            right = self._clause(prefixes, depth)
            if operator == "prox":
                query = _near(query, right, modifiers)
            elif modifiers:
                raise SruError(Diagnostic.UNSUPPORTED_BOOLEAN_MODIFIER, min(modifiers))
            elif operator == "or":
                query = any_of([query, right])
            else:
                query = all_of([query, Not(right) if operator == "not" else right])
        return query

    def _clause(self, prefixes: Mapping[str, str], depth: int) -> Query:
        if self._takes("("):
            if depth >= DEEPEST:
                raise SruError(Diagnostic.INVALID_OR_UNSUPPORTED_USE_OF_PARENTHESES, str(DEEPEST))
            query = self._query(self._prefixes(prefixes), depth + 1)
            if not self._takes(")"):
                raise self._unexpected()
            return query
        first = self._term()
        if self._next in (_END, ")", "sortby", *_BOOLEANS):
            return condition((ANYWHERE,), "=", first, masked=True)
        relation = self._left.pop() if self._next in _SIGNS else self._term().lower().removeprefix("cql.")
        modifiers, term = self._modifiers(), self._term()
        indexes = _indexes(first, prefixes)
        if others := modifiers.keys() - {"unmasked", *_HARMLESS}:
            raise SruError(Diagnostic.UNSUPPORTED_RELATION_MODIFIER, min(others))
        return condition(indexes, relation, term, masked="unmasked" not in modifiers)

    def _modifiers(self) -> _Modifiers:
        found = {}
        while self._takes("/"):
            name = self._term().lower().rpartition(".")[2]
            found[name] = (self._left.pop(), self._term()) if self._next in _SIGNS else ("", "")
        return found


def _indexes(name: str, prefixes: Mapping[str, str]) -> tuple[str, ...]:
    prefix, _point, own = name.rpartition(".")
    if prefix.lower() not in prefixes:
        raise SruError(Diagnostic.UNSUPPORTED_CONTEXT_SET, prefix)
    return own_indexes(prefixes[prefix.lower()], own)


def _near(left: Query, right: Query, modifiers: _Modifiers) -> Query:
    if not (isinstance(left, Words | Near) and isinstance(right, Words) and left.index == right.index):
        raise SruError(Diagnostic.PROXIMITY_NOT_SUPPORTED, "only between words of one index")
    if others := modifiers.keys() - {"distance", "unit", "ordered", "unordered"}:
        raise SruError(Diagnostic.UNSUPPORTED_BOOLEAN_MODIFIER, min(others))
    if (unit := modifiers.get("unit", ("=", "word"))[1]).lower() != "word":
        raise SruError(Diagnostic.UNSUPPORTED_PROXIMITY_UNIT, unit)
    sign, written = modifiers.get("distance", ("<=", "1"))
    if not re.fullmatch("[0-9]{1,3}", written) or (distance := int(written) - (sign == "<")) < 1:
        raise SruError(Diagnostic.UNSUPPORTED_PROXIMITY_DISTANCE, written)
    if sign not in ("<", "<=") and (sign, distance) != ("=", 1):
        raise SruError(Diagnostic.UNSUPPORTED_PROXIMITY_RELATION, sign)
    return Near(left.index, left, right, distance, "ordered" in modifiers)
