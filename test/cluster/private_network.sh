# shellcheck shell=bash
# Sourced by the cluster tests. It starts the calling script again in namespaces of its own, so
# that no traffic can leave, and no daemon outlives the test. Exit status 77 reports a skip.

skip() {
  echo "SKIPPED: $*"
  exit 77
}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# require_programs PROGRAM...
require_programs() {
  local program
  for program in "$@"; do command -v "$program" >/dev/null || skip "$program is not installed"; done
}

# wait_for SECONDS COMMAND...
wait_for() {
  local deadline=$((SECONDS + $1))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for: $*"
    sleep 0.2
  done
}

PATH=$PATH:/usr/sbin:/sbin
isolation=(unshare --net --uts --pid --mount-proc --kill-child)
if [[ -z ${SCGLDPC_IS_ISOLATED:-} ]]; then
  require_programs unshare ip mpirun
  ((EUID == 0)) || skip "only root can make the private network"
  "${isolation[@]}" ip link set lo up || skip "this machine offers no private namespaces"
  SCGLDPC_IS_ISOLATED=1 exec "${isolation[@]}" "$0" "$@"
fi

root=$(cd "$(dirname "$0")/../.." && pwd)
export SCGLDPC=${SCGLDPC:-$root/build/scgldpc}
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder" || exit
ip link set lo up

# same_tables A.h5 B.h5
same_tables() {
  cmp <("$SCGLDPC" show "$1" --format csv) <("$SCGLDPC" show "$2" --format csv) ||
    fail "$1 differs from $2"
}
