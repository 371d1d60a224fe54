#!/usr/bin/env bash
# Usage: bench/run.sh [GROUP...] [--baseline FOLDER]
# Builds, and prints each workload's time beside the baseline's.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"

set_up scgldpc
build simulated_cluster
exec python3 -B "$root/bench/report.py" "$@"
