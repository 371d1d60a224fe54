#!/usr/bin/env bash
# Usage: scripts/paper.sh [FOLDER]
# Recomputes the paper into results/paper.h5, and writes FOLDER/paper.md with its figures.
# FOLDER is results unless given; docs renews the manual's page.
set -euo pipefail
scripts=$(dirname "$0")

"$scripts/run.sh" "$scripts/../input/paper.toml" >/dev/null
exec python3 -B "$scripts/paper_page.py" "$scripts/../build/scgldpc" \
  "$scripts/../results/paper.h5" "${1:-$scripts/../results}"
