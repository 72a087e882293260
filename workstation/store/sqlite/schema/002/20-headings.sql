-- Keys now keep ñ, + and #. `plain` is the key without them, or NULL if it has none.
-- Spellings of one key that differ in `accents` have a row each, so that one can change without the other.
DROP TABLE headings;
CREATE TABLE headings (
    id INTEGER PRIMARY KEY,
    role TEXT NOT NULL,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    thesaurus TEXT NOT NULL,
    accents TEXT NOT NULL,
    text TEXT NOT NULL,
    filing TEXT NOT NULL,
    uses INTEGER NOT NULL,
    plain TEXT,
    UNIQUE (role, key, kind, thesaurus, accents)
);
CREATE INDEX headings_in_filing_order ON headings (role, filing);
CREATE INDEX headings_used_64 ON headings (role, key) WHERE uses >= 64;
CREATE INDEX headings_used_8 ON headings (role, key) WHERE uses >= 8;
CREATE INDEX headings_by_plain_key ON headings (role, plain) WHERE plain IS NOT NULL;
CREATE TRIGGER heading_added AFTER INSERT ON headings WHEN new.role IN ('author', 'subject')
BEGIN INSERT INTO heading_moves VALUES (new.id, new.role, coalesce(new.plain, new.key), NULL); END;
CREATE TRIGGER heading_removed AFTER DELETE ON headings WHEN old.role IN ('author', 'subject')
BEGIN INSERT INTO heading_moves VALUES (old.id, old.role, coalesce(old.plain, old.key), 'delete'); END;

-- A step of the migration files every form again.
DELETE FROM authority_forms;
INSERT INTO authority_words (authority_words) VALUES ('delete-all');
ALTER TABLE authority_forms ADD COLUMN plain TEXT;
CREATE INDEX authority_forms_by_plain_key ON authority_forms (plain) WHERE plain IS NOT NULL;
