-- The last commit of each connection. See `work.py`.
CREATE TABLE receipts (id uuid PRIMARY KEY, at timestamptz NOT NULL DEFAULT now());

-- The whole of each key that was too long for an index. See `texts.py`.
CREATE TABLE long_keys (short TEXT COLLATE "C" PRIMARY KEY, whole TEXT COLLATE "C" NOT NULL);
