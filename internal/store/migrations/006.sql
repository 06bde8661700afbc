-- No table changes. A data set may have a sum of kernels, roles for its inputs, its own covariance and held-out rows.
-- An older build would drop those, and then fit and predict with another model.
SELECT 1;
