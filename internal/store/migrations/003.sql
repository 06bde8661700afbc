-- No table changes. Checkpoints hold named vectors and columns, which an older build would misread.
-- Those of earlier formats are upgraded as they are read, so a damaged one cannot stop the store from opening.
SELECT 1;
