#!/usr/bin/env bash
# Builds without OpenMS, with Clang, libc++ and an unsigned char, and runs the C++ tests. This stands in for macOS and ARM.
# Arguments go to ctest.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build/libcxx

"$root/share/setup.sh" build quick libcxx

# Debian's C++ libraries are built on libstdc++. So fmt is taken as headers, GoogleTest is compiled from Debian's sources, and the tests
# that need RapidCheck are left out. The other libraries' interfaces hold no type of the standard library.
export CC=clang-22 CXX=clang++-22 CXXFLAGS="-stdlib=libc++ -funsigned-char -DFMT_HEADER_ONLY"
export LDFLAGS=-static-libstdc++ # means libc++ here; Debian's shared one may be an older Clang's
cmake -S /usr/src/googletest -B "$build/googletest" -G Ninja --log-level=WARNING -Wno-deprecated \
  -DCMAKE_INSTALL_PREFIX="$build/prefix" -DCMAKE_INSTALL_MESSAGE=NEVER
cmake --build "$build/googletest" --target install
cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_PREFIX_PATH="$build/prefix" \
  -DDIFFQUANT_WITH_OPENMS=OFF -DDIFFQUANT_TESTS=ON -DDIFFQUANT_WERROR=ON -DDIFFQUANT_PROPERTY_TESTS=OFF
cmake --build "$build"
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error --tests-regex '^(unit|reference)_' "$@"
