-- Standing orders, subscriptions, orders of several titles, discounts, early invoices and approval.
ALTER TABLE orders ADD COLUMN kind TEXT NOT NULL DEFAULT 'firm';
ALTER TABLE orders ADD COLUMN part_of INTEGER;
ALTER TABLE orders ADD COLUMN origin INTEGER;
ALTER TABLE orders ADD COLUMN list_price BIGINT NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN discount INTEGER NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN paid INTEGER NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN volumes INTEGER NOT NULL DEFAULT 1;
ALTER TABLE orders ADD COLUMN starts TEXT NOT NULL DEFAULT '';
ALTER TABLE orders ADD COLUMN ends TEXT NOT NULL DEFAULT '';
ALTER TABLE orders ADD COLUMN approved TEXT NOT NULL DEFAULT '';
ALTER TABLE orders ADD COLUMN approved_by TEXT NOT NULL DEFAULT '';
UPDATE orders SET list_price = unit_cost;
CREATE INDEX orders_by_part ON orders (part_of) WHERE part_of IS NOT NULL;
CREATE INDEX orders_by_origin ON orders (origin) WHERE origin IS NOT NULL;

ALTER TABLE deliveries ADD COLUMN prepaid INTEGER NOT NULL DEFAULT 0;

-- Money spent on an order apart from its deliveries. A charge or a credit note is for no copies.
CREATE TABLE order_payments (
    number INTEGER PRIMARY KEY,
    order_number INTEGER NOT NULL,
    copies INTEGER NOT NULL,
    amount BIGINT NOT NULL,
    invoice TEXT NOT NULL,
    date TEXT NOT NULL
);
CREATE INDEX order_payments_by_order ON order_payments (order_number);
