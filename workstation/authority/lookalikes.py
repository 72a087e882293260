"""Headings about to be established that look like a slip for another."""

from collections.abc import Iterable, Sequence

from workstation.language import _
from workstation.matching.spelling import SlipIndex, compact, could_be_slip
from workstation.record.authority import NAME_KINDS, Authority
from workstation.record.heading_keys import as_spelt
from workstation.record.headings import OWN_THESAURUS
from workstation.store.authority import authority_forms
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue

# For more than these it is quicker to read the whole file than the neighbours of each.
_FEW = 100


def lookalikes(catalogue: Catalogue, headings: Sequence[Authority]) -> list[str]:
    """A warning for each that is one slip from an established heading, or from an earlier one of these."""
    known: dict[str, list[tuple[str, str, str]]] = {}
    for form in _around(catalogue, headings):
        if (form.relation, form.status) == ("heading", "established"):
            known.setdefault(compact(form.text), []).append((form.kind, form.thesaurus, form.text))
    index = SlipIndex({*known, *(compact(heading.text) for heading in headings)})
    warnings = []
    for heading in headings:
        text, key = heading.text, compact(heading.text)
        meant = (
            other
            for near in (key, *index.near(key))
            for kind, thesaurus, other in known.get(near, ())
            if kind == heading.kind
            and (kind in NAME_KINDS or heading.thesaurus in (thesaurus, OWN_THESAURUS) or not thesaurus)
            and as_spelt(other) != as_spelt(text)
            and (near == key or could_be_slip(text, other))
        )
        if other := next(meant, ""):
            warnings.append(_("“{heading}” is one slip from “{other}”.").format(heading=text, other=other))
        known.setdefault(key, []).append((heading.kind, heading.thesaurus, text))
    return warnings


def _around(catalogue: Catalogue, headings: Sequence[Authority]) -> Iterable[Filed]:
    if len(headings) > _FEW:
        return authority_forms.every(catalogue, ["heading"])
    return [f for one in headings for f in authority_forms.neighbours(catalogue, one.heading.key, [one.kind])]
