-- Nothing here rewrites a row, so that a large store upgrades with little room.
-- Checkpoints gain the checksums of their draws, which an older build would not keep up.

-- Deleting only marks pages as free, and they are given back afterwards, a few at a time.
PRAGMA auto_vacuum = INCREMENTAL;

-- The starts in a row after which a run had got no further.
ALTER TABLE runs ADD COLUMN starts INTEGER NOT NULL DEFAULT 0;

-- A new part has no content here. It is the file parts/KEY, of this size.
ALTER TABLE parts ADD COLUMN file_bytes INTEGER NOT NULL DEFAULT 0;

-- The hash of the file that a data set was made from.
ALTER TABLE datasets ADD COLUMN source TEXT NOT NULL DEFAULT '';

-- Waiting files are parts now. Those in old_uploads are moved when the store opens, and that table is then dropped.
ALTER TABLE uploads RENAME TO old_uploads;
CREATE TABLE uploads (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  owner TEXT NOT NULL,
  account TEXT NOT NULL,
  name TEXT NOT NULL,
  part TEXT NOT NULL REFERENCES parts,
  created INTEGER NOT NULL -- Unix seconds
) STRICT;
