-- Money is in cents. Each line moves an amount between two of a branch's accounts; balances are sums.
CREATE TABLE ledger (
    id INTEGER PRIMARY KEY,
    year INTEGER NOT NULL,
    branch TEXT NOT NULL,
    kind TEXT NOT NULL,
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    amount INTEGER NOT NULL CHECK (amount > 0),
    order_number INTEGER,
    note TEXT NOT NULL,
    operator TEXT NOT NULL,
    at TEXT NOT NULL
);
CREATE INDEX ledger_by_branch ON ledger (branch, year);
CREATE TRIGGER ledger_is_never_changed BEFORE UPDATE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER ledger_is_never_cut BEFORE DELETE ON ledger
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

CREATE TABLE closed_years (
    year INTEGER PRIMARY KEY,
    operator TEXT NOT NULL,
    at TEXT NOT NULL
);

CREATE TABLE orders (
    number INTEGER PRIMARY KEY,
    title TEXT NOT NULL,
    author TEXT NOT NULL,
    isbn TEXT NOT NULL,
    year TEXT NOT NULL,
    branch TEXT NOT NULL,
    supplier TEXT NOT NULL,
    way TEXT NOT NULL,
    copies INTEGER NOT NULL,
    unit_cost INTEGER NOT NULL,
    note TEXT NOT NULL,
    date TEXT NOT NULL,
    due TEXT NOT NULL,
    status TEXT NOT NULL,
    received INTEGER NOT NULL,
    record INTEGER
);
CREATE INDEX orders_by_status ON orders (status);

CREATE TABLE deliveries (
    number INTEGER PRIMARY KEY,
    order_number INTEGER NOT NULL,
    copies INTEGER NOT NULL,
    unit_cost INTEGER NOT NULL,
    invoice TEXT NOT NULL,
    date TEXT NOT NULL
);
CREATE INDEX deliveries_by_order ON deliveries (order_number);
