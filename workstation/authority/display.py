"""An authority record in words, and the hierarchy as a tree: for the screen, the command and the page."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, takewhile
from typing import NamedTuple

from workstation.authority.references import USABLE, linked, neighbours
from workstation.authority.worksheets import shown
from workstation.language import M_, N_, Message, _
from workstation.record.authority import KINDS, LINKS, STATUSES, Authority, split_terms, thesaurus_name
from workstation.record.headings import SEPARATOR
from workstation.store.authority import authorities, authority_forms
from workstation.store.authority.authorities import get
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue
from workstation.store.indexes.headings import heading_filing

__all__ = ["get"]

_MOST_BY_WORDS = 2000

LABELS = {
    "scope": (N_("SN"), N_("Scope note")),
    "see": (N_("UF"), N_("Used for")),
    "equivalent": (N_("EQ"), N_("Equivalent")),
    "broader": (N_("BT"), N_("Broader")),
    "narrower": (N_("NT"), N_("Narrower")),
    "related": (N_("RT"), N_("See also")),
    "subdivision": (N_("SD"), N_("Subdivisions")),
}
"""Each part of a thesaurus entry, with its symbol and its name."""


class Line(NamedTuple):
    form: Filed
    use: str
    """The heading that a rejected form leads to."""

    def __str__(self) -> str:
        if self.use:
            return f"{self.form.text} → {self.use}"
        return self.form.text + (
            "" if self.form.status == "established" else f" [{_(STATUSES[self.form.status])}]"
        )


def browsed(
    catalogue: Catalogue, typed: str = "", kind: str = "", limit: int | None = None
) -> Iterator[Line]:
    """The file in filing order; or the forms that begin as typed, then those that hold its words."""
    kinds = [kind] if kind else list(KINDS)
    start = heading_filing(SEPARATOR.join(split_terms(typed)))
    forms = takewhile(
        lambda form: form.filing.startswith(start),
        authority_forms.in_filing_order(catalogue, kinds, start=start),
    )
    holding = authority_forms.with_words(catalogue, typed, kinds, _MOST_BY_WORDS)
    others = (form for form in holding if not form.filing.startswith(start))
    for form in islice(chain(forms, others), limit):
        yield Line(
            form,
            "" if form.relation == "heading" else authority_forms.heading(catalogue, form.authority).text,
        )


def parts(catalogue: Catalogue, authority: Authority) -> dict[str, list[str]]:
    """What there is to say under each of LABELS."""
    found = {"scope": authority.notes}
    for relation in list(LABELS)[1:]:
        if relation in LINKS:
            found[relation] = linked(catalogue, authority, relation)
        else:
            found[relation] = list(dict.fromkeys(map(shown, authority.forms(relation))))
    return {name: texts for name, texts in found.items() if texts}


def several(headings: Sequence[Authority]) -> str | Message:
    """For the title of a change."""
    if len(headings) <= 3:
        return "; ".join(heading.text for heading in headings)
    return M_("{heading} and {count} more", heading=headings[0].text, count=len(headings) - 1)


def standing(authority: Authority) -> str:
    """`Topics · established · own`"""
    return " · ".join(
        [_(KINDS[authority.kind]), _(STATUSES[authority.status]), thesaurus_name(authority.thesaurus)]
    )


def tops(catalogue: Catalogue, kinds: Collection[str], thesaurus: str | None = None) -> Iterator[Filed]:
    """The headings that have narrower ones and none broader, in filing order."""
    for form in authority_forms.in_hierarchy(catalogue):
        if form.kind in kinds and form.status in USABLE and thesaurus in (None, form.thesaurus):
            authority = get(catalogue, form.authority)
            if not neighbours(catalogue, authority, "broader"):
                yield form


def descent(catalogue: Catalogue, top: Authority) -> Iterator[tuple[int, Authority]]:
    """A heading and all below it, each with its depth. A loop in the file is followed once."""
    waiting: list[tuple[Authority, tuple[int, ...]]] = [(top, ())]
    while waiting:
        authority, above = waiting.pop()
        yield len(above), authority
        path = (*above, authority.id)
        below = neighbours(catalogue, authority, "narrower")
        waiting += [(other, path) for other in reversed(below) if other.id not in path]


class Branch(NamedTuple):
    path: tuple[int, ...]
    """The numbers of the headings from the top down to this one."""
    authority: Authority
    has_narrower: bool


def branches(
    catalogue: Catalogue, unfolded: Collection[tuple[int, ...]], above: tuple[int, ...] = ()
) -> Iterator[Branch]:
    """The headings at the top, or under one, each followed by its own if its path is unfolded."""
    if above:
        level = neighbours(catalogue, get(catalogue, above[-1]), "narrower")
    else:
        level = list(authorities.several(catalogue, [form.authority for form in tops(catalogue, KINDS)]))
    for authority in level:
        path = (*above, authority.id)
        yield Branch(path, authority, bool(linked(catalogue, authority, "narrower")))
        if path in unfolded:
            yield from branches(catalogue, unfolded, path)
