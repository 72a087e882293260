"""Several authors in one cell told apart, with the help of the other cells of their column."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from workstation.formats.mapping.values import parted
from workstation.record.names import Name, inverted, is_body, is_given, is_initials, listed, parse_name
from workstation.record.text import fold, words

INVERTED, DIRECT, SURNAME_FIRST = "inverted", "direct", "surname-first"
"""How a column writes names: `Paz, Octavio`, `Octavio Paz` or `Paz Octavio`."""
LIST, HEADINGS, UNSETTLED = "list", "headings", "unsettled"
"""Direct names joined with commas; every person inverted, so that the rest are bodies; both ways at once."""

_AND = re.compile(r"(,? (?:and|&|y|e|Y|AND) )")
_OTHERS = re.compile(r"[\s,;.]{0,3}\[?\b(?:et\.? al|and others|y otros|e outros)\b\.?\]?\.?", re.IGNORECASE)
_ROLE = re.compile(
    r"(?:\s?([(\[])|,\s?)(?P<role>(?:eds?|comps?|coords?|orgs?|trad|dir|il"
    r"|(?i:editor\w*|compil\w+|coordina\w+|traduct\w+|translator|ill?ustra\w+|auth?ora?|contributor"
    r"|foreword|preface|introduction|prólogo|narrator|photographer|adapter))\.?"
    r"(?(1)(?:, [\w ]{1,30})*))[)\]]?\.?$"
)
_SUFFIX_ALONE = re.compile(r"(?:Jn?r|Sr)\.?|II|III|IV")
_ADDRESS = re.compile(r"(^|, )([A-Z][a-z]+)\. ?(?=[^\W\d_])")
_DEGREE = re.compile(r", ?([A-Z][A-Za-z.]{1,6})(?=,|$)")
_ASIDE = re.compile(r"(.+\S) (\[[^\[\]]+\])")
_SUBORDINATE = re.compile(r"[^\W\d_]{4}\. [A-ZÀ-Þ][^\W\d_]{3}")
_MIDDLE_INITIAL = re.compile(r"\w\w [A-Z]\. [A-Z]\w+$")


class Named(NamedTuple):
    name: Name
    role: str = ""
    """As it was written beside the name."""
    unsettled: str = ""
    """The text it was taken from, if that could be one person as well as two."""


class Habits:
    """What the cells of a column show of the way it writes names."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def learn(self, cell: str) -> None:
        for text in filter(words, _between_conjunctions(cell)):
            pieces, first, last = _pieces(text), *(text.split()[at] for at in (0, -1))
            if pieces[1:]:
                self._seen[_commas(text, pieces) or (INVERTED if " " not in pieces[0] else "")] += 1
            elif " " in text and not is_body(text):
                self._seen[DIRECT] += 1
                self._seen[SURNAME_FIRST] += not is_given(first) and fold(last) in listed("given")
                self._seen["forename-first"] += is_given(first)

    @property
    def style(self) -> str:
        seen = self._seen
        if seen[INVERTED] > 2 * seen[DIRECT]:
            return INVERTED
        if seen[SURNAME_FIRST] > 1 + 4 * seen["forename-first"] and seen[SURNAME_FIRST] * 3 > seen[DIRECT]:
            return SURNAME_FIRST
        return DIRECT if seen[DIRECT] > 2 * seen[INVERTED] else UNSETTLED


def names_in(cell: str, style: str = "") -> list[Named]:
    """Without a style, the cell is judged by itself."""
    if "," in cell and style in ("", UNSETTLED):
        (habits := Habits()).learn(cell)
        style = habits.style
    found = []
    for text in _between_conjunctions(cell):
        people, sure = _between_commas(text, style)
        found += [_named(one, style)._replace(unsettled="" if sure else text) for one in people if words(one)]
    return found


def _between_conjunctions(cell: str) -> Iterator[str]:
    """`Ortega y Gasset, José` is one name; `Juan Rulfo y Octavio Paz` is two."""
    for part in parted(_OTHERS.sub("", cell), r"[;|\n]| / "):
        text = _without_honours(" ".join(part.split()).strip(" ,"))
        if not words(text) or fold(text) in listed("anonymous"):
            continue
        if _is_citation_list(pieces := _pieces(text)):
            yield from (re.sub(r"(?<= [A-Z]{2})\.$|(?<= [A-Z]{3})\.$", "", piece) for piece in pieces)
            continue
        # A list of citations' authors may end in a study group.
        while (lead := re.match(r"(\S+(?: \S+){0,2} (?:[A-Z]{1,3}|(?:\w\.-?)+)), (.+)", text)) and (
            is_body(lead[2]) and not is_body(lead[1])
        ):
            yield lead[1]
            text = lead[2]
        name, *rest = [text] if is_body(text) else _AND.split(text)
        for joint, following in zip(rest[::2], rest[1::2], strict=True):
            surely = joint.strip(" ,").lower() in ("and", "&")
            both_inverted = "," in name and "," in following
            direct = " " in name and " " in following and "," not in following
            if surely or both_inverted or (direct and fold(following.split()[0]) not in listed("particles")):
                yield name
                name = following
            else:
                name += joint + following
        yield name


def _is_citation_list(pieces: list[str]) -> bool:
    """`Prado E., Sukino, Bank M.`: the others show what a lone name is, or one that could be a body's."""
    cited = [
        each for each in map(_bare, pieces) if each[1:] and is_initials(each[-1]) and not is_given(each[0])
    ]
    joined = any(_AND.search(piece) for piece in pieces if not is_body(piece))
    return bool(pieces[2:]) and len(cited) * 2 > len(pieces) and not joined


