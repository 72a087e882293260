-- Every copy the library has or had. Loans, reservations and issues point at `id`, so no row is ever deleted.
-- A copy that is `gone` keeps the record and the particulars that it last had.
CREATE TABLE register (
    id INTEGER PRIMARY KEY,
    number INTEGER NOT NULL,
    position INTEGER NOT NULL,
    gone INTEGER NOT NULL,
    received TEXT NOT NULL,
    order_number INTEGER,
    inventory TEXT NOT NULL,
    branch TEXT NOT NULL,
    call_number TEXT NOT NULL,
    barcode TEXT NOT NULL,
    form TEXT NOT NULL,
    status TEXT NOT NULL,
    material TEXT NOT NULL,
    other_number TEXT NOT NULL,
    inventory_key TEXT,
    barcode_key TEXT,
    other_key TEXT,
    serial INTEGER
);
-- Not unique: format 1 let a barcode stand on two copies, and a person must say which keeps it.
CREATE INDEX register_by_inventory ON register (inventory_key) WHERE inventory_key IS NOT NULL;
CREATE INDEX register_by_barcode ON register (barcode_key) WHERE barcode_key IS NOT NULL;
CREATE INDEX register_by_other ON register (other_key) WHERE other_key IS NOT NULL;
CREATE INDEX register_by_serial ON register (serial) WHERE serial IS NOT NULL AND gone = 0;
CREATE INDEX register_by_record ON register (number);
CREATE INDEX register_by_branch ON register (branch, number) WHERE gone = 0;

-- Every all-digit inventory number that a copy ever had.
CREATE TABLE used_numbers (serial INTEGER PRIMARY KEY);

-- What searches see.
DROP TABLE copies;
CREATE VIEW copies AS
SELECT number, position, inventory_key, serial, barcode_key AS barcode, other_key, branch, status
FROM register WHERE gone = 0;
