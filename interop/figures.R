# Writes posterior's diagnostics, with a row for each variable.
write_figures <- function(draws, file) {
  figures <- posterior::summarise_draws(draws, "ess_bulk", "ess_tail", "rhat", "mcse_mean")
  plain_columns <- lapply(figures, unclass) # write.csv refuses the class of posterior's numbers
  write.csv(plain_columns, file, row.names = FALSE)
}
