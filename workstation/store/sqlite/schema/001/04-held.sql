-- Imported records that wait for a person. A settled one stays, so that the same file does not bring it back.
CREATE TABLE held (
    id INTEGER PRIMARY KEY,
    change INTEGER NOT NULL,
    digest INTEGER NOT NULL,
    outcome TEXT,
    settled_by INTEGER,
    reason TEXT NOT NULL,
    message TEXT NOT NULL,
    match INTEGER,
    source TEXT NOT NULL,
    position TEXT NOT NULL,
    repairs TEXT NOT NULL,
    marc TEXT NOT NULL,
    original BLOB
);
CREATE INDEX held_by_digest ON held (digest);
CREATE INDEX held_waiting ON held (id) WHERE outcome IS NULL;
