-- A harvest reads the times of every record, and must not have to read the records for that.
CREATE INDEX versions_in_time ON versions (number, at);

-- When a journal's holdings last changed, since that makes no version of its record.
CREATE TABLE holdings_changes (
    record INTEGER PRIMARY KEY,
    at TEXT NOT NULL
);
