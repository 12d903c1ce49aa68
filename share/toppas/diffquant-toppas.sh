#!/usr/bin/env bash
# Starts TOPPAS or ExecutePipeline with DiffQuant's tools among OpenMS's own. Nothing in the OpenMS installation is changed.
set -euo pipefail
bin=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
prefix=$(dirname "$bin")
pipelines=$prefix/share/diffquant/workflows/toppas

usage() {
  cat <<END
Usage: diffquant-toppas [PIPELINE]
       diffquant-toppas run PIPELINE FOLDER [--node NUMBER FILE...]... [-OPTION_OF_EXECUTEPIPELINE...]

The first form opens TOPPAS. The second runs a pipeline without a display and writes to FOLDER/TOPPAS_out.
--node gives the files of the input node with that number; give it for all input nodes or for none.
PIPELINE is a .toppas file, or one of these: $(basename -s .toppas "$pipelines"/*.toppas | xargs)
END
}

fail() {
  echo "Error: $2" >&2
  exit "$1"
}

find_pipeline() {
  for candidate in "$1" "$pipelines/$1.toppas"; do
    if [[ -f $candidate ]]; then realpath -- "$candidate" && return; fi
  done
  fail 1 "There is no pipeline '$1'. 'diffquant-toppas --help' lists those that come with DiffQuant."
}

# The OpenMS version that a program's help states, or else the name of its library; nothing if neither tells.
version_of() {
  local help
  help=$(QT_QPA_PLATFORM=offscreen OPENMS_DISABLE_UPDATE_CHECK=ON timeout 60 "$1" --help 2>&1 </dev/null) || true
  { sed -nE 's/^Version: (.*DiffQuant, on OpenMS )?([0-9]+\.[0-9]+\.[0-9]+).*/\2/p' <<<"$help"; ldd "$1" 2>/dev/null || true; } |
    sed -nE 's/^\s*libOpenMS\.so\.([0-9.]+) .*/\1/; /^[0-9.]+$/p' | sed -n 1p
}

# Two versions of OpenMS in one process would crash, and their tools would not agree on the options.
require_same_openms() {
  local ours theirs
  ours=$(version_of "$bin/DiffQuantDesign")
  theirs=$(version_of "$1")
  [[ -z $theirs || $theirs == "$ours" ]] ||
    fail 11 "$1 belongs to OpenMS $theirs, and DiffQuant was built for $ours. Put that version first on the PATH, or build DiffQuant for $theirs."
}

# Starts a program of OpenMS. The dynamic loader splits LD_PRELOAD at blanks, so the folder goes into the search path instead.
start() {
  local program hooks=$prefix/lib/diffquant-toppas preload=()
  program=$(command -v "$1") || fail 1 "$1 is not on the PATH. Install OpenMS's tools (Debian: apt-get install topp)."
  require_same_openms "$program"
  [[ ! -f $hooks/libdiffquant_toppas.so ]] ||
    preload=(LD_LIBRARY_PATH="$hooks${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" LD_PRELOAD="libdiffquant_toppas.so:${LD_PRELOAD:-}")
  env DIFFQUANT_BIN="$bin" OPENMS_TTD_INTERNAL_PATH="$prefix/share/diffquant/ttd" OPENMS_DISABLE_UPDATE_CHECK=ON COLUMNS="${COLUMNS:-140}" \
    "${preload[@]}" "$@"
}

# The URL of a file, with every byte but the plainest escaped, which makes it safe in XML too.
url_of() {
  local LC_ALL=C path index character
  [[ -f $1 ]] || fail 1 "The file $1 does not exist. Check its name and folder."
  path=$(realpath --no-symlinks -- "$1")
  printf 'file://'
  for ((index = 0; index < ${#path}; index++)); do
    character=${path:index:1}
    if [[ $character == [A-Za-z0-9/._-] ]]; then printf %s "$character"; else printf '%%%02X' "'$character"; fi
  done
}

run() {
  (($# >= 2)) || fail 7 "'run' needs a pipeline and a folder for the results. See diffquant-toppas --help."
  local pipeline folder=$2 nodes="" url
  pipeline=$(find_pipeline "$1")
  shift 2
  while [[ ${1:-} == --node ]]; do
    [[ ${2:-} =~ ^[0-9]+$ && ${3:--} != -* ]] || fail 6 "--node needs the number of an input node, then its files."
    nodes+="<NODE name=\"$2\"><ITEMLIST name=\"url_list\" type=\"string\">"
    shift 2
    while (($#)) && [[ $1 != -* ]]; do
      url=$(url_of "$1")
      nodes+="<LISTITEM value=\"$url\"/>"
      shift
    done
    nodes+="</ITEMLIST></NODE>"
  done
  mkdir -p -- "$folder" || exit 5
  if [[ -n $nodes ]]; then
    printf '<?xml version="1.0" encoding="UTF-8"?>\n<PARAMETERS version="1.7.0">%s</PARAMETERS>\n' "$nodes" >"$folder/inputs.trf"
    set -- -resource_file "$folder/inputs.trf" "$@"
  fi
  QT_QPA_PLATFORM=offscreen start ExecutePipeline -in "$pipeline" -out_dir "$folder" "$@"
}

case ${1:-} in
  -h | --help) usage ;;
  run) run "${@:2}" ;;
  "") start TOPPAS ;;
  *) pipeline=$(find_pipeline "$1") && start TOPPAS "$pipeline" ;;
esac
