"""Spellings that sound alike in Spanish: Llosa and Yosa, Vásquez and Basques, Ximénez and Jiménez."""

import re

_SOFT = re.compile("c(?=[eiy])|z|^ps")
_HARSH = re.compile("g(?=[ei])|x")
_DOUBLED = re.compile(r"(.)\1+")
_SPELLINGS = (("ph", "f"), ("ch", "C"), ("qu", "k"), ("ll", "i"), ("h", ""))
_LETTERS = str.maketrans("cqvwy", "kkbui")


def sound_of(word: str) -> str:
    """Of a folded word, as it is said where z is s and ll is y."""
    sound = _HARSH.sub("j", _SOFT.sub("s", word))
    for spelling, letter in _SPELLINGS:
        sound = sound.replace(spelling, letter)
    return _DOUBLED.sub(lambda run: run[1], sound.translate(_LETTERS))
