#!/usr/bin/env bash
# Configures and builds, with as many jobs as cores and memory allow: in build/, or in build-conda/ if setup.sh has chosen conda.
# Usage: build.sh [-DOPTION=VALUE...] [TARGET...]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=share/packages.sh
source "$root/share/packages.sh"

way=debian
[[ ! -f $conda_prefix/stamp || -z $(missing_packages build) ]] || way=conda
use_packages "${DIFFQUANT_PACKAGES:-$way}"

configure=(cmake -S "$root" -B "$build" --log-level=WARNING)
if [[ $DIFFQUANT_PACKAGES == conda ]]; then
  make_conda_environment
  enter_conda_environment
  [[ -f $build/CMakeCache.txt ]] ||
    configure+=(-DDIFFQUANT_WITH_OPENMS=OFF -DDIFFQUANT_VEGA=npm "-DCMAKE_IGNORE_PREFIX_PATH=/;/usr;/usr/local;/opt/homebrew")
fi
[[ -f $build/CMakeCache.txt ]] || configure+=(-G Ninja)

# A compiler job takes up to 1.5 GB.
kilobytes=$(awk '/^MemAvailable/ { print $2 }' /proc/meminfo 2>/dev/null) || kilobytes=$(($(sysctl -n hw.memsize || echo 0) / 2048))
jobs=$((${kilobytes:-0} / 1500000))
compile=(cmake --build "$build" --parallel $((jobs < 1 ? 1 : jobs < $(cores) ? jobs : $(cores))))

while (($#)); do
  if [[ $1 == -* ]]; then configure+=("$1"); else compile+=(--target "$1"); fi
  shift
done
"${configure[@]}"
"${compile[@]}"
