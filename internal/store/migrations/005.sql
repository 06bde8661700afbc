-- No table changes. A data set records its sheet, the scale of its percentages and whether its response is a date.
-- An older build would drop those, and then read new rows on another scale.
SELECT 1;
