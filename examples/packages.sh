# shellcheck shell=bash
# Sourced by the run scripts: installs what a machine lacks, and configures build folders.

library_packages=(g++ cmake ninja-build ccache libeigen3-dev libboost-dev)
tool_packages=(libcli11-dev libzip-dev libpugixml-dev libxlsxwriter-dev libtomlplusplus-dev)

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }
is_installed() { [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

refresh_packages() {
  [ -n "${packages_refreshed:-}" ] || as_root apt-get update -qq </dev/null >&2
  packages_refreshed=1
}

# Installs the named Debian packages that are missing. Elsewhere it leaves the search to CMake.
need_packages() {
  wanted_packages+=("$@")
  has_apt || return 0
  local missing=() package
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  [ ${#missing[@]} = 0 ] && return 0
  echo "Installing ${missing[*]}" >&2
  refresh_packages
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# Prints the oldest version of Clang, from 16 on, that is installed or can be. Nothing if there is none.
clang_version() {
  has_apt || return 0
  local version
  for version in 16 17 18 19 20 21; do
    if is_installed "clang-$version"; then echo "$version" && return; fi
  done
  refresh_packages
  for version in 16 17 18 19 20 21; do
    if apt-cache show "clang-$version" >/dev/null 2>&1; then echo "$version" && return; fi
  done
}

cores() { getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2; }

# configure SOURCE BUILD [CMAKE OPTION...]: runs CMake if the options differ from the last time.
configure() {
  local source=$1 build=$2
  shift 2
  local options=("$@")
  [ -z "${CI:-}" ] || options+=(-DRISERVA_WERROR=ON)
  if command -v ccache >/dev/null; then options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  [ "$(cat "$build/options" 2>/dev/null)" != "${options[*]}" ] || return 0
  local generator=()
  if [ ! -e "$build/CMakeCache.txt" ] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  if ! cmake -S "$source" -B "$build" ${generator[@]+"${generator[@]}"} --log-level=WARNING "${options[@]}" >&2; then
    echo "CMake could not configure the build. Install your system's equivalents of: ${wanted_packages[*]}" >&2
    return 1
  fi
  echo "${options[*]}" >"$build/options"
}
