#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [SECONDS] [options of libFuzzer]
# Fuzzes the readers under AddressSanitizer and UBSan. Findings and the corpus stay in build-fuzz/.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${run_packages[@]}" clang libclang-rt-dev
folder=$root/build-fuzz
cmake -S "$root" -B "$folder" -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Fuzz \
  -DCMAKE_UNITY_BUILD=ON -DSCGLDPC_PROGRAM=OFF -DSCGLDPC_FUZZ=ON
cmake --build "$folder" --target fuzz_readers
mkdir -p "$folder/corpus"
"$folder/fuzz_readers" -max_total_time="${1:-60}" -max_len=1024 -timeout=30 -print_funcs=0 \
  -dict="$root/test/fuzz/words.dict" -artifact_prefix="$folder/" "${@:2}" \
  "$folder/corpus" "$root/test/fuzz/corpus" "$root/input/ensembles"
