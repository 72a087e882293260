-- `id` is the reader's, and `hash` is argon2's.
CREATE TABLE reader_pins (
    id INTEGER PRIMARY KEY,
    hash TEXT NOT NULL
);

-- `digest` is of the token in the reader's cookie, so a copy of this table lets nobody in.
-- A session is good while the reader has the card that opened it. Times are seconds since 1970.
CREATE TABLE reader_sessions (
    digest TEXT PRIMARY KEY,
    reader INTEGER NOT NULL,
    card_key TEXT NOT NULL,
    expires BIGINT NOT NULL
);

-- The last day's failed attempts to sign in, by a digest of the card as typed, whether or not anybody has it.
CREATE TABLE pin_attempts (
    card_digest TEXT NOT NULL,
    tried BIGINT NOT NULL
);
CREATE INDEX pin_attempts_by_card ON pin_attempts (card_digest);
CREATE INDEX pin_attempts_by_time ON pin_attempts (tried);

-- What readers ask the library to buy. `reader` is NULL once it is anonymous.
CREATE TABLE purchase_suggestions (
    id INTEGER PRIMARY KEY,
    reader INTEGER,
    title TEXT NOT NULL,
    author TEXT NOT NULL,
    isbn TEXT NOT NULL,
    note TEXT NOT NULL,
    made TEXT NOT NULL,
    status TEXT NOT NULL,
    answered TEXT NOT NULL,
    answer TEXT NOT NULL,
    order_number INTEGER
);
CREATE INDEX purchase_suggestions_by_reader ON purchase_suggestions (reader) WHERE reader IS NOT NULL;

-- Searches on the web that found nothing. With no address and no time of day, none leads to a person.
CREATE TABLE failed_searches (
    text_key TEXT PRIMARY KEY,
    text TEXT NOT NULL,
    times INTEGER NOT NULL,
    last_day TEXT NOT NULL
);
