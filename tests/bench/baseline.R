# What the speed is compared with where a method's own R package is not installed: limma on median-summarised peptides, or lmerTest
# on median-summarised spectra. Either does less than the package.
#   Rscript baseline.R limma PEPTIDES.tsv.gz SAMPLES.tsv      Rscript baseline.R lmerTest MSSTATSTMT.csv
suppressPackageStartupMessages(library(data.table))
setDTthreads(1)
arguments <- commandArgs(TRUE)

if (arguments[1] == "limma") {
  peptides <- read.delim(arguments[2], check.names = FALSE)
  samples <- read.delim(arguments[3])
  y <- log2(as.matrix(peptides[samples$sample]))
  y <- y - apply(y, 1, median, na.rm = TRUE)
  levels <- as.data.table(y)[, lapply(.SD, median, na.rm = TRUE), by = list(protein = peptides$proteins)]
  fit <- limma::eBayes(limma::lmFit(as.matrix(levels[, -1]), model.matrix(~condition, samples)))
  fwrite(limma::topTable(fit, coef = 2, number = Inf), "baseline.csv")
} else {
  spectra <- fread(arguments[2])[Intensity > 0 & Condition != "Norm"]
  levels <- spectra[, list(y = median(log2(Intensity))), by = list(ProteinName, Mixture, Run, Condition, BioReplicate)]
  test <- function(rows) {
    fit <- suppressMessages(lmerTest::lmer(y ~ Condition + (1 | Mixture) + (1 | Run) + (1 | BioReplicate), rows))
    as.data.table(coef(summary(fit)))
  }
  fwrite(levels[, tryCatch(test(.SD), error = function(error) NULL), by = ProteinName], "baseline.csv")
}
