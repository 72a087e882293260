"""SRU inside a SOAP envelope, which is what programs built on YAZ send unless told otherwise."""

from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import fromstring

_ENVELOPE = "http://schemas.xmlsoap.org/soap/envelope/"


def parameters(body: bytes) -> list[tuple[str, str]] | None:
    """Those of the same request made by GET. None if this is no such envelope."""
    try:
        request = fromstring(body, forbid_dtd=True).find("{*}Body/*")
    except ParseError, ValueError, LookupError:
        return None
    if request is None:
        return None
    operation = request.tag.rpartition("}")[2].removesuffix("Request")
    given = [(part.tag.rpartition("}")[2], part.text or "") for part in request]
    implied = [("version", "2.0")] if "search-ws" in request.tag and "version" not in dict(given) else []
    return [("operation", operation), *implied, *given]


def enveloped(response: str) -> str:
    return f'<soap:Envelope xmlns:soap="{_ENVELOPE}"><soap:Body>{response}</soap:Body></soap:Envelope>\n'
