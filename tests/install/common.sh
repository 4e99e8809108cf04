# Shared by the two checks in this folder.
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
top=$(cd "$here/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset LD_LIBRARY_PATH PYTHONPATH CFS45_LIBRARY
if command -v ccache >/dev/null; then export CMAKE_CXX_COMPILER_LAUNCHER=ccache; fi

# step NAME COMMAND...: shows the command's output only if it fails.
step() {
  local name=$1 began=$SECONDS
  shift
  set +e
  (set -ex; "$@") >"$work/log" 2>&1
  local result=$?
  set -e
  if ((result != 0)); then
    cat "$work/log"
    echo "FAILED: $name"
    exit 1
  fi
  echo "ok: $name ($((SECONDS - began)) s)"
}
