# Set-up that ./run and .ci/run share. Sourced from the top of the checkout.
jobs=${CFS45_JOBS:-$(getconf _NPROCESSORS_ONLN)}
venv=$PWD/build/venv

# need_packages GROUP...: installs the missing packages of those groups in apt-packages.txt.
need_packages() {
  local group package wanted=() missing=() sudo=()
  while read -r group package; do
    if [[ -n $package && " $* " == *" $group "* && " ${wanted[*]-} " != *" $package "* ]]; then wanted+=("$package"); fi
  done <apt-packages.txt
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed. Needed, by their Debian names: ${wanted[*]}" >&2
    return 0
  fi
  for package in "${wanted[@]}"; do
    command -v "$package" >/dev/null && continue
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}"
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    sudo=(sudo)
  fi
  "${sudo[@]}" apt-get update -qq &&
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_python LIST...: installs those one-line lists of pyproject.toml into build/venv.
need_python() {
  local list requirements=()
  for list in dependencies "$@"; do
    mapfile -t -O "${#requirements[@]}" requirements < <(sed -n "s/^$list = \[\(.*\)\]$/\1/p" pyproject.toml | grep -o '"[^"]*"' | tr -d '"')
  done
  [[ -x $venv/bin/pip ]] || python3 -m venv "$venv" || return 1
  "$venv/bin/pip" install --quiet --disable-pip-version-check "${requirements[@]}"
}

# configure NAME OPTION...: sets up build/NAME.
configure() {
  local name=$1 launcher=()
  shift
  if command -v ccache >/dev/null; then launcher=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  cmake -S . -B "build/$name" -G Ninja --log-level=NOTICE "${launcher[@]}" "$@" >/dev/null
}

# build NAME [TARGET...]
build() {
  local name=$1
  shift
  cmake --build "build/$name" --parallel "$jobs" ${1:+--target} "$@" -- -k 0
}

# The checkout's Python package, over the library in build/release.
python_here() {
  PYTHONPATH=$PWD/capi/python CFS45_LIBRARY=$PWD/build/release/capi/libcfs45.so "$venv/bin/python" "$@"
}

export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
