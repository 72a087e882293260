"""Text is stored as it came, compared folded and shown clean."""

import re
import unicodedata
from collections.abc import Callable

# Letters that Unicode does not decompose but that people type without their stroke.
_PLAIN = {
    "ø": "o", "đ": "d", "ð": "d", "ł": "l", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th",
    "ʻ": "", "ʼ": "", "ʹ": "", "ʺ": "", "'": "", "’": "", "\x88": "", "\x89": "", "\x98": "", "\x9c": "",
}  # fmt: skip
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# What is not filed under stands between these: MARC 21's control characters, UNIMARC's, or Aleph's brackets.
NON_SORTING = re.compile("[\x88\x98]([^\x1e\x1f\x88\x98\x89\x9c]*)[\x89\x9c]|<<(?! )([^\x1e\x1f<>]{1,40})>>")
_SORTING_CONTROLS = re.compile("[\x88\x89\x98\x9c]")
_SIGNED = re.compile(r"(?<![^\W_])([A-Za-z](?:\+\+|[+#♯](?![^\W_])))")
# Han characters and kana.
_IDEOGRAPH = re.compile("([\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af])")
_ABBREVIATION = re.compile(
    r"(?:(?<![^\W\d_])[^\W\d_]|\b(?:etc|Jr|Sr|Inc|Ltd|Co|Corp|Dept|Bros|Cía|Hnos|Govt|Off|ed)|\.\.)\.$"
)
_IN_A_DESCRIPTION = re.compile(
    r"(?:\b(?:Ltda|Depto|Edit|Impr|Publ?|Univ|et al|Bs\. ?As)"
    # States and provinces, after their city.
    r"|, (?:Ariz|Ark|Calif|Colo|Conn|Fla|Ga|Ill|Ind|Kan|Ky|Mass|Md|Mich|Minn|Miss|Mo|Mont|Neb|Nev|Okla"
    r"|Ont|Pa|Tenn|Tex|Va|Vt|Wash|Wis|Wyo|Ags|Chih|Chis|Coah|Dgo|Gro|Gto|Hgo|Jal|Méx|Mor|Oax|Pue|Qro|Sin"
    r"|Tab|Ver|Yuc|Zac))\.$"
)


class _Folding(dict[int, str]):
    def __missing__(self, point: int) -> str:
        folded = ""
        for character in unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", chr(point)).casefold()):
            category = unicodedata.category(character)
            if character in _PLAIN:
                folded += _PLAIN[character]
            elif category[0] in "LN":
                folded += character
            elif category[0] == "M":
                # The vowel signs of Indic scripts are marks too, but they spell the word.
                folded += character if "\u0900" <= character < "\u1100" else ""
            elif category != "Cf":
                folded += " "
        self[point] = folded
        return folded


_FOLDING = _Folding()
_ASCII_FOLDING = bytes(ord(_FOLDING[point] or " ") for point in range(128)).ljust(256)


def words(text: str) -> list[str]:
    """The words of a text without case, accents or punctuation. An apostrophe does not split a word."""
    if text.isascii():
        return text.encode().translate(_ASCII_FOLDING, b"'").decode().split()
    return text.translate(_FOLDING).split()


def fold(text: str) -> str:
    if text.isascii():
        return b" ".join(text.encode().translate(_ASCII_FOLDING, b"'").split()).decode()
    return " ".join(words(text))


def signed_words(text: str, cut: Callable[[str], list[str]] = words) -> list[str]:
    """Words as they are searched for: a letter by itself keeps its sign, so `C++` and `C#` are not `C`."""
    if "+" not in text and "#" not in text and "♯" not in text:
        return cut(text)
    pieces = enumerate(_SIGNED.split(text))
    return [w for n, piece in pieces for w in ([piece.lower().replace("♯", "#")] if n % 2 else cut(piece))]


def has_ideographs(text: str) -> bool:
    return not text.isascii() and _IDEOGRAPH.search(text) is not None


def spaced(text: str) -> str:
    """Chinese and Japanese put no space between words, so each character is indexed as one."""
    return " ".join(_IDEOGRAPH.sub(r" \1 ", text).split()) if has_ideographs(text) else text


def nfc(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def printable(text: str) -> str:
    """One line of text that cannot drive a terminal: control characters become spaces."""
    return nfc(_CONTROLS.sub(" ", text if text.isascii() else _SORTING_CONTROLS.sub("", text)))


def without_marks(text: str) -> str:
    """The text as a reader sees it: all its words, and no non-sorting marks."""
    if "<<" in text:
        text = NON_SORTING.sub(r"\1\2", text)
    return text if text.isascii() else _SORTING_CONTROLS.sub("", text)


def trim(text: str) -> str:
    """NFC text without non-sorting marks or closing ISBD punctuation. The point of an abbreviation stays."""
    text = nfc(without_marks(text)).strip().rstrip(" /:;,=")
    if text.endswith(".") and not _ABBREVIATION.search(text[-8:]):
        text = text[:-1].rstrip(" /:;,=")
    return text


def trim_to_edit(text: str) -> str:
    """`trim` for text that will be written back, where a point too many is better than one lost.

    Lists and JSON cannot take these for abbreviations: “Fan, Ky.” is a name.
    """
    bare = trim(text)
    return f"{bare}." if f"{bare}." in nfc(text) and _IN_A_DESCRIPTION.search(f"{bare[-7:]}.") else bare