def _without_honours(text: str) -> str:
    """`Dra. Elena Prado, Ph.D.` is Elena Prado. `Prado, M.D.` and `Hospital Dr. Paz` stay whole."""

    def degree(found: re.Match[str]) -> str:
        key, before = found[1].replace(".", "").lower(), found.string[: found.start()].split()
        # After `De la Cruz` or `García López`, capitals are initials.
        whole = before[1:] and (is_given(before[0]) or "," in "".join(before) or not is_initials(found[1]))
        return "" if key in listed("degrees") and whole else found[0]

    if not {".", ","} & set(text) or is_body(text):
        return text
    text = _ADDRESS.sub(lambda found: found[1] if found[2].lower() in listed("addresses") else found[0], text)
    return _DEGREE.sub(degree, text)


def _pieces(text: str) -> list[str]:
    """What stands between commas, a `Jr.` staying with its name."""
    pieces: list[str] = []
    for piece in filter(None, parted(text, ",")):
        if pieces and _SUFFIX_ALONE.fullmatch(piece):
            pieces[-1] += f" {piece}"
        else:
            pieces.append(piece)
    return pieces


def _bare(piece: str) -> list[str]:
    return parse_name(piece).text.split() or [piece]


def _only_given(piece: str) -> bool:
    first, *rest = _bare(piece)
    return is_given(first) and all(is_given(word) or fold(word) in listed("particles") for word in rest)


def _commas(text: str, pieces: list[str]) -> str:
    """INVERTED or DIRECT where the text itself shows what its commas do."""
    name = parse_name(text)
    if is_body(text):
        return "body"
    if (
        name.dates
        or _ROLE.fullmatch(f",{pieces[-1]}")
        or (name.title and not _SUFFIX_ALONE.fullmatch(name.title))
    ):
        return INVERTED
    each = [_bare(piece) for piece in pieces]
    # The last name of a list may carry the point that closes it: Vega A, Baker JW.
    initialled = (is_initials(piece[-1]) or is_initials(piece[-1].rstrip(".")) for piece in each)
    if all(initialled) and all(piece[1:] and not is_initials(piece[0]) for piece in each):
        # `Prado E., Miller R.T.` is two people, but `Pérez G., Ana M.` is one.
        return INVERTED if len(each) == 2 and _only_given(pieces[1]) else DIRECT
    if _only_given(pieces[1]) or not each[1][1:] or fold(each[-1][-1]) in listed("particles"):
        return INVERTED
    if all(piece[1:] for piece in each) and (
        each[2:] or all(is_given(piece[0]) for piece in each) or _MIDDLE_INITIAL.search(pieces[-1])
    ):
        return DIRECT
    return ""


def _between_commas(text: str, style: str) -> tuple[list[str], bool]:
    """The people, and whether that is sure."""
    pieces = _pieces(text)
    commas = _commas(text, pieces) if pieces[1:] else "body"
    if style == LIST and commas == "body" and pieces[1:] and not is_body(pieces[0]):
        return pieces, True
    if commas == DIRECT and (style not in (INVERTED, HEADINGS) or pieces[2:] or is_given(_bare(text)[-1])):
        return [re.sub(r"(?<= [A-Z]{2})\.$|(?<= [A-Z]{3})\.$", "", piece) for piece in pieces], True
    if style == LIST and commas == INVERTED and " " in pieces[0] and not _only_given(pieces[1]):
        return [text] if parse_name(text).dates or _ROLE.fullmatch(f",{pieces[-1]}") else pieces, True
    if commas == INVERTED and pieces[2:]:
        if len(pieces) % 2 == 0 and all(map(_only_given, pieces[1::2])):
            return [", ".join(pair) for pair in zip(pieces[::2], pieces[1::2], strict=True)], True
        if style == LIST:
            return pieces, True
        # `Prado, Elena, Miller, Ruth`: more words than one name has, and nothing that is a title or a date.
        if pieces[3:] and parse_name(text).text == text and not _ROLE.search(text):
            pairs = [", ".join(pieces[at : at + 2]) for at in range(0, len(pieces), 2)]
            return pairs if len(pieces) % 2 == 0 else [text], False
    if commas or style in (INVERTED, HEADINGS) or (" " not in pieces[0] and style != LIST and not pieces[2:]):
        return [text], True
    if style in (DIRECT, LIST, SURNAME_FIRST) or pieces[2:]:
        return pieces, True
    first = fold(pieces[0].split()[0])
    return pieces if first in listed("given") and first not in listed("also_surnames") else [text], False


def _named(text: str, style: str) -> Named:
    role = _ROLE.search(text)
    text = text[: role.start()] if role else text
    did = role["role"] if role and fold(role["role"]) not in listed("authors") else ""
    if aside := None if is_body(text) else _ASIDE.fullmatch(text):
        named = _named(aside[1], style)
        if named.name.kind != "body" and not named.name.title:
            return Named(named.name._replace(title=aside[2]), did)
    parts = text.split()
    one_field = style == HEADINGS and parts[1:] and "," not in text and not is_given(parts[0])
    # `Chile. Fuerza Aérea` names a body under another; `Vargas Llosa. Mario` has a point for its comma.
    subordinate = parts[2:] and "," not in text and _SUBORDINATE.search(text)
    if is_body(text) or one_field or (subordinate and listed("given").isdisjoint(words(text))):
        return Named(Name(text, "body"), did)
    if style == SURNAME_FIRST and parts[1:] and "," not in text and not is_given(parts[0]):
        start = next((at for at, part in enumerate(parts) if is_given(part)), 0)
        at = start or len(parts) - 1
        name = inverted(f"{' '.join(parts[:at])}, {' '.join(parts[at:])}")._replace(
            guessed=at > 1 and not start
        )
    else:
        name = inverted(text)
    return Named(name, did)
