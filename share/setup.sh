#!/usr/bin/env bash
# Installs what is missing: Debian's packages, or else a conda environment in the clone. For the tests, also two Parquet writers from npm.
# Usage: setup.sh GROUP...   with the groups build, quick (for the quick tests), test, and on Debian alone lint, bench, fuzz and libcxx.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=share/packages.sh
source "$root/share/packages.sh"

set_up "${@:-build}"
