"""Provisional headings: those proposed while keying, and those that records use and the file lacks.

The second sort is not stored. It is read from the index of headings, so an import costs nothing more and
undoing the import takes its headings out of the queue.
"""

from collections.abc import Iterator
from heapq import merge
from typing import Literal, NamedTuple

from workstation.authority import fields
from workstation.authority.validation import near_matches
from workstation.errors import AsientoError
from workstation.language import _
from workstation.matching.spelling import could_be_slip, variant_groups
from workstation.record.authority import (
    KINDS,
    NAME_KINDS,
    Authority,
    form_field,
    is_period,
    new_authority,
    split_terms,
    thesaurus_name,
)
from workstation.record.heading_keys import as_spelt, key_of
from workstation.record.headings import SUBDIVISION_CODES
from workstation.record.marc import Field
from workstation.record.text import trim
from workstation.store import records
from workstation.store.authority import authorities, authority_forms, heading_uses
from workstation.store.authority.heading_uses import thesauri
from workstation.store.catalogue import Catalogue

__all__ = ["thesauri"]

Forgiving = Literal["nothing", "accents", "all"]

_ALIKE = 80


class Provisional(NamedTuple):
    kind: str
    thesaurus: str
    text: str
    uses: int
    example: str = ""
    """The key of a whole heading that has it; empty for a key word or a proposal."""
    authority: int = 0
    """The record of a proposal."""

    @property
    def origin(self) -> str:
        return "proposed" if self.authority else "records" if self.example else "abstracts"


def waiting(catalogue: Catalogue, kind: str = "", thesaurus: str | None = None) -> Iterator[Provisional]:
    """Most used first."""
    proposed = [
        Provisional(form.kind, form.thesaurus, form.text, use_count(catalogue, form.key), "", form.authority)
        for form in authority_forms.provisional(catalogue)
        if kind in ("", form.kind) and thesaurus in (None, form.thesaurus)
    ]
    proposed.sort(key=lambda entry: -entry.uses)
    used = (
        Provisional(*entry)
        for entry in heading_uses.unfiled(catalogue, kind, thesaurus)
        if not (entry.kind == "subdivision" and is_period(entry.text))
    )
    return merge(proposed, used, key=lambda entry: -entry.uses)


def use_count(catalogue: Catalogue, key: str) -> int:
    return sum(use.uses for use in heading_uses.uses(catalogue, key))


def variants(entries: list[Provisional]) -> list[list[Provisional]]:
    """Entries of one file and thesaurus that look like each other, the most used of each group first."""
    files: dict[tuple[str, str], dict[str, Provisional]] = {}
    for entry in sorted(entries, key=lambda entry: -entry.uses):
        files.setdefault((entry.kind, entry.thesaurus), {}).setdefault(entry.text, entry)
    groups = [[file[text] for text in group] for file in files.values() for group in variant_groups(file)]
    return sorted(groups, key=lambda group: -sum(entry.uses for entry in group))


def suggestions(catalogue: Catalogue, entry: Provisional) -> list[str]:
    """The headings on file that it may be, or of which it is a rejected form."""
    kinds = ("subdivision", "place") if entry.kind == "subdivision" else (entry.kind,)
    near = near_matches(catalogue, entry.text, kinds, _ALIKE)
    return [text for text in near if not (entry.authority and text == entry.text)]


def users(catalogue: Catalogue, entry: Provisional, limit: int) -> list[int]:
    """Some of the records that use it."""
    key = key_of(split_terms(entry.text))
    if entry.origin == "abstracts":
        return heading_uses.key_word_users(catalogue, key, limit)
    return heading_uses.users(catalogue, [entry.example or key], limit)


def as_authority(catalogue: Catalogue, entry: Provisional) -> Authority:
    """Its record, or the one it would get: divided into subfields as the records that use it are."""
    if entry.authority:
        return authorities.get(catalogue, entry.authority)
    heading = form_field("1", entry.kind, entry.text)
    if entry.kind in ("topic", "place") or "--" in entry.text:
        heading = heading if " -- " in entry.text else heading.with_subfields([("a", entry.text)])
    else:
        heading = _as_recorded(catalogue, entry, heading) or heading
    return new_authority(heading, entry.thesaurus, "provisional")


def _as_recorded(catalogue: Catalogue, entry: Provisional, model: Field) -> Field | None:
    wanted = as_spelt(entry.text)
    for stored in records.several(catalogue, users(catalogue, entry, 10)):
        for _place, field, heading in fields.controlled(stored.record):
            if entry.kind == "subdivision":
                for code, value in field.subfields if field.tag[0] == "6" else ():
                    if code in SUBDIVISION_CODES and as_spelt(value) == wanted:
                        return form_field("1", entry.kind, f"${code} {entry.text}")
            elif heading.kind == entry.kind and as_spelt(heading.terms[0]) == wanted:
                *first, (code, last) = [field.subfields[p] for p in fields.term_places(field, 0, 1)]
                named = entry.kind in NAME_KINDS and field.indicators[0].isdigit()
                indicators = field.indicators[0] if named else model.indicators
                return Field.data(model.tag, indicators, [*first, (code, trim(last))])
    return None


def named(
    catalogue: Catalogue,
    text: str,
    kind: str = "",
    thesaurus: str | None = None,
    forgiving: Forgiving = "accents",
) -> Authority:
    """The one heading, on file or in use, that a person means by these words.

    What is about to be rewritten must be spelt as it is; what is only shown need not even have its `ñ`.
    """
    found: list[Provisional] = []
    alike: list[Provisional] = []
    for entries in _called(catalogue, key_of(split_terms(text))):
        fit = [e for e in entries if kind in ("", e.kind) and thesaurus in (None, e.thesaurus)]
        found = [entry for entry in fit if as_spelt(entry.text) == as_spelt(text)]
        alike = alike or fit
        if found or (forgiving == "all" and any(could_be_slip(text, entry.text) for entry in fit)):
            break
    if not found and forgiving != "nothing":
        found = [e for e in alike if could_be_slip(text, e.text)] or (alike if forgiving == "all" else [])
    if not found:
        fault = _("“{heading}” is neither on file nor used in any record.").format(heading=text)
        meant = _("{fault} Did you mean “{near}”?")
        raise AsientoError(meant.format(fault=fault, near=alike[0].text) if alike else fault)
    if len(found) > 1:
        files = "; ".join(f"{e.text} ({_(KINDS[e.kind])}, {thesaurus_name(e.thesaurus)})" for e in found)
        raise AsientoError(
            _("“{heading}” may be: {files}. Say which with --kind and --thesaurus.").format(
                heading=text, files=files
            )
        )
    return as_authority(catalogue, found[0])


def _called(catalogue: Catalogue, key: str) -> Iterator[list[Provisional]]:
    """The headings that a key may name: on file, then in use, then in use as subdivisions or key words."""
    on_file = authority_forms.with_key(catalogue, key, ["heading"])
    on_file += authority_forms.with_plain_key(catalogue, key, ["heading"])
    yield [Provisional(f.kind, f.thesaurus, f.text, 0, "", f.authority) for f in on_file]
    for used in (heading_uses.spellings, heading_uses.term_spellings) if key else ():
        yield [Provisional(*use) for use in used(catalogue, key)]


def survivor_named(catalogue: Catalogue, text: str, loser: Authority) -> Authority:
    """The heading to merge into. Where several files have those words, it is the one in the loser's."""
    try:
        return named(catalogue, text)
    except AsientoError:
        return named(catalogue, text, loser.kind, loser.thesaurus)
