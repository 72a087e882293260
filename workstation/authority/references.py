"""See and see-also references, for searching, browsing and printed indexes."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from workstation.authority.fields import ROLE_KINDS
from workstation.record.authority import LINKS, Authority, split_terms
from workstation.record.heading_keys import key_of, plain_key
from workstation.record.headings import SEPARATOR
from workstation.record.text import signed_words
from workstation.store.authority import authorities, authority_forms, heading_uses
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue
from workstation.store.indexes.headings import heading_filing
from workstation.store.searching.entries import any_form_begins

USABLE = ("established", "provisional")
REJECTED_FORMS = ("see", "equivalent")


class Reference(NamedTuple):
    text: str
    filing: str
    """Sorts with `store.indexes.headings.heading_filing`."""
    relation: str
    """`see` or `see also`."""
    targets: tuple[str, ...]


def may_be_filed(catalogue: Catalogue, text: str) -> bool:
    """One question that spares many: most of what is sought has no form in the authority file."""
    return any_form_begins(catalogue, plain_key(key_of(split_terms(text)[:1]))[:-1])


def _forms(catalogue: Catalogue, terms: tuple[str, ...], role: str) -> list[Filed]:
    kinds = ROLE_KINDS.get(role, ())
    key = key_of(terms)
    found = authority_forms.with_key(catalogue, key)
    if not found:
        # A search has no ñ, and no sign but that of C++.
        plainly = authority_forms.with_plain_key(catalogue, plain_key(key))
        found = [form for form in plainly if signed_words(form.text) == signed_words(" ".join(terms))]
    if not found and len(terms) == 1:
        # Readers do not know a person's dates.
        for century in "12":
            found += authority_forms.starting(catalogue, f"{key[:-1]} {century}", ["person"], 20)
    return [form for form in found if form.kind in kinds and form.status in USABLE]


def _leading(catalogue: Catalogue, text: str, role: str) -> tuple[list[Filed], tuple[str, ...]]:
    """The forms that match the longest beginning of a heading, and the subdivisions left over."""
    terms = split_terms(text)
    for count in range(len(terms), 0, -1):
        if found := _forms(catalogue, terms[:count], role):
            return found, terms[count:]
    return [], ()


def redirect(catalogue: Catalogue, text: str, role: str) -> list[str]:
    """The established headings that a rejected form stands for: none, one, or several for a homonym."""
    found, rest = _leading(catalogue, text, role)
    established = {form.thesaurus for form in found if form.relation == "heading"}
    rejected = [form for form in found if form.thesaurus not in established]
    meant = ((form.text, authority_forms.heading(catalogue, form.authority).text) for form in rejected)
    # A search for Espana finds España without being sent there.
    targets = (heading for form, heading in meant if signed_words(heading) != signed_words(form))
    return sorted({SEPARATOR.join([target, *rest]) for target in targets}, key=heading_filing)


def maybe_rejected(catalogue: Catalogue, texts: Iterable[str]) -> set[str]:
    """Of many texts without subdivisions, the few that are worth giving to `redirect`."""
    keys = {key_of([text]): text for text in texts}
    return {keys[key] for key in authority_forms.rejected_among(catalogue, keys)}


def rejected_forms(catalogue: Catalogue, text: str, role: str) -> list[str]:
    """The other forms of an established heading, which imported records may still carry. No homonyms."""
    found, rest = _leading(catalogue, text, role)
    owners = authorities.several(catalogue, [form.authority for form in found if form.relation == "heading"])
    return [
        SEPARATOR.join([form.text, *rest])
        for owner in owners
        for form in owner.forms(*REJECTED_FORMS)
        if all(
            other.authority == owner.id or other.thesaurus != owner.thesaurus
            for other in authority_forms.with_key(catalogue, form.key)
        )
    ]


def target(catalogue: Catalogue, key: str, thesaurus: str, kind: str = "") -> Filed | None:
    """The heading that a link names: of the same thesaurus and kind if there is one."""
    found = [f for f in authority_forms.with_key(catalogue, key, ["heading"]) if f.status in USABLE]
    return min(found, key=lambda form: (form.thesaurus != thesaurus, form.kind != kind), default=None)


def linked(catalogue: Catalogue, authority: Authority, relation: str) -> list[str]:
    """Its broader, narrower or related headings, whichever of the two records states the link."""
    texts = {form.key: form.text for form in authority.forms(relation)}
    for other in authority_forms.with_key(catalogue, authority.heading.key, [LINKS[relation]]):
        if other.thesaurus == authority.thesaurus and other.status in USABLE:
            heading = authority_forms.heading(catalogue, other.authority)
            texts.setdefault(heading.key, heading.text)
    return sorted(texts.values(), key=heading_filing)


def neighbours(catalogue: Catalogue, authority: Authority, relation: str) -> list[Authority]:
    """The records of the linked headings; a blind reference has none."""
    found = (
        target(catalogue, key_of(split_terms(text)), authority.thesaurus, authority.kind)
        for text in linked(catalogue, authority, relation)
    )
    return list(authorities.several(catalogue, [form.authority for form in found if form]))


def narrower(catalogue: Catalogue, text: str, role: str = "subject") -> list[str]:
    """Every heading below this one, at any depth, nearest first."""
    found, rest = _leading(catalogue, text, role)
    waiting = list(authorities.several(catalogue, dict.fromkeys(form.authority for form in found)))
    seen = {authority.id for authority in waiting}
    tops = {authority.text for authority in waiting}
    texts: list[str] = []
    for authority in waiting:
        texts += linked(catalogue, authority, "narrower")
        below = [other for other in neighbours(catalogue, authority, "narrower") if other.id not in seen]
        seen.update(other.id for other in below)
        waiting.extend(below)
    return [SEPARATOR.join([text, *rest]) for text in dict.fromkeys(texts) if text not in tops]


def see_also(catalogue: Catalogue, text: str, role: str) -> list[str]:
    """The related and narrower headings of an established one."""
    if not may_be_filed(catalogue, text):
        return []
    terms = split_terms(text)
    # Whatever else the look-up forgives, the references of Peña are not those of Pena.
    found = [
        form.authority
        for form in _forms(catalogue, terms, role)
        if form.relation == "heading" and form.key.startswith(key_of(terms)[:-1])
    ]
    return list(
        dict.fromkeys(
            other
            for authority in authorities.several(catalogue, found)
            for relation in ("related", "narrower")
            for other in linked(catalogue, authority, relation)
        )
    )


def references(
    catalogue: Catalogue, role: str, start: str = "", backwards: bool = False
) -> Iterator[Reference]:
    """References in filing order, from a filing key on or before it. None leads to an unused heading."""
    # A 5XX is traced as MARC means it: from the heading it names to the record that holds it.
    relations = (*REJECTED_FORMS, "broader", "related")
    forms = authority_forms.in_filing_order(
        catalogue, ROLE_KINDS.get(role, ()), relations, start=start, backwards=backwards
    )
    for filing, same in groupby(forms, lambda form: form.filing):
        found: dict[str, tuple[str, set[str]]] = {}
        for form in same:
            heading = authority_forms.heading(catalogue, form.authority)
            if (
                form.status in USABLE
                and heading.key != form.key
                and heading_uses.is_used(catalogue, role, heading.key)
            ):
                relation = "see" if form.relation in REJECTED_FORMS else "see also"
                found.setdefault(relation, (form.text, set()))[1].add(heading.text)
        for relation, (text, targets) in sorted(found.items()):
            yield Reference(text, filing, relation, tuple(sorted(targets, key=heading_filing)))
