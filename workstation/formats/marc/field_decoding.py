"""Decoding the fields of ISO 2709 records, record by record, since one file may mix encodings."""

import re
from functools import cached_property

from workstation.checks.finding import Finding
from workstation.formats.decoding import encodings, marc8
from workstation.formats.decoding.encodings import ISO5426, MARC8, UTF8, WINDOWS
from workstation.formats.marc.directory import RawField
from workstation.formats.marc.mending import as_misread_bytes
from workstation.formats.reading import doubt, repair
from workstation.formats.source import MEGABYTE, Source
from workstation.language import M_

# A leader that says MARC-8 is believed unless a code page makes clearly better words.
_FAVOUR = {MARC8: 1.1, UTF8: 0.0, None: -0.5}
_REFERENCE = re.compile(rb"[\xe0-\xfe]*&#x[0-9A-Fa-f]{4,6};")
_PLAINLY_WORDS = 2.5


class FieldDecoder:
    def __init__(self, source: Source | None = None, sample: bytes | None = None) -> None:
        """Without a source, each record is judged alone. `sample` is the text of a binary file."""
        self._text_sample = sample
        self._source = source
        self._given = source.encoding if source else None
        self._usual: dict[str | None, str] = {}

    def decode(
        self, fields: list[RawField], declared: str | None, repairs: list[Finding]
    ) -> tuple[list[str], str]:
        """Each field's text, and the encoding it was found in. `declared` is what the leader says.

        ISO 5426 stands for any UNIMARC record: its leader says nothing, and its field 100 is seldom right.
        """
        contents = [content for _tag, content in fields]
        data = b"\x1e".join(contents)
        encoding = self._given or self._encoding_of(data, declared)
        title = encodings.encoding_title(encoding)
        if not data.isascii() or b"\x1b" in data:
            if self._source and not self._given:
                self._source.assume(M_("Encoding: {name}.", name=title))
            if declared in (MARC8, UTF8) and encoding != declared:
                said = encodings.encoding_title(declared)
                message = M_("The leader says {said}, but the text is {found}.", said=said, found=title)
                repairs.append(repair("encoding-mislabelled", message, "LDR"))
        texts = [self._text(tag, content, encoding, repairs) for tag, content in fields]
        if encoding == UTF8 and not declared and not data.isascii() and self._dos_page:
            texts = [_from_dos(text, self._dos_page, repairs) for text in texts]
        return texts, encoding

    def _text(self, tag: str, content: bytes, encoding: str, repairs: list[Finding]) -> str:
        if encoding == MARC8:
            text, faults = marc8.decode(content)
        elif encoding == UTF8:
            text = content.decode(UTF8, "surrogateescape")
            if faults := len(encodings.STRAY_BYTES.findall(text)):
                text = _with_strays(content, text)
        else:
            text = encodings.decode(content, encoding)
            faults = text.count("\ufffd")
        if faults:
            title = encodings.encoding_title(encoding)
            message = M_("Some bytes are not {name}. Check the text.", name=title)
            repairs.append(doubt("bytes-undefined", message, tag))
        return text

    def _encoding_of(self, data: bytes, declared: str | None) -> str:
        if data.isascii():
            return MARC8 if declared == MARC8 else UTF8
        if encodings.is_mostly_utf8(data):
            return UTF8
        if declared == MARC8 and (b"\x1b" in data or _is_lossless_marc8(data)):
            return MARC8
        if declared == ISO5426:
            if declared not in self._usual:
                sample = self._sample or data
                rivals = (ISO5426, encodings.guess_code_page(sample, marc8_favour=-0.5))
                self._usual[declared] = max(rivals, key=lambda name: encodings.plausibility(sample, name))
            return self._usual[declared]
        if declared not in self._usual:
            sample = self._sample or data
            self._usual[declared] = encodings.guess_code_page(sample, marc8_favour=_FAVOUR[declared])
        usual = self._usual[declared]
        # One record has few accents to judge by, so it parts from the rest of its file only on good evidence.
        score = encodings.plausibility(data, usual) + (_FAVOUR[declared] if usual == MARC8 else 0)
        if score >= _PLAINLY_WORDS:
            return usual
        own = encodings.guess_code_page(data, marc8_favour=_FAVOUR[declared])
        own_score = encodings.plausibility(data, own) + (_FAVOUR[declared] if own == MARC8 else 0)
        margin = 0.5 if own == declared else 1.5
        least = encodings.PLAUSIBLE * (2 if usual == declared else 1)
        return own if own_score >= max(score + margin, least) else usual

    @cached_property
    def _start(self) -> bytes:
        if self._text_sample is None and self._source:
            return self._source.sample(MEGABYTE).translate(None, b"\r\n")
        return self._text_sample or b""

    @cached_property
    def _sample(self) -> bytes:
        return encodings.stray_words(_REFERENCE.sub(b" ", self._start))

    @cached_property
    def _dos_page(self) -> str:
        """The code page of a DOS database that somebody converted to UTF-8 as if it were from Windows."""
        data = as_misread_bytes(self._start.decode(UTF8, "ignore"))
        # A sign such as © or ° reads as well in either page: only signs inside words are evidence.
        if len(re.findall(rb"[A-Za-z][\x80-\xbf][a-z]", data)) < 3:
            return ""
        page = max(("cp850", "cp437"), key=lambda name: encodings.plausibility(data, name))
        score = encodings.plausibility(data, page)
        return page if score >= 2 and score >= encodings.plausibility(data, WINDOWS) + 2 else ""


def _from_dos(text: str, page: str, repairs: list[Finding]) -> str:
    data = as_misread_bytes(text)
    if data.count(b"?") != text.count("?") or text.isascii():
        return text
    # What was keyed after the conversion is right as it stands.
    if encodings.plausibility(data, WINDOWS) > max(2, encodings.plausibility(data, page)):
        return text
    message = M_(
        "Text in {name} had been converted wrongly, and was restored.", name=encodings.encoding_title(page)
    )
    repairs.append(repair("encoded-twice", message))
    return data.decode(page)


def _is_lossless_marc8(data: bytes) -> bool:
    """References are how MARC-8 holds other scripts, and their romanized forms make poor Spanish words."""
    rest, references = _REFERENCE.subn(b" ", data)
    if not references or marc8.decode(data).faults:
        return False
    return encodings.plausibility(rest, WINDOWS) < max(_PLAINLY_WORDS, encodings.plausibility(rest, MARC8))


def _with_strays(content: bytes, text: str) -> str:
    """UTF-8 into which somebody pasted text in another encoding."""
    page = encodings.guess_code_page(encodings.stray_words(content), marc8_favour=0)
    if page == MARC8 and not encodings.is_mostly_utf8(content):
        return encodings.decode(content, MARC8)
    return encodings.with_strays_decoded(text, encodings.WINDOWS if page == MARC8 else page)
