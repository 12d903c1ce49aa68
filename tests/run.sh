#!/usr/bin/env bash
# Installs what is missing, builds everything and runs every test; with --quick, a set that needs no browser or R.
# Further arguments go to ctest: tests/run.sh -R deqms
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=share/packages.sh
source "$root/share/packages.sh"

# CTest shows only files that were skipped whole, and no reasons. Its log has them, in the words of pytest and of GoogleTest.
report_skipped() {
  awk '/^SKIPPED \[[0-9]+\] / { n = substr($2, 2) + 0; sub(/^[^:]*:([0-9]+:)? /, ""); count[$0] += n }
    /: Skipped$/ { getline; count[$0]++ }
    END { for (reason in count) printf "Skipped %4d: %s\n", count[reason], reason }' "$build/Testing/Temporary/LastTest.log" | sort -k 3
}

group='test'
if [[ ${1:-} == --quick ]]; then
  group=quick
  long='RandomStudies|SoundStudiesDrawNoWarning|\.Trend\.|\.OtherConditions\.' # these simulate many studies, or try every combination
  long+='|test_(null_splits|chaining|chains|options|labelled|variances|normalization_choices)$'
  set -- -L quick -E "$long" "${@:2}"
fi
set_up build "$group"
options=(-DDIFFQUANT_TESTS=ON -DDIFFQUANT_WERROR="${CI:-OFF}")
[[ $DIFFQUANT_PACKAGES != conda ]] || options+=(-DDIFFQUANT_PYTHON=ON)
"$root/share/build.sh" "${options[@]}"

status=0
ctest --test-dir "$build" --parallel "$(cores)" --output-on-failure --no-tests=error ${1+"$@"} || status=$?
report_skipped || true
exit $status
