-- A change to many records, worked out in full before its first batch is written. `change` is NULL until then.
-- Each batch removes its rows, so what is left after a crash is exactly what remains to do.
CREATE TABLE plans (
    id INTEGER PRIMARY KEY,
    change INTEGER,
    action TEXT NOT NULL,
    process TEXT NOT NULL,
    seen INTEGER NOT NULL
);

-- What a version of a record is to become. `marc` is NULL to delete it; `original` is in hexadecimal.
CREATE TABLE planned (
    id INTEGER PRIMARY KEY,
    plan INTEGER NOT NULL,
    number INTEGER NOT NULL,
    version INTEGER NOT NULL,
    marc TEXT,
    original TEXT
);
CREATE INDEX planned_by_plan ON planned (plan, id);
