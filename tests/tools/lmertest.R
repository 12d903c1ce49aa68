# Rscript lmertest.R TERMS fits genotype * treatment + TERMS to each row of peptides.tsv, and writes two contrasts to lmertest.csv.
suppressPackageStartupMessages(library(lmerTest))

design <- read.delim("design.tsv")
design$genotype <- factor(design$genotype, c("WT", "KO"))
design$treatment <- factor(design$treatment, c("vehicle", "drug"))
peptides <- read.delim("peptides.tsv")
model <- as.formula(paste("level ~ genotype * treatment +", commandArgs(TRUE)))
control <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12), check.conv.singular = "ignore")
contrasts <- list(drug = c("treatmentdrug", "genotypeKO:treatmentdrug"), interaction = "genotypeKO:treatmentdrug")

results <- NULL
for (i in seq_len(nrow(peptides))) {
  design$level <- log2(unlist(peptides[i, design$sample]))
  fit <- lmer(model, design, control = control)
  for (label in names(contrasts)) {
    test <- contest1D(fit, as.numeric(names(fixef(fit)) %in% contrasts[[label]]))
    results <- rbind(results, data.frame(Protein = peptides$proteins[i], Label = label, log2FC = test$Estimate,
                                         SE = test$`Std. Error`, DF = test$df, pvalue = test$`Pr(>|t|)`))
  }
}
write.csv(results, "lmertest.csv", row.names = FALSE)
