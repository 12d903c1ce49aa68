# shellcheck shell=bash
# Where the compiler and the libraries come from: Debian's packages, with OpenMS, or a conda environment in the clone, without it.
# Sourced by scripts that have set $root. It keeps to Bash 3.2 and to what BSD's tools share with GNU's, for macOS.
conda_build=${root:?}/build-conda
conda_prefix=$conda_build/env

has() { command -v "$1" >/dev/null; }
is_root() { [[ $(id -u) == 0 ]]; }
cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }
fail() { printf '%s\n' "$@" >&2 && exit 1; }

debian_packages() {
  case $1 in
    build) echo cmake g++ libboost-dev libeigen3-dev libfast-float-dev libfmt-dev libicu-dev libopenms-dev libxerces-c-dev libzip-dev \
      libpcre2-dev libsnappy-dev libzstd-dev libjs-vega ninja-build nlohmann-json3-dev openms-common pkg-config qtbase5-dev zlib1g-dev \
      dpkg-dev file python3 ;;
    quick) echo libbenchmark-dev libgmock-dev libgtest-dev librapidcheck-dev python3-openpyxl python3-pandas python3-pytest ;;
    test)
      debian_packages quick
      echo r-bioc-limma r-cran-lmertest topp chromium chromium-driver firefox-esr fonts-liberation python3-selenium cwltool \
        python3-setuptools groff-base libxml2-utils openms-doc snakemake libreoffice-calc-nogui
      has npm || echo npm
      ;;
    bench) echo python3-matplotlib r-bioc-org.hs.eg.db r-cran-data.table time ;;
    fuzz) echo clang-22 libclang-rt-22-dev libomp-22-dev llvm-22 ;;
    libcxx) echo clang-22 googletest libc++-22-dev libc++abi-22-dev libomp-22-dev ;;
    lint) echo black clang-format clang-tidy-22 eslint flake8 git libomp-22-dev mypy node-typescript shellcheck ;;
    *) fail "'$1' is not a group of packages." ;;
  esac
}

