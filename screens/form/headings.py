"""What the authority file and the catalogue say of a heading, in the shape of a row."""

from typing import Any

from screens.form.editor import Choice, Remark
from workstation.authority import validation
from workstation.authority.validation import Resolution
from workstation.keying.headings import subject_tag
from workstation.language import _, format_count
from workstation.store.catalogue import Catalogue


class Proposal(str):
    """A heading that, once chosen, goes on file as provisional."""


def heading_choices(catalogue: Catalogue, typed: str, tag: str, limit: int) -> list[Choice]:
    marks = {"established": _("established"), "provisional": _("provisional")}
    return [
        Choice(found.text, found.label, f"{marks.get(found.status, '')} {_count(found.uses)}".strip())
        for found in validation.complete(catalogue, typed, tag, limit)
    ]


def _count(uses: int) -> str:
    return format_count(uses) if uses else ""


def resolved(
    catalogue: Catalogue, text: str, aside: str, tag: str, proposing: bool
) -> tuple[dict[str, Any], bool]:
    """The row's new attributes, and whether the cursor may go on. `aside` follows the heading unchecked."""
    result = (validation.propose if proposing else validation.resolve)(
        catalogue, text, subject_tag(tag, text)
    )
    if not result.controlled:
        return {}, True
    row: dict[str, Any] = {"text": result.text + aside, "notes": _notes(result)}
    if result.accepted:
        return {**row, "remarks": (Remark("note", str(result.message)),) if result.message else ()}, True
    alternatives = [Choice(other + aside, other) for other in (*result.choices, *result.near)]
    message = str(result.message)
    if result.status == "unknown":
        alternatives.append(Choice(Proposal(result.text + aside), _("Propose it as a provisional heading")))
        if result.near:
            message += " " + _("“{near}”? F5 lists the near matches.").format(near=result.near[0])
        else:
            message += " " + _("F5 proposes it.")
    row["remarks"] = (Remark("error" if result.strict else "warning", message),)
    row["alternatives"] = tuple(alternatives)
    return row, result.status == "unknown" and not result.strict


def _notes(result: Resolution) -> tuple[str, ...]:
    terms = (
        (_("See also"), result.related),
        (_("Subdivisions"), result.subdivisions),
        (_("Broader"), result.broader),
        (_("Narrower"), result.narrower),
    )
    notes = (*result.notes, *(f"{label}: {'; '.join(texts)}" for label, texts in terms if texts))
    return (f"{result.text} · {notes[0]}", *notes[1:]) if notes else ()
