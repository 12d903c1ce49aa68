#!/usr/bin/env bash
# Installs the Debian 12 packages that are missing, as root or through sudo; for the tests, also two Parquet writers from npm.
# Usage: setup.sh GROUP...   with the groups build, test, lint, bench and fuzz.
set -euo pipefail

declare -A groups=(
  [build]="cmake g++ libboost-dev libeigen3-dev libfast-float-dev libfmt-dev libicu-dev libopenms-dev libxerces-c-dev libzip-dev
           libpcre2-dev libsnappy-dev libzstd-dev libjs-vega ninja-build nlohmann-json3-dev openms-common pkg-config qtbase5-dev zlib1g-dev
           dpkg-dev file python3"
  [test]="libbenchmark-dev libgmock-dev libgtest-dev librapidcheck-dev python3-openpyxl python3-pandas python3-pytest r-bioc-limma r-cran-lmertest topp
          chromium chromium-driver firefox-esr fonts-liberation python3-selenium cwltool python3-setuptools groff-base libxml2-utils openms-doc snakemake"
  [bench]="python3-matplotlib r-cran-data.table time"
  [fuzz]="clang-22 libclang-rt-22-dev libomp-22-dev llvm-22"
  [lint]="black clang-format clang-tidy-22 eslint flake8 git libomp-22-dev mypy node-typescript shellcheck"
)

command -v npm >/dev/null || groups[test]+=" npm"

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This script sets up Debian 12. Elsewhere, install the equivalents of these packages and use CMake: $*" >&2
    exit 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  echo "Installing $*"
  "${as_root[@]}" apt-get update --quiet=2
  "${as_root[@]}" apt-get install --yes --quiet=2 --no-install-recommends "$@"
}

# Without them, the tests of Parquet are reported as skipped. In CI that is a failure.
# The lock file has the check sum of DuckDB's binary for x86-64 Linux alone, which `npm ci` does not accept.
install_parquet_writers() {
  local folder
  folder=$(dirname "${BASH_SOURCE[0]}")/../tests/parquet
  [[ $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]] ||
    (cd "$folder" && npm install --no-save --ignore-scripts --no-audit --no-fund --loglevel=error) || [[ ${CI:-} != true ]]
}

missing=()
for group in "$@"; do
  for package in ${groups[$group]:?is not a group of packages}; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
done
((${#missing[@]} == 0)) || install_packages "${missing[@]}"
[[ " $* " != *" test "* ]] || install_parquet_writers