missing_packages() {
  local group packages package
  for group in "$@"; do
    packages=$(debian_packages "$group") || exit
    for package in $packages; do
      [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || printf '%s ' "$package"
    done
  done
}

# A password is asked for only at a terminal, and only of a user whom sudo knows.
may_be_root() {
  is_root && return
  has sudo || return
  sudo -n true 2>/dev/null && return
  [[ -t 0 && $(LC_ALL=C sudo -n -v 2>&1) == *password* ]] && echo "sudo is needed to install Debian's packages." && sudo -v
}

apt_get() {
  if is_root; then DEBIAN_FRONTEND=noninteractive apt-get "$@"; else sudo env DEBIAN_FRONTEND=noninteractive apt-get "$@"; fi
}

# Ubuntu's apt lacks some of the packages, or has too old a CMake.
apt_can_install() {
  has apt-get && may_be_root || return
  apt_get update --quiet=2 || true # one broken source of a third party need not matter
  apt-get satisfy --simulate --no-install-recommends 'cmake (>= 3.25)' "$@" >/dev/null 2>&1
}

# The managers are often shell functions, which a script does not inherit; their variables it does.
conda_manager() {
  local name
  for name in micromamba mamba "${MAMBA_EXE:-}" conda "${CONDA_EXE:-}"; do
    command -v "$name" && return
  done
}

conda_stamp() { echo "$conda_prefix" && cat "$root/environment.yml"; }

# The environment is made anew if environment.yml has changed or the clone has moved. Its build goes with it.
make_conda_environment() (
  [[ $(cat "$conda_prefix/stamp" 2>/dev/null) != "$(conda_stamp)" ]] || return 0
  [[ $root != *[[:space:]]* ]] || fail "Conda's compiler does not work in a path with a blank. Move the clone from '$root' to a path without."
  manager=$(conda_manager) || fail "DiffQuant needs either Debian 12 or 13 with root or sudo, or conda, mamba or micromamba on the PATH." \
    "Get micromamba, which is one file and needs no root, or Miniforge. Then give this command again. See docs/install.md."
  if ! { mkdir -p "${MAMBA_ROOT_PREFIX:-${HOME:-}}" 2>/dev/null && [[ -w ${MAMBA_ROOT_PREFIX:-$HOME} ]]; }; then
    export MAMBA_ROOT_PREFIX=$conda_build/cache CONDA_PKGS_DIRS=$conda_build/cache/pkgs XDG_CACHE_HOME=$conda_build/cache
  fi
  echo "Making the environment with $manager. This takes a few minutes."
  rm -rf "$conda_build"
  # Miniconda would mix in its default channels, and conda 26 takes a "nodefaults" in the file for a channel's name.
  export CONDA_DEFAULT_CHANNELS=conda-forge CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true
  "$manager" env create --quiet --prefix "$conda_prefix" --file "$root/environment.yml"
  conda_stamp >"$conda_prefix/stamp"
)

# Activates it as the managers do, and drops what would lead to another compiler or other libraries, as a cluster's modules do.
enter_conda_environment() {
  local script
  [[ ${CONDA_PREFIX:-} != "$conda_prefix" ]] || return 0
  unset CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH CPLUS_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH PKG_CONFIG_PATH PYTHONHOME PYTHONPATH
  export CONDA_PREFIX=$conda_prefix CMAKE_PREFIX_PATH=$conda_prefix PATH=$conda_prefix/bin:$PATH PYTHONNOUSERSITE=1
  set +eu
  for script in "$conda_prefix"/etc/conda/activate.d/*.sh; do
    # shellcheck source=/dev/null
    [[ ! -f $script ]] || source "$script"
  done
  set -eu
}

# Sets $build, the folder of the build, for the way in DIFFQUANT_PACKAGES.
use_packages() {
  export DIFFQUANT_PACKAGES=$1
  # shellcheck disable=SC2034
  case $1 in
    debian) build=$root/build ;;
    conda) build=$conda_build ;;
    *) fail "DIFFQUANT_PACKAGES is '$1', and must be debian, conda or empty." ;;
  esac
}

# Chooses a way unless DIFFQUANT_PACKAGES names one, and installs what these groups lack. A clone that has an environment keeps to it
# rather than ask for a password again.
set_up() {
  local way=${DIFFQUANT_PACKAGES:-} missing
  [[ -z $way ]] || use_packages "$way"
  [[ ! $* =~ lint|bench|fuzz|libcxx ]] || way=debian
  missing=$(missing_packages "$@")
  [[ -n $way || -n $missing ]] || way=debian
  [[ -n $way || ! -f $conda_prefix/stamp ]] || way=conda
  # shellcheck disable=SC2086 # a list of names
  if [[ $way != conda && -n $missing ]]; then
    if apt_can_install $missing; then
      way=debian
      echo "Installing $missing"
      apt_get install --yes --quiet=2 --no-install-recommends $missing
    elif [[ $way == debian ]]; then
      fail "These Debian packages are missing, and installing them takes root or sudo, and an apt that has them: $missing"
    fi
  fi
  use_packages "${way:-conda}"
  if [[ $way == debian ]]; then
    echo "Using Debian's packages, with OpenMS. The build is in $build."
  else
    make_conda_environment
    enter_conda_environment
    echo "Using conda-forge's packages, without OpenMS. They and the build are in $build."
  fi
  [[ " $* " != *" test "* ]] || install_parquet_writers
}

# Without them, the tests of Parquet are reported as skipped. In CI that is a failure.
# The lock file has the check sum of DuckDB's binary for x86-64 Linux alone, which `npm ci` does not accept.
install_parquet_writers() {
  local folder=$root/tests/parquet
  [[ $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]] ||
    (cd "$folder" && npm install --no-save --ignore-scripts --no-audit --no-fund --loglevel=error) || [[ ${CI:-} != true ]]
}
