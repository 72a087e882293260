"""A record as the fifteen plain elements of Dublin Core."""

from io import BytesIO

from workstation.formats.decoding.encodings import UTF8
from workstation.formats.mapping.describing import describe
from workstation.formats.marc.marcxml_text import escaped
from workstation.formats.output import Output
from workstation.record.marc import Record
from workstation.record.scripts import in_own_script
from workstation.record.summary import title
from workstation.record.text import trim, without_marks

NAMESPACE = "http://purl.org/dc/elements/1.1/"
_TYPES = {
    "acdt": "Text", "efk": "StillImage", "g": "MovingImage", "ij": "Sound", "m": "Software",
    "op": "Collection", "r": "PhysicalObject",
}  # fmt: skip


def elements(record: Record, address: str) -> str:
    """With the prefix `dc`, which the caller declares. `address` is that of the record's own page."""
    record = Record.unpack(without_marks(record.pack()))
    described = describe(record, Output(BytesIO(), UTF8))

    def of(*roles: str) -> list[str]:
        return [text for role in roles for text in described.get(role, ())]

    def under(codes: str, *tags: str) -> list[str]:
        return [trim(value) for field in record.all(*tags) for value in field.values(codes)]

    is_part = bool(record.first("773"))
    numbers = [f"urn:{kind}:{text.split()[0]}" for kind in ("isbn", "issn") for text in of(kind)]
    found = {
        "title": [*of("title"), title(in_own_script(record))],
        "creator": of("author", "body", "meeting"),
        "contributor": of("editor", "translator"),
        "subject": of("descriptor"),
        "description": of("abstract", "note", "edition", "thesis"),
        "publisher": of("publisher"),
        "date": of("year"),
        "type": [
            *(kind for codes, kind in _TYPES.items() if record.leader[6:7] in tuple(codes)),
            *of("type"),
        ],
        "format": of("extent"),
        "identifier": [
            address,
            *([] if is_part else numbers),
            *(f"doi:{doi}" for doi in of("doi")),
            *filter(is_web_link, of("url")),
        ],
        "source": [", ".join(under("t", "773")[:1] + under("g", "773")), *(numbers if is_part else [])],
        "language": of("language"),
        "relation": of("series"),
        "coverage": under("a", "651", "522"),
        "rights": under("a", "506", "540"),
    }
    return "".join(
        f"<dc:{name}>{escaped(text)}</dc:{name}>\n"
        for name, texts in found.items()
        for text in dict.fromkeys(filter(None, texts))
    )


def is_web_link(address: str) -> bool:
    return address.lower().startswith(("http://", "https://"))
