# Usage: posterior_reads.R LISTING.csv, whose columns are figures and draws.
# Binds the files of draws that share a file of figures as chains, and writes their diagnostics to it.
source("interop/figures.R")

read_draws <- function(file) {
  table <- read.csv(file, comment.char = "#", check.names = FALSE)
  is_statistic <- endsWith(names(table), "__") & names(table) != "lp__"
  posterior::as_draws_df(table[!is_statistic])
}

listing <- read.csv(commandArgs(trailingOnly = TRUE))
for (figures in unique(listing$figures)) {
  chains <- lapply(listing$draws[listing$figures == figures], read_draws)
  write_figures(posterior::bind_draws(chains, along = "chain"), figures)
}
