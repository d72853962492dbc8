#!/usr/bin/env bash
# Builds the playground into editors/web/dist, a folder that any static host can serve.
#
# WA_WASM   an engine that is already built
# WA_TOOLS  where missing tools are installed (~/.cache/wa-tools)
set -euo pipefail
# shellcheck source=editors/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools.sh"

[[ -z ${WA_WASM:-} ]] || WA_WASM=$(realpath -e "$WA_WASM")
cd "$ROOT"
need python3 python3
use_modules web

if [[ -z ${WA_WASM:-} ]]; then
  # The stack is as large as that of a native main thread, for which the limits on nesting are set.
  CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_STRIP=true \
    cargo_wasm rustc --release --locked --lib --no-default-features --features web --crate-type cdylib \
    -- -C link-arg=-zstack-size=$((8 << 20))
  WA_WASM=$(realpath -e "${CARGO_TARGET_DIR:-target}/wasm32-unknown-unknown/release/wa.wasm")
fi
node editors/web/scripts/bundle.mjs "$WA_WASM"
