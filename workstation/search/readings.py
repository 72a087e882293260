"""Plain words, each with its readings: as it was typed, and what else the reader may have meant."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise

from workstation.matching.vocabulary import SMALL_WORDS
from workstation.record.text import has_ideographs, signed_words
from workstation.search import respelling
from workstation.search.numerals import other_numerals
from workstation.search.redirection import rejected_runs
from workstation.search.stemming import forms, is_function_word, languages_of
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import spellings
from workstation.store.indexes.spellings import Counts
from workstation.store.query import ANYWHERE, Name, Query, Words, all_of, any_of
from workstation.store.searching.hits import Hits

MOST_WORDS = 60
_MOST_SPELLINGS = 24
_LONGEST_ACRONYM = 5
_SENTENCE = 4
# A word so rare, beside a neighbour so many times commoner, may be a slip that some record has too.
_RARE, _TIMES_COMMONER = 10, 10
_THINGS = (
    "books?|articles?|papers?|works|information|something|anything|libros?|articulos?|obras|informacion|algo"
)
_FILLER = re.compile(
    r"(?:(?:i|im|am|want|need|looking|for|find|me|a|an|any|some|busco|quiero|necesito|un|algun|algunos) )*"
    rf"(?:{_THINGS}) (?:about|on|by|sobre|acerca del?|del?|por) (?=.)"
)


class Doubt(IntEnum):
    NONE = 0
    SLIGHT = 1
    GREAT = 2


@dataclass(frozen=True, slots=True)
class Reading:
    words: tuple[str, ...]
    doubt: Doubt
    adjacent: bool = True
    heading: Query | None = None
    """A name or an established heading, which is then what is asked for."""

    def query(self, index: str) -> Query:
        if self.heading or self.adjacent:
            return self.heading or Words(index, self.words)
        return all_of(Words(index, (word,)) for word in self.words)


@dataclass(slots=True)
class Term:
    """A word that is looked for, or a run of single letters such as `U.S.`"""

    words: tuple[str, ...]
    records: int
    """That have it as typed. What is no word of the spellings counts as one."""
    in_capitals: bool
    readings: dict[tuple[str, ...], Reading] = field(default_factory=dict)
    commonness: int = 0
    """The records of its commonest reading."""

    @property
    def typed(self) -> str:
        return " ".join(self.words)

    @property
    def is_unknown(self) -> bool:
        return not self.readings

    @property
    def is_filler(self) -> bool:
        """As in `garcia marquez libros`."""
        return re.fullmatch(_THINGS, self.typed) is not None

    @property
    def initials(self) -> str:
        """The letters of `J. L.` or `JL`; nothing for a word."""
        letters = "".join(self.words)
        is_no_word = self.in_capitals or not self.records or not set(letters) & set("aeiouy")
        are_initials = len(letters) == len(self.words) or (len(letters) <= 3 and is_no_word)
        is_numeral = re.fullmatch("[ivx]{2,}", self.typed)
        return letters if are_initials and all(map(_is_letter, letters)) and not is_numeral else ""

    def query(self, index: str = ANYWHERE, doubt: Doubt = Doubt.GREAT) -> Query:
        return any_of(reading.query(index) for reading in self.readings.values() if reading.doubt <= doubt)

    def allow(self, *readings: Reading) -> None:
        for reading in readings:
            self.readings.setdefault(reading.words, reading)

    def allow_words(self, found: Counts) -> None:
        """The commonest are the likeliest. For a word that is there as typed, none is likely."""
        likely = max(found.values(), default=0) / _TIMES_COMMONER
        self.commonness = max([self.commonness, *found.values()])
        for word in sorted(found, key=lambda word: -found[word])[:_MOST_SPELLINGS]:
            is_likely = found[word] >= max(likely, self.records * _TIMES_COMMONER)
            self.allow(Reading((word,), Doubt.SLIGHT if is_likely else Doubt.GREAT))


class PlainWords:
    """It begins with the readings that are always allowed. Each `allow_` method adds further ones."""

    def __init__(self, catalogue: Catalogue, text: str, narrower: bool) -> None:
        self._catalogue = catalogue
        self.languages = languages_of(text)
        self.typed = signed_words(text)[: 4 * MOST_WORDS]
        filler = _FILLER.match(" ".join(self.typed))
        self.filler = filler[0].split() if filler else []
        typed = self.typed[len(self.filler) :]
        capitals = set() if text.isupper() else set(signed_words(" ".join(filter(str.isupper, text.split()))))
        units = _units(typed, text)
        places = self._telling(units, capitals)[:MOST_WORDS]
        joined = ["".join(first + second) for first, second in pairwise(units)]
        self._known = spellings.counts(
            catalogue, {*joined, *(form for p in places for form in _forms(units[p]))}
        )
        self.unfinished: list[Term] = []
        """Those that have more completions than are allowed at first."""
        self.terms = [
            self._term(units[place], joined[max(place - 1, 0) : place + 1], units[place][0] in capitals)
            for place in places
        ]
        self.notes: list[str] = []
        for run in rejected_runs(catalogue, typed, ("subject", "author"), narrower):
            self.notes += run.notes
            for term in self.terms:
                if set(term.words) <= set(run.words):
                    term.allow(Reading((*run.words, ""), Doubt.NONE, heading=any_of(run.headings)))
        self._allow_names(term for term in self.terms if len(term.words[0]) == 1)

    def _telling(self, units: list[tuple[str, ...]], capitals: set[str]) -> list[int]:
        """The places of all but the small words. `WHO` in capitals is not among those."""
        kept = capitals - {"and", "or", "not", "y", "o", "no"}
        return [
            place
            for place, (word, *others) in enumerate(units)
            if others or word in kept or not is_function_word(word, self.languages)
        ] or list(range(len(units)))

    def _term(self, words: tuple[str, ...], joined: list[str], in_capitals: bool) -> Term:
        word, known = "".join(words), self._known
        is_word = len(words) == 1 and spellings.is_kept(word) and not has_ideographs(word)
        term = Term(words, known.get(word, 0) if is_word else 1, in_capitals)
        # The spellings lack the words that only notes for the staff have.
        if not (term.records or self._catalogue.is_public) and self._is_there(word):
            term.records = 1
        if term.records:
            term.allow(Reading(words, Doubt.NONE))
        others = [word, *respelling.other_numbers(word), *joined]
        term.commonness = max(known.get(other, 0) for other in others)
        # The spellings hold no numbers, so `covid19` is asked for without knowing that it is there.
        term.allow(*(Reading((w,), Doubt.SLIGHT) for w in others if w in known or _is_mixed(w)))
        if _is_mixed(word):
            term.allow(Reading(respelling.letters_and_digits(word), Doubt.SLIGHT))
        if is_word:
            if len(word) <= (_LONGEST_ACRONYM if in_capitals else 3):
                self._allow_letters(term)
            if term.records:
                self._allow_halves(term)
            else:
                self._respell(term)
        return term

    def _is_there(self, *words: str) -> bool:
        return Hits(self._catalogue, Words(ANYWHERE, words)).exist()

    def _allow_letters(self, term: Term) -> None:
        """`US` is also `U.S.`"""
        if self._is_there(*term.typed):
            term.allow(Reading(tuple(term.typed), Doubt.SLIGHT))

    def _allow_halves(self, term: Term) -> None:
        """`email` is also `e-mail`. Two words that were run together need not be neighbours in the record."""
        known = self._known
        for left, right in respelling.halves(term.typed):
            if right not in known or not (left in known or len(left) == 1):
                continue
            if (
                not term.records
                and min(known.get(left, known[right]), known[right]) * _TIMES_COMMONER < term.commonness
            ):
                continue
            if not term.records and min(len(left), len(right)) > 2:
                term.allow(Reading((left, right), Doubt.SLIGHT, adjacent=False))
            elif (not term.records or (len(right) > 2 and not is_function_word(right))) and self._is_there(
                left, right
            ):
                term.allow(Reading((left, right), Doubt.SLIGHT))

    def _respell(self, term: Term) -> None:
        """For a word that no record has. The remoter readings are tried only if nothing else was found."""
        catalogue, word = self._catalogue, term.typed
        self._allow_completions(term)
        near = spellings.sounding_like(catalogue, word) | (
            {} if term.initials else respelling.slips(catalogue, word)
        )
        term.allow_words({other: records for other, records in near.items() if other not in SMALL_WORDS})
        self._allow_halves(term)
        if not term.readings:
            term.allow_words(forms(catalogue, word, self.languages) or respelling.two_slips(catalogue, word))
        if not term.readings and len(word) <= _LONGEST_ACRONYM:
            self._allow_letters(term)
        if not term.readings and (parts := respelling.fewest_words(catalogue, word)):
            term.allow(Reading(parts, Doubt.GREAT, adjacent=min(map(len, parts)) < 3))

    def _allow_completions(self, term: Term) -> None:
        found = spellings.beginning_with(self._catalogue, term.typed)
        term.allow_words(found)
        if len(found) > _MOST_SPELLINGS:
            self.unfinished.append(term)

    def allow_every_completion(self) -> None:
        for term in self.unfinished:
            term.allow(Reading((term.typed + "*",), Doubt.GREAT))

    def _allow_names(self, terms: Iterable[Term]) -> None:
        """Initials stand for the forenames of a neighbouring word. The heading may lack all but the first."""
        for term in terms:
            place, letters = self.terms.index(term), term.initials
            for other in self.terms[max(place - 1, 0) : place + 2] if letters else ():
                surnames = [w for (w, *more) in other.readings if not more and len(w) > 2 and w.isalpha()]
                for surname in surnames[:3] if other is not term else ():
                    for wanted, doubt in ((letters, Doubt.SLIGHT), (letters[0], Doubt.GREAT)):
                        name = Name((surname, *wanted))
                        if name.words not in term.readings and Hits(self._catalogue, name).exist():
                            term.allow(Reading(name.words, doubt, heading=name))

    @property
    def _known_words(self) -> list[Term]:
        """Those worth doubting. In a whole sentence that is only the last, which may be unfinished."""
        return [
            term
            for term in (self.terms if len(self.terms) <= _SENTENCE else self.terms[-1:])
            if term.typed in self._known and term.records and not has_ideographs(term.typed)
        ]

    def allow_likenesses(self) -> None:
        """A word that some records have may yet be unfinished, misheard, or another form of the one meant."""
        catalogue, several = self._catalogue, len(self.terms) > 1
        for term in self._known_words:
            if len(term.typed) > (1 if several else 3):
                self._allow_completions(term)
                term.allow_words(spellings.sounding_like(catalogue, term.typed))
            if several:
                term.allow_words(forms(catalogue, term.typed, self.languages))
            if term.records <= _RARE:
                near = respelling.slips(catalogue, term.typed)
                least = _TIMES_COMMONER * (term.records if several else _RARE)
                term.allow_words({word: records for word, records in near.items() if records >= least})
        self._allow_names(term for term in self.terms if len(term.words[0]) > 1)
        for term in self.terms if several else ():
            term.allow(*(Reading((other,), Doubt.SLIGHT) for other in other_numerals(term.typed)))

    def allow_slips(self) -> None:
        """A slip may make another word: `from` for `form`. Ideographs may have others between them."""
        for term in self._known_words:
            if len(term.typed) > 3:
                term.allow_words(respelling.slips(self._catalogue, term.typed))
        for term in self.terms:
            if has_ideographs(term.typed) and term.typed.isalpha():
                term.allow(Reading(tuple(term.typed), Doubt.GREAT, adjacent=False))


def _units(typed: list[str], text: str) -> list[tuple[str, ...]]:
    """Each word by itself, but for `e-mail`, `9/11` and runs of single letters."""
    hyphened = {tuple(signed_words(piece)) for piece in re.findall(r"\b[^\W\d]-\w\w+|\d+[-/.]\d+", text)}
    units: list[tuple[str, ...]] = []
    for word in typed:
        if units and ((*units[-1], word) in hyphened or all(map(_is_letter, (*units[-1], word)))):
            units[-1] += (word,)
        else:
            units.append((word,))
    return units


def _is_letter(word: str) -> bool:
    return len(word) == 1 and word.isalpha() and not has_ideographs(word)


def _forms(words: tuple[str, ...]) -> Iterator[str]:
    yield (word := "".join(words))
    yield from respelling.other_numbers(word)
    for pair in respelling.halves(word):
        yield from pair


def _is_mixed(word: str) -> bool:
    """Of letters and digits."""
    return not word.isalpha() and not word.isdigit() and word.isalnum()
