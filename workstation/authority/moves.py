"""A heading that changes, and what that does to each field that carries it.

A record is linked to an authority by the text of its heading, so nothing is added to imported records.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from workstation.authority import fields
from workstation.authority.spellings import OtherSpellings
from workstation.record.authority import Authority, Form, traced
from workstation.record.heading_keys import as_spelt, key_of
from workstation.record.headings import OWN_THESAURUS, SEPARATOR, heading_of, kind_of, thesaurus_of
from workstation.record.marc import Field, Record
from workstation.record.text import words
from workstation.store.authority import authority_forms, heading_uses
from workstation.store.catalogue import Catalogue

# What may follow a heading within the same term and still be under it: a work, a subordinate unit.
_UNDER = {"person": "tk", "body": "btk", "place": "btk", "meeting": "ndcet", "title": "fklnps"}


@dataclass(frozen=True, slots=True)
class Move:
    old: Form
    new: Form | None
    """None takes the heading out of the records."""
    kinds: frozenset[tuple[str, str]]
    """The kinds and thesauri of the fields that carry it."""
    thesaurus: str | None = None
    """Set when it merges into a heading of another thesaurus."""
    merging: bool = False
    rivals: frozenset[str] = frozenset()
    """The spellings of other headings on file that have the same key: Papá never moves with Papa."""
    takes: Callable[[str], bool] = lambda _text: False
    """Whether any other spelling of the key moves too."""


def planned_moves(
    catalogue: Catalogue,
    old: Collection[Authority],
    new: Authority | None,
    everywhere: bool,
    spellings: OtherSpellings,
) -> list[Move]:
    named = {as_spelt(heading.text) for heading in (*old, *filter(None, [new]))}

    def takes(text: str) -> bool:
        return as_spelt(text) not in named and spellings.takes(text)

    return [replace(move_of(catalogue, each, new, everywhere=everywhere), takes=takes) for each in old]


def move_of(catalogue: Catalogue, old: Authority, new: Authority | None, *, everywhere: bool = False) -> Move:
    """`everywhere` also moves the same words where records ascribe them to another thesaurus."""
    heading = old.heading
    others = [
        f for f in authority_forms.with_key(catalogue, heading.key, ["heading"]) if f.authority != old.id
    ]
    kinds = {(old.kind, old.thesaurus)}
    if old.id:
        # A field that names no thesaurus was validated against whichever file had its heading.
        serving = ["subdivision"] if old.kind == "subdivision" else fields.SUBJECT_KINDS
        claimed = {form.kind for form in others if form.thesaurus == OWN_THESAURUS}
        if old.thesaurus == OWN_THESAURUS or not claimed:
            kinds |= {(kind, OWN_THESAURUS) for kind in serving if kind not in claimed}
    if everywhere:
        kinds |= {(old.kind, thesaurus) for thesaurus in heading_uses.thesauri(catalogue)}
    merging = new is not None and (new.id != old.id)
    return Move(
        heading,
        new.heading if new else None,
        frozenset(kinds),
        new.thesaurus if new and new.thesaurus != old.thesaurus else None,
        merging,
        frozenset({as_spelt(form.text) for form in others} - {as_spelt(heading.text)}),
    )


def candidates(catalogue: Catalogue, move: Move) -> list[int]:
    """The records that may carry the heading, from the index."""
    key, kind = move.old.key, move.old.kind
    numbers: set[int] = set()
    if kind != "subdivision":
        # An added entry is indexed by its name alone, without the title of the work.
        name = heading_of(Field("7" + move.old.field.tag[1:], move.old.field.content))
        prefixes = [key, key[:-1] + " "] if kind in _UNDER else [key]
        prefixes += [name.key] if name and move.old.field.get("t") else []
        numbers.update(heading_uses.users(catalogue, prefixes))
    if kind in ("subdivision", "place"):
        numbers.update(heading_uses.subdivision_users(catalogue, key))
    return sorted(numbers)


def mover(planned: Sequence[Move]) -> Callable[[Record], Record]:
    """What makes these moves in a record. Of thousands, it tries only those whose first word is there."""
    by_word: dict[str, list[Move]] = {}
    for move in planned:
        by_word.setdefault(words(move.old.text)[0], []).append(move)

    def moved_record(record: Record) -> Record:
        present = {
            word for _place, _field, heading in fields.controlled(record) for word in words(heading.text)
        }
        for word in sorted(present & by_word.keys()):
            for move in by_word[word]:
                new = {place: moved(field, move) for place, field, _heading in fields.controlled(record)}
                record = fields.rewritten(record, new)
        return record

    return moved_record


def moved(field: Field, move: Move) -> Field | None:
    """The field once the heading has moved; None if it goes."""
    thesaurus, old = thesaurus_of(field), move.old
    if old.kind in ("subdivision", "place") and (old.kind, thesaurus) in move.kinds:
        field = _subdivision_moved(field, move)
    government = old.kind == "place" and kind_of(field.tag) == "body" and field.indicators[0] == "1"
    kind = old.kind if government else kind_of(field.tag)
    if old.kind == "subdivision" or (kind, thesaurus) not in move.kinds:
        return field
    if kind != old.kind and fields.role_of(field.tag) != "subject":
        # A descriptor may be tagged as the wrong kind; a series called Historia is not the topic Historia.
        return field
    steps = fields.steps(field)
    end = next((step for step, (_place, terms) in enumerate(steps) if _is_old(terms, move)), None)
    if end is None:
        return field
    partial = end + 1 < len(steps) and len(steps[end + 1][1]) == len(old.terms)
    if partial and field.subfields[steps[end + 1][0]][0] not in _UNDER.get(old.kind, ""):
        return field
    if move.new is None:
        return field if partial else None
    return _replaced(
        field, [place for place, _terms in steps[: end + 1]], move.new, move, partial or government
    )


def _is_old(terms: tuple[str, ...], move: Move) -> bool:
    if key_of(terms) != move.old.key:
        return False
    spelt = as_spelt(text := SEPARATOR.join(terms))
    return spelt == as_spelt(move.old.text) or (spelt not in move.rivals and move.takes(text))


def _replaced(field: Field, places: list[int], new: Form, move: Move, keep_tag: bool) -> Field:
    if new.kind != kind_of(field.tag) and new.kind == move.old.kind and not keep_tag and new.kind == "topic":
        # A name that came in a plain list of descriptors: the record knows its kind better.
        return fields.respelt(field, len(move.old.terms), new)
    subfields = [("a", new.text)] if field.tag in ("440", "490") else fields.spelt(new)
    field = fields.substituted(field, places, subfields)
    if move.merging:
        # The identifiers were those of the heading that is gone.
        field = field.with_subfields(subfield for subfield in field.subfields if subfield[0] not in "01")
    if not keep_tag or new.kind == kind_of(field.tag):
        field = fields.retagged(field, new)
    return field if move.thesaurus is None else fields.in_thesaurus(field, move.thesaurus)


def _subdivision_moved(field: Field, move: Move) -> Field:
    steps = [(place, terms[-1]) for place, terms in fields.steps(field) if len(terms) > 1]
    length = len(move.old.terms)
    for start in reversed(range(len(steps) - length + 1)):
        places, terms = zip(*steps[start : start + length], strict=True)
        if not _is_old(terms, move):
            continue
        if move.new is None:
            before, *_rest = [p for p, _terms in reversed(fields.steps(field)) if p < places[0]]
            return fields.substituted(field, [before, *places], [field.subfields[before]])
        code = field.subfields[places[0]][0]
        return fields.substituted(field, places, [(code, term) for term in move.new.terms])
    return field


def moved_authority(authority: Authority, move: Move) -> Authority:
    """Another record of the file, with its links, and its own heading if that is a subordinate one."""
    changed: dict[Field, Field | None] = {}
    for form in authority.forms():
        whole = form.key == move.old.key
        if form.relation == "equivalent" or (whole and form.relation in ("heading", "see")):
            continue
        # A link names a record, however it is accented, and would be left blind.
        linked = whole and as_spelt(form.text) not in move.rivals
        if linked and (form.kind == move.old.kind or move.old.kind == "place"):
            if move.new is None:
                changed[form.field] = None
            elif form.relation == "subdivision":
                code = form.field.subfields[-1][0]
                changed[form.field] = form.field.with_subfields((code, term) for term in move.new.terms)
            else:
                control = [subfield for subfield in form.field.subfields if subfield[0] in "wi"]
                link = traced("5", move.new.field)
                changed[form.field] = link.with_subfields([*control, *link.subfields])
        elif move.new and form.kind != "subdivision":
            changed[form.field] = _as_subject(form.field, authority.thesaurus, move)
    return authority.with_fields(
        dict.fromkeys(new for field in authority.record.fields if (new := changed.get(field, field)))
    )


def _as_subject(field: Field, thesaurus: str, move: Move) -> Field:
    subject = fields.in_thesaurus(Field("6" + field.tag[1:], field.content), thesaurus)
    new = moved(subject, move)
    if new is None or new == subject:
        return field
    indicators = field.indicators if new.tag == "630" else new.indicators[0] + field.indicators[1]
    return Field.data(field.tag[0] + new.tag[1:], indicators, [s for s in new.subfields if s[0] != "2"])
