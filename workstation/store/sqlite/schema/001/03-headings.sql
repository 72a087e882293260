-- Every distinct heading in use. `text` is the spelling that was seen first.
CREATE TABLE headings (
    id INTEGER PRIMARY KEY,
    role TEXT NOT NULL,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    thesaurus TEXT NOT NULL,
    text TEXT NOT NULL,
    filing TEXT NOT NULL,
    uses INTEGER NOT NULL,
    UNIQUE (role, key, kind, thesaurus)
);
CREATE INDEX headings_in_filing_order ON headings (role, filing);
-- For completion, which wants the most used without reading all that begin alike.
CREATE INDEX headings_used_64 ON headings (role, key) WHERE uses >= 64;
CREATE INDEX headings_used_8 ON headings (role, key) WHERE uses >= 8;

CREATE TABLE heading_uses (
    heading INTEGER NOT NULL,
    number INTEGER NOT NULL,
    PRIMARY KEY (heading, number)
) WITHOUT ROWID;
