"""See and see-also references, for searching, browsing and printed indexes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from workstation.authority.fields import ROLE_KINDS
from workstation.record.authority import LINKS, Authority, split_terms
from workstation.record.heading_keys import key_of, plain_key
from workstation.record.headings import SEPARATOR
from workstation.record.text import signed_words
from workstation.store.authority import authorities, authority_forms
from workstation.store.authority.authority_forms import LAST, Filed
from workstation.store.catalogue import Catalogue
from workstation.store.database import gathered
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


def _may_be_filed(catalogue: Catalogue, text: str) -> bool:
    """One question that spares many: most of what is sought has no form in the authority file."""
    return any_form_begins(catalogue, plain_key(key_of(split_terms(text)[:1]))[:-1])


def _forms(catalogue: Catalogue, terms: tuple[str, ...], role: str) -> list[Filed]:
    kinds = ROLE_KINDS.get(role, ())
    key = key_of(terms)
    found = authority_forms.with_key(catalogue, key)
    if not found and catalogue.is_guessing():
        # The costlier questions below are seldom needed, so a rehearsal does not send them ahead.
        return []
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


def is_filed(catalogue: Catalogue, text: str, role: str) -> bool:
    """If it is not, it has no other forms and no narrower terms."""
    return _may_be_filed(catalogue, text) and bool(_leading(catalogue, text, role)[0])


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


@gathered
def rejected_forms(catalogue: Catalogue, texts: Sequence[str], role: str) -> list[str]:
    """The other forms of established headings, which imported records may still carry. No homonyms."""
    return [
        SEPARATOR.join([form.text, *rest])
        for found, rest in (_leading(catalogue, text, role) for text in texts)
        for owner in authorities.several(catalogue, [f.authority for f in found if f.relation == "heading"])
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
    seen = dict.fromkeys(form.authority for form in found)
    level = list(authorities.several(catalogue, seen))
    tops = {authority.text for authority in level}
    texts: list[str] = []
    while level:
        links = _one_below(catalogue, level)
        texts += [text for text, _form in links]
        below = dict.fromkeys(form.authority for _text, form in links if form and form.authority not in seen)
        seen |= below
        level = list(authorities.several(catalogue, below))
    return [SEPARATOR.join([text, *rest]) for text in dict.fromkeys(texts) if text not in tops]


@gathered
def _one_below(catalogue: Catalogue, level: list[Authority]) -> list[tuple[str, Filed | None]]:
    return [
        (text, target(catalogue, key_of(split_terms(text)), authority.thesaurus, authority.kind))
        for authority in level
        for text in linked(catalogue, authority, "narrower")
    ]


def see_also(catalogue: Catalogue, text: str, role: str) -> list[str]:
    """The related and narrower headings of an established one."""
    if not _may_be_filed(catalogue, text):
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
    catalogue: Catalogue, role: str, start: str = "", end: str = LAST, backwards: bool = False
) -> Iterator[Reference]:
    """Those that file from one key to just before another. None leads to an unused heading."""
    # A 5XX is traced as MARC means it: from the heading it names to the record that holds it.
    relations = (*REJECTED_FORMS, "broader", "related")
    kinds = ROLE_KINDS.get(role, ())
    forms = authority_forms.leading_to_use(catalogue, role, kinds, relations, (start, end), backwards)
    for filing, same in groupby(forms, lambda pair: pair[0].filing):
        found: dict[str, tuple[str, set[str]]] = {}
        for form, heading in same:
            if form.status in USABLE:
                relation = "see" if form.relation in REJECTED_FORMS else "see also"
                found.setdefault(relation, (form.text, set()))[1].add(heading)
        for relation, (text, targets) in sorted(found.items()):
            yield Reference(text, filing, relation, tuple(sorted(targets, key=heading_filing)))
