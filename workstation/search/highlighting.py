"""Which words of a displayed text are the ones that were searched for."""

import re

from workstation.record.text import has_ideographs, signed_words
from workstation.search.stemming import is_function_word
from workstation.store.query import ANYWHERE, Descriptor, Heading, Name, Query, Value, Words, sought
from workstation.store.searching.patterns import fits, is_literal

_WORD = re.compile(r"[^\W_](?:[^\W_]|[\u0300-\u036f]|['’ʼ](?=\w))*(?:(?<=\b\w)(?:\+\+|[+#♯](?!\w)))?")
_SHOWN_UNDER = {"maintitle": "title", "conference": "author", "place": "publisher"}


class Highlighter:
    def __init__(self, query: Query) -> None:
        self._wanted: dict[str, set[str]] = {}
        for condition in sought(query):
            index, typed = words_of(condition)
            index = ANYWHERE if index[0].isdigit() else _SHOWN_UNDER.get(index, index)
            self._wanted.setdefault(index, set()).update(typed)
        # Every `of` and `de` underlined would hide the words that matter.
        for index, wanted in self._wanted.items():
            self._wanted[index] = {word for word in wanted if not is_function_word(word)} or wanted

    def __call__(self, index: str, text: str) -> list[tuple[int, int]]:
        """Where the matches are in a text of this index."""
        wanted = {
            word
            for own, typed in self._wanted.items()
            if ANYWHERE in (own, index) or own == index
            for word in typed
        }
        truncated = [word for word in wanted if not is_literal(word)]

        def matches(shown: str) -> bool:
            folded = signed_words(shown) + signed_words(re.sub("['’]", " ", shown))
            return any(word in wanted or any(fits(pattern, word) for pattern in truncated) for word in folded)

        spans = [found.span() for found in _WORD.finditer(text) if matches(found[0])] if wanted else []
        # Ideographs match inside what only looks like a word.
        inside = (re.escape(word.strip("*")) for word in wanted if has_ideographs(word))
        return spans + [found.span() for word in inside for found in re.finditer(word, text)]


def words_of(condition: Query) -> tuple[str, list[str]]:
    """The index that a simple condition asks, and the words it asks for."""
    match condition:
        case Words(index, typed):
            return index, list(typed)
        case Name(typed):
            return "author", list(typed)
        case Descriptor(terms):
            return "subject", " ".join(terms).split()
        case Heading(index, text) | Value("inventory" as index, text):
            return index, signed_words(text)
    return ANYWHERE, []
