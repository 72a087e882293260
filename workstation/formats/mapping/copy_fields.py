"""The copies that a row's numbers, branches and call numbers describe."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import zip_longest

from workstation.formats.mapping.given import Given
from workstation.formats.mapping.roles import copy_status_named
from workstation.formats.mapping.values import parted, whole_number
from workstation.record.copies import Copy, copy_field
from workstation.record.marc import Field

MOST_COPIES_COUNTED = 500
NO_CODE = "s/n"
_NO_CODE = re.compile(r"(?i)s[/.] ?[ndic]\.?º?|sn|(?:sin|sem) [^\W\d]+\.?|none|no tiene|ningun[oa]|\?+")
_DEWEY = re.compile(r"\d{3}(?:\.\d+)?")


def copy_fields(rows: Iterable[Given]) -> list[Field]:
    """An 852 for each copy in these rows, which are all of one title."""
    fields = []
    seen: Counter[Field] = Counter()
    for field in (field for given in rows for field in _of_row(given)):
        seen[field] += 1
        if field.tag == "852" and not _is_numbered(field) and (seen[field] > 1 or not field.subfields):
            # Only its ordinal tells such a copy from the next.
            fields.append(field.with_subfields([*field.subfields, ("t", str(seen[field]))]))
        elif seen[field] == 1:
            fields.append(field)
    return fields


def _is_numbered(field: Field) -> bool:
    return bool(field.get("p")) or any(note.startswith("barcode: ") for note in field.values("x"))


def _listed(texts: Iterable[str], separator: str) -> list[str]:
    return [whole_number(" ".join(part.split())) for text in texts for part in parted(text, separator)]


def codes_listed(texts: Iterable[str]) -> list[str]:
    """Inventory numbers or barcodes, with NO_CODE for each way of saying that a copy has none."""
    return [NO_CODE if _NO_CODE.fullmatch(code) else code for code in _listed(texts, r"[;|\n]|, ")]


def _of_row(given: Given) -> list[Field]:
    numbers, barcodes = (
        ["" if code == NO_CODE else code for code in codes_listed(given.all(role))]
        for role in ("inventory", "barcode")
    )
    branches = _listed(given.all("branch"), r"[;|\n]")
    count = max(len(numbers), len(barcodes), len(branches))
    stated = whole_number(given.peek("copies"))
    if re.fullmatch("[0-9]{1,4}", stated) and int(stated) <= MOST_COPIES_COUNTED:
        count = count if any(numbers + barcodes) else max(count, int(stated))
        if int(stated) <= count:
            given.one("copies")
    marks, fields = _call_numbers(given.all("call_number"), count)
    if not count:
        return [*fields, Field.data("099", "  ", [("a", marks[0])] if marks[0] else [])]
    status = ""
    for statement in given.take("copy_status"):
        if (known := copy_status_named(statement.text)) is None or (known and status):
            given.left.setdefault("copy_note", []).append(statement)
        status = status or known or ""
    # In small letters, `status` and `material` are labels of our own.
    notes = [("x", " ".join(f"{n.label.capitalize()}: {n.text}".split())) for n in given.take("copy_note")]
    materials = _listed(given.all("copy_material"), "[|#]") or [""]
    branches *= count if len(branches) == 1 else 1
    each = zip_longest(numbers, branches, marks, barcodes, (materials * count)[:count], fillvalue="")
    for number, branch, mark, barcode, material in each:
        field = copy_field(Copy(number, branch, mark, barcode, status=status, material=material))
        fields.append(field.with_subfields([*field.subfields, *notes]))
    return fields


def _call_numbers(texts: list[str], count: int) -> tuple[list[str], list[Field]]:
    """One for each copy, joined from several columns; a class number that another repeats is set apart."""
    repeated = [text for text in texts if any(other.startswith(text + " ") for other in texts)]
    columns = [_listed([text], "[;|]") for text in dict.fromkeys(texts) if text not in repeated]
    marks = [
        " ".join(filter(None, (parts[at] if len(parts) == count else " ".join(parts) for parts in columns)))
        for at in range(max(count, 1))
    ]
    return marks, [Field.data("082", "04", [("a", text)]) for text in repeated if _DEWEY.fullmatch(text)]
