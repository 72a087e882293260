-- As before, but the plus sign of `c++` is part of the word.
DROP TABLE words;
CREATE VIRTUAL TABLE words USING fts5(
    title, variant, author, subject, series, conference, publisher, place, edition, journal, notes, abstract, codes,
    content = '', tokenize = "ascii tokenchars '#_+'"
);
INSERT INTO words (words, rank) VALUES ('hashsize', 8000000);
INSERT INTO words (words, rank) VALUES ('automerge', 8);

CREATE TABLE spellings (
    word TEXT PRIMARY KEY,
    records INTEGER NOT NULL,
    backwards TEXT NOT NULL,
    sound TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX spellings_backwards ON spellings (backwards);
CREATE INDEX spellings_by_sound ON spellings (sound);
