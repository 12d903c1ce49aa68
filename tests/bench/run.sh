#!/usr/bin/env bash
# Sets up, builds and runs a benchmark. Its tables and plots go to build/bench.
# Usage: run.sh speed [peers|reading|parquet|stages|threads|growth|bulk|cohorts...]
#        run.sh errors [spike_ins|null_splits|planted_rises|simulations...]
#        run.sh sites [simulated_sites|patient_sites]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
[[ ${1:-} == speed || ${1:-} == errors || ${1:-} == sites ]] || { sed -n 's/^# //;3,5p' "${BASH_SOURCE[0]}" >&2 && exit 6; }

"$root/share/setup.sh" build test bench
"$root/share/build.sh" -DDIFFQUANT_TESTS=ON ProteinDEqMS TMTMixedModel EmpiReQuant PeptideSharedLRT DiffQuantDesign simulate_study bench_stages
PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 "$root/tests/bench/$1.py" "${@:2}"
