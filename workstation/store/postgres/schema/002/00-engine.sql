-- The last commit of each connection. See `work.py`.
CREATE TABLE receipts (id uuid PRIMARY KEY, at timestamptz NOT NULL DEFAULT now());

-- The whole of each key that was too long for an index. See `texts.py`.
CREATE TABLE long_keys (short TEXT COLLATE "C" PRIMARY KEY, whole TEXT COLLATE "C" NOT NULL);

-- Most records are a little over the size at which the server would compress them, which slows every reading.
ALTER TABLE versions SET (toast_tuple_target = 8160);
