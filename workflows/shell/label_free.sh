#!/usr/bin/env bash
# From one featureXML per run, with identifications mapped, to the results of the four label-free tools.
# Usage: label_free.sh DESIGN FOLDER FEATUREXML...
set -euo pipefail
if (($# < 4)); then
  echo "Usage: label_free.sh DESIGN FOLDER FEATUREXML..." >&2
  exit 7
fi
design=$1 out=$2
shift 2
mkdir -p -- "$out"
export OPENMS_DISABLE_UPDATE_CHECK=ON

FeatureLinkerUnlabeledQT -in "$@" -out "$out/linked.consensusXML" -no_progress
IDConflictResolver -in "$out/linked.consensusXML" -out "$out/resolved.consensusXML" -no_progress

# Only the first tool needs the design: it travels on in the mzTab, which collects every tool's columns.
ProteinDEqMS -in "$out/resolved.consensusXML" -design "$design" -out "$out/1.mzTab" -out_csv "$out/ProteinDEqMS.csv" -out_report "$out/ProteinDEqMS.html"
EmpiReQuant -in "$out/1.mzTab" -out "$out/2.mzTab" -out_csv "$out/EmpiReQuant.csv" -out_report "$out/EmpiReQuant.html"
PeptideSharedLRT -in "$out/2.mzTab" -out "$out/3.mzTab" -out_csv "$out/PeptideSharedLRT.csv" -out_report "$out/PeptideSharedLRT.html"
PrecisionQuant -in "$out/3.mzTab" -out "$out/results.mzTab" -out_csv "$out/PrecisionQuant.csv" -out_report "$out/PrecisionQuant.html"
rm -- "$out/1.mzTab" "$out/2.mzTab" "$out/3.mzTab"
