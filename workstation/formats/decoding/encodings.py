"""Telling which encoding bytes are in, by which one makes words of them."""

import codecs
import re
import unicodedata
from collections import Counter
from functools import lru_cache

from workstation.errors import AsientoError
from workstation.formats.decoding import iso5426, marc8
from workstation.language import _

UTF8, MARC8, WINDOWS, ISO5426 = "utf-8", "marc-8", "cp1252", "iso-5426"
PLAUSIBLE = 1.0
USUAL_ENCODINGS = (UTF8, MARC8, WINDOWS, "cp850", "cp437", "mac-roman", "cp1250", "cp1251", "utf-16", ISO5426)
# In the order that settles a tie.
_LATIN_PAGES = (WINDOWS, "cp850", "cp437", "mac-roman", "cp1250", "cp852")
_ALPHABETS = ("cp1251", "koi8-r", "cp866", "cp1253", "iso8859-5")
_ALIASES = {
    "marc8": MARC8, "ansel": MARC8, "ansi": WINDOWS, "windows": WINDOWS, "dos": "cp850", "oem": "cp850",
    "mac": "mac-roman", "utf8sig": UTF8, "iso5426": ISO5426,
}  # fmt: skip
_NAMES = {
    WINDOWS: "Windows-1252", "cp850": "DOS 850", "cp437": "DOS 437", "cp852": "DOS 852",
    "cp1250": "Windows-1250", "cp1251": "Windows-1251", "mac-roman": "Mac Roman", "iso8859-1": "Latin-1",
    ISO5426: "ISO 5426",
}  # fmt: skip

_WORD = re.compile(rb"[A-Za-z\x80-\xff]+[ .,]?")
_RUN = re.compile(rb"[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\xfc]){3,}")
_NOT_ASCII = re.compile("[^\x00-\x7f]+")
STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_COMMONEST = "áéíóúñçãõü"
_COMMON = "àèìòùâêîôûäëïöåæøßœ"
_COMMONEST_OTHERS = "оеаинтсрвлαοιετνσςηρ"
_OPENING, _CLOSING, _ANYWHERE = "¿¡«“‘„©£§", "»”ºª°®…²³€", "’–—·´\xa0ʹʺʻʼ"
_MISSPELT = re.compile(
    "ñ(?![aeiouáéíóú])(?=\\w)|ã(?=[^\\Woesz])|õ(?!e)|ç(?=[bcdfghjklmnpqrstvwxyz])|â[aeiou]"
)


def encoding_named(name: str) -> str:
    """The name we use for an encoding that a person or a file names."""
    if alias := _ALIASES.get(re.sub(r"[\W_]", "", name.lower())):
        return alias
    try:
        b"test".decode(name, "ignore")
        return codecs.lookup(name).name
    except LookupError, ValueError:
        raise AsientoError(
            _("There is no encoding called {name}. Try utf-8, marc-8, cp1252, cp850 or utf-16.").format(
                name=name
            )
        ) from None


def encoding_title(encoding: str) -> str:
    return _NAMES.get(encoding, encoding.upper())


def decode(data: bytes, encoding: str) -> str:
    """What the encoding does not define becomes U+FFFD."""
    if encoding == ISO5426:
        return iso5426.decode(data)
    return marc8.decode(data).text if encoding == MARC8 else data.decode(encoding, "replace")


def is_mostly_utf8(data: bytes) -> bool:
    """A code page's words almost never happen to be UTF-8, so a few good ones outweigh bad ones."""
    text = data.decode(UTF8, "surrogateescape")
    if not STRAY_BYTES.search(text):
        return True
    runs = _NOT_ASCII.findall(text)
    bad = sum(bool(STRAY_BYTES.search(run)) for run in runs)
    stray_bytes = sum(map(len, STRAY_BYTES.findall(text)))
    return 2 * (len(runs) - bad) >= bad or 10 * stray_bytes < sum(map(len, runs))


def stray_words(data: bytes) -> bytes:
    """The words that are not UTF-8."""
    words = (word for word in _WORD.findall(data) if not word.isascii())
    return b" ".join(word for word in words if STRAY_BYTES.search(word.decode(UTF8, "surrogateescape")))


