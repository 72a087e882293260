"""The rules that hold an authority file together."""

from collections.abc import Iterator
from typing import NamedTuple

from workstation.authority.fields import steps
from workstation.authority.references import USABLE, neighbours, target
from workstation.language import M_, Message
from workstation.matching.spelling import spelling_of
from workstation.progress import Progress, unwatched
from workstation.record.authority import LINKS, Authority, Form
from workstation.record.heading_keys import key_of
from workstation.record.headings import SEPARATOR
from workstation.store.authority import authorities, authority_forms
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue


class Fault(NamedTuple):
    code: str
    """established-twice, nearly-twice, rejected-and-established, own-reference, cycle, blind-reference,
    not-reciprocal or missing-parent."""
    authority: int
    heading: str
    message: Message
    form: Form | None = None
    """The reference at fault; None when it is the heading."""


def _same_file(catalogue: Catalogue, authority: Authority, form: Form, relation: str) -> list[Filed]:
    return [
        other
        for other in authority_forms.with_key(catalogue, form.key, [relation])
        if other.authority != authority.id
        and (other.kind, other.thesaurus) == (form.kind, authority.thesaurus)
    ]


def conflicts(catalogue: Catalogue, authority: Authority) -> Iterator[Fault]:
    """A form is established once, and is never both established and rejected."""
    heading = authority.heading
    spelling = spelling_of(heading.text)

    def fault(code: str, message: Message, form: Form | None = None) -> Fault:
        return Fault(code, authority.id, heading.text, message, form)

    for other in _same_file(catalogue, authority, heading, "heading"):
        if spelling_of(other.text) == spelling:
            yield fault("established-twice", M_("“{heading}” is already on file.", heading=other.text))
        else:
            why = M_("“{heading}” is on file, and differs only in accents or signs.", heading=other.text)
            yield fault("nearly-twice", why)
    if authority.status not in USABLE:
        return
    for other in _same_file(catalogue, authority, heading, "see"):
        if spelling_of(other.text) == spelling and other.status in USABLE:
            owner = authority_forms.heading(catalogue, other.authority).text
            why = M_("“{form}” is a rejected form of “{heading}”.", form=other.text, heading=owner)
            yield fault("rejected-and-established", why)
    for form in authority.forms("see"):
        for other in _same_file(catalogue, authority, form, "heading"):
            if spelling_of(other.text) == spelling_of(form.text) and other.status in USABLE:
                why = M_(
                    "“{form}” has its own record, so it cannot be rejected. Merge the two.", form=form.text
                )
                yield fault("rejected-and-established", why, form)
    for form in authority.forms("see", *LINKS):
        if form.text == heading.text and form.kind == heading.kind:
            yield fault("own-reference", M_("A heading cannot refer to itself."), form)


def cycle(catalogue: Catalogue, authority: Authority) -> Fault | None:
    """The way up from a stored heading that leads back to it, if there is one."""
    waiting = [(authority, [authority.text])]
    seen = set()
    while waiting:
        below, path = waiting.pop()
        for above in neighbours(catalogue, below, "broader"):
            if above.id == authority.id:
                return _cycle_fault(authority.id, [*path, above.text])
            if above.id not in seen:
                seen.add(above.id)
                waiting.append((above, [*path, above.text]))
    return None


def _cycle_fault(authority: int, path: list[str]) -> Fault:
    return Fault("cycle", authority, path[0], M_("It would be under itself: {path}.", path=" → ".join(path)))


def parent(authority: Authority) -> str:
    """The heading this one is entered under: the body above a unit, a work's author, the main heading."""
    heading = authority.heading
    if heading.kind == "subdivision":
        return ""
    if len(heading.terms) > 1:
        return SEPARATOR.join(heading.terms[:-1])
    field = heading.field._replace(tag="6" + heading.field.tag[1:])
    codes = [field.subfields[place][0] for place, _terms in steps(field)]
    unit = "".join(codes).rfind("b") if heading.kind == "body" else -1
    last = codes.index("t") if "t" in codes else unit
    return steps(field)[last - 1][1][0] if last > 0 else ""


def _link_faults(catalogue: Catalogue, authority: Authority) -> Iterator[Fault]:
    heading = authority.heading
    for form in authority.forms(*LINKS):
        found = target(catalogue, form.key, authority.thesaurus, form.kind)
        if found is None:
            why = M_("It refers to “{heading}”, which is not on file.", heading=form.text)
            yield Fault("blind-reference", authority.id, heading.text, why, form)
        # MARC records only the way up, and a relationship that it names ($w r) may run one way.
        elif form.relation != "broader" and not form.field.get("w").startswith("r"):
            answers = authority_forms.with_key(catalogue, heading.key, [LINKS[form.relation]])
            if all(answer.authority != found.authority for answer in answers):
                why = M_("It refers to “{heading}”, which does not refer back.", heading=form.text)
                yield Fault("not-reciprocal", authority.id, heading.text, why, form)
    if (above := parent(authority)) and not target(
        catalogue, key_of(above.split(SEPARATOR)), authority.thesaurus
    ):
        why = M_("It is entered under “{heading}”, which is not on file.", heading=above)
        yield Fault("missing-parent", authority.id, heading.text, why)


def _cycles(catalogue: Catalogue, above: dict[int, set[int]]) -> Iterator[Fault]:
    """One fault for each link that closes a loop, found in one walk over the whole hierarchy."""
    finished: set[int] = set()
    for start in above:
        path = {} if start in finished else {start: iter(above[start])}
        while path:
            current = next(reversed(path))
            following = next(path[current], None)
            if following is None:
                finished.add(path.popitem()[0])
            elif following in path:
                loop = [*list(path)[list(path).index(following) :], following]
                yield _cycle_fault(following, [authority_forms.heading(catalogue, n).text for n in loop])
            elif following not in finished:
                path[following] = iter(above.get(following, ()))


def faults(catalogue: Catalogue, progress: Progress = unwatched) -> list[Fault]:
    """Everything that is wrong in the whole file."""
    found: list[Fault] = []
    above: dict[int, set[int]] = {}
    with catalogue.snapshot():
        total = authorities.count(catalogue)
        for done, authority in enumerate(authorities.every(catalogue)):
            if done % 200 == 0:
                progress(done, total)
            found += conflicts(catalogue, authority)
            if authority.status not in USABLE:
                continue
            found += _link_faults(catalogue, authority)
            for form in authority.forms("broader", "narrower"):
                other = target(catalogue, form.key, authority.thesaurus, form.kind)
                if other and other.authority != authority.id:
                    pair = (authority.id, other.authority)
                    lower, upper = pair if form.relation == "broader" else pair[::-1]
                    above.setdefault(lower, set()).add(upper)
        return [*found, *_cycles(catalogue, above)]
