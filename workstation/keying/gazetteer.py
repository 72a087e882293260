"""The country that a place of publication is in."""

import re
from functools import cache

from workstation.keying.terms import tables
from workstation.profile.codes import code_list
from workstation.record.text import fold


@cache
def cities() -> dict[str, str]:
    """Folded names, each with its country."""
    return {
        fold(city): code for code, listed in tables("places")["cities"].items() for city in listed.split(", ")
    }


@cache
def countries() -> dict[str, str]:
    """States and provinces that have a code are among them."""
    codes = [
        code
        for code in code_list("countries").values()
        if not code.obsolete and code.code not in ("xx", "vp")
    ]
    named = {
        fold(name.partition(" (")[0]): code.code
        for code in reversed(codes)
        for name in (code.en, code.es, code.fr)
    }
    return named | {fold(code.es): code.code for code in codes} | {"china": "cc", "georgia": ""}


def country_of(place: str) -> str:
    """Empty unless it is clear. A larger place, named after the city, decides: `Santiago, Cuba`."""
    city, *larger = [fold(part) for part in re.split(r"[,(\[]", place.lstrip("[")) if fold(part)] or [""]
    if not larger or fold(place) in cities():
        return cities().get(fold(place)) or countries().get(city, "")
    if named := next(filter(None, map(countries().get, larger)), ""):
        return named
    # `Paris, Tex.` is in some other country, unless what follows abbreviates the city's own.
    known = cities().get(city, "")
    own = fold(code_list("countries")[known].en) if known else ""
    initials = "".join(word[0] for word in own.split())
    return (
        known
        if own.startswith(larger[0])
        or larger[0].replace(" ", "") == initials
        or cities().get(larger[0]) == known
        else ""
    )
