#!/usr/bin/env bash
# Builds the playground into editors/web/dist, a folder that any static host can serve.
#
# WA_WASM   an engine that is already built
# WA_TOOLS  where missing tools are installed (~/.cache/wa-tools)
#
# macOS runs this too, so it and tools.sh keep to bash 3.2 and POSIX options, outside the steps that are for Debian.
set -euo pipefail
# shellcheck source=editors/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools.sh"

if [[ -n ${WA_WASM:-} ]]; then
  [[ -f $WA_WASM ]] || fail "WA_WASM names no file: $WA_WASM"
  [[ $WA_WASM == /* ]] || WA_WASM=$PWD/$WA_WASM
fi
cd "$ROOT"
need python3 python3
use_any_node
use_modules web

if [[ -z ${WA_WASM:-} ]]; then
  # The stack is as large as that of a native main thread, for which the limits on nesting are set.
  CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_STRIP=true \
    cargo_wasm rustc --release --locked --lib --no-default-features --features web --crate-type cdylib \
    -- -C link-arg=-zstack-size=$((8 << 20))
  WA_WASM=${CARGO_TARGET_DIR:-target}/wasm32-unknown-unknown/release/wa.wasm
fi
node editors/web/scripts/bundle.mjs "$WA_WASM"
