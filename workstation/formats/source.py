"""A file being read: its unpacked bytes, how far the reading has got, and what was assumed on the way."""

import os
import shutil
import sys
import tempfile
import weakref
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from workstation.errors import AsientoError
from workstation.files import is_database, note_input
from workstation.language import M_, Message, _, language

MEGABYTE = 1 << 20
LONGEST_RECORD = 16 * MEGABYTE
DEEPEST_NESTING = 64
# Catalogue records pack about 10 to 1, and about 40 to 1 as XML.
_MOST_PACKED = 500
_UNPACKED_FREELY = 32 * MEGABYTE
_BLOCK = 1 << 16
_PACKINGS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz", b"BZh9": "bzip2", b"PK\x03\x04": "zip"}


class StoppedError(AsientoError):
    """The rest of the file cannot be read. What came before this point is good."""

    def __init__(self, path: Path, reason: Message) -> None:
        super().__init__(f"{path}: {reason}")
        self.reason = reason


@dataclass(frozen=True, slots=True)
class Column:
    """A spreadsheet column or a CDS/ISIS tag, and what it is read as."""

    name: str
    role: str
    example: str


@dataclass(frozen=True, slots=True)
class Layout:
    """What a person says about a file whose columns or tags are not understood unaided."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """A column's heading or number, or a CDS/ISIS tag, with its role."""
    tag_map: str = ""
    """A supplied map's name, or a file."""
    header_row: int | None = None
    """Counted from 1; 0 when the sheet has no headings."""
    as_cells: bool = False
    """Rows are wanted as they stand, to correct records with, and need no title."""


def _remove(name: str) -> None:
    with suppress(OSError):
        os.unlink(name)


