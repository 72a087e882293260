"""A path as people type, paste or drop it in a terminal."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

_QUOTED = re.compile(r"""(?:^|(?<=[/\\]))(?:& )?(["'“])(.+)(?:\1|”)$""")
# What begins a path of its own, when it comes after the folder that the screen proposed.
_AFRESH = {
    False: re.compile(r".*/(?=/|~/)"),
    True: re.compile(r".*[^/\\][/\\](?=[A-Za-z]:[/\\]|[/\\]{2}[^/\\]|~[/\\])"),
}
_ESCAPED = re.compile(r"\\([ ()\[\]&'])")


def cleaned(typed: str, windows: bool = os.name == "nt") -> str:
    """Without the quotes of Explorer or of a terminal, or a folder that stood before a whole path."""
    text = typed.strip().replace("\u202a", "").replace("\u202c", "")
    if quoted := _QUOTED.search(text):
        text = text[: quoted.start()] + quoted[2].replace("'\\''", "'")
    elif not windows and not os.path.lexists(text):
        text = _ESCAPED.sub(r"\1", text)
    if "file://" in text:
        text = unquote(text.partition("file://")[2])
        return (text[1:] if text.startswith("/") else f"//{text}") if windows else text
    proposed = None if text.startswith("\\\\?\\") else _AFRESH[windows].match(text)
    return text[proposed.end() :] if proposed else text


def typed_path(typed: str) -> Path:
    return Path(os.path.expanduser(cleaned(typed))).absolute()
