"""The command language, read by recursive descent. docs/searching.md describes it.

Whether `and`, `near` or `S1` is an operator or a word of a title depends on its neighbours, and each fault
gets a hint of its own; both are plainer in code than in a grammar.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches

from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.text import fold
from workstation.search import values
from workstation.search.index_names import INDEXES, ORDERED, index_named, is_tag, name_of
from workstation.search.tokens import SPANISH_OPERATORS, QueryError, Token, patterns, tokens
from workstation.store.indexes.words import WORD_INDEXES
from workstation.store.query import (
    ANYWHERE,
    EVERYTHING,
    Empty,
    Heading,
    Near,
    Not,
    Or,
    Query,
    Value,
    Words,
    all_of,
    any_of,
)

Sets = Mapping[int, Query]

NEAR_DISTANCE = 5
_DEEPEST = 20
_LONGEST = 5000
_DIGITS_OF_AN_IDENTIFIER = 7
_TEXT = ("word", "quoted")
_WHOLE_ENTRIES = ("author", "subject", "series", "title", "shelf")


def parse(query: str, sets: Sets | None = None) -> Query:
    """The tree for a query; nothing, or `*`, is every record. Raises QueryError."""
    if query.strip() in ("", "*"):
        return EVERYTHING
    return _Parser(query, {} if sets is None else sets).whole()


class _Parser:
    def __init__(self, query: str, sets: Sets) -> None:
        self._query = query
        self._sets = sets
        self._tokens = tokens(query)
        self._at = 0
        self._depth = 0
        if len(self._tokens) > _LONGEST:
            raise self._fault(self._tokens[_LONGEST], _("The search is too long."))
        self._demote_words()

    def _peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._at + ahead, len(self._tokens) - 1)]

    def _take(self) -> Token:
        self._at += 1
        return self._peek(-1)

    def _take_operator(self, word: str) -> bool:
        if found := self._peek().kind == "boolean" and self._peek().says(word):
            self._take()
        return found

    def _fault(self, token: Token, hint: str) -> QueryError:
        return QueryError(self._query, token.place, hint)

    def _demote_words(self) -> None:
        """Operators in small letters with nothing to join, and `S100` beside other words, are just words."""
        for place, token in enumerate(self._tokens[:-1]):
            before, after = self._tokens[place - 1], self._tokens[place + 1]
            if token.kind == "set":
                beside_words = "word" in (before.kind, after.kind) and int(token.text[1:]) not in self._sets
                plain = beside_words or before.kind == "sign" or "proximity" in (before.kind, after.kind)
            elif token.text in SPANISH_OPERATORS:
                # Also an initial or a word: `Paz O Y año > 1960`, `O Brien`.
                has_left = before.kind in (*_TEXT, "close", "set")
                negates = token.says("NOT") and before.kind != "sign"
                has_right = after.kind not in ("end", "close", "boolean") or after.says("NOT")
                plain = not ((has_left or negates) and has_right)
            elif token.kind in ("boolean", "proximity") and not token.in_capitals:
                has_left = before.kind in (*_TEXT, "close", "set")
                negates = token.says("NOT") and (before.kind == "boolean" or self._is_command(place + 1))
                plain = not (has_left or negates) or after.kind in ("end", "close")
            else:
                continue
            if plain:
                self._tokens[place] = replace(token, kind="word")

    def _is_command(self, ahead: int) -> bool:
        """Whether a set, a bracket or a condition starts there, perhaps after NOT."""
        ahead += self._peek(ahead).says("NOT")
        return self._peek(ahead).kind in ("set", "open") or self._is_condition(ahead)

    def _is_condition(self, ahead: int = 0) -> bool:
        if self._peek(ahead).kind != "word":
            return False
        said_is = self._peek(ahead + 1).says("IS")
        following = self._peek(ahead + 1 + said_is + self._peek(ahead + 1 + said_is).says("NOT"))
        if following.says("EMPTY") and (said_is or following.in_capitals):
            return index_named(self._peek(ahead).text) is not None
        return following.kind == "sign" and not said_is

    def whole(self) -> Query:
        query = self._alternatives(ANYWHERE)
        if self._peek().kind != "end":
            raise self._fault(self._peek(), _("This bracket closes nothing."))
        return query

    def _alternatives(self, index: str) -> Query:
        parts = [self._conjunction(index)]
        while self._take_operator("OR"):
            parts.append(self._conjunction(index))
        return any_of(parts)

    def _conjunction(self, index: str) -> Query:
        parts = [self._operand(index)]
        while not (self._peek().kind in ("end", "close") or self._at_or()):
            self._take_operator("AND")
            parts.append(self._operand(index))
        return all_of(parts)

    def _at_or(self) -> bool:
        return self._peek().kind == "boolean" and self._peek().says("OR")

    def _operand(self, index: str) -> Query:
        negated = False
        while self._take_operator("NOT"):
            negated = not negated
        if self._peek().kind == "set":
            query = self._set(self._take())
        elif self._is_condition():
            query = self._condition()
        else:
            query = self._value(index, alone=index == ANYWHERE)
        return Not(query) if negated else query

    def _set(self, token: Token) -> Query:
        if (query := self._sets.get(int(token.text[1:]))) is None:
            hint = _("There is no set {name}. To look for that word, put it in quotation marks.")
            raise self._fault(token, hint.format(name=token.text.upper()))
        return query

    def _condition(self) -> Query:
        name = self._take()
        index = self._index(name)
        self._at += self._peek().says("IS")
        negated = self._peek().says("NOT")
        self._at += negated
        sign = self._take()
        query: Query
        if sign.says("EMPTY") or (self._peek().kind == "quoted" and not self._peek().text[1:-1].strip()):
            self._at += not sign.says("EMPTY")
            query = Empty(index)
        elif sign.text in ("<", "<=", ">", ">="):
            query = self._comparison(index, sign)
        elif sign.text == "==" and index == "descriptor":
            query = self._interpreted(lambda text: values.descriptor(text, exact=True))
        elif sign.text == "==" and index in _WHOLE_ENTRIES:
            query = self._interpreted(lambda text: Heading(index, text))
        else:
            query = self._value(index, alone=False)
        return Not(query) if negated != (sign.text in ("<>", "!=")) else query

    def _index(self, name: Token) -> str:
        if index := index_named(name.text):
            return index
        hint = _("There is no index called {name}.").format(name=name.text)
        if near := get_close_matches(fold(name.text), INDEXES, n=1):
            near[0] = name_of(INDEXES[near[0]])
            raise self._fault(name, f"{hint} {_('Did you mean {word}?').format(word=near[0])}")
        raise self._fault(name, f"{hint} {_('Some are author, title, subject, descriptor and year.')}")

    def _comparison(self, index: str, sign: Token) -> Query:
        if index not in ORDERED:
            raise self._fault(
                sign, _("Only these can be compared: {names}.").format(names=", ".join(map(name_of, ORDERED)))
            )
        strict = len(sign.text) == 1
        if sign.text[0] == ">":
            return self._interpreted(lambda text: values.between(index, text, "", strict), index)
        return self._interpreted(lambda text: values.between(index, "", text, strict), index)

    def _value(self, index: str, alone: bool) -> Query:
        """What an index is asked for: all that follows up to the next operator, or one operand if `alone`."""
        if index == "descriptor" and self._run_has(lambda token: token.kind == "proximity"):
            index = "subject"
        elif index == "subject" and self._run_has(lambda token: "--" in token.text):
            index = "descriptor"
        by_words = index in WORD_INDEXES or is_tag(index)
        if index == "author":
            by_words = self._run_has(lambda token: token.kind == "proximity")
        if not by_words:
            if self._peek().kind == "open":
                return self._group(index)
            return self._interpreted(lambda text: values.condition(index, text), index)
        parts = [self._proximity(index)]
        while not alone and self._run_goes_on():
            self._take_operator("AND")
            parts.append(self._proximity(index))
        return all_of(parts)

    def _run_has(self, wanted: Callable[[Token], bool]) -> bool:
        ahead = 0
        while (token := self._peek(ahead)).kind in (*_TEXT, "proximity") and not self._is_condition(ahead):
            if wanted(token) and (token.kind != "proximity" or token.in_capitals):
                return True
            ahead += 1
        return False

    def _run_goes_on(self) -> bool:
        token = self._peek()
        if token.kind == "boolean":
            return token.text in ("and", "And") and self._peek(1).kind in _TEXT and not self._is_command(1)
        return token.kind in (*_TEXT, "open") and not self._is_condition()

    def _interpreted(self, meaning: Callable[[str], Query], index: str = "descriptor") -> Query:
        first = self._peek()
        self._expect_text()
        if first.kind == "quoted" and self._peek(1).text != "..":
            text = self._take().text[1:-1]
        else:
            text = self._run(index in ("author", "descriptor", "branch")).replace('"', "")
        try:
            return meaning(text)
        except AsientoError as error:
            raise self._fault(first, str(error)) from None

    def _run(self, is_heading: bool) -> str:
        """Unquoted text as it was typed. A heading keeps its `and` and its qualifier in brackets."""
        start, end, depth = self._peek().place, self._take().end, 0
        while (token := self._peek()).kind != "end" and not self._is_condition():
            if token.kind in ("boolean", "proximity"):
                if token.in_capitals or not is_heading or token.says("OR") or self._is_command(1):
                    break
            elif token.kind == "open" and is_heading and not self._is_command(1):
                depth += 1
            elif token.kind == "close" and depth:
                depth -= 1
            elif token.kind not in _TEXT:
                break
            end = self._take().end
        return self._query[start:end]

    def _group(self, index: str) -> Query:
        opening = self._take()
        self._depth += 1
        if self._depth > _DEEPEST:
            raise self._fault(opening, _("There are too many brackets inside one another."))
        query = self._alternatives(index)
        if self._take().kind != "close":
            raise self._fault(opening, _("This bracket is never closed."))
        self._depth -= 1
        return query

    def _proximity(self, index: str) -> Query:
        first = self._peek()
        query = self._term(index)
        if self._peek().kind != "proximity":
            return _or_identifier(query, first)
        while self._peek().kind == "proximity":
            operator = self._take()
            other = self._term(index)
            if not (_is_placed(query, index) and _is_placed(other, index)):
                hint = _("{operator} joins words, phrases, or words with OR in brackets.")
                raise self._fault(operator, hint.format(operator=operator.text.upper()))
            query = self._joined(index, query, operator, other)
        return query

    def _joined(self, index: str, left: Query, operator: Token, right: Query) -> Query:
        if operator.says("ADJ"):
            if isinstance(left, Words) and isinstance(right, Words):
                return Words(index, left.words + right.words)
            return Near(index, left, right, 1, ordered=True)
        if operator.says("SAME"):
            return Near(index, left, right, None)
        distance = int(operator.text.partition("/")[2][:6] or NEAR_DISTANCE)
        if not distance:
            raise self._fault(operator, _("Words side by side are W/1."))
        return Near(index, left, right, distance)

    def _term(self, index: str) -> Query:
        start = self._peek()
        self._skip_punctuation()
        if self._peek().kind == "open":
            query = self._group(index)
        elif self._peek() is not start and self._peek().kind not in _TEXT:
            raise self._fault(start, _("There is no word to look for in “{text}”.").format(text=start.text))
        else:
            self._expect_text()
            token = self._take()
            pieces = token.text.split("--") if token.kind == "word" else [token.text]
            query = all_of(Words(index, words) for piece in pieces if (words := patterns(piece)))
        self._skip_punctuation()
        return query

    def _skip_punctuation(self) -> None:
        while self._peek().kind in _TEXT and not patterns(self._peek().text):
            self._take()

    def _expect_text(self) -> None:
        token = self._peek()
        if token.kind in _TEXT:
            return
        if token.kind == "sign":
            hint = _("The name of an index goes before {sign}, as in year >= 1990.").format(sign=token.text)
        elif self._at:
            hint = _("Something to look for is missing after {word}.").format(word=self._peek(-1).text)
        else:
            hint = _("Something to look for is missing before {word}.").format(word=token.text)
        raise self._fault(token, hint)


def _is_placed(query: Query, index: str) -> bool:
    """Whether it stands somewhere in a field, so that a distance can be measured from it."""
    if isinstance(query, Or):
        return all(_is_placed(part, index) for part in query.parts)
    return isinstance(query, Words | Near) and query.index == index


def _or_identifier(query: Query, token: Token) -> Query:
    """A long number typed by itself may be an ISBN, a control number or a barcode."""
    if token.kind != "word" or not isinstance(query, Words) or query.index != ANYWHERE:
        return query
    if sum(map(str.isdigit, token.text)) < _DIGITS_OF_AN_IDENTIFIER:
        return query
    return any_of([query, *(Value(index, token.text) for index in ("isbn", "control", "barcode"))])
