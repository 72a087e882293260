-- The words of each record, folded beforehand, each between a point and a space: '.don .quijote '.
-- `size` counts them.
CREATE TABLE words (
    number BIGINT PRIMARY KEY,
    size INTEGER NOT NULL,
    title TEXT COLLATE "C" NOT NULL,
    variant TEXT COLLATE "C" NOT NULL,
    author TEXT COLLATE "C" NOT NULL,
    subject TEXT COLLATE "C" NOT NULL,
    series TEXT COLLATE "C" NOT NULL,
    conference TEXT COLLATE "C" NOT NULL,
    publisher TEXT COLLATE "C" NOT NULL,
    place TEXT COLLATE "C" NOT NULL,
    edition TEXT COLLATE "C" NOT NULL,
    journal TEXT COLLATE "C" NOT NULL,
    notes TEXT COLLATE "C" NOT NULL,
    abstract TEXT COLLATE "C" NOT NULL,
    codes TEXT COLLATE "C" NOT NULL
) WITH (toast_tuple_target = 8160);

-- Each word twice: as it is, and with the letter of its column for the point. A tsvector has only four
-- weights and 16,383 positions, so neither is used, and a phrase is confirmed in the text.
CREATE FUNCTION record_lexemes(
    a TEXT, b TEXT, c TEXT, d TEXT, e TEXT, f TEXT, g TEXT, h TEXT, i TEXT, j TEXT, k TEXT, l TEXT, codes TEXT
) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN array_to_tsvector(string_to_array(rtrim(
    a || b || c || d || e || f || g || h || i || j || k || l || codes
    || replace(a, '.', 'A') || replace(b, '.', 'B') || replace(c, '.', 'C') || replace(d, '.', 'D')
    || replace(e, '.', 'E') || replace(f, '.', 'F') || replace(g, '.', 'G') || replace(h, '.', 'H')
    || replace(i, '.', 'I') || replace(j, '.', 'J') || replace(k, '.', 'K') || replace(l, '.', 'L')
), ' '));

CREATE INDEX words_by_lexeme ON words USING gin (record_lexemes(
    title, variant, author, subject, series, conference, publisher, place, edition, journal, notes, abstract, codes
));

-- What ranking divides by. One row, or none while there are no words.
CREATE TABLE word_totals (
    id INTEGER PRIMARY KEY,
    records BIGINT NOT NULL,
    size BIGINT NOT NULL
);

-- The words that `spellings` leaves out, such as numbers. A GIN index cannot list its own.
CREATE TABLE other_words (
    word TEXT COLLATE "C" PRIMARY KEY,
    records BIGINT NOT NULL
);

-- The words of each name, subject and authority form, for conditions that must hold within one of them.
CREATE FUNCTION key_lexemes(key TEXT, plain TEXT) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN array_to_tsvector(array_remove(
    string_to_array('.' || replace(replace(coalesce(plain, key), '|', ' '), ' ', ' .'), ' '), '.'
));

CREATE INDEX author_words ON headings USING gin (key_lexemes(key, plain))
    WITH (fastupdate = off) WHERE role = 'author';
CREATE INDEX subject_words ON headings USING gin (key_lexemes(key, plain))
    WITH (fastupdate = off) WHERE role = 'subject';
CREATE INDEX authority_words ON authority_forms USING gin (key_lexemes(key, plain)) WITH (fastupdate = off);
