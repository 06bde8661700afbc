-- No table changes. A data set may have the check of its fit, and the labels that the check looks at.
-- An older build would show a fit that has failed its check with no warning.
SELECT 1;
