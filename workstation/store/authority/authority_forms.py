"""Finding headings and references in the authority file. Each look-up is a short walk along an index."""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from workstation.matching.spelling import compact, spelling_of
from workstation.record.authority import Authority
from workstation.record.text import words
from workstation.store.database import Database
from workstation.store.engine import OFTEN

LAST = "\U0010ffff"
ACCESS = ("heading", "see", "equivalent")
"""The forms under which a record is looked for."""
WORDS = "SELECT id, coalesce(plain, key) FROM authority_forms"
"""What the index of words has of each form."""

_COLUMNS = "authority, relation, kind, thesaurus, status, key, text, filing"
_AMONG = (
    "/* unindexed */ relation IN (SELECT value FROM listed(:relations))"
    " AND /* unindexed */ kind IN (SELECT value FROM listed(:kinds))"
)
_NEIGHBOURS = 25
# A rare kind among many would otherwise be looked for to the end of the file, at every key stroke.
_WINDOW = 2000


class Filed(NamedTuple):
    """A form as it is filed. Kind, thesaurus and status are those of the record that mentions it."""

    authority: int
    relation: str
    kind: str
    thesaurus: str
    status: str
    key: str
    text: str
    filing: str


_GUESSED = Filed._make([0, *[""] * (len(Filed._fields) - 1)])


def _filed(catalogue: Database, clause: str, parameters: Any) -> list[Filed]:
    return list(map(Filed._make, catalogue.rows(f"SELECT {_COLUMNS} FROM {clause}", parameters)))


def _among(kinds: Collection[str], relations: Collection[str]) -> dict[str, Any]:
    return {"kinds": kinds, "relations": relations}


def with_key(catalogue: Database, key: str, relations: Collection[str] = ACCESS) -> list[Filed]:
    return [
        form
        for form in _filed(catalogue, f"authority_forms WHERE key = ?{OFTEN}", (key,))
        if form.relation in relations
    ]


def with_plain_key(catalogue: Database, key: str, relations: Collection[str] = ACCESS) -> list[Filed]:
    """The forms that would have this key but for an `ñ` or a sign."""
    found = _filed(catalogue, f"authority_forms WHERE plain = ?{OFTEN}", (key,))
    return [form for form in found if form.relation in relations]


def rejected_among(catalogue: Database, keys: Collection[str]) -> set[str]:
    """The keys, of one term each, that some rejected form has, perhaps with a person's dates."""
    rejected = (
        "EXISTS (SELECT 1 FROM authority_forms WHERE /* unindexed */ relation IN ('see', 'equivalent') AND"
    )
    ways = ("= value", "BETWEEN rtrim(value, '|') || ' 1' AND rtrim(value, '|') || ' 3'")
    some = " OR ".join(f"{rejected} {column} {way})" for column in ("key", "plain") for way in ways)
    rows = catalogue.rows(f"SELECT value FROM listed(?) WHERE {some}{OFTEN}", (keys,))
    return {key for (key,) in rows}


def alike(catalogue: Database, text: str) -> list[Filed]:
    """Headings and rejected forms that differ from a text only in spacing, punctuation, case or accents."""
    clause = "authority_forms WHERE backwards = ? AND /* unindexed */ relation IN (?, ?, ?)"
    return _filed(catalogue, clause, (compact(text)[::-1], *ACCESS))


def twin(catalogue: Database, authority: Authority) -> Filed | None:
    """Another record of the same file that has the same heading."""
    heading = authority.heading
    for found in with_key(catalogue, heading.key, ["heading"]):
        same_file = (found.kind, found.thesaurus) == (heading.kind, authority.thesaurus)
        if (
            same_file
            and found.authority != authority.id
            and spelling_of(found.text) == spelling_of(heading.text)
        ):
            return found
    return None


def heading(catalogue: Database, number: int) -> Filed:
    clause = "authority_forms WHERE authority = ? AND /* unindexed */ relation = 'heading'"
    found = _filed(catalogue, clause, (number,))
    # So that a rehearsal goes on to the next of a list.
    return _GUESSED if not found and catalogue.is_guessing() else found[0]


def under(catalogue: Database, prefix: str) -> list[Filed]:
    """Every form whose key starts so."""
    return _filed(catalogue, "authority_forms WHERE key >= ? AND key < ?", (prefix, prefix + LAST))


def subdivided_by(catalogue: Database, key: str) -> list[Filed]:
    """Every form that has this subdivision. The one look-up that reads the whole index."""
    return _filed(catalogue, "authority_forms WHERE strpos(key, ?) > 0", ("|" + key,))


def every(catalogue: Database, relations: Collection[str]) -> Iterator[Filed]:
    wanted = ", ".join("?" * len(relations))
    sql = f"SELECT {_COLUMNS} FROM authority_forms WHERE /* unindexed */ relation IN ({wanted})"
    return map(Filed._make, catalogue.stream(sql, list(relations)))


def provisional(catalogue: Database) -> list[Filed]:
    return _filed(catalogue, "authority_forms WHERE relation = 'heading' AND status = 'provisional'", ())


