-- Ids for the tables that several desks add to at once. See `locks.py`.
CREATE SEQUENCE loans_ids;
CREATE SEQUENCE reservations_ids;
CREATE SEQUENCE fines_ids;
CREATE SEQUENCE desk_log_ids;

-- Rows that a restore or a dump brought have ids that the sequence never gave, so it may have to catch up.
CREATE FUNCTION id_above(highest BIGINT, ids regclass) RETURNS BIGINT LANGUAGE plpgsql AS $$
DECLARE
    id BIGINT := nextval(ids);
BEGIN
    IF id > highest THEN
        RETURN id;
    END IF;
    PERFORM pg_advisory_xact_lock(ids::oid::BIGINT);
    id := nextval(ids);
    RETURN CASE WHEN id > highest THEN id ELSE setval(ids, highest + 1) END;
END $$;
