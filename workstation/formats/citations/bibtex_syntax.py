"""The entries of a BibTeX file, parsed one at a time, so that an unclosed brace costs only its own."""

import re
from collections.abc import Iterator

from workstation.formats.decoding.text import Text
from workstation.formats.reading import DamageError
from workstation.formats.source import DEEPEST_NESTING
from workstation.language import M_

START = re.compile(r"@[ \t]*([A-Za-z]+)\s*[{(]")
_NEXT_ENTRY = re.compile(r"(?:^|(?<=[})]))[ \t]*(?=@[ \t]*[A-Za-z]+\s*(?:[{(]|$))")
_KEYLESS = re.compile(r"^@[ \t]*\w+\s*\{(?=\s*[\w-]+\s*=\s*[{\"])")
_STRAY_COMMA = re.compile(r"""(?<=[}"]),(?:\s*,)+(?=\s*[\w-]+\s*=)""")
A_FIELD = re.compile(r"(?im)^[^%\n]*\b(?:title|author)\s*=")

Fields = list[tuple[str, str]]


def blocks(text: Text) -> Iterator[tuple[int, str]]:
    """Each entry, and each stretch of text between entries."""
    parts: list[str] = []
    first = size = depth = 0
    for number, line in enumerate(text.lines(), 1):
        if line.lstrip().startswith("%") and (not depth or re.match(r"\s*%\s*\w+\s*=", line)):
            continue
        for place, part in enumerate(_NEXT_ENTRY.split(line)):
            if place and parts:
                yield first, "".join(parts).strip()
                parts, size, depth = [], 0, 0
            first = first if parts else number
            parts.append(part)
            size += len(part)
            depth += part.count("{") - part.count("}")
        parts.append("\n")
        text.source.limit(size)
        if depth <= 0 and parts[-2].rstrip().endswith("}") and "(" not in parts[0][:20]:
            yield first, "".join(parts).strip()
            parts, size, depth = [], 0, 0
    if parts:
        yield first, "".join(parts).strip()


def parsed_entry(block: str, strings: dict[str, str]) -> tuple[str, Fields] | None:
    """An entry's key and fields. A @string is entered in `strings` and gives None."""
    from bibtexparser.entrypoint import parse_string
    from bibtexparser.model import DuplicateFieldKeyBlock, Entry

    if (start := START.match(block)) and start[0].endswith("(") and ")" in block:
        block = f"@{start[1]}{{{block[start.end() : block.rindex(')')]}}}"
    if start and start[1].lower() != "string":
        block = _STRAY_COMMA.sub(",", _KEYLESS.sub(r"\g<0>,", block, count=1))
    library = parse_string(block, parse_stack=[])
    for string in library.strings:
        strings[string.key.lower()] = _value(string.value, strings)
    if library.strings:
        return None
    repeating = [b.ignore_error_block for b in library.failed_blocks if isinstance(b, DuplicateFieldKeyBlock)]
    entries = [entry for entry in (*library.entries, *repeating) if isinstance(entry, Entry)]
    if len(entries) != 1 or any(A_FIELD.search(comment.comment) for comment in library.comments):
        raise DamageError(M_("The entry is not well formed. Check its braces, quotation marks and commas."))
    fields = [(field.key.lower(), _value(field.value, strings)) for field in entries[0].fields]
    if sum(name == "title" for name, _text in fields) > 1:
        raise DamageError(M_("Two records have run together."))
    return entries[0].key, fields


def outside_braces(text: str, separator: str) -> list[str]:
    parts, start, depth, quoted = [], 0, 0, False
    for found in re.finditer(rf'\\.|[{{}}"]|{separator}', text, re.DOTALL | re.IGNORECASE):
        if found[0] in "{}":
            depth += 1 if found[0] == "{" else -1
            if depth > DEEPEST_NESTING:
                raise DamageError(M_("The record nests deeper than {depth} levels.", depth=DEEPEST_NESTING))
        elif found[0] == '"':
            quoted ^= not depth and separator == "#"
        elif not (found[0][0] == "\\" or depth or quoted):
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return [*parts, text[start:].strip()]


def _value(written: str, strings: dict[str, str]) -> str:
    """Pieces joined by #, each in braces, in quotation marks, or the name of a string."""
    pieces = outside_braces(written, "#")
    for piece in pieces:
        # A missing comma leaves the next field inside this one.
        if len(outside_braces(piece, "=")) > 1 and not (
            piece[0] == '"' and piece.count('"') - piece.count('\\"') == 2
        ):
            raise DamageError(
                M_("The entry is not well formed. Check its braces, quotation marks and commas.")
            )
    texts = [p[1:-1] if p[:1] + p[-1:] in ("{}", '""') else strings.get(p.lower(), p) for p in pieces]
    if sum(map(len, texts)) > len(written) + 10_000:
        raise DamageError(M_("Its @string abbreviations add more than 10,000 characters to a field."))
    return "".join(texts)
