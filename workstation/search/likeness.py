"""More like these: records compared by the scalar product of their weights, rare features weighing most."""

from collections import Counter
from collections.abc import Sequence

from workstation.record import summary
from workstation.record.marc import Record
from workstation.record.text import signed_words
from workstation.search.ranking import FIELD_WEIGHTS, continued, gathering_tokens, term_of
from workstation.search.stemming import is_function_word
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes.words import code_token, subject_terms
from workstation.store.query import ANYWHERE, Among, Descriptor, Not, Query, Words, all_of, any_of
from workstation.store.searching.hits import Hits

# Words stand in where a record has no descriptors; where it has, these decide.
_WORD_WEIGHT = 0.4
_MOST_EXAMPLES = 100
_MOST_FEATURES = 40
_CANDIDATES = 500


def _features(record: Record) -> dict[str, Query]:
    """Each subject term and each word of title and abstract: its token, and the condition that finds it."""
    terms = (term for heading in summary.descriptors(record) for term in subject_terms(heading))
    text = signed_words(f"{summary.title(record)} {summary.abstract(record)}")
    return {
        **{word: Words(ANYWHERE, (word,)) for word in text if len(word) > 2 and not is_function_word(word)},
        **{code_token("descriptor", term): Descriptor((term,)) for term in terms},
    }


class Likeness:
    def __init__(self, catalogue: Catalogue, examples: Sequence[int]) -> None:
        self._catalogue = catalogue
        conditions: dict[str, Query] = {}
        having: Counter[str] = Counter()
        for number in examples[:_MOST_EXAMPLES]:
            features = _features(records.get(catalogue, number).record)
            conditions.update(features)
            having.update(features.keys())
        size = records.last_number(catalogue)
        terms = {token: term_of(catalogue, frozenset([token]), size) for token in conditions}
        products = {
            token: having[token]
            * (term.rarity * (_WORD_WEIGHT if isinstance(conditions[token], Words) else 1)) ** 2
            for token, term in terms.items()
            if term.records > having[token]
        }
        chosen = sorted(products, key=lambda token: -products[token])[:_MOST_FEATURES]
        self._products = {token: products[token] for token in chosen}
        self._terms = [terms[token] for token in chosen]
        self.query = all_of([any_of(conditions[token] for token in chosen), Not(Among(tuple(examples)))])

    def numbers(self, among: Hits, limit: int | None) -> Sequence[int]:
        weights = FIELD_WEIGHTS | {"codes": FIELD_WEIGHTS["title"] / _WORD_WEIGHT}
        gathered = among.best(gathering_tokens(self._terms), weights, _CANDIDATES)
        scores = {
            stored.number: sum(self._products.get(token, 0) for token in _features(stored.record))
            for stored in records.several(self._catalogue, gathered)
        }
        return continued(sorted(scores, key=lambda number: -scores[number]), among, self._terms, limit)
