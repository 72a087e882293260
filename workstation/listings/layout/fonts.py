"""The fonts of a PDF: which one draws each character, how wide, and which characters none can draw."""

import struct
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _, ngettext
from workstation.resources import data_path

_FILES = {
    "plain": "LiberationSerif-Regular.ttf",
    "bold": "LiberationSerif-Bold.ttf",
    "italic": "LiberationSerif-Italic.ttf",
    "code": "LiberationMono-Regular.ttf",
    "sans": "LiberationSans-Bold.ttf",
}
_FACE_OF = {"small": "plain", "title": "bold", "letter": "sans", "heading": "sans"}
_STAND_IN = "□"
_MOST_NAMED = 12


class Face(dict[int, str]):
    """A font in one document. As a table for `str.translate` it gives each character a code, in hex."""

    def __init__(self, path: Path) -> None:
        self.file = font_file(path)
        self.characters = frozenset(chr(point) for point, glyph in self.file.charToGlyph.items() if glyph)

    def __missing__(self, point: int) -> str:
        code = self[point] = f"{len(self) + 1:04x}"
        return code


def font_file(path: Path) -> Any:
    from reportlab.pdfbase.ttfonts import TTFError, TTFontFile

    try:
        with path.open("rb") as stream:
            return TTFontFile(stream)
    except OSError as error:
        reason = error.strerror or str(error)
    except TTFError, struct.error, KeyError, IndexError, ValueError:
        reason = _("it is not a TrueType font (.ttf, .ttc) that may be embedded")
    raise AsientoError(
        _("Cannot use the font {path}: {reason}. Name another in the print settings.").format(
            path=path, reason=reason
        )
    )


class Typefaces:
    def __init__(self, further: Sequence[str] = ()) -> None:
        self._further = [Face(Path(path)) for path in further]
        self._shipped: dict[str, Face] = {}
        self._undrawn: dict[str, None] = {}
        self._unshaped = False
        self.width = lru_cache(maxsize=50_000)(self._width)
        """Of a text in a style, at size 1."""

    def _face(self, style: str) -> Face:
        name = _FACE_OF.get(style, style)
        if name not in self._shipped:
            self._shipped[name] = Face(data_path("fonts", _FILES[name]))
        return self._shipped[name]

    def _width(self, text: str, style: str) -> float:
        thousandths: float = 0
        for face, drawn in self._by_face(text, style, report=False):
            thousandths += sum(map(face.file.charWidths.__getitem__, map(ord, drawn)))
        return thousandths / 1000

    def drawn(self, text: str, style: str) -> Sequence[tuple[Face, str]]:
        """The text as it will be drawn, split where the font changes."""
        if not text.isascii() and not self._unshaped:
            self._unshaped = any(_needs_shaping(c) and self._holder(c, style) is not None for c in text)
        return self._by_face(text, style, report=True)

    def _by_face(self, text: str, style: str, *, report: bool) -> Sequence[tuple[Face, str]]:
        face = self._face(style)
        if face.characters.issuperset(text):
            return [(face, text)]
        pairs = [pair for character in text for pair in self._character(character, style, report)]
        runs = [list(run) for _key, run in groupby(pairs, key=lambda pair: id(pair[0]))]
        return [(run[0][0], "".join(character for _face, character in run)) for run in runs]

    def _holder(self, character: str, style: str) -> Face | None:
        faces = (self._face(style), self._face("plain"), *self._further)
        return next((face for face in faces if character in face.characters), None)

    def _character(self, character: str, style: str, report: bool) -> Iterator[tuple[Face, str]]:
        if (holder := self._holder(character, style)) is not None:
            yield holder, character
        elif unicodedata.category(character) != "Cf":
            # A full-width comma or a thin space has a plain equivalent.
            plain = unicodedata.normalize("NFKD", character)
            if not self._face(style).characters.issuperset(plain):
                plain = _STAND_IN
                if report:
                    self._undrawn[character] = None
            yield self._face(style), plain

    def warnings(self) -> list[str]:
        found = []
        if count := len(self._undrawn):
            named = ", ".join(f"{c} U+{ord(c):04X}" for c in list(self._undrawn)[:_MOST_NAMED])
            message = ngettext(
                "{count} character is in no font and was drawn as a box: {characters}.",
                "{count} characters are in no font and were drawn as boxes: {characters}.",
                count,
            ).format(count=count, characters=named + (", …" if count > _MOST_NAMED else ""))
            found.append(f"{message} {_('Name a further font in the print settings, or write HTML.')}")
        if self._unshaped:
            found.append(
                _("Arabic, Hebrew and Indic text is drawn unjoined and left to right. HTML shows it well.")
            )
        return found


def _needs_shaping(character: str) -> bool:
    return "\u0590" <= character < "\u0e00"
