# Rscript go_sets.R FILE writes the Gene Ontology's human terms, with their UniProt accessions, as a GMT file.
suppressMessages(library(org.Hs.eg.db))
accessions <- as.list(org.Hs.egUNIPROT)
terms <- as.list(org.Hs.egGO2ALLEGS)
members <- vapply(terms, function(genes) paste(unique(na.omit(unlist(accessions[unique(genes)]))), collapse = "\t"), "")
writeLines(paste(names(terms), "GO", members, sep = "\t")[nzchar(members)], commandArgs(TRUE)[1])