class Source:
    def __init__(self, path: Path, encoding: str | None = None, layout: Layout | None = None) -> None:
        self.path = path
        self.encoding = encoding
        """As the person gave it; None to find it from the content."""
        self.layout = layout or Layout()
        self.assumptions: dict[Message, None] = {}
        self.columns: list[Column] = []
        self.tag_map = ""
        """The CDS/ISIS tag map that was used, as the text of a map file."""
        self.preamble = b""
        """What a rejects file must begin with to be read as this file was."""
        self.glancing = False
        """Only the first records are wanted, so a reader need not look far ahead."""
        self.done = 0
        self._file = self._rereadable()
        with self.stored() as stream:
            note_input(os.fstat(stream.fileno()))
            self.total = stream.seek(0, 2)
            stream.seek(0)
            start = stream.read(8)
        self.packing = next((name for magic, name in _PACKINGS.items() if start.startswith(magic)), "")

    def assume(self, assumption: Message) -> None:
        self.assumptions[assumption] = None

    def stop(self, reason: Message) -> StoppedError:
        return StoppedError(self.path, reason)

    def limit(self, size: int) -> None:
        """Refuse to gather one record past the limit."""
        if size > LONGEST_RECORD:
            raise self.stop(
                M_("A record or a line runs past the limit of {size} MB.", size=LONGEST_RECORD // MEGABYTE)
            )

    @cached_property
    def head(self) -> bytes:
        return self.sample(4 * _BLOCK)

    def sample(self, size: int) -> bytes:
        """About this many bytes from the start. Damage is left for the reading itself to meet."""
        gathered = bytearray()
        done = self.done
        try:
            for block in self.blocks():
                gathered += block
                if len(gathered) >= size:
                    break
        except StoppedError:
            if not gathered:
                raise
        self.done = done
        return bytes(gathered)

    def blocks(self) -> Iterator[bytes]:
        """The unpacked content from its start."""
        from lzma import LZMAError
        from zipfile import BadZipFile

        # Blocks are held back while they come from too few bytes, so a bomb is refused before it is parsed.
        held: list[bytes] = []
        unpacked = paid = 0
        with self.stored() as stored, ExitStack() as closing:
            try:
                stream = self._unpacking(stored, closing)
                while block := stream.read1(_BLOCK):
                    held.append(block)
                    unpacked, done = unpacked + len(block), stored.tell()
                    self.done = done
                    self.limit_unpacked(unpacked, done - paid)
                    if unpacked <= (done - paid) * _MOST_PACKED:
                        yield from held
                        held, unpacked, paid = [], 0, done
            except (OSError, EOFError, ValueError, RuntimeError, zlib.error, LZMAError, BadZipFile) as error:
                yield from held
                raise self.stop(M_("The file is damaged or cut short ({why}).", why=str(error))) from error
        yield from held

    def limit_unpacked(self, unpacked: int, packed: int) -> None:
        if unpacked > _UNPACKED_FREELY and unpacked > packed * _MOST_PACKED:
            raise self.stop(M_("The file unpacks to more than {times} times its size.", times=_MOST_PACKED))

    @contextmanager
    def stored(self) -> Iterator[IO[bytes]]:
        """The file as it is on disk."""
        try:
            stream = self._file.open("rb")
        except OSError as error:
            raise self._unopened(error) from error
        with stream:
            yield stream

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """The unpacked content, for a format that is not read from start to end."""
        with tempfile.TemporaryFile(prefix="asiento-") if self.packing else self.stored() as stream:
            if self.packing:
                stream.writelines(self.blocks())
            yield stream

    @cached_property
    def members(self) -> list[str]:
        """The files in a zip archive; none if it is anything else, or damaged."""
        from zipfile import BadZipFile, ZipFile

        if self.packing != "zip":
            return []
        try:
            with self.stored() as stream, ZipFile(stream) as archive:
                return _file_names(archive)
        except BadZipFile, OSError, ValueError, NotImplementedError:
            return []

    def _member(self, names: list[str]) -> str:
        """The one to read: the only one, or the master file of a CDS/ISIS database."""
        masters = [name for name in names if name.lower().endswith(".mst")]
        if len(masters or names) != 1:
            raise self.stop(M_("The archive holds {count} files. Unpack it first.", count=len(names)))
        return (masters or names)[0]

    def beside(self, ending: str) -> bytes | None:
        """The file of the same name with this ending, in any case. ABCD keeps some in `def/LANGUAGE`."""
        from zipfile import BadZipFile, ZipFile

        own = Path(self._member(self.members)) if self.members else self.path
        wanted = (Path(own.stem) if self.packing and not self.members else own).stem.lower() + ending
        folders = [
            own.parent,
            *(own.parent.parent / "def" / code for code in (language(), "en", "es", "pt", "fr")),
        ]
        try:
            for folder in folders:
                listed = map(Path, self.members) if self.members else folder.glob("*")
                for path in sorted(p for p in listed if p.name.lower() == wanted and p.parent == folder):
                    if not self.members:
                        return path.read_bytes()
                    with self.stored() as stream, ZipFile(stream) as archive:
                        self.limit_unpacked(archive.getinfo(path.as_posix()).file_size, self.total)
                        return archive.read(path.as_posix())
        except OSError, EOFError, KeyError, RuntimeError, zlib.error, BadZipFile:
            self.assume(M_("{name} could not be read.", name=wanted))
        return None

    def _unpacking(self, stored: IO[bytes], closing: ExitStack) -> Any:
        import bz2
        import gzip
        import lzma
        import zipfile

        if self.packing == "zip":
            archive = closing.enter_context(zipfile.ZipFile(stored))
            return closing.enter_context(archive.open(self._member(_file_names(archive))))
        openers: dict[str, Any] = {"gzip": gzip.open, "xz": lzma.open, "bzip2": bz2.open}
        return closing.enter_context(openers[self.packing](stored)) if self.packing else stored

    def _rereadable(self) -> Path:
        """Finding the format and the encoding takes more than one pass, so a pipe is first copied."""
        try:
            piped = str(self.path) == "-"
            if not piped and not self.path.is_fifo():
                if is_database(self.path):
                    raise AsientoError(
                        _("{path} is a catalogue or another database. Export its records first.").format(
                            path=self.path
                        )
                    )
                return self.path
            # Closed before it is read, since Windows lets nobody open a temporary file that is still open.
            handle, name = tempfile.mkstemp(prefix="asiento-")
            weakref.finalize(self, _remove, name)
            with open(handle, "wb") as copy, sys.stdin.buffer if piped else self.path.open("rb") as pipe:
                with suppress(OSError):
                    note_input(os.fstat(pipe.fileno()))
                shutil.copyfileobj(pipe, copy)
            return Path(name)
        except OSError as error:
            raise self._unopened(error) from error

    def _unopened(self, error: OSError) -> AsientoError:
        return AsientoError(_("Cannot read {path}: {reason}.").format(path=self.path, reason=error.strerror))


def _file_names(archive: Any) -> list[str]:
    return [name for name in archive.namelist() if name[-1:] != "/" and "__MACOSX" not in name]
