"""The one place where the bytes of a text file become text."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from workstation.formats.decoding import encodings, marc8
from workstation.formats.decoding.encodings import ISO5426, MARC8, UTF8
from workstation.formats.source import MEGABYTE, Source
from workstation.language import M_

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"), (codecs.BOM_UTF32_BE, "utf-32-be"), (codecs.BOM_UTF8, UTF8),
    (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be"),
)  # fmt: skip
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_LINE_END = re.compile("\r{0,2}\n|\r")
_SAMPLE = 4 * MEGABYTE


def read_text(path: Path, encoding: str | None = None) -> str:
    """The whole of a small text file, however it was saved, with plain line ends."""
    source = Source(path, encodings.encoding_named(encoding) if encoding else None)
    return "".join(line + "\n" for line in Text(source).lines())


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a byte-order mark or by every other byte being zero."""
    marked = next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None)
    if marked:
        return None if marked == UTF8 else marked
    even, odd = head[0:400:2], head[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return None


def narrow_blocks(source: Source) -> Iterator[bytes]:
    """The bytes of an ISO 2709 file; as UTF-8 if an editor's "Unicode" has made UTF-16 of them."""
    if not wide_encoding(source.head):
        return source.blocks()
    source.encoding = source.encoding and UTF8
    return (text.encode() for text in Text(source).blocks())


class Text:
    def __init__(self, source: Source, *, may_be_marc8: bool = False) -> None:
        self.source = source
        self._sample = source.sample(_SAMPLE)
        self._marc8_favour = 0.5 if may_be_marc8 else None
        self._stray_page = ""
        self.encoding = self._find_encoding()
        if self.encoding != source.encoding:
            source.assume(M_("Encoding: {name}.", name=encodings.encoding_title(self.encoding)))
        if self.encoding.startswith(("utf-16", "utf-32")):
            source.preamble = self.encode("\ufeff")

    def _find_encoding(self) -> str:
        given = self.source.encoding
        if wide := wide_encoding(self._sample):
            return wide
        if self._sample.startswith(codecs.BOM_UTF8):
            return UTF8
        if given:
            return {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(given, given)
        if encodings.is_mostly_utf8(self._sample):
            return UTF8
        guessed = encodings.guess_code_page(self._sample, marc8_favour=self._marc8_favour)
        if declared := self._declared():
            return declared
        if encodings.plausibility(self._sample, guessed) < 1.5:
            self.source.assume(
                M_("The encoding is a doubtful guess. If the text looks wrong, name the encoding.")
            )
        return guessed

    def _declared(self) -> str | None:
        """What an XML declaration names, if the text bears it out."""
        declared = _DECLARED.match(self._sample)
        try:
            name = codecs.lookup(declared[1].decode()).name if declared else UTF8
            if name.startswith(("utf", "ascii")) or "<".encode(name) != b"<":
                return None
        except LookupError, ValueError:
            return None
        return encodings.WINDOWS if name == "iso8859-1" else name

    def encode(self, text: str) -> bytes:
        """Text as this file holds it, for the rejects file."""
        if self.encoding == MARC8:
            return b"\n".join(marc8.encode(line)[0] for line in text.split("\n"))
        return text.encode(UTF8 if self.encoding == ISO5426 else self.encoding, "replace")

    def blocks(self) -> Iterator[str]:
        """The text in pieces, without byte-order marks, which joined files also have in their midst."""
        name = "latin-1" if self.encoding in (MARC8, ISO5426) else self.encoding
        decoder = codecs.getincrementaldecoder(name)("surrogateescape" if name == UTF8 else "replace")
        text = ""
        for block in self.source.blocks():
            yield (text := self._mended(decoder.decode(block), block))
        if name.startswith("utf-16") and decoder.getstate()[0]:
            # After a lost byte every character is another one, line ends too, so records would vanish.
            if not text.endswith("\n"):
                raise self.source.stop(M_("A byte is missing from the UTF-16 text."))
            return
        yield self._mended(decoder.decode(b"", final=True), b"")

    def _mended(self, text: str, block: bytes) -> str:
        if text.isascii():
            return text
        if encodings.STRAY_BYTES.search(text):
            if not self._stray_page:
                # LibraryThing leaves in MARC-8 the subjects that it took from a library.
                strays = encodings.stray_words(self._sample + block)
                self._stray_page = encodings.guess_code_page(strays)
                if encodings.plausibility(strays, MARC8) > 1 + encodings.plausibility(
                    strays, self._stray_page
                ):
                    self._stray_page = MARC8
                title = encodings.encoding_title(self._stray_page)
                self.source.assume(M_("Some text is not UTF-8 and was read as {name}.", name=title))
            text = encodings.with_strays_decoded(text, self._stray_page)
        if "\ufffd" in text:
            self.source.assume(M_("Some characters are damaged in the file. They show as �."))
        return text.replace("\ufeff", "")

    def lines(self) -> Iterator[str]:
        """Each line without its end, be that of Unix, Windows or the old Macintosh."""
        if self.encoding in (MARC8, ISO5426):
            return (encodings.decode(line.encode("latin-1"), self.encoding) for line in self._lines())
        return self._lines()

    def _lines(self) -> Iterator[str]:
        pending: list[str] = []
        size = 0
        returns = ""
        for block in self.blocks():
            # A return at the end of a block may be the first half of a line end.
            block = returns + block
            kept = block.rstrip("\r")
            returns = block[len(kept) :][:2]
            *ended, rest = _LINE_END.split(kept)
            if ended:
                ended[0] = "".join([*pending, ended[0]])
                pending, size = [], 0
                yield from ended
            pending.append(rest)
            size += len(rest)
            self.source.limit(size)
        if last := "".join(pending).rstrip("\x1a\0"):
            yield last
