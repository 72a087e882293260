"""Other ways to read an author's name that finds nothing as it was typed."""

from itertools import groupby

from workstation.language import _
from workstation.store.query import Name, Query, Words, all_of, sought

_CONJUNCTIONS = ("and", "y", "e")


def other_readings(condition: Query) -> list[tuple[Query, str]]:
    """Each with the note that says what was assumed."""
    readings: list[tuple[Query, str]] = []
    for typed in (name.words for name in sought(condition) if isinstance(name, Name)):
        names = [tuple(run) for joins, run in groupby(typed, _CONJUNCTIONS.__contains__) if not joins]
        if len(names) > 1:
            readings.append((all_of(map(Name, names)), _("These have each of the authors.")))
        whole = [word for word in typed if len(word) > 1]
        initials = [word for word in typed if len(word) == 1]
        # After a forename in full, any initial may be one that the heading lacks.
        for kept in range(len(initials) - 1, -1 if len(whole) > 1 else 0, -1):
            note = _("No name has all those initials. Left out: {words}.")
            readings.append(
                (Name((*whole, *initials[:kept])), note.format(words=", ".join(initials[kept:]).upper()))
            )
        if len(typed) > 1 and all(word > "\u036f" for word in typed):
            # A name in its own script is no heading, so its words cannot be held to one name.
            readings.append(
                (
                    all_of(Words("author", (word,)) for word in typed),
                    _("These have those words among their authors."),
                )
            )
    return readings
