-- An erased reader keeps a blank row, so that the number in `fines` is never given to somebody else.
CREATE TABLE readers (
    id INTEGER PRIMARY KEY,
    card TEXT NOT NULL,
    name TEXT NOT NULL,
    category TEXT NOT NULL,
    branch TEXT NOT NULL,
    email TEXT NOT NULL,
    phone TEXT NOT NULL,
    address TEXT NOT NULL,
    expires TEXT NOT NULL,
    note TEXT NOT NULL,
    suspended_until TEXT NOT NULL,
    name_key TEXT NOT NULL
);
CREATE INDEX readers_by_name ON readers (name_key);
CREATE INDEX readers_by_category ON readers (category);
CREATE INDEX readers_suspended ON readers (suspended_until) WHERE suspended_until != '';

-- Every card a reader has had. Only the one in `readers.card` is good.
CREATE TABLE cards (
    card_key TEXT PRIMARY KEY,
    reader INTEGER NOT NULL
);
CREATE INDEX cards_by_reader ON cards (reader);

-- `copy_id` is NULL until a copy lent on its number alone is catalogued, and `reader` once the loan is anonymous.
-- Days are ISO text; `due` has a time too in a loan by the hour.
CREATE TABLE loans (
    id INTEGER PRIMARY KEY,
    copy_id INTEGER,
    code TEXT NOT NULL,
    reader INTEGER,
    kind TEXT NOT NULL,
    category TEXT NOT NULL,
    material TEXT NOT NULL,
    branch TEXT NOT NULL,
    class_number TEXT NOT NULL,
    lent TEXT NOT NULL,
    due TEXT NOT NULL,
    renewals INTEGER NOT NULL,
    ended TEXT,
    ending TEXT NOT NULL,
    code_key TEXT NOT NULL,
    CHECK (ended IS NOT NULL OR reader IS NOT NULL)
);
CREATE UNIQUE INDEX a_copy_is_out_once ON loans (copy_id) WHERE ended IS NULL;
CREATE UNIQUE INDEX a_number_is_out_once ON loans (code_key) WHERE ended IS NULL AND copy_id IS NULL;
CREATE INDEX loans_by_copy ON loans (copy_id, id) WHERE copy_id IS NOT NULL;
CREATE INDEX loans_by_number ON loans (code_key, id) WHERE copy_id IS NULL;
CREATE INDEX loans_by_reader ON loans (reader, ended) WHERE reader IS NOT NULL;
CREATE INDEX loans_by_due ON loans (due) WHERE ended IS NULL;
CREATE INDEX loans_named ON loans (ended) WHERE reader IS NOT NULL AND ended IS NOT NULL;

-- `wanted` is the one copy that will do, `held` the copy set aside, and `last_day` is set once that can be collected.
-- `placed_on` is the record first reserved, to which the undoing of a merge takes it back.
CREATE TABLE reservations (
    id INTEGER PRIMARY KEY,
    reader INTEGER,
    number INTEGER NOT NULL,
    placed_on INTEGER NOT NULL,
    wanted INTEGER,
    branch TEXT NOT NULL,
    placed TEXT NOT NULL,
    held INTEGER,
    last_day TEXT NOT NULL,
    ended TEXT,
    ending TEXT NOT NULL
);
CREATE UNIQUE INDEX a_copy_is_held_once ON reservations (held) WHERE ended IS NULL;
CREATE UNIQUE INDEX a_reader_queues_once ON reservations (number, reader) WHERE ended IS NULL;
CREATE INDEX reservations_by_reader ON reservations (reader) WHERE reader IS NOT NULL;
CREATE INDEX reservations_named ON reservations (ended) WHERE reader IS NOT NULL AND ended IS NOT NULL;

-- Copies between branches. `id` is the copy's.
CREATE TABLE transits (
    id INTEGER PRIMARY KEY,
    origin TEXT NOT NULL,
    target TEXT NOT NULL,
    sent TEXT NOT NULL
);

-- Append-only, in cents; what a reader owes is the sum. It holds no name, title or free text, since nothing here
-- can be erased. What a line was for is in `desk_log`.
CREATE TABLE fines (
    id INTEGER PRIMARY KEY,
    reader INTEGER NOT NULL,
    kind TEXT NOT NULL,
    amount BIGINT NOT NULL CHECK (amount != 0),
    day TEXT NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX fines_by_reader ON fines (reader);

CREATE TABLE desk_log (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    reader INTEGER,
    code TEXT NOT NULL,
    words TEXT NOT NULL,
    note TEXT NOT NULL,
    fine INTEGER,
    day TEXT NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX desk_log_by_reader ON desk_log (reader) WHERE reader IS NOT NULL;
CREATE INDEX desk_log_named ON desk_log (day) WHERE reader IS NOT NULL;

-- One row for each thing that a reader was told. `subject` is a loan, a reservation or the reader.
CREATE TABLE notices (
    id INTEGER PRIMARY KEY,
    reader INTEGER NOT NULL,
    kind TEXT NOT NULL,
    subject INTEGER NOT NULL,
    deadline TEXT NOT NULL,
    turn INTEGER NOT NULL,
    day TEXT NOT NULL,
    way TEXT NOT NULL
);
CREATE UNIQUE INDEX a_notice_is_sent_once ON notices (kind, subject, deadline, turn);
CREATE INDEX notices_by_reader ON notices (reader);
CREATE INDEX notices_by_day ON notices (day);

-- A search for what is on the shelf must not find what is lent.
DROP VIEW copies;
CREATE VIEW copies AS
SELECT number, position, inventory_key, serial, barcode_key AS barcode, other_key, branch,
    CASE
        WHEN status != '' THEN status
        WHEN id IN (SELECT copy_id FROM loans WHERE ended IS NULL AND copy_id IS NOT NULL) THEN 'on loan'
        WHEN id IN (SELECT id FROM transits) THEN 'in transit'
        WHEN id IN (SELECT held FROM reservations WHERE ended IS NULL AND held IS NOT NULL) THEN 'reserved'
        ELSE ''
    END AS status
FROM register WHERE gone = 0;
