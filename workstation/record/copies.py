"""Copies, which live in the record: one 852 each. Koha's 952 is read where it stands."""

from dataclasses import dataclass

from workstation.language import N_, _
from workstation.record.marc import Field, Record
from workstation.record.text import nfc

# 852 has no subfield for these, so each travels as a labelled staff note: `$x barcode: 3900123`.
_NOTED = ("barcode", "form", "status")
_KOHA_STATUS = (("0", "withdrawn"), ("1", "lost"), ("4", "damaged"))

ON_ORDER = "on order"
STATUSES = {
    "": N_("On the shelf"),
    ON_ORDER: N_("On order"),
    "in process": N_("In process"),
    "at the binder": N_("At the binder"),
    "damaged": N_("Damaged"),
    "missing": N_("Missing"),
    "lost": N_("Lost"),
    "withdrawn": N_("Withdrawn"),
}


def status_name(status: str) -> str:
    return _(STATUSES[status]) if status in STATUSES else status


@dataclass(frozen=True, slots=True)
class Copy:
    inventory: str = ""
    branch: str = ""
    call_number: str = ""
    barcode: str = ""
    form: str = ""
    status: str = ""
    """Empty for a copy that is on its shelf."""


def inventory_key(inventory: str) -> str:
    """Inventory numbers that differ only in case or spacing are the same number."""
    return "".join(nfc(inventory).casefold().split())


def copy_places(record: Record) -> list[int]:
    """Where the copies stand in `record.fields`."""
    if record.first("852", "952") is None:
        return []
    return [place for place, field in enumerate(record.fields) if field.tag == "852" or _is_koha_item(field)]


def copies(record: Record) -> list[Copy]:
    return [copy_of(record.fields[place]) for place in copy_places(record)]


def copy_of(field: Field) -> Copy:
    def get(code: str) -> str:
        return nfc(field.get(code)).strip()

    if field.tag == "952":
        status = next((name for code, name in _KOHA_STATUS if get(code) not in ("", "0")), "")
        return Copy(get("p") or get("i"), get("a") or get("b"), get("o"), get("p"), status=status)
    notes = (nfc(note).partition(": ") for note in field.values("x"))
    noted = {label: value.strip() for label, _colon, value in notes if label in _NOTED}
    call_number = " ".join(filter(None, map(get, "khim")))
    return Copy(get("p"), get("b"), call_number, **noted)


def copy_field(copy: Copy, replaces: Field | None = None) -> Field:
    """The 852 for a copy. What the field it replaces says beyond a Copy is kept."""
    if replaces is not None and copy_of(replaces) == copy:
        return replaces
    subfields = [("b", copy.branch), ("h", copy.call_number), ("p", copy.inventory)]
    subfields += [("x", f"{label}: {value}") for label in _NOTED if (value := getattr(copy, label))]
    indicators = "  "
    if replaces is not None and replaces.tag == "952":
        subfields += [("x", f"952{code}: {value}") for code, value in replaces.subfields if code not in "aop"]
    elif replaces is not None:
        indicators = replaces.indicators
        rest = [
            (code, value)
            for code, value in replaces.subfields
            if code not in "bkhimp" and not (code == "x" and value.partition(": ")[0] in _NOTED)
        ]
        rest += [("b", value) for value in replaces.values("b")[1:]]
        subfields = sorted(subfields + rest, key=lambda subfield: (subfield[0].isdigit(), subfield[0]))
    return Field.data("852", indicators, [(code, value) for code, value in subfields if value])


def _is_koha_item(field: Field) -> bool:
    # Other systems use 952 for notes of their own; Koha's always has a branch and an item's particulars.
    return field.tag == "952" and bool(field.values("ab")) and bool(field.values("piy"))
