"""What a database role for the public may read.

It is granted the tables of the catalogue proper. For every other table it gets a view of the same name, in a
schema that it searches first, so the program runs unchanged. A table that is not named here looks empty.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from workstation.store.engine import Engine
from workstation.store.indexes import index_tables
from workstation.store.postgres.dialect import identifier
from workstation.store.postgres.tables import PUBLIC_SCHEMA, SCHEMA, WORD_INDEX

_OPEN = (
    "format", "long_keys", "records", "versions", "register", "copies", "transits", "authorities",
    "authority_forms", "issues", "bound_volumes", "numbers_given", "holdings_changes",
)  # fmt: skip
# Those that consultation reads. Of a document that also holds suppliers or mail settings, only these tables.
_DOCUMENTS = f"""(
    SELECT name, revision, CASE WHEN shown IS NULL THEN body ELSE coalesce(
        (SELECT json_object_agg(key, value) FROM json_each(body::json) WHERE key = ANY (shown))::text, '{{}}'
    ) END AS body
    FROM {SCHEMA}.documents JOIN (VALUES
        ('profile', NULL::text[]), ('printing', NULL), ('web', NULL), ('directory', '{{branches}}'),
        ('upkeep', '{{restored}}'), ('circulation', '{{Policy, Closure, Settings}}'),
        ('class-areas', NULL), ('first-imports', NULL), ('authority', NULL)
    ) AS wanted (name, shown) USING (name)
) AS documents"""
_QUEUE = f"{SCHEMA}.reservations WHERE ended IS NULL"
# Each table's source, and the columns that show: as they are, or as an expression. The rest are blank.
_MASKED: Mapping[str, tuple[str, str, Mapping[str, str]]] = {
    "documents": (_DOCUMENTS, "name revision body", {}),
    "changes": (f"{SCHEMA}.changes", "id kind description at undone_by", {}),
    "loans": (f"{SCHEMA}.loans WHERE ended IS NULL", "id copy_id kind due ended", {}),
    # Whether a copy is wanted depends on the category of each who waits. Each is known by their place alone.
    "reservations": (_QUEUE, "id number placed_on wanted placed held last_day ended", {"reader": "id"}),
    "readers": (
        f"(SELECT place.id, category FROM (SELECT id, reader FROM {_QUEUE}) AS place"
        f" JOIN {SCHEMA}.readers ON readers.id = reader"
        f" UNION ALL SELECT 0, '' WHERE EXISTS (SELECT FROM {SCHEMA}.readers)) AS waiting",
        "id category",
        {},
    ),
    "orders": (
        f"{SCHEMA}.orders",
        "number title author isbn year branch way copies date due status received record kind volumes",
        {},
    ),
    "subscriptions": (
        f"{SCHEMA}.subscriptions",
        "number record branch call_number material tolerance binding ended taken holdings",
        {},
    ),
}
_COLUMNS = f"""
    SELECT relname, attname,
        CASE WHEN NOT attnotnull THEN 'NULL' WHEN attcollation > 0 THEN '''''' ELSE '0' END
        || '::' || format_type(atttypid, NULL)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = '{SCHEMA}'::regnamespace AND relkind IN ('r', 'v')
        AND attnum > 0 AND NOT attisdropped
    ORDER BY relname, attnum
"""
_GRANTEES = f"""
    SELECT pg_get_userbyid(grantee) FROM pg_namespace, aclexplode(nspacl)
    WHERE nspname = '{PUBLIC_SCHEMA}' AND grantee NOT IN (0, nspowner) ORDER BY 1
"""
_DISCARD = f"DROP SCHEMA IF EXISTS {PUBLIC_SCHEMA} CASCADE"
SHUT_OUT = f"""
    SELECT current_user FROM pg_namespace
    WHERE nspname = '{SCHEMA}' AND NOT has_schema_privilege(oid, 'USAGE')
"""


def is_masked(engine: Engine) -> bool:
    return bool(engine.rows(f"SELECT '{PUBLIC_SCHEMA}' = ANY (current_schemas(false))")[0][0])


def roles(engine: Engine) -> list[str]:
    return [role for (role,) in engine.rows(_GRANTEES)]


def is_privileged(engine: Engine, role: str) -> bool | None:
    """None if there is no such role."""
    reads = f"has_any_column_privilege(oid, '{SCHEMA}.readers', 'SELECT')"
    rows = engine.rows(
        f"SELECT {reads} OR pg_has_role(oid, current_user, 'MEMBER') FROM pg_roles WHERE rolname = ?", (role,)
    )
    return bool(rows[0][0]) if rows else None


def statements(engine: Engine, granted: list[str]) -> Iterator[str]:
    """Those that make these the only public roles."""
    columns: dict[str, dict[str, str]] = {}
    for table, column, blank in engine.rows(_COLUMNS):
        columns.setdefault(table, {})[column] = blank
    before = ", ".join(map(identifier, roles(engine)))
    yield _DISCARD
    if before:
        yield f"REVOKE ALL ON ALL TABLES IN SCHEMA {SCHEMA} FROM {before}"
        yield f"REVOKE ALL ON SCHEMA {SCHEMA} FROM {before}"
    if not granted:
        return
    yield f"CREATE SCHEMA {PUBLIC_SCHEMA}"
    shown = [table for table in (*_OPEN, *index_tables(), *WORD_INDEX) if table in columns]
    for table in [table for table in columns if table not in (*shown, "receipts")]:
        source, kept, changed = _MASKED.get(table, ("(SELECT WHERE false) AS nothing", "", {}))
        values = ", ".join(
            f'{column if column in kept.split() else changed.get(column, blank)} AS "{column}"'
            for column, blank in columns[table].items()
        )
        yield f"CREATE VIEW {PUBLIC_SCHEMA}.{table} WITH (security_barrier) AS SELECT {values} FROM {source}"
    names = ", ".join(map(identifier, granted))
    yield f"GRANT USAGE ON SCHEMA {SCHEMA}, {PUBLIC_SCHEMA} TO {names}"
    yield f"GRANT SELECT ON {', '.join(f'{SCHEMA}.{table}' for table in shown)} TO {names}"
    yield f"GRANT SELECT ON ALL TABLES IN SCHEMA {PUBLIC_SCHEMA} TO {names}"


def grant(engine: Engine, granted: list[str]) -> None:
    for statement in list(statements(engine, granted)):
        engine.execute(statement)


@contextmanager
def grants_kept(engine: Engine) -> Iterator[None]:
    """For a block that drops or alters tables, which the views would forbid."""
    if granted := roles(engine):
        engine.execute(_DISCARD)
    yield
    if granted:
        grant(engine, granted)
