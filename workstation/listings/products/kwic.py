"""The keyword-in-context index: a title under each of its significant words."""

from collections.abc import Iterator

from workstation.listings.model import Block, Context
from workstation.listings.products.entries import Letters, numbers_of
from workstation.listings.products.title_words import keywords
from workstation.listings.selection import Selection, steps
from workstation.record import summary
from workstation.record.filing import filing_key
from workstation.store.sqlite.sorting import sorter

# More than the widest page shows on either side of the keyword.
_CONTEXT = 110


def keywords_in_context(selection: Selection) -> Iterator[Block]:
    with sorter() as filed:
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, 2)
            title, reference = summary.title(stored.record), numbers_of(stored, most=1)
            for key, word in keywords(title, summary.language_code(stored.record)).items():
                before, after = title[: word.start()].rstrip()[-_CONTEXT:], title[word.end() :][:_CONTEXT]
                filed.add((key, filing_key(after)), (key, before, word[0], after, reference))
        letters = Letters()
        for done, (key, *line) in enumerate(filed):
            yield from steps(done, filed.count, 1, 2)
            yield from letters.before(key)
            yield Context(*line)
