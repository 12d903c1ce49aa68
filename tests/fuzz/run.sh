#!/usr/bin/env bash
# Builds with the address and undefined-behaviour sanitizers, runs the unit tests, then fuzzes each parser.
# Usage: run.sh [SECONDS_PER_PARSER [PARSER...]]    Findings are left in build-sanitize/fuzz.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build-sanitize
seconds=${1:-180}
all_parsers=(table parquet mztab consensus design workbook fasta accessions contrast peptide)
parsers=("${@:2}")
((${#parsers[@]})) || parsers=("${all_parsers[@]}")

"$root/share/setup.sh" build test fuzz
cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_C_COMPILER=clang-22 -DCMAKE_CXX_COMPILER=clang++-22 -DCMAKE_BUILD_TYPE=Sanitize \
  -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined,float-cast-overflow,fuzzer-no-link -fno-sanitize-recover=all" \
  -DDIFFQUANT_WITH_OPENMS=OFF -DDIFFQUANT_TESTS=ON
cmake --build "$build" --parallel "$(nproc)" --target fuzz_parsers simulate_study
export OMP_NUM_THREADS=1
if ((${#@} <= 1)); then
  cmake --build "$build" --parallel "$(nproc)" --target unit_tests
  ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --progress -R '^unit_'
fi

mkdir -p "${all_parsers[@]/#/$build/fuzz/}"
cd "$build/fuzz"
for plexes in 0 2; do
  "$build/bin/simulate_study" seed proteins=2 peptides=2 replicates=2 shared=0.3 plexes=$plexes files=study.consensusXML,peptides.tsv,msstats.csv
  cp seed/peptides.tsv "table/wide$plexes" && cp seed/msstats.csv "table/long$plexes"
  cp seed/study.consensusXML "consensus/study$plexes" && cp seed/design.tsv "design/samples$plexes"
done
"$root/tests/parquet/seeds.sh" parquet
for parser in "${parsers[@]}"; do
  seeds=$root/tests/fuzz/seeds/$parser
  [[ -d $seeds ]] || seeds=$parser
  DIFFQUANT_FUZZ_TARGET=$parser "$build/bin/fuzz_parsers" -max_total_time="$seconds" -timeout=20 -max_len=8192 -verbosity=0 -print_funcs=0 -print_final_stats=1 \
    -artifact_prefix="$parser-" "$parser" "$seeds"
done
