"""Which parts of a record are for the staff alone."""

from functools import lru_cache

from workstation.record.marc import SUBFIELD_MARK, Field, Record
from workstation.record.scripts import under_own_tag

# Prices, sources of acquisition, security markings, and what a conversion could not place.
_PRIVATE = frozenset({"037", "350", "355", "357", "365", "366", "541", "667", "880", "886", "887"})
# A tag with a 9 in it is local and may hold anything. These have one customary use, which is public.
_CUSTOMARY = frozenset({"490", "590", "952", *(f"{start}{n}" for start in ("09", "69") for n in range(10))})
# An import keeps in 590 the columns that have no place in MARC, such as a price or a donor.
_PRIVATE_INDICATORS = {"361": "0", "542": "0", "561": "0", "583": "0 ", "590": "0 "}
_PRIVATE_CODES = {
    **dict.fromkeys(("020", "024"), "c"),
    **dict.fromkeys(("361", "526", "843", "852", "857", "885", *map(str, range(863, 869))), "x"),
    **dict.fromkeys(("876", "877", "878"), "cdex"),
    "583": "kx",
    "856": "klx",
    "952": "6defgjklmnqrsvwx",
}
_CODES = "abcdefghijklmnopqrstuvwxyz012345678"
_COPY_LABELS = tuple(f"x{label}: " for label in ("barcode", "form", "status", "material", "952i"))


@lru_cache(maxsize=2_000)
def public_codes(tag: str) -> str:
    """The subfields that may be published under this tag, if its indicator agrees."""
    if not (tag.isascii() and tag.isdigit()) or tag in _PRIVATE or ("9" in tag and tag not in _CUSTOMARY):
        return ""
    return "".join(code for code in _CODES if code not in _PRIVATE_CODES.get(tag, ""))


def may_be_marked_private(tag: str) -> bool:
    return tag in _PRIVATE_INDICATORS


@lru_cache(maxsize=20_000)
def public_part(field: Field) -> Field | None:
    tag = under_own_tag(field).tag if field.tag == "880" else field.tag
    if not (codes := public_codes(tag)):
        return None
    if field.is_control:
        return field
    if tag in _PRIVATE_INDICATORS and field.indicators[0] in _PRIVATE_INDICATORS[tag]:
        return None
    start, *subfields = field.content.split(SUBFIELD_MARK)
    # Other systems keep notes of their own in 952.
    if tag == "952" and not (field.values("ab") and field.values("piy")):
        return None
    # 852 has no subfield for a copy's state, which therefore travels as a labelled note.
    kept = [one for one in subfields if one[:1] in codes or (tag == "852" and one.startswith(_COPY_LABELS))]
    if len(kept) == len(subfields):
        return field
    # Copies are known by their position, so one stays even if nothing can be said of it.
    return Field(field.tag, SUBFIELD_MARK.join([start, *kept])) if kept or tag == "852" else None


def is_suppressed(record: Record) -> bool:
    """Koha's mark for a record that readers are not to see."""
    return record.value("942", "n").strip().lower() not in ("", "0", "n", "no", "false")
