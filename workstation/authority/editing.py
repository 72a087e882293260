"""Writing authority records so that the file stays consistent. `intake.headings` brings the records along."""

from collections.abc import Iterator

from workstation.authority import consistency
from workstation.authority.consistency import Fault
from workstation.authority.moves import Move, moved_authority
from workstation.authority.references import USABLE, target
from workstation.errors import AsientoError
from workstation.matching.spelling import spelling_of
from workstation.record.authority import LINKS, Authority, Form, new_authority, traced
from workstation.record.marc import Field
from workstation.store.authority import authorities, authority_forms
from workstation.store.catalogue import Catalogue

_EARLIER_LATER = {"a": "b", "b": "a"}


class InconsistentError(AsientoError):
    def __init__(self, fault: Fault) -> None:
        super().__init__(str(fault.message))
        self.fault = fault


def write(catalogue: Catalogue, authority: Authority, change: int, *, distinct: bool = False) -> Authority:
    """Store a record with the other half of each link. A fault that it did not have before refuses it.

    `distinct` accepts a heading that differs from another only in accents.
    """
    with catalogue.transaction():
        before = authorities.get(catalogue, authority.id) if authority.id else None
        inherited = {fault.message for fault in consistency.conflicts(catalogue, before)} if before else set()
        looped = before is not None and consistency.cycle(catalogue, before) is not None
        known = set(before.forms(*LINKS)) if before else set()
        authority = _links_established(catalogue, authority, known)
        for fault in consistency.conflicts(catalogue, authority):
            if fault.message not in inherited and not (distinct and fault.code == "nearly-twice"):
                raise InconsistentError(fault)
        stored = authorities.put(catalogue, authority, change)
        kept = {(form.relation, form.key) for form in stored.forms(*LINKS)}
        for form in known:
            if before and (form.relation, form.key) not in kept:
                unlink(catalogue, before, form.relation, form.key, change)
        for form in stored.forms(*LINKS):
            if form not in known:
                answer(catalogue, stored, form, change)
        if not looped and (loop := consistency.cycle(catalogue, stored)):
            raise InconsistentError(loop._replace(form=next(iter(stored.forms("broader", "narrower")), None)))
    return stored


def _links_established(catalogue: Catalogue, authority: Authority, known: set[Form]) -> Authority:
    """Each new link in the form and kind of the heading it names, though it was typed as a rejected form."""
    proper: dict[Field, Field] = {}
    for form in set(authority.forms(*LINKS)) - known:
        found = target(catalogue, form.key, authority.thesaurus, form.kind)
        meanings = [found] if found else authority_forms.with_key(catalogue, form.key, ["see"])
        if len(meanings) == 1 and form.field.get("w") in ("", "g", "h"):
            heading = authorities.get(catalogue, meanings[0].authority).heading
            proper[form.field] = traced("5", heading.field, form.relation)
    if not proper:
        return authority
    return authority.with_fields(dict.fromkeys(proper.get(field, field) for field in authority.record.fields))


def answer(catalogue: Catalogue, authority: Authority, link: Form, change: int) -> None:
    """Make the other record refer back. If there is none, a provisional one is made: no link is blind."""
    if found := target(catalogue, link.key, authority.thesaurus, link.kind):
        other = authorities.get(catalogue, found.authority)
    else:
        other = new_authority(traced("1", link.field), authority.thesaurus, "provisional")
        if any(consistency.conflicts(catalogue, other)):
            return
    relation = LINKS[link.relation]
    if authority.heading.key not in {form.key for form in other.forms(relation)}:
        back = traced("5", authority.heading.field, relation)
        if code := _EARLIER_LATER.get(link.field.get("w")[:1]):
            back = back.with_subfields([("w", code), *back.subfields])
        authorities.put(catalogue, other.adding(back), change)


def unlink(catalogue: Catalogue, authority: Authority, relation: str, key: str, change: int) -> None:
    """Take away the half of a link that the other record holds."""
    if (found := target(catalogue, key, authority.thesaurus)) and found.authority != authority.id:
        other = authorities.get(catalogue, found.authority)
        back = [form for form in other.forms(LINKS[relation]) if form.key == authority.heading.key]
        authorities.put(catalogue, other.without(back), change)


def with_rejected_form(authority: Authority, heading: Form) -> Authority:
    """Keep a former heading as a see-from, unless the record has those words already."""
    known = {spelling_of(form.text) for form in authority.forms("heading", "see")}
    if spelling_of(heading.text) in known or heading.key == authority.heading.key:
        return authority
    return authority.adding(traced("4", heading.field))


def absorbing(survivor: Authority, other: Authority) -> Authority:
    """One record with the references, notes and sources of both."""
    known = {(form.relation, spelling_of(form.text)) for form in survivor.forms()}
    selves = {survivor.heading.key, other.heading.key}
    repeated = [
        form
        for form in other.forms()
        if (form.relation, spelling_of(form.text)) in known or form.key == survivor.heading.key
    ]
    brought = [f for f in other.without(repeated).record.fields if "2" <= f.tag[0] <= "7"]
    new = [field for field in brought if field not in survivor.record.fields]
    merged = survivor.adding(*new) if new else survivor
    return merged.without(form for form in merged.forms(*LINKS) if form.key in selves)


def follow(catalogue: Catalogue, move: Move, thesaurus: str, change: int, but: int) -> Iterator[None]:
    """Carry a move into the links of other authority records, and into the headings entered under it.

    It yields before each record, so that others may write in between.
    """
    mentions = authority_forms.under(catalogue, move.old.key[:-1])
    if move.old.kind in ("subdivision", "place"):
        mentions += authority_forms.subdivided_by(catalogue, move.old.key)
    for number in sorted({form.authority for form in mentions if form.thesaurus == thesaurus} - {but}):
        yield
        if not (before := authorities.find(catalogue, number)):
            continue
        after = moved_authority(before, move)
        twin = authority_forms.twin(catalogue, after) if after.text != before.text else None
        if twin and twin.status in USABLE:
            authorities.delete(catalogue, number, change)
            after = absorbing(authorities.get(catalogue, twin.authority), after)
        authorities.put(catalogue, after, change)
