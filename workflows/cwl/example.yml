# Inputs for PrecisionQuant.cwl, ProteinDEqMS.cwl, EmpiReQuant.cwl or PeptideSharedLRT.cwl. The paths hold where this file is installed.
in: {class: File, path: ../../example/label-free/study.consensusXML}
design: {class: File, path: ../../example/label-free/design.tsv}
out: results.mzTab
out_csv: results.csv
out_report: report.html
threads: 1
