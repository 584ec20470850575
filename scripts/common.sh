# shellcheck shell=bash
# Shared by the scripts: the Debian or Ubuntu packages, and the build.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FLOWLAG_BUILD:-$root/build}
mirror=${DEBIAN_MIRROR:-http://deb.debian.org/debian}

# Installs those of the packages that are missing, if it can. If not, CMake fetches the libraries.
need() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  [[ $EUID == 0 || -t 0 ]] || as_root+=(--non-interactive)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null ||
    echo "They could not be installed; going on without them" >&2
}

need_libraries() {
  need g++ make cmake libtbb-dev libboost-dev libhwy-dev libfmt-dev libcli11-dev \
    nlohmann-json3-dev libzip-dev libexpat1-dev zlib1g-dev libuchardet-dev libcctz-dev tzdata \
    libxlsxwriter-dev "$@"
}

# Installs Python packages into the build folder's own environment, and puts that on the PATH.
need_python() {
  need python3-venv python3-dev
  [[ -x $build/venv/bin/pip ]] || python3 -m venv "$build/venv"
  PATH=$build/venv/bin:$PATH
  pip install --quiet --disable-pip-version-check "$@" >&2
}

# Compilers side by side: one per core, and no more than one per gigabyte of memory.
compilers() {
  [[ -r /proc/meminfo ]] || { getconf _NPROCESSORS_ONLN && return; }
  awk -v cores="$(nproc)" '/^MemTotal/ { n = int($2 / 2^20); print (n < 1 ? 1 : n < cores ? n : cores) }' /proc/meminfo
}

# Builds one target, quietly if it is up to date. Further arguments go to the configuration.
build_target() {
  local target=$1
  shift
  if (($#)) || [[ ! -f $build/Makefile && ! -f $build/build.ninja ]]; then
    cmake -S "$root" -B "$build" --log-level=WARNING "$@" >/dev/null
  fi
  cmake --build "$build" --target "$target" --parallel "$(compilers)" </dev/null |
    awk '!/Built target|no work to do/ { print; fflush() }' >&2
}

# Sets `fetching` to CMake's options for taking each library from the source of Debian's package.
debian_sources() {
  local source sources=$build/platforms/sources
  python3 "$root/scripts/debian_sources.py" "$mirror" "$sources"
  fetching=(--no-warn-unused-cli -DFLOWLAG_FETCH=all -DFLOWLAG_MPI=OFF)
  for source in "$sources"/*; do
    fetching+=("-DFETCHCONTENT_SOURCE_DIR_${source##*/}=$source")
  done
}
