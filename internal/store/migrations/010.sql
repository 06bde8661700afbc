-- No table changes. A spec may now have outside entries, and a checkpoint what their programs reported and how they ended.
-- An older build could not read such a run.
SELECT 1;
