-- Work that touches many records and can be undone as one: an import, a merge, a global change.
CREATE TABLE changes (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    description TEXT NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL,
    undone_by INTEGER
);

-- Every version of every record. `marc` is NULL in the version that deletes it.
CREATE TABLE versions (
    id INTEGER PRIMARY KEY,
    number INTEGER NOT NULL,
    version INTEGER NOT NULL,
    action TEXT NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL,
    change INTEGER,
    worksheet TEXT NOT NULL,
    digest INTEGER,
    findings TEXT,
    marc TEXT,
    original BLOB,
    UNIQUE (number, version)
);
CREATE INDEX versions_by_change ON versions (change) WHERE change IS NOT NULL;
CREATE INDEX versions_by_digest ON versions (digest);
CREATE INDEX versions_keyed ON versions (at) WHERE action IN ('keyed', 'edited');
CREATE INDEX versions_deleting ON versions (number) WHERE marc IS NULL;

-- The records that are in the catalogue now, each pointing at its current version.
CREATE TABLE records (
    number INTEGER PRIMARY KEY,
    current INTEGER NOT NULL
);

CREATE TABLE documents (
    name TEXT PRIMARY KEY,
    revision INTEGER NOT NULL,
    body TEXT NOT NULL
);
