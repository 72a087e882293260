"""The search that forgives a reader: exact matches first, then the rest, and a line on what was assumed.

The words are read more loosely step by step, until enough records have them all. That is judged in the whole
catalogue, so narrowing a search never changes what it means. Hits are ordered by asking the index again,
from the best kind of match to the worst, and only until the page is full.
"""

from collections.abc import Iterator, Sequence
from itertools import filterfalse, groupby, islice
from operator import attrgetter, itemgetter

from workstation.language import _
from workstation.record.marc import Record
from workstation.record.text import signed_words
from workstation.search.identifiers import identified_by
from workstation.search.ranking import FIELD_WEIGHTS, Ranking
from workstation.search.readings import Doubt, PlainWords, Reading, Term
from workstation.search.stemming import forms, is_function_word
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import (
    ANYWHERE,
    CITATION,
    NOTHING,
    Heading,
    Not,
    Query,
    Words,
    all_of,
    any_of,
    sought,
)
from workstation.store.searching.hits import Hits

_ENOUGH = 10
# With more words than this it is a question, which is worth reading the records for.
_FEW_WORDS = 2
_RECORDS_EXPLAINED = 3
_PLACES = (("maintitle", Doubt.SLIGHT), (CITATION, Doubt.SLIGHT), (CITATION, Doubt.GREAT))
_READINGS_NAMED = 3


class Forgiving:
    """Punctuation and operators mean nothing here. With `any_word`, records with only some words follow."""

    def __init__(self, catalogue: Catalogue, text: str, any_word: bool, narrower: bool = False) -> None:
        self._catalogue = catalogue
        self.text = text
        self._asked: dict[Query, Hits] = {}
        self._words = PlainWords(catalogue, text, narrower)
        self._identified = identified_by(catalogue, text)
        self._terms = self._words.terms
        self.exact = any_of([self._identified, self._all(ANYWHERE, Doubt.NONE)])
        """The records that have the words as they were typed."""
        if self._identified == NOTHING:
            self._loosen()
        self._every = any_of([self._identified, self._all()])
        self._has_rest = any_word or not self._found(self._every)
        self._forms = self._each_word() if self._has_rest else []
        some = {Words(ANYWHERE, tuple(form.split())) for own in self._forms for form in own}
        # Records with all the words need not be asked for again if one word's forms already find them.
        implied = any(some.issuperset(sought(term.query())) for term in self._terms if term.readings)
        self.query = any_of([self._identified if implied else self._every, *map(_any_form, self._forms)])

    def hits(self, query: Query) -> Hits:
        """The same question is never put to the index twice."""
        if (hits := self._asked.get(query)) is None:
            hits = self._asked[query] = Hits(self._catalogue, query)
        return hits

    def _found(self, query: Query) -> int:
        return 0 if query == NOTHING else len(self.hits(query).numbers(limit=_ENOUGH))

    def _all(self, index: str = ANYWHERE, doubt: Doubt = Doubt.GREAT) -> Query:
        parts = [term.query(index, doubt) for term in self._terms]
        return NOTHING if NOTHING in parts or not parts else all_of(parts)

    def _loosen(self) -> None:
        if not all(term.records for term in self._terms) or self._found(self._all()) < _ENOUGH:
            self._words.allow_likenesses()
        if self._words.unfinished and self._found(self._all()) < _ENOUGH:
            self._words.allow_every_completion()
        if self._found(self._all()):
            return
        self._words.allow_slips()
        for is_spare in (attrgetter("is_unknown"), attrgetter("is_filler"), attrgetter("initials")):
            if self._found(self._all()):
                return
            self._terms = list(filterfalse(is_spare, self._terms)) or self._terms
        if not self._found(self._all()):
            self._terms = [term for term in self._words.terms if term.readings]

    def _each_word(self) -> list[frozenset[str]]:
        """Of each word by itself: those that share its stem, or failing those its likely spellings."""
        found = []
        for term in self._words.terms:
            same = forms(self._catalogue, "".join(term.words), self._words.languages)
            likely = [r for r in term.readings.values() if r.doubt < Doubt.GREAT and not r.heading]
            spelt = [" ".join(r.words) for r in likely if r.adjacent and not (same and r.doubt)]
            apart = [word for r in likely for word in r.words if not is_function_word(word)]
            found.append(frozenset([*same, *spelt[:_READINGS_NAMED]] or apart))
        return found

    def _exact_kinds(self) -> Iterator[Query]:
        yield self._identified
        if self._found(whole_title := Heading("title", self.text)):
            yield all_of([whole_title, self.exact])
        if self._all(ANYWHERE, Doubt.NONE) != NOTHING and self._terms == self._words.terms:
            # With its small words: they may be all that tells one title from another.
            yield Words("maintitle", tuple(self._words.typed))
            yield from (self._all(index, Doubt.NONE) for index in ("maintitle", CITATION, "subject"))

    def _assumed_kinds(self) -> Iterator[Query]:
        kinds = (self._all(index, doubt) for index, doubt in _PLACES)
        return (self._not_exact(kind) for kind in kinds if kind != NOTHING)

    def _not_exact(self, kind: Query) -> Query:
        return all_of([kind, Not(self.exact)]) if self._found(self.exact) else kind

    def _partial_kinds(self) -> Iterator[Query]:
        """Records with one word of the two, the rarer first."""
        rarest_first = sorted(
            zip(self._words.terms, self._forms, strict=True), key=lambda pair: pair[0].commonness
        )
        for index in ("maintitle", ANYWHERE):
            yield from (_any_form(own, index) for _term, own in rarest_first)

    def _take(
        self,
        found: dict[int, None],
        kinds: Iterator[Query],
        limits: Query,
        most: int | None,
        latest: bool = False,
    ) -> None:
        """Add the hits of each kind in turn, until there are so many."""
        while (most is None or len(found) < most) and (kind := next(kinds, None)) is not None:
            if kind != NOTHING:
                found.update(dict.fromkeys(self.hits(all_of([kind, limits])).closest_first(most, latest)))

    def numbers(self, limits: Query, limit: int | None) -> Sequence[int]:
        found: dict[int, None] = {}
        for kinds, whole in ((self._exact_kinds(), self.exact), (self._assumed_kinds(), self._every)):
            if self._found(whole) and (limit is None or len(found) < limit):
                hits = self.hits(all_of([whole, limits]))
                every = hits.numbers(limit=limit)
                # The last of them all needs no sorting.
                most = len(every) - (len(every) != limit)
                self._take(found, kinds, limits, most, latest=whole is self.exact)
                if whole is self.exact and len(found) < most:
                    found.update(dict.fromkeys(self._by_relevance(hits, limit)))
                found.update(dict.fromkeys(every))
        if self._has_rest and (limit is None or len(found) < limit):
            if len(self._forms) > _FEW_WORDS:
                ranking = Ranking(self._catalogue, self._forms, self._words.languages)
                found.update(dict.fromkeys(ranking.numbers(self.hits(limits), limit)))
            else:
                self._take(found, self._partial_kinds(), limits, limit)
        return list(islice(found, limit))

    def _by_relevance(self, hits: Hits, limit: int | None) -> Sequence[int]:
        """For words that are not all in the title, whose length then says nothing."""
        typed = [word for term in self._terms for word in term.words]
        return hits.best(typed, FIELD_WEIGHTS, limit) if hits.are_few else hits.closest_first(limit)

    def count(self, hits: Query) -> int:
        return self.hits(hits).count(are_many=self._has_rest)

    def exact_among(self, hits: Query) -> Sequence[int]:
        """For what rewrites records, which must not rest on a guess."""
        return self.hits(all_of([self.exact, hits])).numbers()

    def _first_assumed(self, limits: Query) -> list[int]:
        """The records that the note speaks of."""
        if self._every == self.exact or not self._found(self._every):
            return []
        assumed: dict[int, None] = {}
        if self._found(self._every) > _RECORDS_EXPLAINED:
            self._take(assumed, self._assumed_kinds(), limits, _RECORDS_EXPLAINED)
        if len(assumed) < _RECORDS_EXPLAINED:
            others = self.hits(all_of([self._not_exact(self._every), limits]))
            assumed.update(dict.fromkeys(others.numbers(limit=_RECORDS_EXPLAINED)))
        return list(islice(assumed, _RECORDS_EXPLAINED))

    def notes(self, limits: Query) -> list[str]:
        left_out = [term.typed for term in self._words.terms if term not in self._terms]
        texts = [_text_of(s.record) for s in records.several(self._catalogue, self._first_assumed(limits))]
        read_as = groupby(((term.typed, _meant(term, texts)) for term in self._terms), itemgetter(1))
        changes = [f"{' '.join(typed for typed, _same in run)} → {meant}" for meant, run in read_as if meant]
        if not self._found(self._every):
            unknown = (term for term in self._terms if not term.records)
            changes = [
                f"{term.typed} → {' '.join(next(iter(term.readings)))}" for term in unknown if term.readings
            ]
        sentences = []
        if changes:
            has_exact = self._found(self.exact) and self._found(all_of([self.exact, limits]))
            text = _("Exact matches first, then: {changes}.") if has_exact else _("Assumed: {changes}.")
            sentences.append(text.format(changes="; ".join(dict.fromkeys(changes))))
        if left_out := [
            *filter(None, [" ".join(self._words.filler)]),
            *left_out * (self._identified == NOTHING),
        ]:
            sentences.append(_("Left out: {words}.").format(words=", ".join(left_out)))
        if len(self._terms) > 1 and not self._found(self._every):
            sentences.append(_("No record has all the words. These have some."))
        return [*dict.fromkeys(self._words.notes), *filter(None, [" ".join(sentences)])]


