CREATE TABLE copies (
    number INTEGER NOT NULL,
    position INTEGER NOT NULL,
    inventory_key TEXT,
    serial INTEGER,
    barcode TEXT,
    branch TEXT NOT NULL,
    status TEXT NOT NULL,
    PRIMARY KEY (number, position)
) WITHOUT ROWID;
CREATE UNIQUE INDEX copies_by_inventory ON copies (inventory_key) WHERE inventory_key IS NOT NULL;
CREATE INDEX copies_by_serial ON copies (serial) WHERE serial IS NOT NULL;
CREATE INDEX copies_by_barcode ON copies (barcode) WHERE barcode IS NOT NULL;
CREATE INDEX copies_by_branch ON copies (branch, number);
