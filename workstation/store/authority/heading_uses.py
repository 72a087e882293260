"""The headings that records use, as authority control asks about them."""

from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from workstation.parallel import chunks
from workstation.record.heading_keys import as_spelt
from workstation.record.headings import SEPARATOR
from workstation.store.authority.authority_forms import LAST, Filed, with_key
from workstation.store.database import Database
from workstation.store.engine import NO_LIMIT

_ROLES = "('author', 'subject', 'series', 'title')"
_HEADINGS = f"SELECT kind, thesaurus, text, uses, key, role FROM headings WHERE role IN {_ROLES}"

_Term = tuple[str, str, str, int, str, str]
"""Key, kind, thesaurus, uses, text, and the key of the whole heading; plain, since there are very many."""


class Unfiled(NamedTuple):
    """A main heading, a subdivision or a key word that records use and the authority file lacks."""

    kind: str
    thesaurus: str
    text: str
    uses: int
    example: str = ""
    """The key of the commonest whole heading that has it; empty for a key word."""


def is_used(catalogue: Database, role: str, key: str) -> bool:
    """Alone or with subdivisions."""
    sql = "SELECT 1 FROM headings WHERE role = ? AND key >= ? AND key < ? LIMIT 1"
    return bool(catalogue.value(sql, (role, key, key + LAST)))


def users(catalogue: Database, prefixes: Iterable[str], limit: int = NO_LIMIT) -> list[int]:
    """The records with a heading whose key starts with one of these."""
    rows = catalogue.rows(
        "SELECT DISTINCT number FROM listed(?) /* then */ JOIN headings"
        f" ON role IN {_ROLES} AND headings.key >= value AND headings.key < value || ?"
        " /* then */ JOIN heading_uses ON heading = headings.id LIMIT ?",
        (list(prefixes), LAST, limit),
    )
    return sorted(number for (number,) in rows)


def subdivision_users(catalogue: Database, key: str, limit: int = NO_LIMIT) -> list[int]:
    rows = catalogue.rows(
        "SELECT DISTINCT number FROM headings /* then */ JOIN heading_uses ON heading = id"
        " WHERE role = 'subject' AND strpos(key, ?) > 0 LIMIT ?",
        ("|" + key, limit),
    )
    return sorted(number for (number,) in rows)


def key_word_users(catalogue: Database, key: str, limit: int = NO_LIMIT) -> list[int]:
    rows = catalogue.rows("SELECT number FROM key_words WHERE key = ? LIMIT ?", (key, limit))
    return [number for (number,) in rows]


def uses(catalogue: Database, key: str) -> list[Unfiled]:
    """How often each file and thesaurus has this heading, alone or with subdivisions."""
    return sorted(map(_unfiled, _summed(_beginning(catalogue, key, "key"))))


def spellings(catalogue: Database, key: str) -> list[Unfiled]:
    """Like `uses`, for each spelling apart, and with those that add an `ñ` or a sign to the key."""
    used = (use for column in ("key", "plain") for use in _beginning(catalogue, key, column))
    return _by_spelling(dict.fromkeys(used))


def _beginning(catalogue: Database, key: str, column: str) -> Iterator[_Term]:
    rows = catalogue.stream(f"{_HEADINGS} AND {column} >= ? AND {column} < ?", (key, key + LAST))
    for kind, thesaurus, text, used, whole, _role in rows:
        yield key, kind, thesaurus, used, SEPARATOR.join(text.split(SEPARATOR)[: key.count("|")]), whole


def term_spellings(catalogue: Database, key: str) -> list[Unfiled]:
    """Each spelling of a subdivision or key word. It reads the whole index."""
    return _by_spelling(term for term in _terms(catalogue) if term[0] == key)


def _by_spelling(terms: Iterable[_Term]) -> list[Unfiled]:
    return sorted(map(_unfiled, _summed((as_spelt(term[4]), *term[1:]) for term in terms)))


def _summed(terms: Iterable[_Term]) -> list[_Term]:
    """One for each key, kind and thesaurus, sorted, in its commonest spelling and with all its uses."""
    summed: list[_Term] = []
    last = None
    for term in sorted(terms):
        summed.append((*term[:3], term[3] + summed.pop()[3], *term[4:]) if term[:3] == last else term)
        last = term[:3]
    return summed


def _unfiled(term: _Term) -> Unfiled:
    _key, kind, thesaurus, used, text, whole = term
    return Unfiled(kind, thesaurus, text, used, whole)


def thesauri(catalogue: Database) -> list[str]:
    rows = catalogue.rows("SELECT DISTINCT thesaurus FROM headings WHERE role = 'subject' ORDER BY 1")
    return [thesaurus for (thesaurus,) in rows]


def unfiled(catalogue: Database, kind: str = "", thesaurus: str | None = None) -> Iterator[Unfiled]:
    """Most used first. It reads the index of headings, never the records."""
    found = _summed(t for t in _terms(catalogue) if kind in ("", t[1]) and thesaurus in (None, t[2]))
    for terms in chunks(sorted(found, key=itemgetter(3), reverse=True), 500):
        keys = [term[0] for term in terms]
        sql = "SELECT key FROM listed(?) /* then */ JOIN authority_forms ON key = value"
        known = {key for (key,) in catalogue.rows(sql, (keys,))}
        for key, term in zip(keys, map(_unfiled, terms), strict=True):
            forms = with_key(catalogue, key, ["heading"]) if key in known else ()
            if key != "|" and not any(_covers(form, term) for form in forms):
                yield term


def _terms(catalogue: Database) -> Iterator[_Term]:
    for kind, thesaurus, text, used, whole, role in catalogue.stream(_HEADINGS):
        texts = text.split(SEPARATOR)
        for place, key in enumerate(whole.split("|")[: -1 if role == "subject" else 1]):
            term = texts[place] if place < len(texts) else texts[-1]
            yield key + "|", "subdivision" if place else kind, thesaurus, used, term, whole
    for key, text in catalogue.stream("SELECT key, text FROM key_words"):
        yield key, "topic", "", 1, text, ""


def _covers(form: Filed, used: Unfiled) -> bool:
    return (used.thesaurus in ("", form.thesaurus) or form.kind in ("person", "body", "meeting")) and (
        form.kind == used.kind
        or (form.kind == "place" and used.kind in ("subdivision", "body"))
        or (not used.thesaurus and used.kind == "topic" and form.kind != "subdivision")
    )
