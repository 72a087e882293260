"""The elements of a description as RDA or AACR2 words them: edition, imprint, extent, details, scale."""

import re

from workstation.profile.library import Profile
from workstation.profile.worksheet import WorksheetField
from workstation.record.text import fold
lazy from workstation.keying.terms import tables, term

_ORDINAL = re.compile(r"([0-9]{1,3})\.?(?:[ªºaoe°]|[rdtmvn][ao]|era?|st|nd|rd|th)?\.?(?= |$)", re.IGNORECASE)
_NO_PLACE = ("s l", "sl", "sin lugar", "no place", "n p")
_NO_PUBLISHER = ("s n", "sn", "s e", "s ed", "sin editor", "sin editorial", "no publisher")
_NO_DATE = ("s f", "sf", "s d", "sd", "s a", "n d", "nd", "sin fecha", "no date")
_UNPAGED = ("s p", "sp", "sin paginar", "sin paginacion", "sin numerar", "unpaged")
_ABOUT = r"(?:ca\.?|c\. |circa|hacia|aprox\.?|approx\.?|about|~) ?"
_PAGINATION = re.compile(r"(?:[ivxlcdm]+, ?|\[?[0-9]+\]?, ?)*\[?[0-9]+\]?", re.IGNORECASE)
_COUNTED = re.compile(r"(?<![\w.])(\[?[0-9]+\]?) ?([^\W\d_]+)\.?(?!\w)")


def worded(profile: Profile, field: WorksheetField, text: str) -> str:
    """What is not recognised stays as it was typed."""
    made = "-made" if field.indicators[1] == "0" else ""
    match field.canonical or field.marc:
        case "ordinal" if found := _ORDINAL.fullmatch(text):
            return _ordinal(int(found[1]), profile.cataloguing_language, "o")
        case "edition":
            return _edition(profile, text)
        case "pages" if fold(text) in _UNPAGED:
            return term(profile, "unpaged")
        case "pages":
            text = re.sub(r"(?i)^(?:pp?|p[aá]gs?)\.? ?(?=[0-9]+$)", "", text)
            text = re.sub(r"(?i)^([ivxlc]+) ?[+-] ?(?=[0-9])", r"\1, ", text)
            return _extent(profile, f"{text} p." if _PAGINATION.fullmatch(text) else text)
        case "minutes" | "maps":
            unit = "min." if field.canonical == "minutes" else "maps"
            return _extent(profile, f"{text} {unit}" if text.isdecimal() else text)
        case "scale":
            return _scale(profile, text)
        case "264 $a" if text == "?" or fold(text) in _NO_PLACE:
            return term(profile, f"no-place{made}")
        case "264 $b" if text == "?" or fold(text) in _NO_PUBLISHER:
            return term(profile, "no-publisher")
        case "264 $c":
            return (
                term(profile, f"no-date{made}")
                if text == "?" or fold(text) in _NO_DATE
                else _date(profile, text)
            )
        case "300 $b":
            return _details(profile, text)
    return text


def _ordinal(number: int, language: str, spanish_ending: str) -> str:
    if language == "es":
        return f"{number}{spanish_ending}"
    return str(number) + (
        "th" if number % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    )


def _edition(profile: Profile, text: str) -> str:
    """An ordinal is put in the language it was typed in, which is the item's."""
    words, rda = tables("terms")["words"], profile.rules == "rda"
    first, _space, rest = text.partition(" ")
    rest = re.sub(r"^edicion\b", "edición", rest.lower() if rest.isupper() else rest)
    spelt = [
        (code, listed.split()) for code, listed in words["ordinals"].items() if fold(first) in listed.split()
    ]
    if spelt:
        language, ordinals = spelt[0]
        first = first.capitalize() if rda else _ordinal(ordinals.index(fold(first)) + 1, language, "a")
    elif found := _ORDINAL.fullmatch(first):
        ending = first.lower().strip("0123456789.")
        english = ending in ("st", "nd", "rd", "th") or (not ending and "edition" in rest.lower())
        spanish = ending or "edici" in rest.lower()
        language = "en" if english else "es" if spanish else profile.cataloguing_language
        if fold(rest)[:2] not in ("", "ed", "re") or ending == "e":
            return text
        first = _ordinal(int(found[1]), language, "a")
    else:
        return text
    if not rest:
        rest = "edición" if language == "es" else "edition"
    shortened = {} if rda else {word: short for short, whole in words["edition"].items() for word in whole}
    rest = re.sub(r"[^\W\d]+(?![\w.])", lambda word: shortened.get(word[0].lower(), word[0]), rest)
    return f"{first} {'ed.' if rest == 'ed' else rest}"


def _date(profile: Profile, text: str) -> str:
    rda = profile.rules == "rda"
    bare = text.removeprefix("[").removesuffix("]")
    if found := re.fullmatch(rf"(?i){_ABOUT}([12][0-9]{{3}})", bare):
        return term(profile, "about-year", found[1])
    if re.fullmatch(r"[12][0-9]{3}\?", bare):
        return f"[{bare}]"
    if found := re.fullmatch(r"([12][0-9]{2})[-?_u](\?)?|([12][0-9])[-?_u]{2}(\?)?", bare):
        known, doubt = found[1] or found[3], found[2] or found[4] or ""
        if rda:
            return term(profile, "between-years", known.ljust(4, "0"), known.ljust(4, "9") + doubt)
        return f"[{known:-<4}{doubt}]"
    if found := re.fullmatch(r"(?:(.+), ?)?(c|©|\(c\)|cop\.|p|℗) ?([12][0-9]{3})", text):
        sign = ("p℗" if found[2] in "p℗" else "c©")[rda]
        # RDA has a copyright date stand apart, and infers the date of publication from it.
        published = found[1] or (f"[{found[3]}]" if rda else "")
        return ", ".join(filter(None, (published, sign + found[3])))
    return text


def _extent(profile: Profile, text: str) -> str:
    def counted(found: re.Match[str]) -> str:
        number, typed = found.groups()
        unit = next((u for u in tables("terms")["words"]["units"] if fold(typed) in map(fold, u)), None)
        if unit is None:
            return found[0]
        short, one, several = unit[3:6] if profile.cataloguing_language == "es" else unit[:3]
        if number.startswith("[") and unit[0] == "p.":
            return term(profile, "unnumbered-pages", number.strip("[]"))
        abbreviated = profile.rules != "rda" and short.endswith(".")
        return f"{number} {short if abbreviated else one if number == '1' else several}"

    return _COUNTED.sub(counted, text)


def _details(profile: Profile, text: str) -> str:
    for short, whole in tables("terms")["words"]["details"][profile.cataloguing_language].items():
        typed = rf"(?i)(?<!\w)(?:{whole}|{re.escape(short.rstrip('.'))})(?!\w)\.?"
        text = re.sub(typed, whole if profile.rules == "rda" else short, text)
    return text


def _scale(profile: Profile, text: str) -> str:
    if text == "?":
        return term(profile, "no-scale")
    found = re.fullmatch(rf"(?i)(?:scale |escala )?({_ABOUT})?(?:1 ?[:/] ?)?([1-9][0-9., ]{{1,14}})", text)
    if not found:
        return text
    ratio = f"{int(re.sub('[., ]', '', found[2])):,}"
    ratio = ratio.replace(",", ".") if profile.cataloguing_language == "es" else ratio
    return term(profile, "about-scale" if found[1] else "scale", ratio)
