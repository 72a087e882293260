"""How a record shows its copies: one 852 each. Koha's 952 is read where it stands."""

import re
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from functools import lru_cache

from workstation.language import N_, _
from workstation.record.marc import Field, Record
from workstation.record.text import nfc

# 852 has no subfield for these, so each travels as a labelled staff note: `$x barcode: 3900123`.
_NOTED = ("barcode", "form", "status", "material")
_KOHA_STATUS = (("0", "withdrawn"), ("1", "lost"), ("4", "damaged"))
# Longer numbers are barcodes used as inventory numbers; the next number is not counted on from them.
_SERIAL_DIGITS = 9
_MATERIALS = {"cd": "score", "ef": "map", "g": "video", "ij": "audio", "m": "digital", "kopr": "object"}
_DAY = re.compile("[12][0-9]{3}-[01][0-9]-[0-3][0-9]")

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
    material: str = ""
    """What a loan policy goes by. Empty for the usual one of its record."""
    other_number: str = ""
    """Koha's $i. It finds the copy, but libraries keep dates and notes there too, so it may repeat."""
    acquired: str = attribute(default="", compare=False)


@lru_cache(maxsize=8000)
def inventory_key(inventory: str) -> str:
    """Inventory numbers that differ only in case or spacing are the same number."""
    return "".join(nfc(inventory).casefold().split())


def codes(copy: Copy) -> tuple[str, ...]:
    """The keys of its inventory number and barcode."""
    return tuple(dict.fromkeys(filter(None, (inventory_key(copy.inventory), inventory_key(copy.barcode)))))


def serial_of(inventory: str) -> int | None:
    key = inventory_key(inventory)
    return int(key) if key.isdecimal() and len(key) <= _SERIAL_DIGITS else None


def usual_material(record: Record) -> str:
    printed = "serial" if record.leader[7:8] in ("b", "s") else "thesis" if record.first("502") else "book"
    return next((kind for types, kind in _MATERIALS.items() if record.leader[6:7] in tuple(types)), printed)


def registered_copies(record: Record) -> tuple[Copy, ...]:
    """Each with its kind of material, stated or not."""
    return tuple(c if c.material else replace(c, material=usual_material(record)) for c in copies(record))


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
        # Koha counts down from -1, ordered, for what is not yet ready to lend.
        status = status or (ON_ORDER if get("7") == "-1" else "in process" * get("7").startswith("-"))
        shelved = (get("p") or get("i"), get("a") or get("b"), get("o"), get("p"), "", status)
        return Copy(*shelved, get("y"), get("p") and get("i"), get("d") if _DAY.fullmatch(get("d")) else "")
    notes = (nfc(note).partition(": ") for note in field.values("x"))
    noted = {label: value.strip() for label, _colon, value in notes}
    barcode, form, status, material = (noted.get(label, "") for label in _NOTED)
    known = status.lower().replace("available", "")
    mark, status = " ".join(filter(None, map(get, "khim"))), known if known in STATUSES else status
    return Copy(get("p"), get("b"), mark, barcode, form, status, material, noted.get("952i", ""))


def copy_field(copy: Copy, replaces: Field | None = None) -> Field:
    """The 852 for a copy. What the field it replaces says beyond a Copy is kept."""
    if replaces is not None and copy_of(replaces) == copy:
        return replaces
    subfields = [("b", copy.branch), ("h", copy.call_number), ("p", copy.inventory)]
    subfields += [("x", f"{label}: {value}") for label in _NOTED if (value := getattr(copy, label))]
    indicators = "  "
    if replaces is not None and replaces.tag == "952":
        subfields += [
            ("x", f"952{code}: {value}") for code, value in replaces.subfields if code not in "aopy"
        ]
    elif replaces is not None:
        indicators = replaces.indicators
        rest = [
            (code, value)
            for code, value in replaces.subfields
            if code not in "bkhimp" and not (code == "x" and value.partition(": ")[0] in _NOTED)
        ]
        if replaces.get("m") and copy_of(replaces).call_number == copy.call_number:
            subfields[1:2] = [(code, value) for code, value in replaces.subfields if code in "khim"]
        rest += [("b", value) for value in replaces.values("b")[1:]]
        subfields = sorted(subfields + rest, key=lambda subfield: (subfield[0].isdigit(), subfield[0]))
    return Field.data("852", indicators, [(code, value) for code, value in subfields if value])


def _is_koha_item(field: Field) -> bool:
    # Other systems use 952 for notes of their own; Koha's always has a branch and an item's particulars.
    return field.tag == "952" and bool(field.values("ab")) and bool(field.values("piy"))
