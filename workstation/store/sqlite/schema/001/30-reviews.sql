-- A reviser has read what an operator keyed or edited in a record on one day.
CREATE TABLE revisions (
    day TEXT NOT NULL,
    operator TEXT NOT NULL,
    number INTEGER NOT NULL,
    reviser TEXT NOT NULL,
    at TEXT NOT NULL,
    PRIMARY KEY (day, operator, number)
) WITHOUT ROWID;

-- What the reviser found. `kind` is 1 typography, 2 coding, 3 form of heading, 4 other.
CREATE TABLE revision_errors (
    id INTEGER PRIMARY KEY,
    day TEXT NOT NULL,
    operator TEXT NOT NULL,
    number INTEGER NOT NULL,
    kind INTEGER NOT NULL CHECK (kind BETWEEN 1 AND 4),
    tag TEXT NOT NULL,
    retrieval INTEGER NOT NULL,
    note TEXT NOT NULL
);
CREATE INDEX revision_errors_by_work ON revision_errors (day, operator, number);
