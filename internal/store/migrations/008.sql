-- The name that a data set's owner gave it, and when it was added, in Unix seconds. Earlier ones have neither.
ALTER TABLE datasets ADD COLUMN title TEXT NOT NULL DEFAULT '';
ALTER TABLE datasets ADD COLUMN created INTEGER NOT NULL DEFAULT 0;

-- What it was made from, so that it can be reopened: the preview's fields as a query, and the parts that hold its file and its
-- owner's covariance. An older build would take those parts for unused, and delete them.
ALTER TABLE datasets ADD COLUMN recipe TEXT NOT NULL DEFAULT '';
ALTER TABLE datasets ADD COLUMN file TEXT NOT NULL DEFAULT '';
ALTER TABLE datasets ADD COLUMN covariance TEXT NOT NULL DEFAULT '';