def starting(
    catalogue: Database, prefix: str, kinds: Collection[str], limit: int, relations: Collection[str] = ACCESS
) -> list[Filed]:
    """The shortest forms whose key begins so, or would but for an `ñ` or a sign."""
    begun = " UNION ".join(
        f"SELECT * FROM (SELECT * FROM authority_forms WHERE {column} >= :prefix AND {column} < :end"
        f" ORDER BY {column} LIMIT :window) AS begun"
        for column in ("key", "plain")
    )
    return _filed(
        catalogue,
        f"({begun}) AS near WHERE {_AMONG} ORDER BY length(key), key LIMIT :limit{OFTEN}",
        {
            "prefix": prefix,
            "end": prefix + LAST,
            "window": _WINDOW,
            "limit": limit,
            **_among(kinds, relations),
        },
    )


def neighbours(catalogue: Database, key: str, kinds: Collection[str]) -> list[Filed]:
    """The forms that share the longest beginning or the longest ending with a key."""
    found = []
    for column, value in (("key", key), ("backwards", compact(key)[::-1])):
        for side, order in ((">=", "ASC"), ("<", "DESC")):
            found += _filed(
                catalogue,
                f"(SELECT * FROM authority_forms WHERE {column} {side} :value ORDER BY {column} {order}"
                f" LIMIT :window) AS near WHERE {_AMONG} LIMIT :limit",
                {"value": value, "window": _WINDOW, "limit": _NEIGHBOURS, **_among(kinds, ACCESS)},
            )
    return found


def with_words(catalogue: Database, text: str, kinds: Collection[str], limit: int) -> list[Filed]:
    """Forms that have a word beginning with each of these, in any order."""
    if not (sought := [word + "*" * (len(word) > 2) for word in words(text)]):
        return []
    return _filed(
        catalogue,
        f"listed(:ids) /* then */ JOIN authority_forms ON id = value WHERE {_AMONG}"
        " ORDER BY filing LIMIT :limit",
        {"ids": catalogue.words.forms_with(sought, _WINDOW), "limit": limit, **_among(kinds, ACCESS)},
    )


def in_filing_order(
    catalogue: Database, kinds: Collection[str], relations: Collection[str] = ACCESS, *, start: str = ""
) -> Iterator[Filed]:
    rows = catalogue.stream(
        f"SELECT {_COLUMNS} FROM authority_forms WHERE filing >= :start AND {_AMONG} ORDER BY filing, id",
        {"start": start, **_among(kinds, relations)},
    )
    return map(Filed._make, rows)


def leading_to_use(
    catalogue: Database,
    role: str,
    kinds: Collection[str],
    relations: Collection[str],
    span: tuple[str, str],
    backwards: bool,
) -> Iterator[tuple[Filed, str]]:
    """The forms whose heading is another that records use in this role, each with that heading.

    They file from the first key of the span to just before the second.
    """
    order = "DESC" if backwards else "ASC"
    # As a value, the subquery is asked for each form, and no engine reads the whole file to join it.
    used_heading = """(
        SELECT own.text FROM authority_forms AS own
        WHERE own.authority = form.authority AND /* unindexed */ own.relation = 'heading'
            AND own.key != form.key AND (
                SELECT headings.key FROM headings WHERE role = :role AND headings.key >= own.key
                ORDER BY headings.key LIMIT 1
            ) < own.key || :last
    )"""
    rows = catalogue.stream(
        f"SELECT {_COLUMNS}, {used_heading} FROM authority_forms AS form"
        f" WHERE filing >= :start AND filing < :end AND {_AMONG} AND {used_heading} IS NOT NULL"
        f" ORDER BY filing {order}, id {order}",
        {"start": span[0], "end": span[1], "role": role, "last": LAST, **_among(kinds, relations)},
    )
    return ((Filed._make(form), heading) for *form, heading in rows)


def has_file(catalogue: Database, kind: str, thesaurus: str | None = None) -> bool:
    """Whether any heading of this kind is established, in one thesaurus or in any."""
    clause, more = ("", ()) if thesaurus is None else (" AND thesaurus = ?", (thesaurus,))
    return bool(
        catalogue.value(
            "SELECT 1 FROM authority_forms WHERE relation = 'heading' AND kind = ? AND status = 'established'"
            f"{clause} LIMIT 1",
            (kind, *more),
        )
    )


def sizes(catalogue: Database) -> dict[tuple[str, str], int]:
    """How many records there are of each kind and thesaurus."""
    rows = catalogue.rows(
        "SELECT kind, thesaurus, count(*) FROM authority_forms WHERE relation = 'heading' GROUP BY 1, 2"
    )
    return {(kind, thesaurus): size for kind, thesaurus, size in rows}


def in_hierarchy(catalogue: Database) -> list[Filed]:
    """The headings that have a narrower one, in filing order."""
    return _filed(
        catalogue,
        "authority_forms WHERE relation = 'heading' AND ("
        " authority IN (SELECT authority FROM authority_forms WHERE relation = 'narrower')"
        " OR (key, thesaurus) IN (SELECT key, thesaurus FROM authority_forms WHERE relation = 'broader')"
        ") ORDER BY filing",
        (),
    )