def with_strays_decoded(text: str, code_page: str) -> str:
    """Decode the bytes that `surrogateescape` set aside."""
    # In MARC-8 an accent stands before its letter.
    strays = re.compile(STRAY_BYTES.pattern + "[A-Za-z]?") if code_page == MARC8 else STRAY_BYTES
    return strays.sub(lambda run: decode(run[0].encode(UTF8, "surrogateescape"), code_page), text)


def guess_code_page(data: bytes, *, marc8_favour: float | None = None) -> str:
    """The likeliest encoding of bytes that are not UTF-8. MARC-8 competes only if given a favour per word."""
    words = _words(data)
    pages = (*_LATIN_PAGES, *_ALPHABETS)
    scores = {page: _score(words, page) for page in pages}
    if marc8_favour is not None:
        scores[MARC8] = _score(words, MARC8) + marc8_favour
    best = max(scores, key=scores.__getitem__)
    # Chinese, Japanese and Korean come as long runs of high bytes, which make poor words in any alphabet.
    if scores[best] < (1.8 if best in _ALPHABETS else PLAUSIBLE) and len(_RUN.findall(data)) * 4 > len(words):
        from charset_normalizer import from_bytes

        stretches = b" ".join(re.findall(rb"[\x80-\xff](?:[ -~]?[\x80-\xff])*[ -~]?", data[:200_000]))
        if (found := from_bytes(stretches).best()) and not found.encoding.startswith("utf"):
            return encoding_named(found.encoding)
    return best if scores[best] > 0 or marc8_favour is not None else WINDOWS


def plausibility(data: bytes, encoding: str) -> float:
    """Above zero when the accented words look like words; about 3 for plain Spanish."""
    return _score(_words(data), encoding)


def _words(data: bytes) -> Counter[bytes]:
    words = Counter(word[:40] for word in _WORD.findall(data) if not word.isascii())
    return Counter({word: min(count, 3) for word, count in words.most_common(1500)})


def _score(words: Counter[bytes], encoding: str) -> float:
    return sum(_word_score(word, encoding) * count for word, count in words.items()) / (words.total() or 1)


@lru_cache(maxsize=30_000)
def _word_score(data: bytes, encoding: str) -> float:
    word = decode(data, encoding)
    scores = [
        _letter_score(word[place - 1 : place], character, word[place + 1 : place + 2], word)
        for place, character in enumerate(word)
        if not character.isascii()
    ]
    lower = word.lower()
    spelling = lower.count("ão") + lower.count("õe") - 2 * len(_MISSPELT.findall(lower))
    return (sum(scores) + spelling) / (len(scores) or 1)


def _letter_score(before: str, character: str, after: str, word: str) -> float:
    if character in _ANYWHERE or character in "\x98\x9c":
        return 1.5
    if character in _OPENING:
        return -3 if before.isalpha() else 2.5 if character in "¿¡«“" and after.isupper() else 1.5
    if character in _CLOSING:
        return -3 if after.isalpha() else 2
    if unicodedata.combining(character):
        return 1 if character in "\u0361\u0360\ufe20\ufe21\u0304\u0310\u0332" and before.isalpha() else -3
    if not character.isalpha():
        return -5 if before.isalpha() or after.isalpha() or character == "\ufffd" else -1
    if character.isupper() and before.islower():
        return -3
    lower = character.lower()
    if not unicodedata.name(character, "").startswith("LATIN"):
        if re.search("[A-Za-z]", word):
            return -3
        if not (before + after).strip(" .,"):
            return 1.9 if lower in _COMMONEST_OTHERS else 0
        return (3 if lower in _COMMONEST_OTHERS else 1) - 0.5 * character.isupper()
    if not (before + after).isascii() and len((before + after).encode()) > 3:
        return -1
    score = 3 if lower in _COMMONEST else 2 if lower in _COMMON else 1
    if character.islower() and after.isupper():
        return score - 2.5
    # Capitals in the midst of small letters were dealt with; an accented initial is still the rarer case.
    return score - 0.75 * (character.isupper() and not before.isupper() and not after.isupper())
