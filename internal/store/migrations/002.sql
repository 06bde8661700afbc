-- The runs of a sweep share the id of its first. Other runs have none.
ALTER TABLE runs ADD COLUMN sweep TEXT NOT NULL DEFAULT '';

-- Format 1 gave analysis 1 to a sweep's runs alone, and numbered them in a row, at targets from 0.1 to 0.9.
-- So a run's number less its tenths is the same throughout a sweep, even if some of its runs have been deleted.
WITH swept AS (
  SELECT id, number, number - CAST(round(10 * json_extract(spec, '$.samplers[0].target')) AS INTEGER) AS origin
  FROM runs WHERE analysis = 1
), firsts AS (
  SELECT id, first_value(id) OVER (PARTITION BY origin ORDER BY number) AS first FROM swept
)
UPDATE runs SET sweep = firsts.first FROM firsts WHERE runs.id = firsts.id;

CREATE INDEX runs_by_sweep ON runs (sweep, number);
