"""Which subdivisions may follow a heading.

Periods, places and form subdivisions may follow any heading. Of the others, a heading that lists its own
takes only those; one that lists none takes any that has an authority record.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rapidfuzz import fuzz, process

from workstation.authority.fields import Subfields, spelt
from workstation.authority.references import USABLE
from workstation.language import M_, Message
from workstation.matching.spelling import compact_key, could_be_slip, spelling_of
from workstation.record.authority import Authority, Form, is_period, subdivision_code
from workstation.record.heading_keys import key_of, term_key
from workstation.record.text import fold, trim
from workstation.store.authority import authorities, authority_forms
from workstation.store.catalogue import Catalogue

_KINDS = ("subdivision", "place")


@dataclass(slots=True)
class Subdivided:
    subfields: Subfields = field(default_factory=list)
    replaced: Message | None = None
    provisional: bool = False
    fault: Message | None = None
    """About the first subdivision that is not accepted."""
    near: list[tuple[str, ...]] = field(default_factory=list)
    """The same subdivisions with that one mended."""


def checked_subdivisions(catalogue: Catalogue, heading: Authority, terms: Sequence[str]) -> Subdivided:
    result = Subdivided()
    allowed = heading.forms("subdivision")
    for place, term in enumerate(terms):
        owner = None if _listed(allowed, term) else _on_file(catalogue, term, heading.thesaurus)
        listed = _listed(allowed, owner.text if owner else term)
        if owner and compact_key(owner.text) != compact_key(term):
            result.replaced = M_("Replaced: “{form}” is a rejected form of it.", form=term)
        if listed:
            result.subfields += [(code, trim(value)) for code, value in spelt(listed)]
        elif owner and owner.kind == "place":
            result.subfields += [("z", part) for part in owner.heading.terms]
        elif owner and (not allowed or owner.heading.field.tag != "180"):
            result.subfields += [(code, trim(value)) for code, value in spelt(owner.heading)]
        else:
            if not is_period(term) and not result.fault:
                choices = heading.texts("subdivision")
                result.fault = _fault(heading, term, choices)
                before = [value for _code, value in result.subfields]
                result.near = [
                    (*before, near, *terms[place + 1 :]) for near in _near(catalogue, term, choices)
                ]
            result.subfields.append((subdivision_code(term), term))
        result.provisional |= bool(owner and owner.status == "provisional")
    return result


def _listed(allowed: Sequence[Form], term: str) -> Form | None:
    same = (f for f in allowed if compact_key(f.text) == compact_key(term) and could_be_slip(term, f.text))
    return max(same, key=lambda form: spelling_of(form.text) == spelling_of(term), default=None)


def _on_file(catalogue: Catalogue, term: str, thesaurus: str) -> Authority | None:
    found = [
        form
        for form in authority_forms.alike(catalogue, term)
        if form.kind in _KINDS and form.status in USABLE and could_be_slip(term, form.text)
        and (not thesaurus or form.thesaurus == thesaurus)
    ]  # fmt: skip
    found.sort(
        key=lambda f: (
            f.thesaurus != thesaurus,
            f.relation != "heading",
            spelling_of(f.text) != spelling_of(term),
        )
    )
    return authorities.find(catalogue, found[0].authority) if found else None


def _fault(heading: Authority, term: str, allowed: Sequence[str]) -> Message:
    if not allowed:
        return M_("The subdivision “{term}” is not in the authority file.", term=term)
    return M_(
        "“{term}” is not a subdivision of “{heading}”, which takes: {allowed}.",
        term=term, heading=heading.text, allowed="; ".join(allowed),
    )  # fmt: skip


def _near(catalogue: Catalogue, term: str, allowed: Sequence[str]) -> list[str]:
    close = authority_forms.neighbours(catalogue, key_of([term]), ["place"] if allowed else _KINDS)
    choices = {
        *allowed,
        *(form.text for form in close if form.relation == "heading" and form.status in USABLE),
    }
    best = process.extract(term, sorted(choices), scorer=fuzz.ratio, processor=fold, score_cutoff=72, limit=4)
    return [choice for choice, _score, _place in best]


def offered_subdivisions(catalogue: Catalogue, allowed: Sequence[str], begun: str, limit: int) -> list[str]:
    """The subdivisions that start with what was typed: the heading's own first."""
    prefix = term_key(begun)
    offered = [term for term in allowed if term_key(term).startswith(prefix) or fold(term).startswith(prefix)]
    if prefix or not allowed:
        for form in authority_forms.starting(catalogue, prefix, _KINDS, limit, ["heading"]):
            general = authorities.get(catalogue, form.authority).heading.field.tag == "180"
            if form.status in USABLE and not (allowed and general):
                offered.append(form.text)
    return offered
