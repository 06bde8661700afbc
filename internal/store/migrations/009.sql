-- No table changes. A spec, a data set and the challenge's board may now hold scripts, and a checkpoint a script's check and its
-- failure. An older build would take a sampler that was shown wrong for a right one, so it must not open the store.
SELECT 1;
