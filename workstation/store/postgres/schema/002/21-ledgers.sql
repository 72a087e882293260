CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql
AS $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = TG_ARGV[0] || ' is append-only'; END $$;

CREATE TRIGGER ledger_is_never_changed BEFORE UPDATE OR DELETE ON ledger
FOR EACH ROW EXECUTE FUNCTION refuse_change('the ledger');
CREATE TRIGGER fines_are_never_changed BEFORE UPDATE OR DELETE ON fines
FOR EACH ROW EXECUTE FUNCTION refuse_change('the ledger of fines');
