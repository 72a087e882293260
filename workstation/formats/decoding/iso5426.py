"""ISO 5426, the extended Latin alphabet in which UNIMARC was written before Unicode."""

import codecs
import re
import unicodedata

_NONE = "\ufffd"
_MARKS = (
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    f"\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d{_NONE}\u0360{_NONE}{_NONE}"
)
_TABLE = (
    "".join(map(chr, range(0x80)))
    + f"{_NONE * 8}\x98\x9c{_NONE * 14}\x98{_NONE * 3}\x9c{_NONE * 3}"
    + f"\xa0¡„£$¥†§′‘“«♭©℗®ʻʼ‚{_NONE * 3}‡·″’”»♯ʹʺ¿"
    + _MARKS
    + f"{_NONE}ÆĐ{_NONE * 3}Ĳ{_NONE}ŁØŒ{_NONE}Þ{_NONE * 4}æđð{_NONE}ıĳ{_NONE}łøœßþ{_NONE * 3}"
)
_MARKED = re.compile("([\u0300-\u036f]+)([^\x1e\x1f\u0300-\u036f])")


def decode(data: bytes) -> str:
    """Composed text. What the standard does not define becomes U+FFFD."""
    text = codecs.charmap_decode(data, "strict", _TABLE)[0]
    # A mark stands before its letter here, and after it in Unicode.
    return unicodedata.normalize("NFC", _MARKED.sub(r"\2\1", text))
