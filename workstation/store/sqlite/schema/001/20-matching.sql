-- What the duplicate check compares, so that a candidate is judged without reading its record.
CREATE TABLE match_particulars (
    number INTEGER PRIMARY KEY,
    particulars TEXT NOT NULL
);

-- Hashes of standard numbers, title keys, pairs of title words, and author with year.
CREATE TABLE match_keys (
    key INTEGER NOT NULL,
    number INTEGER NOT NULL,
    PRIMARY KEY (key, number)
) WITHOUT ROWID;

-- The same, for the latest records. Hashes fall all over a table, so each batch of an import would rewrite
-- most of the large one; they gather here and are moved there many batches at a time.
CREATE TABLE match_keys_recent (
    key INTEGER NOT NULL,
    number INTEGER NOT NULL,
    PRIMARY KEY (key, number)
) WITHOUT ROWID;

-- Pairs that a cataloguer has ruled not to be duplicates. `a` is the lower number.
CREATE TABLE distinct_pairs (
    a INTEGER NOT NULL,
    b INTEGER NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL,
    PRIMARY KEY (a, b)
) WITHOUT ROWID;
CREATE INDEX distinct_pairs_by_b ON distinct_pairs (b);
