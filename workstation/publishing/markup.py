"""The XML that SRU and OAI-PMH share: plain elements, and a public record in each schema."""

from io import BytesIO

from workstation.formats import dublin_core
from workstation.formats.decoding.encodings import UTF8
from workstation.formats.marc import marcxml_text
from workstation.formats.marc.marcxml_text import escaped
from workstation.formats.output import Output
from workstation.record.marc import Record

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
MARC_SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"


def element(name: str, text: str | int = "", /, **attributes: str) -> str:
    written = "".join(f' {key}="{escaped(value)}"' for key, value in attributes.items())
    return f"<{name}{written}>{escaped(str(text))}</{name}>"


def namespace(prefix: str, address: str, schema: str) -> str:
    """The attributes that declare a namespace and say where its schema is."""
    return (
        f'xmlns{":" * bool(prefix)}{prefix}="{address}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        f' xsi:schemaLocation="{address} {schema}"'
    )


def marcxml(record: Record) -> str:
    content = marcxml_text.record_content(record, Output(BytesIO(), UTF8))
    return f"<record {namespace('', marcxml_text.NAMESPACE, MARC_SCHEMA)}>\n{content}</record>"


def dc(record: Record, address: str, prefix: str, declared: str) -> str:
    """Each protocol has its own element to hold Dublin Core."""
    content = dublin_core.elements(record, address)
    return f'<{prefix}:dc {declared} xmlns:dc="{dublin_core.NAMESPACE}">\n{content}</{prefix}:dc>'
