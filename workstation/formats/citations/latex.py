"""The LaTeX found in BibTeX values, to plain text and back."""

import re
import unicodedata
from functools import cache
from typing import Any

from workstation.formats.reading import DamageError
from workstation.language import M_

_SPECIAL = {
    "\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}", "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}", "&": r"\&", "%": r"\%", "$": r"\$", "#": r"\#", "_": r"\_",
    "`": r"\textasciigrave{}",
}  # fmt: skip
_ESCAPES = str.maketrans(_SPECIAL)
# While the rest is converted, private-use characters stand for those that would be taken for markup.
_STAND_INS = {character: chr(0x10FF00 + ord(character)) for character in _SPECIAL}
_RESTORED = str.maketrans({stand_in: character for character, stand_in in _STAND_INS.items()})
_LITERAL = re.compile("|".join([*map(re.escape, _SPECIAL.values()), r"\\\\", "[&%#]"]))
_MEANT = {written: character for character, written in _SPECIAL.items()}


def as_latex(text: str) -> str:
    """Nothing in the result is a command that the text did not ask for, and its braces balance."""
    return re.sub(r"(?<=-)(?=-)|(?<=')(?=')", "{}", text.translate(_ESCAPES))


def as_text(latex: str) -> str:
    text = _LITERAL.sub(lambda found: _STAND_INS.get(_MEANT.get(found[0], found[0]), " "), latex)
    if text.count("$") % 2:
        text = text.replace("$", _STAND_INS["$"])
    text = re.sub(r"(?<!\\)~", " ", text).replace("---", "—").replace(" -- ", " -{}- ")
    if "\\" in text or "$" in text:
        try:
            text = _converter().latex_to_text(text)
        except Exception as error:
            # pylatexenc fails in many ways on a macro that lacks its arguments.
            raise DamageError(M_("The LaTeX cannot be read: {text}", text=latex[:60])) from error
    else:
        text = text.replace("--", "–").replace("``", "“").replace("''", "”").replace("{", "").replace("}", "")
    return unicodedata.normalize("NFC", " ".join(text.translate(_RESTORED).split()))


@cache
def _converter() -> Any:
    import logging

    from pylatexenc.latex2text import LatexNodes2Text

    logging.getLogger("pylatexenc").setLevel(logging.CRITICAL)
    return LatexNodes2Text()
