"""A PDF file written as it goes (ISO 32000-1, 7.5): a page is on disk as soon as it is drawn.

ReportLab's own canvas keeps every page in memory until the end, so only its font reader is used.
"""

import re
import zlib
from array import array
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import BinaryIO, NamedTuple

from workstation.language import language
from workstation.listings.layout.fonts import Face
from workstation.parallel import chunks

_SYMBOLIC = 4
_CMAP_BLOCK = 100


class _Outline(NamedTuple):
    number: int
    title: str
    destination: str
    children: list[_Outline]


def _string(text: str) -> str:
    """In hexadecimal, so that no text can be read as PDF syntax."""
    return f"<feff{text.encode('utf-16-be').hex()}>"


class PdfFile:
    def __init__(self, stream: BinaryIO, size: tuple[float, float]) -> None:
        self._stream = stream
        self._size = size
        self._position = 0
        self._offsets = array("Q")
        self._pages = array("Q")
        self._outline: list[_Outline] = []
        self._fonts: dict[int, tuple[str, Face]] = {}
        self._tree, self._resources = self._reserve(), self._reserve()
        self._write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def font_name(self, face: Face) -> str:
        """What a page's content calls this font."""
        if id(face) not in self._fonts:
            self._fonts[id(face)] = (f"/F{len(self._fonts)}", face)
        return self._fonts[id(face)][0]

    def add_page(self, content: str) -> None:
        contents = self._add_stream(content.encode("ascii"))
        page = f"/Type/Page/Parent {self._tree} 0 R/Resources {self._resources} 0 R/Contents {contents} 0 R"
        self._pages.append(self._add(f"<<{page}>>"))

    def add_bookmark(self, title: str, y: float, *, section: bool) -> None:
        """On the page last added. Bookmarks go under the section before them."""
        siblings = self._outline if section or not self._outline else self._outline[-1].children
        siblings.append(_Outline(self._reserve(), title, f"[{self._pages[-1]} 0 R/XYZ 0 {y:.1f} null]", []))

    def finish(self, title: str, author: str, subject: str) -> None:
        fonts = "".join(f"{name} {self._add_font(face)} 0 R" for name, face in self._fonts.values())
        self._add(f"<</Font<<{fonts}>>>>", self._resources)
        kids = "\n".join(f"{page} 0 R" for page in self._pages)
        box = f"[0 0 {self._size[0]:.2f} {self._size[1]:.2f}]"
        self._add(f"<</Type/Pages/Count {len(self._pages)}/MediaBox{box}/Kids[{kids}]>>", self._tree)
        outline = self._reserve()
        self._add(f"<</Type/Outlines{self._add_outline(self._outline, outline)}>>", outline)
        root = self._add(
            f"<</Type/Catalog/Pages {self._tree} 0 R/Outlines {outline} 0 R/Lang({language()})"
            "/ViewerPreferences<</DisplayDocTitle true/PrintScaling/None>>>>"
        )
        about = self._add(
            f"<</Title{_string(title)}/Author{_string(author)}/Subject{_string(subject)}"
            f"/Producer(Asiento)/CreationDate(D:{datetime.now(UTC):%Y%m%d%H%M%S}Z)>>"
        )
        start, count = self._position, len(self._offsets) + 1
        self._write(b"xref\n0 %d\n0000000000 65535 f \n" % count)
        for offset in self._offsets:
            self._write(b"%010d 00000 n \n" % offset)
        self._write(b"trailer\n<</Size %d/Root %d 0 R/Info %d 0 R>>\n" % (count, root, about))
        self._write(b"startxref\n%d\n%%%%EOF\n" % start)

    def _write(self, data: bytes) -> None:
        self._stream.write(data)
        self._position += len(data)

    def _reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets)

    def _add(self, body: str | bytes, reserved: int = 0) -> int:
        number = reserved or self._reserve()
        self._offsets[number - 1] = self._position
        self._write(b"%d 0 obj\n%s\nendobj\n" % (number, body.encode() if isinstance(body, str) else body))
        return number

    def _add_stream(self, data: bytes, more: str = "") -> int:
        packed = zlib.compress(data)
        head = f"<</Length {len(packed)}/Filter/FlateDecode{more}>>\nstream\n"
        return self._add(head.encode() + packed + b"\nendstream")

    def _add_outline(self, items: Sequence[_Outline], parent: int) -> str:
        """Write the items, and return what their parent says of them."""
        for place, item in enumerate(items):
            links = f"/Prev {items[place - 1].number} 0 R" if place else ""
            links += f"/Next {items[place + 1].number} 0 R" if place + 1 < len(items) else ""
            links += self._add_outline(item.children, item.number)
            title = _string(item.title)
            self._add(f"<</Title{title}/Parent {parent} 0 R/Dest{item.destination}{links}>>", item.number)
        shown = len(items) + sum(len(item.children) for item in items)
        return f"/First {items[0].number} 0 R/Last {items[-1].number} 0 R/Count {shown}" if items else ""

    def _add_font(self, face: Face) -> int:
        """Embed the glyphs that were used, with the table that lets the text be searched and copied."""
        font, points = face.file, list(face)
        program = font.makeSubset(points)
        tag = "".join(chr(ord("A") + int(digit, 16)) for digit in f"{zlib.crc32(program):08x}"[:6])
        name = f"/{tag}+{re.sub('[^A-Za-z0-9-]', '', font.name.decode('latin-1'))}"
        descriptor = self._add(
            f"<</Type/FontDescriptor/FontName{name}/Flags {_SYMBOLIC}/ItalicAngle {font.italicAngle:.1f}"
            f"/FontBBox[{' '.join(f'{edge:.0f}' for edge in font.bbox)}]/StemV {font.stemV}"
            f"/Ascent {font.ascent:.0f}/Descent {font.descent:.0f}/CapHeight {font.capHeight:.0f}"
            f"/FontFile2 {self._add_stream(program, f'/Length1 {len(program)}')} 0 R>>"
        )
        # The subset numbers its glyphs in the order they are first asked for, after the empty one.
        glyphs = [0, *(font.charToGlyph[point] for point in points)]
        renumbered = {glyph: new for new, glyph in enumerate(dict.fromkeys(glyphs))}
        glyph_map = self._add_stream(b"".join(renumbered[glyph].to_bytes(2) for glyph in glyphs))
        widths = " ".join(f"{font.charWidths[point]:.1f}" for point in points)
        descendant = self._add(
            f"<</Type/Font/Subtype/CIDFontType2/BaseFont{name}/FontDescriptor {descriptor} 0 R"
            "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
            f"/CIDToGIDMap {glyph_map} 0 R/W[1[{widths}]]>>"
        )
        return self._add(
            f"<</Type/Font/Subtype/Type0/BaseFont{name}/Encoding/Identity-H"
            f"/DescendantFonts[{descendant} 0 R]/ToUnicode {self._add_stream(_to_unicode(face))} 0 R>>"
        )


def _to_unicode(face: Face) -> bytes:
    lines = [
        "/CIDInit/ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>> def",
        "/CMapName/Adobe-Identity-UCS def/CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ]
    for block in chunks(face.items(), _CMAP_BLOCK):
        pairs = [f"<{code}> <{chr(point).encode('utf-16-be').hex()}>" for point, code in block]
        lines += [f"{len(block)} beginbfchar", *pairs, "endbfchar"]
    return "\n".join([*lines, "endcmap CMapName currentdict/CMap defineresource pop end end"]).encode()
