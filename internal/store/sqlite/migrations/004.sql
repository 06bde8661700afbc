-- The starts in a row after which a run had got no further.
ALTER TABLE runs ADD COLUMN starts INTEGER NOT NULL DEFAULT 0;
