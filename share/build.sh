#!/usr/bin/env bash
# Configures and builds in build/, with as many jobs as cores and memory allow.
# Usage: build.sh [-DOPTION=VALUE...] [TARGET...]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

options=()
targets=()
for argument in "$@"; do
  if [[ $argument == -* ]]; then options+=("$argument"); else targets+=(--target "$argument"); fi
done
[[ -f $root/build/CMakeCache.txt ]] || options+=(-G Ninja)

# A compiler job takes up to 1.5 GB.
jobs=$(awk -v cores="$(nproc)" '/^MemAvailable/ { fit = int($2 / 1500000); print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo)
cmake -S "$root" -B "$root/build" --log-level=WARNING "${options[@]}"
cmake --build "$root/build" --parallel "$jobs" "${targets[@]}"
