-- The words of each record, folded beforehand, each between a point and a space: '.don .quijote '.
-- `size` counts them.
CREATE TABLE words (
    number BIGINT PRIMARY KEY,
    size INTEGER NOT NULL,
    in_title TEXT COLLATE "C" NOT NULL,
    in_variant TEXT COLLATE "C" NOT NULL,
    in_author TEXT COLLATE "C" NOT NULL,
    in_subject TEXT COLLATE "C" NOT NULL,
    in_series TEXT COLLATE "C" NOT NULL,
    in_conference TEXT COLLATE "C" NOT NULL,
    in_publisher TEXT COLLATE "C" NOT NULL,
    in_place TEXT COLLATE "C" NOT NULL,
    in_edition TEXT COLLATE "C" NOT NULL,
    in_journal TEXT COLLATE "C" NOT NULL,
    in_notes TEXT COLLATE "C" NOT NULL,
    in_abstract TEXT COLLATE "C" NOT NULL,
    in_codes TEXT COLLATE "C" NOT NULL
) WITH (toast_tuple_target = 8160);

-- What the index is made of: each word as it is, and again with the letter of its column for the point.
-- A tsvector has only four weights and 16,383 positions, so neither is used, and a phrase is confirmed in `words`.
-- So is a word sought in the notes or the abstract alone, which are long and seldom asked for.
--
-- GIN visits the row of every hit, even to count it, so these rows must be small. The server moves a value out of
-- its row only if the row is over 2 kB. `ballast` sees to that, and then compresses to a few bytes.
CREATE TABLE lexemes (
    number BIGINT PRIMARY KEY,
    vector TSVECTOR NOT NULL,
    ballast TEXT COLLATE "C" NOT NULL DEFAULT repeat(' ', 2048)
) WITH (toast_tuple_target = 128);
ALTER TABLE lexemes ALTER vector SET STORAGE EXTERNAL;
CREATE INDEX records_by_lexeme ON lexemes USING gin (vector);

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
) WITH (fillfactor = 50);
-- With room on its page, a count is changed without touching the indexes.
ALTER TABLE spellings SET (fillfactor = 50);

-- The words of each name, subject and authority form, for conditions that must hold within one of them.
-- As SQL the function would be expanded in planning every search.
CREATE FUNCTION key_lexemes(key TEXT, plain TEXT) RETURNS tsvector LANGUAGE plpgsql IMMUTABLE COST 1000 AS $$ BEGIN
RETURN array_to_tsvector(array_remove(
    string_to_array('.' || replace(replace(coalesce(plain, key), '|', ' '), ' ', ' .'), ' '), '.'
));
END $$;

-- Every search reads through an index's list of pending entries, so that is kept as short as it can be.
CREATE INDEX author_words ON headings USING gin (key_lexemes(key, plain))
    WITH (gin_pending_list_limit = 64) WHERE role = 'author';
CREATE INDEX subject_words ON headings USING gin (key_lexemes(key, plain))
    WITH (gin_pending_list_limit = 64) WHERE role = 'subject';
CREATE INDEX authority_words ON authority_forms USING gin (key_lexemes(key, plain))
    WITH (gin_pending_list_limit = 64);
