"""A catalogue of any size, grown from real records by a seeded generator.

A new record keeps a real one's notes and structure. Its title words, authors and subjects are drawn from all
their real occurrences, so each keeps its frequency; a share of them are coined, because a real vocabulary
goes on growing too.
"""

import random
from collections.abc import Iterator, Sequence

from workstation.record import summary
from workstation.record.marc import Field, Record

_IDENTIFIERS = ("001", "010", "020", "022", "024", "027", "035", "086", "088", "130", "240", "246", "776")
_NEW_WORDS, _NEW_NAMES, _NEW_SUBJECTS = 0.03, 0.4, 0.15


def grown(real: Sequence[Record], total: int, seed: int = 1) -> Iterator[Record]:
    """The real records, then made ones up to `total`."""
    chance = random.Random(seed)
    words = [word for record in real for word in summary.title(record).split() if word.isalpha()]
    names = [field for record in real for field in record.all("100", "700") if "," in field.get("a")]
    subjects = [field for record in real for field in record.all("650")]
    subdivisions = [subfield for field in subjects for subfield in field.subfields if subfield[0] in "xz"]

    def word() -> str:
        drawn = chance.choice(words)
        return drawn[:4] + chance.choice(words)[-4:] if chance.random() < _NEW_WORDS else drawn

    def made(field: Field) -> Field:
        if field.tag == "245":
            title = " ".join(word() for _ in range(max(3, len(" ".join(field.values("ab")).split()))))
            return Field.data("245", field.indicators[0] + "0", [("a", f"{title.capitalize()}.")])
        if field.tag in ("100", "700"):
            name = chance.choice(names)
            if chance.random() < _NEW_NAMES:
                surname, forename = name.get("a").split(",")[0], chance.choice(names).get("a").split(",")[1]
                name = name.with_subfields([("a", f"{surname},{forename}")])
            return name._replace(tag=field.tag)
        if field.tag == "650":
            subject = chance.choice(subjects)
            if chance.random() < _NEW_SUBJECTS:
                return subject.with_subfields([("a", subject.get("a")), chance.choice(subdivisions)])
            return subject
        return field

    yield from real[:total]
    for number in range(len(real), total):
        model = chance.choice(real).without(*_IDENTIFIERS)
        yield model.with_fields([Field.control("001", f"grown{number}"), *map(made, model.fields)])