def _any_form(own: frozenset[str], index: str = ANYWHERE) -> Query:
    return any_of(Words(index, tuple(form.split())) for form in sorted(own))


def _text_of(record: Record) -> str:
    values = [value for field in record.fields if field.tag >= "100" for _code, value in field.subfields]
    return f" {' '.join(signed_words(' '.join(values)))} "


def _meant(term: Term, texts: list[str]) -> str:
    """How the records that lack the word as it was typed do have it."""
    meant: dict[str, None] = {}
    for text in texts:
        if f" {term.typed} " not in text:
            fitting = (shown for reading in term.readings.values() if (shown := _shown(reading, text)))
            meant.update(dict.fromkeys(islice(fitting, 1)))
    return ", ".join(islice(meant, _READINGS_NAMED))


def _shown(reading: Reading, text: str) -> str:
    """The reading in words, if this text has it."""
    spelt = " ".join(reading.words)
    if not reading.doubt:
        return ""
    if reading.heading:
        surname, *initials = reading.words
        return (
            f"{surname.title()} {' '.join(initials).upper()}" if f" {surname} {initials[0]}" in text else ""
        )
    if spelt.endswith("*"):
        return spelt[:-1] + "…" if f" {spelt[:-1]}" in text else ""
    wanted = [spelt] if reading.adjacent else [word for word in reading.words if len(word) > 1]
    return spelt if all(f" {words} " in text for words in wanted) else ""
