-- MARC 21 authority records. `control` is the 003 and 001 of one that came from another agency.
CREATE TABLE authorities (
    id INTEGER PRIMARY KEY,
    control TEXT,
    marc TEXT NOT NULL,
    original BLOB
);
CREATE INDEX authorities_by_control ON authorities (control) WHERE control IS NOT NULL;

-- Every heading that an authority record mentions. Kind, thesaurus and status are those of the record.
-- `backwards` is the compact key reversed, so that a slip near the start still finds its neighbours.
CREATE TABLE authority_forms (
    id INTEGER PRIMARY KEY,
    authority INTEGER NOT NULL,
    relation TEXT NOT NULL,
    kind TEXT NOT NULL,
    thesaurus TEXT NOT NULL,
    status TEXT NOT NULL,
    key TEXT NOT NULL,
    text TEXT NOT NULL,
    filing TEXT NOT NULL,
    backwards TEXT NOT NULL
);
CREATE INDEX authority_forms_by_record ON authority_forms (authority);
CREATE INDEX authority_forms_by_key ON authority_forms (key);
CREATE INDEX authority_forms_backwards ON authority_forms (backwards);
CREATE INDEX authority_forms_in_filing_order ON authority_forms (filing);
CREATE INDEX authority_files ON authority_forms (kind, status, thesaurus) WHERE relation = 'heading';
CREATE VIRTUAL TABLE authority_words USING fts5 (key, content = '', tokenize = 'ascii', detail = none);

-- What each change did to an authority record; NULL where the record did not exist.
CREATE TABLE authority_log (
    id INTEGER PRIMARY KEY,
    authority INTEGER NOT NULL,
    change INTEGER NOT NULL,
    before TEXT,
    after TEXT
);
CREATE INDEX authority_log_by_change ON authority_log (change);
CREATE INDEX authority_log_by_record ON authority_log (authority);

-- Key words marked in abstracts.
CREATE TABLE key_words (
    key TEXT NOT NULL,
    number INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (key, number)
) WITHOUT ROWID;
