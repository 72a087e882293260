"""Ranking the records that have some of the words of a question, best first.

SQLite's BM25 gathers candidates. They are then read and scored by BM25F over stems, with credit for words
that stand together as they were typed. The best of them suggest further words, as in Lavrenko and Croft's
relevance model, and those count in the final score.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import fsum, log, prod

from workstation.search.stemming import forms, is_function_word, stems
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import words as word_index
from workstation.store.searching.hits import Hits

FIELD_WEIGHTS = {
    "title": 2.0, "variant": 1.0, "author": 1.5, "subject": 1.5, "series": 0.5, "conference": 1.0,
    "publisher": 0.3, "place": 0.3, "edition": 0.3, "journal": 0.5, "notes": 0.5, "abstract": 1.0,
    "codes": 0.5,
}  # fmt: skip
_TOPICAL = ("title", "subject", "abstract")
_SATURATION = 1.2
_LENGTH_EFFECT = 0.75
_PAIR_WEIGHT = 0.15
_FEEDBACK_RECORDS = 10
_FEEDBACK_WORDS = 20
_FEEDBACK_SHARE = 0.5
_CANDIDATES = 200
# A short query should be quick: it reads fewer records, and estimates how common the suggested words are.
_SHORT_QUERY, _FEWER_CANDIDATES = 4, 40
# Words are left out of the gathering, commonest first, once the rarer ones reach this many records.
_GATHERED = 30_000


@dataclass(frozen=True, slots=True)
class Term:
    forms: frozenset[str]
    records: int
    rarity: float


@dataclass(frozen=True, slots=True)
class _Candidate:
    number: int
    columns: dict[str, list[str]]
    frequencies: dict[str, float]
    """Each word's count, weighted by field and corrected for the field's length."""


def term_of(catalogue: Catalogue, tokens: frozenset[str], size: int) -> Term:
    return _term(tokens, catalogue.words.records_with(tokens), size)


def _term(tokens: frozenset[str], having: int, size: int) -> Term:
    return Term(tokens, having, log(1 + (max(size - having, 0) + 0.5) / (having + 0.5)))


def gathering_tokens(terms: Sequence[Term]) -> list[str]:
    tokens: list[str] = []
    reached = 0
    for term in sorted(terms, key=lambda term: term.records):
        if reached >= _CANDIDATES and reached + term.records > _GATHERED:
            break
        tokens += sorted(term.forms)
        reached += term.records
    return tokens


def continued(best: Sequence[int], hits: Hits, terms: Sequence[Term], limit: int | None) -> Sequence[int]:
    """The candidates as they were ranked, then the remaining hits."""
    if limit is not None and limit <= len(best):
        return best[:limit]
    tokens = sorted({form for term in terms for form in term.forms})
    seen = set(best)
    return [*best, *(number for number in hits.best(tokens, FIELD_WEIGHTS, limit) if number not in seen)][
        :limit
    ]


class Ranking:
    """The words of a question, each given with all its forms."""

    def __init__(
        self, catalogue: Catalogue, words: Sequence[frozenset[str]], languages: Sequence[str]
    ) -> None:
        self._catalogue = catalogue
        self._languages = languages
        self._size = records.last_number(catalogue)
        self._terms = [term_of(catalogue, own, self._size) for own in words]
        self._is_short = len(words) <= _SHORT_QUERY

    def _suggestion(self, word: str) -> Term:
        known = forms(self._catalogue, word, self._languages)
        if not self._is_short:
            return term_of(self._catalogue, frozenset([word, *known]), self._size)
        lacking = prod(1 - having / self._size for having in known.values())
        return _term(frozenset([word, *known]), round(self._size * (1 - lacking)), self._size)

    def numbers(self, among: Hits, limit: int | None) -> Sequence[int]:
        distinct = list(dict.fromkeys(self._terms))
        most = _FEWER_CANDIDATES if self._is_short else _CANDIDATES
        candidates = self._read(among.best(gathering_tokens(distinct), FIELD_WEIGHTS, most))
        scores = {candidate.number: self._score(candidate) for candidate in candidates}
        candidates.sort(key=lambda candidate: -scores[candidate.number])
        if len(candidates) > _FEEDBACK_RECORDS:
            suggested = self._suggested(candidates[:_FEEDBACK_RECORDS], scores)
            for candidate in candidates:
                echo = sum(weight * _bm25(term, candidate) for term, weight in suggested)
                scores[candidate.number] += _FEEDBACK_SHARE * (echo - scores[candidate.number])
        return continued(sorted(scores, key=lambda number: -scores[number]), among, distinct, limit)

    def _read(self, numbers: Sequence[int]) -> list[_Candidate]:
        texts = {
            stored.number: dict(
                zip(word_index.COLUMNS, map(str.split, word_index.keys(stored.record)), strict=True)
            )
            for stored in records.several(self._catalogue, numbers)
        }
        usual = {}
        for column in word_index.COLUMNS:
            lengths = [len(columns[column]) for columns in texts.values() if columns[column]]
            usual[column] = sum(lengths) / len(lengths) if lengths else 1
        candidates = []
        for number, columns in texts.items():
            frequencies: dict[str, float] = {}
            for column, text in columns.items():
                weight = FIELD_WEIGHTS[column] / (
                    1 - _LENGTH_EFFECT + _LENGTH_EFFECT * len(text) / usual[column]
                )
                for word in text:
                    frequencies[word] = frequencies.get(word, 0) + weight
            candidates.append(_Candidate(number, columns, frequencies))
        return candidates

    def _score(self, candidate: _Candidate) -> float:
        """For each word of the question, so that questions of any length weigh the same against feedback."""
        score = sum(_bm25(term, candidate) for term in self._terms)
        for first, second in pairwise(self._terms):
            if first.forms.isdisjoint(candidate.frequencies) or second.forms.isdisjoint(
                candidate.frequencies
            ):
                continue
            together = sum(
                FIELD_WEIGHTS[column]
                for column, text in candidate.columns.items()
                for place, word in enumerate(text)
                if word in first.forms and not second.forms.isdisjoint(text[place + 1 : place + 3])
            )
            score += _PAIR_WEIGHT * (first.rarity + second.rarity) * _saturated(together)
        return score / len(self._terms)

    def _suggested(self, best: list[_Candidate], scores: dict[int, float]) -> list[tuple[Term, float]]:
        """The words that set the best records apart, with weights that add up to one."""
        shares: dict[str, float] = {}
        sharing: Counter[str] = Counter()
        spellings: dict[str, str] = {}
        for candidate in best:
            text = [word for column in _TOPICAL for word in candidate.columns[column] if word.isalpha()]
            telling = [word for word in text if not is_function_word(word)]
            roots = dict(zip(telling, stems(telling, self._languages[0]), strict=True))
            spellings.update({root: word for word, root in roots.items()})
            sharing.update(set(roots.values()))
            for root in filter(None, map(roots.get, text)):
                shares[root] = shares.get(root, 0) + scores[candidate.number] ** 2 / len(text)
        common = sorted((root for root in shares if sharing[root] > 1), key=lambda root: -shares[root])
        terms = [(self._suggestion(spellings[root]), shares[root]) for root in common[: 2 * _FEEDBACK_WORDS]]
        chosen = sorted(terms, key=lambda entry: -entry[0].rarity * entry[1])[:_FEEDBACK_WORDS]
        total = sum(share for _term, share in chosen)
        return [(term, share / total) for term, share in chosen]


def _saturated(frequency: float) -> float:
    return frequency * (_SATURATION + 1) / (frequency + _SATURATION)


def _bm25(term: Term, candidate: _Candidate) -> float:
    if not (found := candidate.frequencies.keys() & term.forms):
        return 0
    return term.rarity * _saturated(fsum(map(candidate.frequencies.__getitem__, found)))
