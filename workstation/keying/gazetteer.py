"""The country that a place of publication is in."""

import re
from functools import cache

from workstation.keying.terms import tables
from workstation.profile.codes import code_list
from workstation.record.text import fold

# These abbreviate a Brazilian state or a country as well as one of the United States.
_NOT_ONLY_STATES = ("al", "ar", "co", "de", "ma", "ms", "mt", "pa", "sc")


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
    city, *larger = [fold(part) for part in re.split(r"[,(\[]| - ", place.lstrip("[")) if fold(part)] or [""]
    if not larger or fold(place) in cities():
        return cities().get(fold(place)) or countries().get(city, "")
    if named := next(filter(None, map(countries().get, larger)), ""):
        return named
    known, after = cities().get(city, ""), larger[0].replace(" ", "")
    state = f"{after}u" if len(after) == 2 and f"{after}u" in code_list("countries") else ""
    if known in ("mx", "bl", state) and known:
        return known
    if state and state != "xxu" and after not in _NOT_ONLY_STATES:
        return state
    # `Paris, Tex.` is in some other country, unless what follows abbreviates the city's own.
    own = fold(code_list("countries")[known].en) if known else ""
    return known if own.startswith(after) or cities().get(larger[0]) == known else ""
