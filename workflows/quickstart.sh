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
example=(proteins=1500 replicates=4)
while (($#)); do
  case $1 in
    --isobaric) tool=TMTMixedModel example=(proteins=800 replicates=4 plexes=3 references=2) ;;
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
  echo "The example is simulated, not measured: a tenth of its proteins change twofold, as $out/example/truth.tsv lists."
  "$bin/simulate_study" "$out/example" files=study.consensusXML,sets.gmt "${example[@]}"
  inputs=(-in "$out/example/study.consensusXML" -design "$out/example/design.tsv")
  [[ " ${*:-} " == *" -in_sets "* || " ${*:-} " == *" -method none "* ]] || inputs+=(-in_sets "$out/example/sets.gmt")
fi
"$bin/$tool" "${inputs[@]}" -out "$out/$tool.mzTab" -out_csv "$out/$tool.csv" -out_abundances "$out/$tool-abundances.csv" \
  -out_report "$out/$tool.html" -out_xlsx "$out/$tool.xlsx" "$@"

printf '\nThe results are in %s:\n' "$(cd -- "$out" && pwd)"
printf '  %s\n' "$tool.html (the report: open it in a browser)" "$tool.xlsx (a workbook to hand over)" \
  "$tool.csv (the tests)" "$tool-abundances.csv (levels per sample)" "$tool.mzTab (for other tools)"
printf '\nTop proteins of the first contrast:\n'
# Protein and Label may hold commas within quotes.
head -n 11 "$out/$tool.csv" | awk '
  function take(  cell) { match($0, /^("([^"]|"")*"|[^,]*)/); cell = substr($0, 1, RLENGTH); $0 = substr($0, RLENGTH + 2); return cell }
  function short(x) { return NR == 1 || x == "" ? x : sprintf("%.3g", x) }
  { protein = take(); label = take(); split($0, n, ","); printf "  %-32.32s %-20s %8s %11s\n", protein, label, short(n[1]), short(n[5]) }'
