-- One subscribed copy of a journal. `record` is left as it is by a merge, so that undoing one needs nothing.
CREATE TABLE subscriptions (
    number INTEGER PRIMARY KEY,
    record INTEGER NOT NULL,
    branch TEXT NOT NULL,
    call_number TEXT NOT NULL,
    material TEXT NOT NULL,
    supplier TEXT NOT NULL,
    routing TEXT NOT NULL,
    tolerance INTEGER NOT NULL,
    first_claim INTEGER NOT NULL,
    next_claims INTEGER NOT NULL,
    binding TEXT NOT NULL,
    order_number INTEGER,
    ended TEXT NOT NULL,
    taken TEXT NOT NULL,
    holdings TEXT NOT NULL
);
CREATE INDEX subscriptions_by_record ON subscriptions (record);

CREATE TABLE bound_volumes (
    number INTEGER PRIMARY KEY,
    subscription INTEGER NOT NULL,
    label TEXT NOT NULL,
    sent TEXT NOT NULL,
    returned TEXT NOT NULL,
    copy_id INTEGER
);
CREATE INDEX bound_volumes_by_subscription ON bound_volumes (subscription);

-- An issue has a row once something has happened to it or to a later one. The rest are predicted.
CREATE TABLE issues (
    id INTEGER PRIMARY KEY,
    subscription INTEGER NOT NULL,
    kind TEXT NOT NULL,
    series INTEGER NOT NULL,
    place TEXT NOT NULL,
    pattern TEXT NOT NULL,
    numbering TEXT NOT NULL,
    title TEXT NOT NULL,
    due TEXT NOT NULL,
    state TEXT NOT NULL,
    received TEXT NOT NULL,
    duplicates INTEGER NOT NULL,
    claims TEXT NOT NULL,
    copy_id INTEGER,
    volume INTEGER,
    usual_day INTEGER NOT NULL,
    notes TEXT NOT NULL
);
CREATE INDEX issues_in_order ON issues (subscription, kind, series, place);
