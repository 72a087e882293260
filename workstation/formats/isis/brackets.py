"""What angle brackets mean in CDS/ISIS: `<term><term>` to index, `<The>` not to file, `<shown=filed>`."""

import re

from workstation.checks.articles import possible_count

# Not HTML, which web entry forms leave, nor the two signs of `p<0.05 and n>30`.
_HTML = r"/|(?:i|b|u|p|em|strong|sub|sup|span|br ?/?)>|\w+ \w+=|(?i:br>|(?P<tag>\w+)>.*</(?P=tag)>)"
_FILED_AS = re.compile(rf"<(?!{_HTML})(?!\d*[.,]\d)(?P<shown>[^<>=]{{0,60}})=[^<>=]{{0,80}}>")
_WORDS = re.compile(rf"<(?!{_HTML})(?P<words>[^\W\d_][^<>]{{0,120}})>")
_TERM = re.compile(rf"<(?!{_HTML})(?P<words>[^<>]+)>")
_SLASHED = re.compile(r"\s*(?:/[^/]+/\s*)+")


def as_shown(text: str) -> str:
    """`<Mc=Mac>Lane` is shown as McLane."""
    return _FILED_AS.sub(r"\g<shown>", text) if "<" in text else text


def plain(text: str) -> str:
    """The text as CDS/ISIS prints it in a heading."""
    if "<" not in text:
        return text
    if re.fullmatch(r"\s*(?:<[^<>]+>\s*){2,}", text := as_shown(text)):
        return "; ".join(found["words"] for found in _TERM.finditer(text)) or text
    return _WORDS.sub(lambda found: found["words"] + "; " * text.startswith("<", found.end()), text)


def not_filed(title: str) -> int:
    """How many characters of the plain title its bracketed article takes."""
    found = _WORDS.match(title.lstrip())
    count = possible_count(plain(title).lstrip()) if found else 0
    return count if found and len(found["words"]) <= count else 0


def terms(text: str) -> tuple[list[str], bool]:
    """The terms marked for the index, and whether any words stand outside them."""
    text = as_shown(text)
    if _SLASHED.fullmatch(text):
        return re.findall(r"/([^/]+)/", text), False
    marked = [found["words"].strip() for found in _TERM.finditer(text)]
    if len(marked) == 1 and not_filed(text):
        return [], False
    return marked, any(map(str.isalnum, _TERM.sub("", text)))
