#!/usr/bin/env bash
# Sets up, builds and runs a benchmark. Its tables and plots go to build/bench.
# Usage: run.sh speed [peers|reading|parquet|stages|threads|growth|bulk|cohorts...]
#        run.sh questions [simulated|patients|random_subjects...]
#        run.sh errors [spike_ins|null_splits|planted_rises|simulations...]
#        run.sh sites [simulated_sites|patient_sites]
#        run.sh precision [ranking|null_splits|ingredients|intervals|speed...]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
[[ ${1:-} =~ ^(speed|errors|questions|sites|precision)$ ]] || { sed -n 's/^# //;3,7p' "${BASH_SOURCE[0]}" >&2 && exit 6; }

"$root/share/setup.sh" build test bench
"$root/share/build.sh" -DDIFFQUANT_TESTS=ON ProteinDEqMS TMTMixedModel EmpiReQuant PeptideSharedLRT PrecisionQuant \
  DiffQuantDesign simulate_study bench_stages
PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 "$root/tests/bench/$1.py" "${@:2}"
