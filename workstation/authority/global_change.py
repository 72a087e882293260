"""The five global changes, as what each does to one record."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from workstation.authority import fields
from workstation.authority.spellings import OtherSpellings
from workstation.authority.validation import resolve
from workstation.errors import AsientoError
from workstation.language import M_, N_, Message, _
from workstation.matching.spelling import spelling_of
from workstation.profile.definitions import all_tags, field_definition, tag_name
from workstation.record.heading_keys import as_spelt
from workstation.record.headings import AUTHOR_TAGS, SUBJECT_TAGS, heading_of
from workstation.record.marc import Field, Record
from workstation.record.text import fold, nfc, printable, trim
from workstation.store.catalogue import Catalogue

OPERATIONS = {
    "add": N_("Add an occurrence"),
    "dedupe": N_("Delete repeated occurrences"),
    "delete": N_("Delete matching occurrences"),
    "replace": N_("Replace an occurrence"),
    "replace-text": N_("Replace text"),
}
ASKS = {
    "add": ("new",),
    "dedupe": (),
    "delete": ("old",),
    "replace": ("old", "new"),
    "replace-text": ("old_text", "new_text"),
}
"""The fields of the worksheet that each needs."""
_NAMED = {
    "descriptor": (("650", *SUBJECT_TAGS), ""),
    "author": (("700", *AUTHOR_TAGS), ""),
    "title": (("245",), "abnp"),
    "note": (("500",), ""),
    "abstract": (("520",), ""),
    "series": (("490", "440", "830"), ""),
    "publisher": (("264", "260"), "b"),
    "place": (("264", "260"), "a"),
}
_SPANISH = {
    "materia": "descriptor", "subject": "descriptor", "autor": "author", "titulo": "title", "nota": "note",
    "resumen": "abstract", "serie": "series", "editorial": "publisher", "lugar": "place",
}  # fmt: skip
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
# A letter that no text has, which carries `*` through folding.
_STAR = "\ua66e"
_WHERE = re.compile(r"([\dx]{3})(?:\s*\$?([a-z0-9]+))?")
_TAGGED = re.compile(r"(?:([\d#\\_]{2}) *)?(\$[a-z0-9].*)", re.DOTALL)


@dataclass(frozen=True)
class GlobalChange:
    operation: str
    where: str
    """A tag (650, 6XX), a tag and subfields (264$b), or a name such as descriptor."""
    old: str = ""
    new: str = ""
    search: str = ""
    """As it was typed, if one chose the records."""

    @property
    def description(self) -> Message:
        values = " → ".join(filter(None, (self.old, self.new)))
        what = Message(OPERATIONS[self.operation])
        return M_("{operation}, {field}: {values}", operation=what, field=self.where, values=values or "-")

    @cached_property
    def _place(self) -> tuple[tuple[str, ...], str]:
        name = fold(self.where)
        if named := _NAMED.get(_SPANISH.get(name, name)):
            return named
        if found := _WHERE.fullmatch(self.where.strip().lower()):
            return (found[1].replace("x", "."),), found[2] or ""
        raise AsientoError(
            _("“{field}” is not a field. Give a tag such as 650, 6XX or 264$b, or one of: {names}.").format(
                field=self.where, names=", ".join(_NAMED)
            )
        )

    @property
    def tag(self) -> str:
        """Where a new occurrence goes."""
        return self._place[0][0]

    @property
    def codes(self) -> str:
        return self._place[1]

    @cached_property
    def _tags(self) -> re.Pattern[str]:
        return re.compile("|".join(self._place[0]))

    def reaches(self, field: Field) -> bool:
        return bool(self._tags.fullmatch(field.tag))

    @cached_property
    def _patterns(self) -> tuple[str, ...]:
        tagged = _TAGGED.fullmatch(self.old)
        text = " ".join(_tagged("500", self.old).values(_LETTERS)) if tagged else self.old
        return tuple(read(text.replace("*", _STAR)).replace(_STAR, "*") for read in (fold, as_spelt))

    def matches(self, texts: Iterable[str], others: OtherSpellings) -> bool:
        """One of these texts, whole, blind to case and punctuation; `*` stands for anything."""
        folded, spelt = self._patterns
        alike = [text for text in texts if fnmatchcase(fold(text), folded)]
        if any(fnmatchcase(as_spelt(text), spelt) for text in alike):
            return True
        return bool(alike) and others.takes(trim(alike[-1]))


def field_choices() -> list[tuple[str, str]]:
    """What may be given as the field, each with what it is."""
    named = [
        (name, " ".join(tags[:4]) + (f" ${codes}" if codes else "")) for name, (tags, codes) in _NAMED.items()
    ]
    return [*named, *((tag, tag_name(tag)) for tag in all_tags())]


def _tagged(tag: str, text: str, indicators: str = "  ") -> Field:
    found = _TAGGED.fullmatch(text)
    assert found
    subfields = [(code, value.strip()) for code, value in re.findall(r"\$([a-z0-9])([^$]*)", found[2])]
    return Field.data(tag, re.sub(r"\D", " ", found[1]) if found[1] else indicators, subfields)


def _texts(field: Field) -> list[str]:
    """What a person may call the field: all its words, or the heading without its roles."""
    if field.is_control:
        return [field.content]
    heading = heading_of(field) if fields.role_of(field.tag) else None
    return [" ".join(field.values(_LETTERS)), *([heading.text] if heading else [])]


def _new_field(catalogue: Catalogue, change: GlobalChange, tag: str) -> Field:
    """A heading is written in its established form, as it would be on a worksheet."""
    if tag.startswith("00"):
        return Field.control(tag, change.new)
    definition = field_definition(tag)
    usual = "".join(next(iter(each.values), " ") for each in definition.indicators) if definition else "  "
    if _TAGGED.fullmatch(change.new):
        return _tagged(tag, change.new, " 4" if tag in SUBJECT_TAGS and tag != "653" else usual)
    if fields.role_of(tag) and tag != "653" and not change.codes:
        result = resolve(catalogue, change.new, tag)
        if result.controlled and not result.accepted and (result.strict or result.status != "unknown"):
            raise AsientoError(str(result.message))
        if result.field:
            return result.field
    return Field.data(tag, usual, [(change.codes[:1] or "a", change.new)])


def alteration(
    catalogue: Catalogue, change: GlobalChange, others: OtherSpellings | None = None
) -> Callable[[Record], Record]:
    """What the change does to a record. A change that makes no sense is refused here."""
    operation, tag = change.operation, change.tag
    if operation in ("delete", "replace", "replace-text") and not change.old:
        raise AsientoError(_("Say what to look for."))
    if operation in ("add", "replace") and not change.new.strip():
        raise AsientoError(_("Say what to write."))
    if printable(change.new) != nfc(change.new):
        raise AsientoError(_("The new text holds a control character."))
    if operation == "add":
        if "." in tag:
            raise AsientoError(_("A new occurrence needs one tag, such as 650."))
        new = _new_field(catalogue, change, tag)
        return lambda record: _added(record, new)
    if operation == "dedupe":
        return lambda record: _without_repeats(record, change)
    made: dict[str, Field] = {}
    spellings = others or OtherSpellings()

    def altered(field: Field) -> Field | None:
        if operation == "replace-text":
            return _text_replaced(field, change)
        if change.codes and not field.is_control:
            return _subfields_replaced(field, change, spellings)
        if not change.matches(_texts(field), spellings):
            return field
        if operation == "delete":
            return None
        if field.tag not in made:
            made[field.tag] = _new_field(catalogue, change, field.tag)
        return _standing_in(field, made[field.tag], change)

    return lambda record: fields.rewritten(
        record, {place: altered(field) for place, field in enumerate(record.fields) if change.reaches(field)}
    )


def _standing_in(old: Field, new: Field, change: GlobalChange) -> Field:
    tagged = _TAGGED.fullmatch(change.new)
    if old.is_control or (tagged and tagged[1]):
        return new
    if tagged or not fields.role_of(old.tag) or old.tag == "653":
        return new.with_indicators(old.indicators)
    if not (places := fields.term_places(old, 0, len(old.subfields))):
        return new
    # An author keeps the role, and a series its number. Identifiers and source were the old heading's.
    named = [subfield for subfield in new.subfields if subfield[0] != "2"]
    rest = [
        (code, value) for code, value in fields.substituted(old, places, named).subfields if code not in "012"
    ]
    return new.with_subfields([*rest, *(("2", source) for source in new.values("2"))])


def _sense(field: Field) -> tuple[str, ...]:
    if field.is_control:
        return field
    return field.tag, field.indicators, *(code + spelling_of(value) for code, value in field.subfields)


def _added(record: Record, new: Field) -> Record:
    return record if _sense(new) in map(_sense, record.all(new.tag)) else record.adding(new)


def _without_repeats(record: Record, change: GlobalChange) -> Record:
    seen: set[tuple[str, ...]] = set()
    kept = []
    for field in record.fields:
        if change.reaches(field) and change.codes and not field.is_control:
            firsts: dict[object, tuple[str, str]] = {}
            for place, (code, value) in enumerate(field.subfields):
                firsts.setdefault(
                    (code, spelling_of(value)) if code in change.codes else place, (code, value)
                )
            field = field if len(firsts) == len(field.subfields) else field.with_subfields(firsts.values())
        elif change.reaches(field):
            if _sense(field) in seen:
                continue
            seen.add(_sense(field))
        kept.append(field)
    return record.with_fields(kept)


def _subfields_replaced(field: Field, change: GlobalChange, others: OtherSpellings) -> Field | None:
    new = field
    for place, (code, value) in reversed(list(enumerate(field.subfields))):
        if code in change.codes and change.matches([value], others):
            if change.operation == "replace":
                new = fields.substituted(new, [place], [(code, change.new)])
            elif place and fields.role_of(field.tag):
                new = fields.substituted(new, [place - 1, place], [new.subfields[place - 1]])
            else:
                new = new.with_subfields([*new.subfields[:place], *new.subfields[place + 1 :]])
    return new if new == field or new.values(_LETTERS) else None


def _text_replaced(field: Field, change: GlobalChange) -> Field | None:
    old, new = nfc(change.old), nfc(change.new)
    if old not in nfc(field.content):
        return field
    if field.is_control:
        # Positions would shift in a coded field; and a change meant for all the text is not meant for it.
        fits = len(old) == len(new) or field.tag < "005"
        return (
            Field.control(field.tag, field.content.replace(old, new))
            if fits and "." not in change.tag
            else field
        )
    subfields = [
        (code, nfc(value).replace(old, new))
        if code in (change.codes or _LETTERS) and old in nfc(value)
        else (code, value)
        for code, value in field.subfields
    ]
    if subfields == field.subfields:
        return field
    kept = [(code, value) for code, value in subfields if value.strip()]
    return field.with_subfields(kept) if kept else None
