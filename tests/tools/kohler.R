# Rscript kohler.R SITES DESIGN PROTEINS PROTEOME_DESIGN OUT NAME=CONTRAST...: limma on each table, then Kohler et al. 2023.
suppressMessages(library(limma))
# From version 3.62 on, limma fits another prior to data with gaps unless it is told not to.
legacy <- if (packageVersion("limma") >= "3.62") list(legacy = TRUE)
arguments <- commandArgs(TRUE)
definitions <- arguments[-(1:5)]

moderate <- function(table, design) {
  model <- model.matrix(~ 0 + condition + batch, design)
  colnames(model) <- sub("^condition", "", colnames(model))
  values <- log2(as.matrix(table[design$sample]))
  fit <- suppressWarnings(lmFit(values, model))
  prior <- do.call(squeezeVar, c(list(fit$sigma^2, fit$df.residual), legacy))
  # contrasts.fit only approximates the standard errors of rows with gaps, so each row's own model gives them.
  lapply(sub(".*=", "", definitions), function(definition) {
    weights <- makeContrasts(contrasts = definition, levels = model)
    unscaled <- apply(values, 1, function(y) t(weights) %*% solve(crossprod(model[!is.na(y), ]), weights))
    data.frame(change = drop(fit$coefficients %*% weights), variance = unscaled * prior$var.post, df = fit$df.residual + prior$df.prior)
  })
}

sites <- read.delim(arguments[1])
proteins <- read.delim(arguments[3])
of_sites <- moderate(sites, read.delim(arguments[2]))
of_proteins <- moderate(proteins, read.delim(arguments[4]))
results <- lapply(seq_along(definitions), function(k) {
  site <- of_sites[[k]]
  protein <- of_proteins[[k]][match(sites$protein, proteins$protein), ]
  protein[is.na(protein$change), ] <- list(0, 0, Inf)
  variance <- site$variance + protein$variance
  df <- variance^2 / (site$variance^2 / site$df + protein$variance^2 / protein$df)
  change <- site$change - protein$change
  p <- 2 * pt(-abs(change) / sqrt(variance), df)
  data.frame(Protein = paste(sites$protein, sites$site, sep = "_"), Label = sub("=.*", "", definitions[k]), log2FC = change,
             SE = sqrt(variance), DF = df, CI.low = change - qt(0.975, df) * sqrt(variance), pvalue = p, adj.pvalue = p.adjust(p, "BH"))
})
write.csv(do.call(rbind, results), arguments[5], row.names = FALSE)
