# Usage: coda_reads.R FIGURES.csv INDEX CHAIN...
# Reads CODA's files with coda, and writes posterior's diagnostics of them.
source("interop/figures.R")

arguments <- commandArgs(trailingOnly = TRUE)
chains <- lapply(arguments[-(1:2)], coda::read.coda, index.file = arguments[2], quiet = TRUE)
write_figures(posterior::as_draws(coda::mcmc.list(chains)), arguments[1])
