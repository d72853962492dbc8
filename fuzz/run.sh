#!/usr/bin/env bash
# Fuzzes the parsers: fuzz/run.sh [SECONDS [TARGET...]], by default 120 seconds for each target.
# Needs a C++ compiler for libFuzzer. Failing inputs are saved in fuzz/artifacts.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

seconds=${1:-120}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(basename -s .rs examples/*.rs)

# Coverage for libFuzzer, with no sanitizer, so that the stable toolchain will do. Naming the
# platform keeps these flags from the build scripts.
export RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4"
for feature in inline-8bit-counters pc-table trace-compares; do
  RUSTFLAGS+=" -Cllvm-args=-sanitizer-coverage-$feature"
done
platform=$(rustc --print host-tuple)
# The build is most of a short run, and the readers gain little from more optimization.
CARGO_PROFILE_DEV_OPT_LEVEL=1 CARGO_INCREMENTAL=0 \
  cargo build --locked --target "$platform" --target-dir target "${targets[@]/#/--example=}"

failed=()
for target in "${targets[@]}"; do
  mkdir -p "corpus/$target" "artifacts/$target"
  "target/$platform/debug/examples/$target" "corpus/$target" "seeds/$target" \
    -artifact_prefix="artifacts/$target/" -max_total_time="$seconds" -max_len=2048 -timeout=10 \
    -rss_limit_mb=2048 || failed+=("$target")
done
if ((${#failed[@]})); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
