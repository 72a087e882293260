-- All of these are empty until the first account is made. Consultation reads none of them.

-- `rights` are separated by spaces; `*` is every right, also those of later releases.
CREATE TABLE staff_roles (
    name TEXT PRIMARY KEY,
    rights TEXT NOT NULL
);

-- `stamp` is drawn again with each password, which signs out whoever came in with the last one.
CREATE TABLE staff (
    name_key TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    branch TEXT NOT NULL,
    limited INTEGER NOT NULL,
    enabled INTEGER NOT NULL,
    stamp TEXT NOT NULL,
    password_hash TEXT NOT NULL
);
CREATE UNIQUE INDEX staff_by_stamp ON staff (stamp);

-- `name_digest` stands for whatever was typed as a name, which is sometimes a password. `latest` is Unix time.
CREATE TABLE staff_failures (
    name_digest TEXT PRIMARY KEY,
    failures INTEGER NOT NULL,
    latest BIGINT NOT NULL
);

-- It never names a reader. What does is in `desk_log`, which can forget.
CREATE TABLE staff_log (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    words TEXT NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL
);
