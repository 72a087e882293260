"""A library's profile as a folder of text files: TOML for its rules, Markdown for its help."""

import re
import tomllib
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.files import forget_inputs, unwritable, writing
from workstation.formats.decoding.text import read_text
from workstation.keying.vetting import vet
from workstation.language import LANGUAGES, _
from workstation.profile.earlier import always_shipped, own_part
from workstation.profile.library import (
    COMMON_FILE,
    LIBRARY_FILE,
    LOOKUPS_FILE,
    Document,
    Documents,
    Profile,
    differences,
    overlaid,
)
from workstation.profile.lines import line_of
from workstation.profile.schema import ProfileError, check_shape, unknown
from workstation.profile.shipped import help_document, shipped_files, shipped_help, shipped_help_files
from workstation.record.text import nfc
from workstation.settings.profile import change_profile
from workstation.store.catalogue import Catalogue

_LARGEST_FILE = 2_000_000
_TOML_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)


class ProfileFile(NamedTuple):
    path: Path
    text: str


Files = dict[str, ProfileFile]
"""By the name that each has in a profile."""


def export_profile(profile: Profile, folder: Path, *, overwrite: bool = False) -> int:
    """Write the whole profile, and return how many files that is."""
    texts = {name: _text_of(profile, name) for name in (*profile.documents, *shipped_help_files())}
    for name, text in texts.items():
        path = folder / name
        if not overwrite and path.is_file() and read_text(path) != text:
            raise AsientoError(_("{path} exists and is different. Nothing was written.").format(path=path))
    # They were read only to compare them.
    forget_inputs()
    for name, text in texts.items():
        path = folder / name
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(path, error) from error
        with writing(path) as stream:
            stream.write(text.encode())
    return len(texts)


def _text_of(profile: Profile, name: str) -> str:
    """A file comes out as it was written, comments and all, as long as it says what is in force."""
    shipped = (shipped_files() | shipped_help_files()).get(name)
    shipped_text = shipped.read_text(encoding="utf-8") if shipped else ""
    own = dict(profile.own.get(name, {}))
    own_text = own.pop("file", {}).get("text", "")
    document = overlaid(_shipped(profile, name), own)
    later = any(not always_shipped(worksheet) for worksheet in own.get("worksheet", ()))
    if later and overlaid({}, _parsed(name, own_text)) == own:
        # The library's own worksheet owes nothing to one that was shipped afterwards under its name.
        document = own
    for text in filter(None, (own_text, shipped_text)):
        if overlaid({}, _parsed(name, text)) == document:
            return str(text)
    if name.endswith(".md"):
        return "\n".join(f"# {section}\n\n{page}\n" for section, page in document["page"].items())
    import tomli_w

    preface = takewhile(
        lambda line: line.startswith("#"), (own_text or shipped_text).splitlines(keepends=True)
    )
    return f"{''.join(preface)}\n{tomli_w.dumps(document)}".lstrip()


def _shipped(profile: Profile, name: str) -> Document:
    return shipped_help(name) if name.endswith(".md") else profile.shipped.get(name, {})


def _parsed(name: str, text: str) -> Document:
    return help_document(text) if name.endswith(".md") else tomllib.loads(text)


def read_files(paths: Iterable[Path]) -> Files:
    """Single files, or whole folders laid out as an exported profile is."""
    files: Files = {}
    for given in paths:
        found = _files_in(given) if given.is_dir() else [given]
        if not found:
            raise AsientoError(_("There is no profile file in {path}.").format(path=given))
        for path in found:
            name = _name_in_profile(path)
            if name in files and files[name].path != path:
                reason = _("{path} and {other} are the same file of the profile.")
                raise AsientoError(reason.format(path=path, other=files[name].path))
            if path.is_file() and path.stat().st_size > _LARGEST_FILE:
                raise AsientoError(_("{path} is too large to be part of a profile.").format(path=path))
            files[name] = ProfileFile(path, nfc(read_text(path)).replace("\u00a0", " "))
    return files


def _files_in(folder: Path) -> list[Path]:
    endings = {"": ".toml", "worksheets": ".toml"}
    endings |= {f"{above}{code}": ".md" for code in LANGUAGES for above in ("", "help/")}
    # An editor's lock files and macOS's resource forks start with a point.
    return [
        path
        for inner, ending in endings.items()
        for path in sorted((folder / inner).glob("[!.]*"))
        if path.suffix.lower() == ending
    ]


def _name_in_profile(path: Path) -> str:
    folder = path.absolute().parent.name
    name = path.name.lower()
    if name in (LIBRARY_FILE, LOOKUPS_FILE):
        return name
    if name.endswith(".toml"):
        return f"worksheets/{name}"
    if name.endswith(".md") and folder in LANGUAGES:
        return f"help/{folder}/{name}"
    reason = _("{path} is not a profile file: a .toml file, or a .md file in a folder named en or es.")
    raise AsientoError(reason.format(path=path))


def with_files(profile: Profile, files: Files, *, replace: bool = False) -> Documents:
    """The library's own documents once these files stand in for those of the same name; refused if faulty."""
    own = {} if replace else dict(profile.own)
    try:
        for name, file in files.items():
            document = _read(name, file)
            changed = differences(_shipped(profile, name), own_part(name, document))
            own[name] = changed and {**changed, "file": {"text": file.text}}
        candidate = Profile(profile.shipped, own)
        vet(candidate)
        _vet_help(candidate, files)
    except ProfileError as error:
        raise _refusal(error, files) from error
    return own


def _read(name: str, file: ProfileFile) -> Document:
    try:
        document = _parsed(name, file.text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        found = _TOML_PLACE.fullmatch(str(error))
        line = int(found[2]) if found and found[2] else file.text.count("\n")
        reason = _("This is not valid TOML ({detail}).").format(detail=found[1] if found else error)
        raise _refused(file.path, line, reason) from error
    if name.endswith(".toml"):
        check_shape(name, document)
    elif not document["page"]:
        raise _refused(file.path, 1, _("Each page of help starts with # and the name of its field."))
    return document


def _vet_help(profile: Profile, files: Files) -> None:
    """A page that no field opens is most likely misnamed."""
    opened = {field.help for name in profile.worksheet_files for field in profile.worksheet(name).fields}
    opened |= {f"bibliographic/{name}" for name in profile.field_names(COMMON_FILE)}
    for name in files:
        stem = PurePosixPath(name).stem
        for section in profile.own[name].get("page", ()):
            if f"{stem}/{section}" not in opened:
                raise unknown((name, section), f"{stem}/{section}", sorted(opened))


def _refusal(error: ProfileError, files: Files) -> AsientoError:
    name, *keys = error.where
    if name not in files:
        reason = _("It does not agree with {file}, at {keys}. {reason}")
        told = reason.format(file=name, keys=".".join(map(str, keys)), reason=error)
        return AsientoError(f"{told} {_('The profile stays as it was.')}")
    path, text = files[str(name)]
    if str(name).endswith(".md"):
        headings = (line.split() == ["#", keys[0]] for line in text.split("\n"))
        return _refused(path, next((line for line, found in enumerate(headings, 1) if found), 1), str(error))
    return _refused(path, line_of(text, keys), str(error))


def _refused(path: Path, line: int, reason: str) -> AsientoError:
    place = _("{path}, line {line}: {reason}").format(path=path, line=line, reason=reason)
    return AsientoError(f"{place} {_('The profile stays as it was.')}")


@needs(Right.SETTINGS)
def import_profile(catalogue: Catalogue, files: Files, *, replace: bool = False) -> Profile:
    return change_profile(catalogue, lambda profile: with_files(profile, files, replace=replace))
