"""What one field suggests for another. The form shows it as a proposal, which typing replaces."""

import re

from workstation.keying import roles, shelfmarks
from workstation.keying.gazetteer import country_of
from workstation.keying.terms import listed, tables
from workstation.profile.library import MARC_LANGUAGES, Profile
from workstation.profile.worksheet import Values, Worksheet, filled, first
from workstation.record.names import parse_name

SOURCES = {
    "language": ("title", "subtitle"),
    "country": ("place", "host_imprint"),
    "responsibility": ("authors", "contributors", "bodies", "language", "title"),
    "call_number": ("class_number", "udc", "authors", "bodies", "title"),
}
"""Each field that can be proposed, with those it follows. They are proposed in this order."""


def proposal(profile: Profile, worksheet: Worksheet, name: str, values: Values) -> str:
    match name:
        case "language" if worksheet.leader[6:7] not in ("c", "j"):
            # The title of a piece of music says nothing of whether it has words.
            return language_of(f"{first(values, 'title')} {first(values, 'subtitle')}")
        case "country":
            return country_of(first(values, "place") or first(values, "host_imprint").partition(":")[0])
        case "responsibility":
            return _responsibility(profile, worksheet, values)
        case "call_number" if class_number := first(values, "class_number") or first(values, "udc"):
            return call_number(profile, class_number, values)
    return ""


def call_number(profile: Profile, class_number: str, values: Values) -> str:
    author = roles.parted(profile, first(values, "authors") or first(values, "bodies"))[0]
    style, title = profile.settings["author_mark"], first(values, "title")
    return shelfmarks.call_number(style, class_number, author, title, first(values, "language"))


def language_of(title: str) -> str:
    """Empty unless one language has more signs in it than any other."""
    if any(letter.isalpha() and letter > "ÿ" and letter not in "œŒ" for letter in title):
        return ""
    words = set(re.findall(r"[^\W\d_]+", title.lower()))
    scores = {
        code: 2 * len(words & set(signs["words"].split()))
        + 2 * any(letter in title.lower() for letter in signs.get("letters", ""))
        + sum(word.endswith(tuple(signs["endings"].split())) for word in words if len(word) > 5)
        for code, signs in tables("languages").items()
    }
    best = [code for code, score in scores.items() if score == max(scores.values()) > 0]
    # Spanish shares its commonest words with its neighbours, and is by far the likelier in these libraries.
    if len(best) > 1 and "spa" in best and "eng" not in best:
        return "spa"
    return best[0] if len(best) == 1 else ""


def _responsibility(profile: Profile, worksheet: Worksheet, values: Values) -> str:
    """Worded in the item's language if that is one of ours, since it stands for the title page."""
    ours = (code for code, marc in MARC_LANGUAGES.items() if marc == first(values, "language"))
    language = next(ours, profile.cataloguing_language)
    by_role: dict[str, list[str]] = {}
    for name in ("authors", "contributors") if filled(values, "authors") else ("bodies", "contributors"):
        for text in filled(values, name):
            heading, typed = roles.parted(profile, text)
            usual = roles.usual_role(worksheet.field(name)) if name == "contributors" else ""
            direct = (
                re.sub(r"(?<=\w{3})\. ", ", ", heading) if name == "bodies" else _in_direct_order(heading)
            )
            by_role.setdefault(typed[0] if typed else usual, []).append(direct)
    statements = []
    for role, names in by_role.items():
        said = f"{names[0]} ... [et al.]" if profile.rules != "rda" and names[3:] else ", ".join(names)
        if credit := listed("credits", role, language):
            said = f"{credit} {said}"
        elif role not in ("", "aut", "ctb", "prf"):
            said = f"{said}, {roles.role_name(role, language)}"
        statements.append(said)
    return re.sub(r"(?<=\b\w\.) (?=\w\.)", "", " ; ".join(statements))


def _in_direct_order(heading: str) -> str:
    name = parse_name(heading)
    surname, _comma, forenames = name.text.partition(",")
    return " ".join(filter(None, (forenames.strip(), surname, name.numeral))).replace("' ", "'")
