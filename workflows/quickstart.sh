#!/usr/bin/env bash
# Sets up, builds, and analyses a simulated example or your own study.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

usage() {
  cat <<'END'
Usage: quickstart.sh [--isobaric] [--tool NAME] [--out FOLDER] [INPUT [DESIGN]] [-TOOL_OPTION...]

Without an INPUT it analyses a simulated label-free study, or with --isobaric a simulated TMT study.
The tool is PrecisionQuant; or ProteinDEqMS if one of its own options is given, or TMTMixedModel with --isobaric.
Results go to ./results.
It builds with Debian's packages if it can, else in a conda environment. DIFFQUANT_PACKAGES=debian or conda leaves it no choice.
END
}

tool=
out=results
study=peptides.txt
example=(readable=1 proteins=1500 replicates=6 batches=2 batch_sd=0.3 run_order=1 on_off=20 contaminants=8 missing_share=0.04 detection_limit=20.3)
while (($#)); do
  case $1 in
    --isobaric) tool=TMTMixedModel study=study.consensusXML example=(readable=1 proteins=800 replicates=4 plexes=3 references=2) ;;
    --tool) tool=${2:?--tool needs a name} && shift ;;
    --out) out=${2:?--out needs a folder} && shift ;;
    -h | --help) usage && exit 0 ;;
    --*) usage >&2 && exit 6 ;;
    *) break ;;
  esac
  shift
done
inputs=()
for option in -in -design; do
  if (($#)) && [[ $1 != -* ]]; then inputs+=("$option" "$1") && shift; fi
done
if [[ -z $tool && " ${*:-} " =~ \ -(method|summary|fit|count|plex_count)\  ]]; then tool=ProteinDEqMS; fi
tool=${tool:-PrecisionQuant}
if [[ ! -f $root/topp/$tool.cpp ]]; then
  echo "There is no tool '$tool'. Choose among: $(cd "$root/topp" && grep -l runStatisticsTool -- *.cpp | sed 's/.cpp$//' | xargs)." >&2
  exit 6
fi

# DIFFQUANT_BUILD names a finished build to use instead.
build=${DIFFQUANT_BUILD:-}
if [[ -z $build ]]; then
  # shellcheck source=share/packages.sh
  source "$root/share/packages.sh"
  set_up build
  "$root/share/build.sh" "$tool" simulate_study
fi
bin=$build/bin

mkdir -p -- "$out"
if ((${#inputs[@]} == 0)); then
  echo "The example is simulated, not measured, and its names are invented. $out/example/truth.tsv lists the proteins that truly change."
  "$bin/simulate_study" "$out/example" "files=$study,sets.gmt" "${example[@]}"
  inputs=(-in "$out/example/$study" -design "$out/example/design.tsv")
  [[ " ${*:-} " == *" -in_sets "* || " ${*:-} " == *" -method none "* ]] || inputs+=(-in_sets "$out/example/sets.gmt")
  # The label-free example has two batches, which EmpiReQuant and the tests of two groups cannot allow for.
  [[ $study != peptides.txt || $tool == EmpiReQuant || " ${*:-} " =~ \ -(blocks|method\ (none|student|welch))\  ]] || inputs+=(-blocks batch)
fi
"$bin/$tool" "${inputs[@]}" -out "$out/$tool.mzTab" -out_csv "$out/$tool.csv" -out_abundances "$out/$tool-abundances.csv" \
  -out_report "$out/$tool.html" -out_xlsx "$out/$tool.xlsx" "$@"

printf '\nThe results are in %s:\n' "$(cd -- "$out" && pwd)"
printf '  %s\n' "$tool.html (the report: open it in a browser)" "$tool.xlsx (a workbook to hand over)" \
  "$tool.csv (the tests)" "$tool-abundances.csv (abundances per sample)" "$tool.mzTab (for other tools)"
printf '\nTop proteins of the first contrast:\n'
# Cells may hold commas within quotes.
head -n 11 "$out/$tool.csv" | awk '
  function take(  cell) { match($0, /^("([^"]|"")*"|[^,]*)/); cell = substr($0, 1, RLENGTH); $0 = substr($0, RLENGTH + 2); return cell }
  function short(x) { return NR == 1 || x == "" ? x : sprintf("%.3g", x) }
  { for (i = 1; i <= 17; i++) c[i] = take(); printf "  %-24.24s %-12.12s %-20s %8s %11s\n", c[1], c[17], c[2], short(c[3]), short(c[7]) }'
