"""What each kind of condition asks of the indexes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.copies import inventory_key
from workstation.record.filing import filing_key, shelf_key
from workstation.record.text import fold
from workstation.store.database import Database
from workstation.store.engine import OFTEN, Statement
from workstation.store.indexes.headings import heading_filing, key_of
from workstation.store.indexes.words import (
    CODE_MARKS,
    FIELD_END,
    STAFF_MARK,
    STAFF_NOTES,
    WORD_INDEXES,
    code_token,
    indexed,
    subject_terms,
)
from workstation.store.query import (
    ANYWHERE,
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
    sought,
)
from workstation.store.searching.expressions import (
    LAST,
    Both,
    Close,
    Either,
    Expression,
    Phrase,
    Source,
    Speller,
    Within,
    Without,
    is_direct,
    phrase,
    token,
)
from workstation.store.searching.patterns import (
    apart,
    fits,
    is_literal,
    literal_start,
    name_fits,
    word_pattern,
)
from workstation.store.searching.plans import Builder, Plan, Reading, Rows, too_involved

# FTS5's parser has a stack of 100 entries.
_DEEPEST = 20
_FEW_HEADINGS = 30
_MOST_FORMS = 3000


def compile_query(catalogue: Database, index: Speller, query: Query) -> Statement:
    sql = Builder(catalogue, index)
    return sql.statement(_Compiler(catalogue, index, sql).plan(query))


class _Compiler:
    def __init__(self, catalogue: Database, index: Speller, sql: Builder) -> None:
        self._index = index
        self._catalogue = catalogue
        self._sql = sql

    def plan(self, query: Query, depth: int = 0) -> Plan:
        if depth > _DEEPEST:
            raise too_involved()
        match query:
            case And(parts):
                return sum((self.plan(part, depth + 1) for part in parts), Plan())
            case Or(parts) if spellings := self._spellings(parts):
                return Plan([spellings])
            case Or(parts):
                return self._sql.union([self.plan(part, depth + 1) for part in parts])
            case Not(part):
                return self._sql.complement(self.plan(part, depth + 1))
            case Words(index) | Near(index) if self._has_staff_notes(index):
                return self._with_staff_notes(self._words(query), query)
            case Words() | Near():
                return self._words(query)
            case Name(words):
                return self._name(words)
            case Descriptor():
                return self._descriptor(query)
            case Heading(index, text):
                return self._heading(index, text)
            case Value(index, value):
                return self._value(index, value)
            case Range():
                return self._range(query)
            case Empty():
                return self._empty(query)
            case Among(numbers):
                return self._sql.where("records", f"number IN ({self._sql.listed(numbers)})")

    def _has_staff_notes(self, index: str) -> bool:
        return index in (ANYWHERE, "notes") and not self._catalogue.is_public

    def _with_staff_notes(self, shown: Plan, query: Words | Near) -> Plan:
        if isinstance(query, Words) and all(map(is_direct, query.words)):
            return self._sql.union([shown, Plan([_marked(query.words)])])
        words = [word for part in sought(query) if isinstance(part, Words) for word in apart(part.words)]
        starts = Either([token(STAFF_MARK + literal_start(word), not is_literal(word)) for word in words])
        # In a union, other conditions no longer narrow the records that have to be read.
        if not Builder(self._catalogue, self._index).found("number", "records", starts, "LIMIT 1"):
            return shown
        hidden = Plan([starts], readings=[Reading(replace(query, index=STAFF_NOTES))])
        return self._sql.union([shown, hidden])

    def _spellings(self, parts: tuple[Query, ...]) -> Expression | None:
        """A short way for whole words of one index, of which a forgiving search asks for dozens."""
        found = [part for part in parts if isinstance(part, Words) and part.index in WORD_INDEXES]
        text = "".join([word for part in found for word in part.words])
        if len(found) < len(parts) or len({part.index for part in found}) != 1 or not is_literal(text):
            return None
        shown = Within(WORD_INDEXES[found[0].index], Either([phrase(part.words) for part in found]))
        if not self._has_staff_notes(found[0].index):
            return shown
        return Either([shown, *(_marked(part.words) for part in found)])

    def _words(self, query: Words | Near) -> Plan:
        if query.index not in WORD_INDEXES:
            return Plan(readings=[Reading(query)])
        columns = WORD_INDEXES[query.index]
        if isinstance(query, Words) and (words := tuple(apart(query.words))) != query.words:
            query = Words(query.index, words)
        candidates: list[Expression] = [Within(columns, self._candidates(query))]
        match query:
            case Words(_, words) if len(words) == 1 or all(map(is_direct, words)):
                return Plan(candidates)
            case Near(_, Words(_, left), Words(_, right), _, False) if all(map(is_direct, left + right)):
                side_by_side = Within(columns, Either([phrase(left + right), phrase(right + left)]))
                return Plan(candidates, readings=[Reading(query, certain=side_by_side)])
        return Plan(candidates, readings=[Reading(query)])

    def _candidates(self, query: Query, depth: int = 0) -> Expression:
        """An expression that finds at least the records in which these words stand as asked."""
        if depth > _DEEPEST:
            raise too_involved()
        match query:
            case Words(_, words) if all(map(is_direct, words)):
                return phrase(words)
            case Words(_, words):
                return self._each_of(apart(words))
            case Near(_, Words(_, left), Words(_, right), int(distance)) if all(map(is_direct, left + right)):
                return Close(phrase(left), phrase(right), distance - 1)
            case Near(_, one, other):
                return Both([self._candidates(part, depth + 1) for part in (one, other)])
            case Or(parts):
                return Either([self._candidates(part, depth + 1) for part in parts])
        raise TypeError(query)

    def _each_of(self, words: Iterable[str]) -> Expression:
        return Both([token(word) if is_direct(word) else self._forms(word) for word in words])

    def _forms(self, word: str) -> Expression:
        forms = list(filter(word_pattern(word).fullmatch, self._index.beginning_with(literal_start(word))))
        if len(forms) > _MOST_FORMS:
            raise AsientoError(
                _("{word} stands for too many words. Type more of its letters.").format(word=word)
            )
        return Either([token(form) for form in forms])

    def _headings(self, role: Source, expression: Expression) -> list[tuple[int, str]]:
        """The words of headings are kept whole, ideographs too."""
        sql = Builder(self._catalogue, self._index)
        found = sql.matching(expression, role)
        return sql.ask(
            f"SELECT id, text FROM ({found}) AS found /* then */ JOIN headings ON id = number{OFTEN}"
        )

    def _users(self, headings: str) -> Rows:
        return self._sql.named(f"SELECT DISTINCT number FROM heading_uses WHERE heading IN ({headings})")

    def _name(self, words: tuple[str, ...]) -> Plan:
        whole = [word for word in words if len(word) > 1] or words
        candidates = Both([self._candidates(Words("author", (word,))) for word in whole])
        if len(words) == 1:
            return Plan([Within(["author"], candidates)])
        # Most names have the words just as they were typed, and the record's own index finds those.
        in_order = [phrase(words)] if whole == list(words) and all(map(is_direct, words)) else []
        others = self._headings("author", Without(self._each_of(whole), Either(in_order)))
        fitting = {heading: text for heading, text in others if name_fits(words, text)}
        if whole == list(words) and len(fitting) <= _FEW_HEADINGS:
            spelt_out = [token(indexed(text)) for text in fitting.values()]
            return Plan([Within(["author"], Either(in_order + spelt_out))])
        users = Plan([Within(["author"], candidates)], rows=[self._users(self._sql.listed(fitting))])
        return self._sql.union([users, Plan([Within(["author"], in_order[0])])]) if in_order else users

    def _descriptor(self, query: Descriptor) -> Plan:
        tokens: list[Expression] = [
            token(CODE_MARKS["descriptor"] + literal_start(term).replace(" ", "_"), not is_literal(term))
            for term in query.terms
        ]
        if len(query.terms) == 1 and is_direct(query.terms[0]) and not query.exact:
            return Plan(tokens)
        if len(query.terms) == 1 and is_literal(query.terms[0]):
            # `Mexico -- Mexico` has no other term either.
            keys = [f"{fold(query.terms[0])}|" * times for times in (1, 2, 3)]
            among = "SELECT id, text FROM headings WHERE role = 'subject' AND {} IN (?, ?, ?)"
            found = [row for by in ("key", "plain") for row in self._catalogue.rows(among.format(by), keys)]
        else:
            found = self._headings("subject", self._each_of(" ".join(query.terms).split()))
        headings = self._sql.listed(heading for heading, text in found if _has_terms(query, text))
        return Plan(tokens, rows=[self._users(headings)])

    def _heading(self, index: str, text: str) -> Plan:
        if index in ("title", "shelf"):
            key = shelf_key(text) if index == "shelf" else filing_key(text)
            return self._sql.where("briefs", f"{index} = {self._sql.bind(key)}")
        role, filing = self._sql.bind(index), self._sql.bind(heading_filing(text))
        # One with non-sorting words does not file as it is shown.
        key, shown = self._sql.bind(key_of(text)), self._sql.bind(text)
        among = f"SELECT id FROM headings WHERE role = {role} AND"
        return Plan(
            rows=[self._users(f"{among} filing = {filing} UNION {among} key = {key} AND text = {shown}")]
        )

    def _value(self, index: str, value: str) -> Plan:
        truncated = value.endswith("*")
        value = value.rstrip("*")
        if index == "callnumber" and not truncated:
            # `863 RUL` is also `863 RUL v. 2`.
            mark = code_token(index, value)
            return Plan([Either([token(mark), token(mark + "_", truncated=True)])])
        if index in CODE_MARKS:
            return Plan([token(code_token(index, value), truncated or index == "class")])
        if index in ("branch", "status"):
            # A library has few of either, so they are found by leaps through the index and compared folded.
            known = self._catalogue.rows(
                f"WITH RECURSIVE known (name) AS (SELECT min({index}) FROM copies UNION ALL"
                f" SELECT (SELECT min({index}) FROM copies WHERE {index} > name)"
                " FROM known WHERE name IS NOT NULL) SELECT name FROM known WHERE name IS NOT NULL"
            )
            pattern = fold(value) + "*" * truncated
            named = self._branches_called(pattern) if index == "branch" else ()
            names = [
                self._sql.bind(name) for (name,) in known if fits(pattern, fold(name)) or fold(name) in named
            ]
            return self._sql.where("copies", f"{index} IN ({', '.join(names) or 'NULL'})")
        key = inventory_key(value)
        span = f"BETWEEN {self._sql.bind(key)} AND {self._sql.bind(key + LAST * truncated)}"
        if index == "barcode":
            return self._sql.where("copies", f"barcode {span}")
        serial = [f"serial = {int(key)}"] if _is_serial(key) and not truncated else []
        ways = [f"inventory_key {span}", f"other_key {span}", *serial]
        # Not `copies`: each use of that view counts several times against SQLite's limit on subqueries.
        return self._sql.union([self._sql.where("register", f"gone = 0 AND {way}") for way in ways])

    def _branches_called(self, pattern: str) -> list[str]:
        """Readers know a branch by its name, and copies have its code."""
        from workstation.store.documents.directory import branches

        known = branches(self._catalogue)
        if any(fold(branch.code) == pattern for branch in known):
            return []
        return [fold(branch.code) for branch in known if fits(pattern, fold(branch.name))]

    def _range(self, query: Range) -> Plan:
        table, column = "briefs", query.index
        if column == "inventory" and all(_is_serial(end) for end in (query.low, query.high) if end):
            table, column = "copies", "serial"
        limits = [f"{column} IS NOT NULL"]
        if query.low:
            first, beyond = _extent(column, query.low)
            limits.append(f"{column} >= {self._sql.bind(beyond if query.strict else first)}")
        if query.high:
            first, beyond = _extent(column, query.high)
            limits.append(f"{column} < {self._sql.bind(first if query.strict else beyond)}")
        return self._sql.where(table, " AND ".join(limits))

    def _empty(self, query: Empty) -> Plan:
        index = query.index
        if index in WORD_INDEXES:
            hidden = [token(STAFF_MARK)] * self._has_staff_notes(index)
            return Plan(excluded=[Within(WORD_INDEXES[index], token(FIELD_END)), *hidden])
        if index in CODE_MARKS:
            return Plan(excluded=[token(CODE_MARKS[index], truncated=True)])
        if index in ("year", "number", "shelf", "inventory"):
            return self._sql.where("briefs", f"{index} IS NULL")
        if index in ("barcode", "branch", "status"):
            return self._sql.complement(self._sql.where("copies", f"coalesce({index}, '') != ''"))
        return Plan(readings=[Reading(query)])


def _marked(words: Sequence[str]) -> Phrase:
    return Phrase(tuple([STAFF_MARK + word for word in apart(words)]))


def _has_terms(query: Descriptor, heading: str) -> bool:
    terms = subject_terms(heading)
    if not all(wanted in terms or any(fits(wanted, term) for term in terms) for wanted in query.terms):
        return False
    return not query.exact or all(any(fits(wanted, term) for wanted in query.terms) for term in terms)


def _extent(column: str, end: str) -> tuple[int, int] | tuple[str, str]:
    """The first key that belongs to one end of a range, and the first beyond it: `699` covers `699.5 M12`."""
    if column in ("year", "number", "serial"):
        return int(end), int(end) + 1
    key = re.sub(r"\W+$", "", shelf_key(end)) if column == "shelf" else filing_key(end)
    return key, key + LAST


def _is_serial(text: str) -> bool:
    return text.isdecimal() and len(text) <= 9
