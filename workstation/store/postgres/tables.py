"""The catalogue's tables on a server. They are made by the scripts that make a file's."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

SCHEMA = "asiento"
PUBLIC_SCHEMA = "asiento_public"

_HERE = Path(__file__).parent
_OF_A_FILE = _HERE.with_name("sqlite")
# A file's word index and its triggers. This engine's own scripts have what stands for them.
_LEFT_OUT = re.compile(r"VIRTUAL TABLE|TRIGGER|RAISE|\b(words|authority_words|heading_moves)\b(?! TEXT)|^END")
_TYPES = {r"\bINTEGER\b": "BIGINT", r"\bTEXT\b(?!\)? COLLATE|\[)": 'TEXT COLLATE "C"', r"\bBLOB\b": "BYTEA"}

ENGINES_OWN = ("format", "receipts", "long_keys")
WORD_INDEX = ("words", "lexemes", "word_totals", "other_words")

COLUMNS = f"""
    SELECT relname, attname, atttypid = 'text'::regtype AND EXISTS (
        SELECT FROM pg_index WHERE indrelid = attrelid AND attnum = ANY (indkey))
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = to_regnamespace('{SCHEMA}') AND relkind = 'r' AND attnum > 0 AND NOT attisdropped
    ORDER BY relname, attnum
"""
"""Each table's columns, and whether they are text that an index holds."""

INVALID_INDEXES = f"""
    SELECT relname FROM pg_index JOIN pg_class ON oid = indexrelid
    WHERE relnamespace = to_regnamespace('{SCHEMA}') AND NOT indisvalid
"""


def is_portable(table: str) -> bool:
    return table not in (*ENGINES_OWN, *WORD_INDEX)


def statements(version: int, portable: Iterable[Path]) -> Iterator[str]:
    pattern = f"schema/{version:03d}/*.sql"
    own = list(_HERE.glob(pattern))
    for script in sorted([*portable, *_OF_A_FILE.glob(pattern), *own], key=lambda script: script.name):
        text = re.sub(r"(?m)^\s*--.*", "", script.read_text(encoding="utf-8"))
        if script in own:
            yield text
            continue
        for statement in filter(None, map(str.strip, text.split(";"))):
            if not (script.is_relative_to(_OF_A_FILE) and _LEFT_OUT.search(statement)):
                yield _typed(statement.removesuffix(" WITHOUT ROWID"))


def _typed(sql: str) -> str:
    for portable, own in _TYPES.items():
        sql = re.sub(portable, own, sql)
    return sql
