"""Reading and writing a file of records in any format."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, cast

from workstation.errors import AsientoError
from workstation.files import writing
from workstation.formats.decoding.encodings import ISO5426, MARC8, UTF8, encoding_named, encoding_title
from workstation.formats.foreign import is_table
from workstation.formats.known import Format, format_named, format_of, unknown_format
from workstation.formats.marc.unimarc.conversion import CONVERTED, as_marc21
from workstation.formats.output import Output, Written
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Layout, Source, StoppedError
from workstation.language import M_, Message, _
from workstation.record.marc import Record
from workstation.record.text import without_marks
from workstation.store.stored import Stored


class Reading:
    """A file's records, read as they are asked for. Each pass starts from the beginning."""

    def __init__(self, source: Source, format: Format) -> None:
        self.source = source
        self.format = format
        self._announced = M_("Format: {name}.", name=format.title)
        self._unimarc = False

    @property
    def assumptions(self) -> list[Message]:
        """What was assumed so far: format, encoding, columns. Whole once the file has been read."""
        if not self._unimarc:
            return list(self.source.assumptions)
        carrier = self.format.title.removeprefix("MARC 21 (").removesuffix(")")
        truer = M_("Format: {name}.", name=f"UNIMARC, {carrier}")
        return [truer if said == self._announced else said for said in self.source.assumptions]

    @property
    def progress(self) -> tuple[int, int]:
        return self.source.done, self.source.total

    def __iter__(self) -> Iterator[Read | Unreadable]:
        # Not settled when the file is opened, since a list of headings is plain lines too.
        layout = self.source.layout
        guessed = self._announced in self.source.assumptions and layout == Layout(tag_map=layout.tag_map)
        if self.format.name == "csv" and guessed and not is_table(self.source):
            raise unknown_format(self.source)
        count = 0
        try:
            for item in self.format.code().read(self.source):
                count += 1
                yield self._in_marc21(item) if self.format.module.startswith("marc.") else item
        except StoppedError as stopped:
            if not count:
                raise
            reason = M_("{reason} The rest of the file was not read.", reason=stopped.reason)
            yield Unreadable(M_("after record {ordinal}", ordinal=count), reason, b"")
        # These formats allow any text between records, so a file of another kind would pass for an empty one.
        if not count and self.format.module.startswith("citations.") and self.source.head.strip():
            raise self.source.stop(M_("No {format} record was found.", format=self.format.title))

    def _in_marc21(self, item: Read | Unreadable) -> Read | Unreadable:
        if isinstance(item, Unreadable) or (record := as_marc21(item.record)) is item.record:
            return item
        self._unimarc = True
        self.source.assume(M_(CONVERTED))
        return item._replace(record=record)


def read_file(
    path: Path | str, format: str | None = None, encoding: str | None = None, layout: Layout | None = None
) -> Reading:
    """Open a file, or `-` for standard input. What is not given is found from the content."""
    source = Source(Path(path), encoding_named(encoding) if encoding else None, layout)
    found = format_named(format) if format else format_of(source)
    if not format:
        source.assume(M_("Format: {name}.", name=found.title))
    if source.packing and found.name not in ("xlsx", "xls", "ods"):
        source.assume(M_("Unpacked from {packing}.", packing=source.packing))
    return Reading(source, found)


def write_records(
    records: Iterable[Record | Stored], path: Path | None, format: str, encoding: str | None = None
) -> Written:
    """Write a file whole or not at all; standard output if there is no path."""
    chosen = format_named(format)
    with opened_output(path, writable_encoding(chosen, encoding)) as output:
        given = output.each(records)
        # Only MARC has non-sorting marks. In a citation or a cell they would be read as text.
        chosen.code().write(
            map(_unmarked, given) if chosen.module.startswith(("citations", "tables")) else given, output
        )
    return output.written


def _unmarked(record: Record) -> Record:
    return Record.unpack(without_marks(record.pack()))


def writable_encoding(format: Format, asked: str | None) -> str:
    if not format.encodings:
        raise AsientoError(_("{format} can be read but not written.").format(format=format.title))
    encoding = encoding_named(asked) if asked else format.encodings[0]
    any_code_page = (
        len(format.encodings) > 1 and encoding not in (MARC8, ISO5426) and "a".encode(encoding) == b"a"
    )
    if encoding not in format.encodings and not any_code_page:
        raise AsientoError(
            _("{format} cannot be written in {name}.").format(
                format=format.title, name=encoding_title(encoding)
            )
        )
    # Python's plain UTF-16 would put a byte-order mark before every piece written.
    return "utf-16-le" if encoding == "utf-16" else encoding


@contextmanager
def opened_output(path: Path | None, encoding: str = UTF8) -> Iterator[Output]:
    """A name that ends in .gz or .xz is packed."""
    if path is None:
        yield Output(sys.stdout.buffer, encoding)
        sys.stdout.buffer.flush()
        return
    with ExitStack() as closing:
        stream: IO[bytes] = closing.enter_context(writing(path))
        if path.suffix.lower() == ".gz":
            import gzip

            stream = cast("IO[bytes]", closing.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0)))
        elif path.suffix.lower() == ".xz":
            import lzma

            stream = cast("IO[bytes]", closing.enter_context(lzma.open(stream, "wb", preset=2)))
        yield Output(stream, encoding)
