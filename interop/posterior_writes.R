# Usage: posterior_writes.R DRAWS.csv FOLDER
# Saves the draws in each of the usual ways, and their diagnostics.
source("interop/figures.R")

arguments <- commandArgs(trailingOnly = TRUE)
draws <- posterior::as_draws_df(read.csv(arguments[1], check.names = FALSE))
setwd(arguments[2])
write.csv(draws, "df.csv")
write.csv(draws, "df-no-row-names.csv", row.names = FALSE)
write.csv2(draws, "df-semicolons.csv")
write.csv(posterior::as_draws_matrix(draws), "matrix.csv")

# R writes 15 digits, so the diagnostics are those of the saved draws.
write_figures(posterior::as_draws_df(read.csv("df-no-row-names.csv", check.names = FALSE)), "figures.csv")
