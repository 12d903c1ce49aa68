#!/usr/bin/env bash
# Installs what is missing, builds everything and runs every test. Arguments go to ctest: tests/run.sh -R deqms
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

"$root/share/setup.sh" build test
"$root/share/build.sh" -DDIFFQUANT_TESTS=ON -DDIFFQUANT_WERROR="${CI:-OFF}"
ctest --test-dir "$root/build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
