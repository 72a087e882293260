-- The words of each record, folded beforehand. The text itself is not kept: it is in `versions`.
CREATE VIRTUAL TABLE words USING fts5(
    title, variant, author, subject, series, conference, publisher, place, edition, journal, notes, abstract, codes,
    content = '', tokenize = "ascii tokenchars '#_'"
);
INSERT INTO words (words, rank) VALUES ('hashsize', 8000000);
INSERT INTO words (words, rank) VALUES ('automerge', 8);
CREATE VIRTUAL TABLE vocabulary USING fts5vocab(words, row);
CREATE VIRTUAL TABLE word_places USING fts5vocab(words, instance);

-- The words of each name and subject in `headings`, for conditions that must hold within one heading.
CREATE VIRTUAL TABLE author_words USING fts5(terms, content = '', columnsize = 0, tokenize = 'ascii');
CREATE VIRTUAL TABLE author_word_places USING fts5vocab(author_words, instance);
CREATE VIRTUAL TABLE subject_words USING fts5(terms, content = '', columnsize = 0, tokenize = 'ascii');
CREATE VIRTUAL TABLE subject_word_places USING fts5vocab(subject_words, instance);

-- Headings on their way into or out of those two; empty between transactions.
-- A trigger that wrote to FTS5 itself would make it flush a segment for every row.
CREATE TABLE heading_moves (heading INTEGER NOT NULL, role TEXT NOT NULL, key TEXT NOT NULL, command TEXT);
CREATE TRIGGER heading_added AFTER INSERT ON headings WHEN new.role IN ('author', 'subject')
BEGIN INSERT INTO heading_moves VALUES (new.id, new.role, new.key, NULL); END;
CREATE TRIGGER heading_removed AFTER DELETE ON headings WHEN old.role IN ('author', 'subject')
BEGIN INSERT INTO heading_moves VALUES (old.id, old.role, old.key, 'delete'); END;

-- What records are sorted, narrowed and counted by. The last four columns are filing keys.
CREATE TABLE briefs (
    number INTEGER PRIMARY KEY,
    year INTEGER,
    type TEXT NOT NULL,
    language TEXT NOT NULL,
    title TEXT NOT NULL,
    author TEXT,
    shelf TEXT,
    inventory TEXT
);
CREATE INDEX briefs_by_year ON briefs (year);
CREATE INDEX briefs_by_title ON briefs (title);
CREATE INDEX briefs_by_shelf ON briefs (shelf) WHERE shelf IS NOT NULL;

CREATE INDEX copies_by_status ON copies (status);
