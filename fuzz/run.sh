#!/usr/bin/env bash
# Fuzzes the parsers: fuzz/run.sh [SECONDS [TARGET...]], by default 120 seconds for each target.
# Needs `cargo install cargo-fuzz`. Failing inputs are saved in fuzz/artifacts.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

seconds=${1:-120}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(cargo fuzz list)

failed=()
for target in "${targets[@]}"; do
  mkdir -p "corpus/$target"
  # No sanitizer, so that the stable toolchain will do.
  cargo fuzz run --sanitizer none --codegen-units 16 "$target" "corpus/$target" "seeds/$target" -- \
    -max_total_time="$seconds" -max_len=2048 -timeout=10 -rss_limit_mb=2048 || failed+=("$target")
done
if ((${#failed[@]})); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
