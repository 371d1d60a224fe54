#!/usr/bin/env bash
# Usage: scripts/run.sh [SWEEP.toml] [options of scgldpc run]
# Installs what is missing, builds, and runs the sweep under mpirun into results/SWEEP.h5.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

sweep=$root/input/quickstart.toml
if [[ $# -gt 0 && $1 != -* ]]; then
  sweep=$1
  shift
fi
if [[ ! -f $sweep ]]; then
  echo "scripts/run.sh: there is no file $sweep" >&2
  exit 2
fi
set_up scgldpc

options=("$@")
if [[ " $* " != *" -o"* && " $* " != *" --output"* && $sweep != *.h5 ]] &&
  ! grep -qiE "^output *=" "$sweep"; then
  options+=(-o "$root/results/$(basename "$sweep" .toml).h5")
fi
# mpirun hides from its ranks that they write to a terminal.
if [[ -t 2 && " $* " != *" --progress"* ]]; then options+=(--progress bar); fi
# One rank more than there are cores, because the master sleeps.
exec mpirun --quiet -n $(($(nproc) + 1)) "$root/build/scgldpc" run "$sweep" "${options[@]}"
