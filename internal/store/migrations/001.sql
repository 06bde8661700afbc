CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

-- Data sets and priors in CBOR, under the SHA-256 of their bytes. Runs share them.
CREATE TABLE parts (key TEXT PRIMARY KEY, content BLOB NOT NULL) STRICT;

-- An empty owner is the teacher, or the one user of a server without a class.
CREATE TABLE runs (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  owner TEXT NOT NULL,
  account TEXT NOT NULL,
  token_hash TEXT NOT NULL,
  created INTEGER NOT NULL, -- Unix seconds
  name TEXT NOT NULL,
  title TEXT NOT NULL,
  labels TEXT NOT NULL,
  chains INTEGER NOT NULL,
  spec TEXT NOT NULL,
  given TEXT NOT NULL,
  data TEXT NOT NULL REFERENCES parts,
  prior TEXT NOT NULL REFERENCES parts,
  setup_seconds REAL NOT NULL,
  analysis INTEGER NOT NULL,
  bytes INTEGER NOT NULL,
  state TEXT NOT NULL,
  pace REAL NOT NULL,
  failure TEXT NOT NULL,
  finished INTEGER NOT NULL
) STRICT;
CREATE INDEX runs_by_owner ON runs (owner, number);
CREATE INDEX runs_by_account ON runs (account, bytes);
CREATE INDEX runs_by_data ON runs (data);
CREATE INDEX runs_by_prior ON runs (prior);

-- The chains' states in CBOR, with the places of their draws in draws/ID.
CREATE TABLE checkpoints (run TEXT PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE, content BLOB NOT NULL) STRICT;

-- Deleted runs whose draws may still be on the disk.
CREATE TABLE discarded (run TEXT PRIMARY KEY) STRICT;

CREATE TABLE datasets (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  owner TEXT NOT NULL,
  account TEXT NOT NULL,
  shared INTEGER NOT NULL,
  settings_of TEXT NOT NULL,
  entry BLOB NOT NULL,
  data TEXT NOT NULL REFERENCES parts,
  bytes INTEGER NOT NULL,
  UNIQUE (name, owner)
) STRICT;

-- Files that wait for their recipe.
CREATE TABLE uploads (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  owner TEXT NOT NULL,
  account TEXT NOT NULL,
  name TEXT NOT NULL,
  content BLOB NOT NULL
) STRICT;
