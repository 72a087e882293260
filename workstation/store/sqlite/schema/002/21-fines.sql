CREATE TRIGGER fines_are_never_changed BEFORE UPDATE ON fines
BEGIN SELECT RAISE(ABORT, 'the ledger of fines is append-only'); END;
CREATE TRIGGER fines_are_never_cut BEFORE DELETE ON fines
BEGIN SELECT RAISE(ABORT, 'the ledger of fines is append-only'); END;
