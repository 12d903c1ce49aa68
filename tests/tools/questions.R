# Rscript questions.R QUESTION [ARGUMENT...] analyses values.tsv and design.tsv with limma or lmerTest, and writes expected.csv.
arguments <- commandArgs(TRUE)
design <- read.delim("design.tsv")
table <- read.delim("values.tsv", check.names = FALSE)
levels <- log2(as.matrix(table[, design$sample]))

# From version 3.62 on, limma fits another prior to data with gaps unless it is told not to.
legacy <- if (packageVersion("limma") >= "3.62") list(legacy = TRUE)

rows_of <- function(label, change, p, proteins = table$protein) data.frame(Protein = proteins, Label = label, log2FC = change, pvalue = p)

# One coefficient of a linear model, tested against a threshold if one is given.
with_limma <- function(label, model, coefficient, threshold = "0") {
  if (!is.null(design$swapped)) levels <- sweep(levels, 2, ifelse(as.logical(design$swapped), -1, 1), "*")
  fit <- suppressWarnings(limma::lmFit(levels, model.matrix(as.formula(model), design)))
  fit <- if (threshold == "0") do.call(limma::eBayes, c(list(fit), legacy))
  else do.call(limma::treat, c(list(fit, lfc = as.numeric(threshold)), legacy))
  rows_of(label, fit$coefficients[, coefficient], fit$p.value[, coefficient])
}

# Each contrast is LABEL=R expression for the weights of the leading coefficients.
with_lmertest <- function(model, ...) {
  control <- lme4::lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12), check.conv.singular = "ignore")
  do.call(rbind, lapply(seq_len(nrow(levels)), function(i) {
    design$level <- levels[i, ]
    # From its usual start, lme4 now and then stops at a variance of zero that is no minimum.
    factors <- length(lme4::findbars(as.formula(model)))
    fits <- lapply(c(1, 0.3, 3), function(start) lme4::lmer(as.formula(model), design, control = control, start = rep(start, factors)))
    start <- lme4::getME(fits[[which.min(sapply(fits, lme4::REMLcrit))]], "theta")
    fit <- lmerTest::lmer(as.formula(model), design, control = control, start = start)
    do.call(rbind, lapply(strsplit(c(...), "="), function(contrast) {
      weights <- eval(parse(text = contrast[2]))
      test <- lmerTest::contest1D(fit, c(weights, rep(0, length(lme4::fixef(fit)) - length(weights))))
      rows_of(contrast[1], test$Estimate, test$`Pr(>|t|)`, table$protein[i])
    }))
  }))
}

write.csv(do.call(paste0("with_", arguments[1]), as.list(arguments[-1])), "expected.csv", row.names = FALSE)
