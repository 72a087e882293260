"""The headings that records use, as authority control asks about them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from workstation.record.heading_keys import as_spelt
from workstation.record.headings import SEPARATOR
from workstation.store.authority.authority_forms import LAST, Filed, with_key
from workstation.store.database import Database
from workstation.store.engine import NO_LIMIT

_ROLES = "('author', 'subject', 'series', 'title')"
_HEADINGS = f"SELECT kind, thesaurus, text, uses, key, role FROM headings WHERE role IN {_ROLES}"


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
    found = _summed((key, use) for use in _beginning(catalogue, key, "key"))
    return sorted(heading for _key, heading in found)


def spellings(catalogue: Database, key: str) -> list[Unfiled]:
    """Like `uses`, for each spelling apart, and with those that add an `ñ` or a sign to the key."""
    used = (use for column in ("key", "plain") for use in _beginning(catalogue, key, column))
    found = _summed((as_spelt(use.text), use) for use in dict.fromkeys(used))
    return sorted(heading for _spelt, heading in found)


def _beginning(catalogue: Database, key: str, column: str) -> Iterator[Unfiled]:
    rows = catalogue.stream(f"{_HEADINGS} AND {column} >= ? AND {column} < ?", (key, key + LAST))
    for kind, thesaurus, text, used, whole, _role in rows:
        yield Unfiled(kind, thesaurus, SEPARATOR.join(text.split(SEPARATOR)[: key.count("|")]), used, whole)


def term_spellings(catalogue: Database, key: str) -> list[Unfiled]:
    """Each spelling of a subdivision or key word. It reads the whole index."""
    used = (term for found, term in _terms(catalogue) if found == key)
    return sorted(heading for _spelt, heading in _summed((as_spelt(use.text), use) for use in used))


def _summed(headings: Iterable[tuple[str, Unfiled]]) -> list[tuple[str, Unfiled]]:
    """One for each key, kind and thesaurus, in its commonest spelling and with all its uses."""
    commonest: dict[tuple[str, str, str], Unfiled] = {}
    totals: Counter[tuple[str, str, str]] = Counter()
    for key, heading in headings:
        totals[group := (key, heading.kind, heading.thesaurus)] += heading.uses
        if group not in commonest or heading.uses > commonest[group].uses:
            commonest[group] = heading
    return [(group[0], heading._replace(uses=totals[group])) for group, heading in commonest.items()]


def thesauri(catalogue: Database) -> list[str]:
    rows = catalogue.rows("SELECT DISTINCT thesaurus FROM headings WHERE role = 'subject' ORDER BY 1")
    return [thesaurus for (thesaurus,) in rows]


def unfiled(catalogue: Database, kind: str = "", thesaurus: str | None = None) -> Iterator[Unfiled]:
    """Most used first. It reads the index of headings, never the records."""
    found = _summed(
        (key, term)
        for key, term in _terms(catalogue)
        if key != "|" and kind in ("", term.kind) and thesaurus in (None, term.thesaurus)
    )
    for key, term in sorted(found, key=lambda entry: (-entry[1].uses, entry[0], entry[1])):
        if not any(_covers(form, term) for form in with_key(catalogue, key, ["heading"])):
            yield term


def _terms(catalogue: Database) -> Iterator[tuple[str, Unfiled]]:
    for kind, thesaurus, text, used, whole, role in catalogue.stream(_HEADINGS):
        texts = text.split(SEPARATOR)
        for place, key in enumerate(whole.split("|")[: -1 if role == "subject" else 1]):
            term = texts[min(place, len(texts) - 1)]
            yield key + "|", Unfiled("subdivision" if place else kind, thesaurus, term, used, whole)
    for key, text in catalogue.stream("SELECT key, text FROM key_words"):
        yield key, Unfiled("topic", "", text, 1)


def _covers(form: Filed, used: Unfiled) -> bool:
    return (used.thesaurus in ("", form.thesaurus) or form.kind in ("person", "body", "meeting")) and (
        form.kind == used.kind
        or (form.kind == "place" and used.kind in ("subdivision", "body"))
        or (not used.thesaurus and used.kind == "topic" and form.kind != "subdivision")
    )
