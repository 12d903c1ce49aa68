# Rscript factorial.R QUESTION MODEL ... analyses values.tsv and design.tsv, and writes expected.csv.
suppressMessages(library(limma))
arguments <- commandArgs(TRUE)
design <- read.delim("design.tsv")
table <- read.delim("values.tsv", check.names = FALSE)
abundances <- log2(as.matrix(table[, design$sample]))
model <- as.formula(arguments[2])

# Each is LABEL=CONTRAST, with several contrasts joined by ';' for their F test.
with_limma <- function(...) {
  x <- model.matrix(model, design)
  colnames(x) <- make.names(colnames(x))
  do.call(rbind, lapply(strsplit(c(...), "="), function(part) {
    fit <- eBayes(contrasts.fit(lmFit(abundances, x), makeContrasts(contrasts = strsplit(part[2], ";")[[1]], levels = x)))
    joint <- ncol(fit) > 1
    data.frame(Protein = table$protein, Label = part[1], log2FC = if (joint) NA else fit$coefficients[, 1], pvalue = fit$F.p.value)
  }))
}

# The F statistic of the model's last term.
with_lmertest <- function() {
  do.call(rbind, lapply(seq_len(nrow(abundances)), function(i) {
    design$y <- abundances[i, ]
    control <- lme4::lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12))
    test <- tail(anova(lmerTest::lmer(model, design, control = control)), 1)
    data.frame(Protein = table$protein[i], statistic = test$`F value`, DF = test$DenDF)
  }))
}

with_correction <- function() {
  corrected <- removeBatchEffect(abundances, design$batch, design$plex, design$age - mean(design$age), model.matrix(model, design))
  data.frame(Protein = table$protein, corrected, check.names = FALSE)
}

write.csv(do.call(paste0("with_", arguments[1]), as.list(arguments[-(1:2)])), "expected.csv", row.names = FALSE)
