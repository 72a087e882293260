-- The highest number that a catalogue gave before a restore took it back, by `table.column`.
CREATE TABLE numbers_given (
    name TEXT PRIMARY KEY,
    highest BIGINT NOT NULL
);
