"""What the authority file says of a heading that is being keyed."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from rapidfuzz import fuzz

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.authority import fields
from workstation.authority.references import USABLE, linked
from workstation.authority.subdivisions import Subdivided, checked_subdivisions, offered_subdivisions
from workstation.checks.finding import Finding, Severity
from workstation.errors import AsientoError
from workstation.language import M_, Message, _
from workstation.matching.spelling import compact, compact_key, could_be_slip, spelling_of
from workstation.record.authority import KINDS, NAME_KINDS, Authority, new_authority, same_text, split_terms
from workstation.record.heading_keys import begun_key, key_of, plain_key, term_key
from workstation.record.headings import SEPARATOR, Heading, kind_of
from workstation.record.marc import Field, Record
from workstation.record.names import parse_name
from workstation.record.text import fold
from workstation.store import changes
from workstation.store.authority import authorities, authority_forms, heading_uses
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue
from workstation.store.database import gathered
from workstation.store.indexes import headings

Status = Literal["established", "replaced", "provisional", "homonym", "rejected", "unknown"]

_NEAR_ENOUGH = 72
_MOST_NEAR = 6


@dataclass(frozen=True, slots=True)
class Resolution:
    status: Status
    text: str
    """What to write: the established form, or what was typed."""
    field: Field | None
    """The text with its subfields. Its tag follows the kind of heading: a place keyed as 650 is a 651."""
    message: Message | None = None
    """Why it was replaced, or what is wrong. A mere respelling has none."""
    choices: tuple[str, ...] = ()
    """The meanings of a homonym."""
    near: tuple[str, ...] = ()
    """What may have been meant by a heading that is not on file."""
    notes: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()
    narrower: tuple[str, ...] = ()
    subdivisions: tuple[str, ...] = ()
    kind: str = "topic"
    """The file that accepted it, or the one that lacks it."""
    controlled: bool = True
    """False for names and series while the library keeps no file of them: there is nothing to say."""
    strict: bool = False
    """Whether that file is strict."""

    @property
    def accepted(self) -> bool:
        return self.status in ("established", "replaced", "provisional")


class Suggestion(NamedTuple):
    text: str
    """What choosing it writes."""
    matched: str = ""
    """The rejected form that led here, if one did."""
    status: str = "established"
    """established, provisional, or used (in records only)."""
    uses: int = 0

    @property
    def label(self) -> str:
        return f"{self.matched} → {self.text}" if self.matched else self.text


def _kinds(tag: str) -> Sequence[str]:
    return fields.ROLE_KINDS.get(fields.role_of(tag)) or [kind_of(tag)]


def _meanings(catalogue: Catalogue, text: str, tag: str, thesaurus: str | None) -> list[Filed]:
    """The forms on file that a text may be, keeping only those with the best claim."""
    kinds, kind = _kinds(tag), kind_of(tag)
    found = [
        form
        for form in authority_forms.alike(catalogue, text)
        if form.kind in kinds
        and (thesaurus in (None, form.thesaurus) or form.kind in NAME_KINDS)
        and (form.relation == "heading" or form.status in USABLE)
        and could_be_slip(text, form.text)
    ]

    def claim(form: Filed) -> tuple[bool, ...]:
        heading = form.relation == "heading"
        return (
            form.thesaurus == (thesaurus or ""),
            spelling_of(form.text) == spelling_of(text),
            heading and form.status == "established",
            form.status in USABLE,
            heading,
            heading and form.kind == kind,
            form.relation == "see",
        )

    best = max(map(claim, found), default=None)
    return list({form.authority: form for form in found if claim(form) == best}.values())


@gathered
def resolve(
    catalogue: Catalogue, typed: str, tag: str, thesaurus: str | None = None, *, links: bool = True
) -> Resolution:
    """Validate a heading for a field, subdivision by subdivision, in one thesaurus or in all.

    Without `links`, its related, broader and narrower headings are not looked up.
    """
    terms = split_terms(typed)
    if not compact("".join(terms[:1])):
        return Resolution("unknown", typed.strip(), None, kind=kind_of(tag), controlled=False)
    for count in range(len(terms), 0, -1):
        if found := _meanings(catalogue, SEPARATOR.join(terms[:count]), tag, thesaurus):
            result = _on_file(catalogue, found, terms, count, tag, links)
            break
    else:
        result = _unknown(catalogue, terms, tag, thesaurus)
    strict = result.kind in authorities.strict_files(catalogue)
    return replace(result, strict=strict, controlled=result.controlled or (strict and not thesaurus))


def _on_file(
    catalogue: Catalogue, found: list[Filed], terms: tuple[str, ...], count: int, tag: str, links: bool
) -> Resolution:
    typed, rest = SEPARATOR.join(terms[:count]), terms[count:]
    owners = list(authorities.several(catalogue, [form.authority for form in found]))
    authority = owners[0]
    as_typed = Resolution("homonym", SEPARATOR.join(terms), _typed_field(tag, terms), kind=authority.kind)
    if len({owner.text for owner in owners}) > 1 or authority.status == "reference":
        meanings = [owner.text for owner in owners if owner.status != "reference"]
        meanings += [value for field in authority.record.all("260", "664") for value in field.values("a")]
        choices = sorted({SEPARATOR.join([*split_terms(m), *rest]) for m in meanings}, key=fold)
        why = M_("“{heading}” can mean: {choices}. Choose one.", heading=typed, choices="; ".join(choices))
        return replace(as_typed, message=why, choices=tuple(choices))
    if authority.status == "rejected":
        why = M_("“{heading}” was rejected as a heading.", heading=authority.text)
        return replace(as_typed, status="rejected", message=why, notes=tuple(authority.notes))
    subdivided = checked_subdivisions(catalogue, authority, rest)
    described = _described(authority, found[0], subdivided, tag)
    if not links:
        return described
    return replace(
        described,
        related=tuple(linked(catalogue, authority, "related")),
        broader=tuple(linked(catalogue, authority, "broader")),
        narrower=tuple(linked(catalogue, authority, "narrower")),
    )


def _described(authority: Authority, form: Filed, rest: Subdivided, tag: str) -> Resolution:
    status: Status = "established"
    why = rest.fault or rest.replaced
    if rest.fault:
        status = "unknown"
    elif form.relation == "see":
        status, why = "replaced", M_("Replaced: “{form}” is a rejected form of it.", form=form.text)
    elif form.relation == "equivalent":
        status, why = (
            "replaced",
            M_("Replaced: “{form}” is its equivalent in another language.", form=form.text),
        )
    elif rest.replaced:
        status = "replaced"
    elif authority.status == "provisional" or rest.provisional:
        status, why = "provisional", M_("Provisional: it has not been established yet.")
    return Resolution(
        status,
        SEPARATOR.join([authority.text, *(term for _code, term in rest.subfields)]),
        fields.field_for(tag, authority.heading, authority.thesaurus, rest.subfields),
        why,
        near=tuple(SEPARATOR.join([authority.text, *terms]) for terms in rest.near),
        notes=tuple(authority.notes),
        subdivisions=tuple(authority.texts("subdivision")),
        kind="subdivision" if rest.fault else authority.kind,
    )


def _typed_field(tag: str, terms: Sequence[str]) -> Field:
    return fields.field_for(tag, fields.typed_form(kind_of(tag), terms))


def _unknown(catalogue: Catalogue, terms: tuple[str, ...], tag: str, thesaurus: str | None) -> Resolution:
    kind, text = kind_of(tag), SEPARATOR.join(terms)
    own_descriptor = fields.role_of(tag) == "subject" and not thesaurus
    # Until a library has established some descriptors, a warning on every one would tell it nothing.
    controlled = authority_forms.has_file(catalogue, kind, thesaurus or None) or (
        own_descriptor and authority_forms.has_file(catalogue, "topic")
    )
    kinds = ("title",) if tag in ("440", "490", "830") else _kinds(tag)
    near = [SEPARATOR.join([main, *terms[1:]]) for main in near_matches(catalogue, terms[0], kinds)]
    if len(terms) > 1:
        near = [*near_matches(catalogue, text, kinds, 90), *near]
    if heading_uses.is_used(catalogue, fields.role_of(tag), key_of(terms[:1])):
        why = M_("“{heading}” is used in other records but is not established.", heading=terms[0])
    else:
        why = M_("“{heading}” is not in the authority file.", heading=terms[0])
    field = _typed_field(tag, terms)
    return Resolution(
        "unknown", text, field, why, near=tuple(dict.fromkeys(near)), kind=kind, controlled=controlled
    )


def near_matches(
    catalogue: Catalogue, text: str, kinds: Collection[str], least: int = _NEAR_ENOUGH
) -> list[str]:
    """Headings on file that are spelt much like this text, or hold its words; the closest first."""
    folded = fold(text)
    scores: dict[int, float] = {}
    close = authority_forms.neighbours(catalogue, key_of(split_terms(text)), kinds)
    for floor, forms in ((0, close), (_NEAR_ENOUGH, authority_forms.with_words(catalogue, text, kinds, 20))):
        for form in forms:
            other = fold(form.text)
            score = max(fuzz.ratio(folded, other), fuzz.token_sort_ratio(folded, other), floor)
            if score >= least and form.status in USABLE:
                scores[form.authority] = max(score, scores.get(form.authority, 0))
    best = sorted(scores, key=lambda number: -scores[number])[:_MOST_NEAR]
    return list(dict.fromkeys(authority_forms.heading(catalogue, number).text for number in best))


def person_on_file(catalogue: Catalogue, name: str) -> str:
    """The heading for this name, or for the only person of this name whose heading adds dates."""
    found = resolve(catalogue, name, "100")
    if found.accepted:
        return found.text
    namesakes = [near for near in found.near if term_key(parse_name(near).text) == term_key(name)]
    return namesakes[0] if len(namesakes) == 1 else ""


def in_use(catalogue: Catalogue, role: str, typed: str, limit: int) -> list[tuple[str, int]]:
    """The publishers, places and the like that begin so, each with how many records have it."""
    return list(headings.complete(catalogue, role, typed, limit))


@gathered
def complete(catalogue: Catalogue, typed: str, tag: str, limit: int = 8) -> list[Suggestion]:
    """Headings that go on from what was typed: those on file, then those that records use."""
    prefix = begun_key(typed)
    if not prefix.strip("|"):
        return []
    role, kinds = fields.role_of(tag), _kinds(tag)
    found = []
    for form in authority_forms.starting(catalogue, prefix, kinds, 3 * limit):
        # After `--` the heading alone is no longer a completion.
        if form.status in USABLE and prefix not in (form.key, plain_key(form.key)):
            heading = authority_forms.heading(catalogue, form.authority).text
            found.append(Suggestion(heading, "" if form.relation == "heading" else form.text, form.status))
    found.sort(key=lambda suggestion: (bool(suggestion.matched), suggestion.status))
    head, dashes, begun = typed.rpartition("--")
    if dashes and role == "subject" and (so_far := resolve(catalogue, head, tag)).accepted:
        offered = offered_subdivisions(catalogue, so_far.subdivisions, begun, limit)
        found += [Suggestion(so_far.text + SEPARATOR + term) for term in offered]
    used = headings.complete(catalogue, role, typed, limit) if role else []
    uses = {compact_key(text): count for text, count in used}
    rejected = {compact_key(suggestion.matched) for suggestion in found}
    for text, _count in used:
        on_file = [form for form in authority_forms.alike(catalogue, text) if could_be_slip(text, form.text)]
        if (
            prefix not in (whole := key_of(split_terms(text)), plain_key(whole))
            and compact_key(text) not in rejected
            and all(form.status in USABLE for form in on_file)
        ):
            found.append(Suggestion(text, status="used"))
    distinct: dict[str, Suggestion] = {}
    for suggestion in found:
        key = compact_key(suggestion.text)
        if suggestion.status != "used" or all(key != compact_key(text) for text in distinct):
            distinct.setdefault(suggestion.text, suggestion._replace(uses=uses.get(key, 0)))
    return [
        one._replace(uses=one.uses or headings.uses_of(catalogue, role, key_of(split_terms(one.text))))
        for one in list(distinct.values())[:limit]
    ]


@needs(Right.KEY, Right.AUTHORITIES)
def propose(catalogue: Catalogue, text: str, tag: str) -> Resolution:
    """Put on file, as provisional, whatever part of a heading is missing, and resolve it again."""
    with catalogue.transaction():
        result = resolve(catalogue, text, tag)
        if result.field is None:
            raise AsientoError(_("A heading needs at least one letter or digit."))
        if result.status in ("homonym", "rejected"):
            raise AsientoError(str(result.message))
        if result.accepted:
            return result
        change = changes.begin(catalogue, "heading", M_("Proposed: {heading}", heading=result.text))
        if result.kind != "subdivision":
            main = fields.typed_form(kind_of(tag), split_terms(text)[:1])
            authorities.put(catalogue, new_authority(main.field, status="provisional"), change)
            result = resolve(catalogue, text, tag)
        if not result.accepted and result.field:
            # The combination is proposed, and not the subdivision for use under every heading.
            whole = Field.data(
                "1" + result.field.tag[1:] if result.field.tag[:2] != "69" else "150",
                result.field.indicators[0],
                [subfield for subfield in result.field.subfields if subfield[0].isalpha()],
            )
            authorities.put(catalogue, new_authority(whole, status="provisional"), change)
        return resolve(catalogue, text, tag)


def heading_findings(catalogue: Catalogue, record: Record) -> list[Finding]:
    """Undefined descriptors and other faults of form: warnings, or errors where the file is strict."""
    found = []
    for place, field, heading in fields.controlled(record):
        with catalogue.independently():
            found.append(None if field.tag == "653" else _finding(catalogue, place, field, heading))
    return [finding for finding in found if finding]


def _finding(catalogue: Catalogue, place: int, field: Field, heading: Heading) -> Finding | None:
    if heading.thesaurus and not authority_forms.has_file(catalogue, heading.kind, heading.thesaurus):
        return None
    result = resolve(catalogue, heading.text, field.tag, heading.thesaurus or None, links=False)
    if not result.controlled:
        return None
    severity: Severity = "error" if result.strict else "warning"
    if result.accepted:
        if same_text(result.text, heading.text) or result.field is None:
            return None
        why = M_("The established form of “{heading}” is “{form}”.", heading=heading.text, form=result.text)
        subfields = [subfield for subfield in result.field.subfields if subfield[0] != "2"]
        mended = fields.substituted(field, fields.term_places(field, 0, len(heading.terms)), subfields)
        fix = mended.content if result.field.tag == field.tag else None
        return Finding("heading-form", severity, field.tag, why, place, "a", fix=fix)
    assert result.message
    why = result.message
    if result.near:
        why = M_("{fault} Did you mean “{near}”?", fault=why, near=result.near[0])
    if result.strict and result.status == "unknown":
        why = M_("{fault} The file of {file} is strict.", fault=why, file=Message(KINDS[result.kind]))
    undefined = "descriptor-undefined" if fields.role_of(field.tag) == "subject" else "heading-undefined"
    code = undefined if result.status == "unknown" else f"heading-{result.status}"
    return Finding(code, severity, field.tag, why, place, "a")
