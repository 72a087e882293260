"""The text of a subfield, run through the tables of data/patterns/content.toml."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from workstation.automaton.rules import Rule, rules_for
from workstation.checks.codes import list_finding, listed_form
from workstation.checks.finding import Finding
from workstation.checks.numbers import check_digits
from workstation.checks.structure import start_of, with_part
from workstation.checks.wording import either_language, quoted
from workstation.language import M_
from workstation.record.text import nfc

_ENDING = 4
_LANGUAGE_CODE = 3


class Connection(NamedTuple):
    """A rule, and the subfield whose text it reads, counted from 1."""

    rule: Rule
    subfield: int


def connections(tag: str, indicators: str, codes: str, punctuation: str) -> Iterator[Connection]:
    """The content rules that apply to every field of this shape. `punctuation` is leader/18."""
    last = len(codes.rstrip("0123456789"))
    for rule, place in rules_for("content", tag):
        if not place.startswith("$") or (rule.punctuation and punctuation not in list(rule.punctuation)):
            continue
        if place == "$end":
            indexes = [last + 1]
        else:
            indexes = [index for index, code in enumerate(codes, 1) if code in place[1:]]
        for index in indexes:
            previous = codes[index - 2] if index > 1 else ""
            facts = (f"first {indicators[0]}", f"second {indicators[1]}", f"after ${previous}")
            if rule.unless in facts or (rule.only and rule.only not in facts):
                continue
            if not rule.before:
                yield Connection(rule, index)
            elif previous.isalpha():
                yield Connection(rule, index - 1)


def text_read(rule: Rule, value: str) -> str:
    return value[-_ENDING:] if rule.before else value


def content_finding(rule: Rule, tag: str, parts: Sequence[str], index: int) -> Finding | None:
    """`parts` is the field's content split at its subfield marks."""
    code, value = parts[index][0], parts[index][1:]
    if rule.before:
        return (
            _ending_finding(rule, tag, parts, index) if _ends_wrongly(rule, text_read(rule, value)) else None
        )
    found = value_finding(rule, tag, f"${code}", value)
    if found is None:
        return None
    mended = listed_form(rule.list, value) if rule.list else ""
    return found._replace(
        subfield=code,
        offset=start_of(parts, index) + 1 + (found.offset or 0),
        fix=with_part(parts, index, code + mended) if mended else None,
    )


def value_finding(rule: Rule, tag: str, where: str, value: str) -> Finding | None:
    """Its offset is counted in the value."""
    at = rule.table.fault(value)
    if at is not None and not rule.table.accepts(nfc(value)):
        message = M_(
            "{where}: found {found}; expected {expected}.",
            where=where,
            found=quoted(value, at),
            expected=either_language(rule.wording),
        )
        return Finding(rule.code, rule.severity, tag, message, offset=at)
    if rule.check:
        last, expected = check_digits(rule.check, value)
        if last != expected:
            message = M_(
                "{where}: {found} ends in {last}, but its other digits call for {expected}. One is mistyped.",
                where=where,
                found=quoted(value),
                last=last,
                expected=expected,
            )
            return Finding(rule.code, rule.severity, tag, message, offset=0)
    if rule.list and ":" not in value:
        # Until 2001, language codes were run together in one subfield.
        code = value.rstrip(" .")
        width = _LANGUAGE_CODE if rule.list == "languages" else len(code)
        for at in range(0, len(code), width):
            if found := list_finding(rule.list, code[at : at + width], tag, where, rule.severity):
                return found._replace(offset=at)
    return None


@lru_cache(maxsize=4000)
def _ends_wrongly(rule: Rule, ending: str) -> bool:
    return not rule.table.accepts(ending)


def _ending_finding(rule: Rule, tag: str, parts: Sequence[str], index: int) -> Finding:
    part = parts[index]
    message = M_(
        "${code} ends in {found}; expected {expected} there.",
        code=part[0],
        found=quoted("…" * (len(part) > 13) + part[1:][-12:]),
        expected=either_language(rule.wording),
    )
    bare = part.rstrip().removesuffix(rule.fix.strip()).rstrip()
    # With another mark there, only the cataloguer knows whether the mark or the code is wrong.
    certain = rule.fix and len(bare) > 1 and bare[-1] not in ":;=/,"
    fix = with_part(parts, index, bare + rule.fix) if certain else None
    return Finding(
        rule.code, rule.severity, tag, message, None, part[0], start_of(parts, index) + len(part) - 1, fix
    )
