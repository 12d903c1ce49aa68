#!/usr/bin/env bash
# Sets up, builds and runs a benchmark, or some of its sections. It prints its figures and saves them in build/bench.
# Usage: run.sh speed [peers|reading|parquet|stages|threads|growth|many_sites|many_slopes|real_costs|bulk|cohorts...]
#        run.sh questions [simulated|patients|random_subjects...]
#        run.sh errors [spike_ins|null_splits|planted_rises|simulations|random_studies...]
#        run.sh sites [simulated_sites|patient_sites]
#        run.sh precision [ranking|null_splits|ingredients|intervals...]
#        run.sh covariance [unequal_variances|drifting_subjects|hidden_factors...]
#        run.sh sets [plasma|lymph|designs|random_sets|filters|cost...]
#        run.sh report     its size, and how soon it answers a click
#        run.sh frames     the Python module, in the conda environment
#        run.sh pictures   takes the pictures of the README and the tutorial
#        run.sh publish    takes the saved figures into docs/benchmarks.csv, and draws the manual's plots
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
[[ ${1:-} =~ ^(speed|errors|questions|sites|precision|covariance|sets|report|pictures|frames|publish)$ ]] || { sed -n 's/^# //;3,13p' "${BASH_SOURCE[0]}" >&2 && exit 6; }
export PYTHONDONTWRITEBYTECODE=1

if [[ $1 == frames ]]; then
  DIFFQUANT_PACKAGES=conda "$root/share/build.sh" -DDIFFQUANT_PYTHON=ON _core simulate_study
  DIFFQUANT_BUILD=$root/build-conda exec "$root/build-conda/env/bin/python" "$root/tests/bench/frames.py"
fi
"$root/share/setup.sh" build test bench
"$root/share/build.sh" -DDIFFQUANT_TESTS=ON ProteinDEqMS TMTMixedModel EmpiReQuant PeptideSharedLRT PrecisionQuant \
  DiffQuantDesign simulate_study bench_stages unit_run
/usr/bin/python3 "$root/tests/bench/$1.py" "${@:2}"
