#!/usr/bin/env bash
# Tests the grammar, the Neovim plugin and the packaged VS Code extension, in the real editors.
#
#   editors/test.sh [grammar] [neovim] [vscode]     all three by default
#
# WA_BIN          a server to test, instead of building one
# WA_SCREENSHOTS  a folder for the screenshots, such as docs/images
# WA_TOOLS        where the editors are installed on first use (~/.cache/wa-tools, about 1 GB)
set -euo pipefail
# shellcheck source=editors/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

[[ -z ${WA_BIN:-} ]] || WA_BIN=$(realpath -e "$WA_BIN")
[[ -z ${WA_SCREENSHOTS:-} ]] || WA_SCREENSHOTS=$(realpath -m "$WA_SCREENSHOTS")
cd "$ROOT"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

use_server() {
  if [[ -z ${WA_BIN:-} ]]; then
    cargo build --release --locked --bin wa
    WA_BIN=$(realpath -e "${CARGO_TARGET_DIR:-target}/release/wa")
  fi
  export WA_BIN
}

test_grammar() {
  use_extension_modules
  editors/vscode/node_modules/.bin/vscode-tmgrammar-test \
    -g syntaxes/wa.tmLanguage.json -g syntaxes/wa-markdown.tmLanguage.json 'syntaxes/tests/*'
}

test_neovim() {
  use_server
  use_neovim
  ln -sf "$WA_BIN" "$scratch/wa"
  PATH=$scratch:$PATH XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch XDG_STATE_HOME=$scratch \
    nvim --headless -n -i NONE -u editors/nvim/test/init.lua -l editors/nvim/test/plugin.lua
}

install_code_server() {
  npm_install code-server@4.139.1 && cd node_modules/code-server/lib/vscode && npm_install --omit=dev
}

test_vscode() {
  use_server
  use_extension_modules
  need chromium chromium
  need ip iproute2
  [[ -z ${WA_SCREENSHOTS:-} ]] || debian fonts-dejavu-core fonts-liberation
  cached code-server-4.139.1 install_code_server
  node editors/vscode/scripts/package.mjs

  # code-server runs without a password and Chromium calls home, so both get a network with only loopback.
  local isolate=(unshare --net)
  ((EUID == 0)) || isolate+=(--map-root-user)
  "${isolate[@]}" true || fail "the VS Code test needs a network namespace: run it as root, or allow user namespaces"
  CODE_SERVER=$TOOLS/code-server-4.139.1/node_modules/code-server/out/node/entry.js \
    CHROMIUM=$(command -v chromium) TMPDIR=$scratch \
    "${isolate[@]}" sh -c 'ip link set lo up && exec node --test-reporter=spec editors/vscode/test/extension.test.mjs'
}

(($#)) || set -- grammar neovim vscode
for part in "$@"; do
  case $part in
    grammar) test_grammar ;;
    neovim) test_neovim ;;
    vscode) test_vscode ;;
    *) fail "there is no part named $part: choose from grammar, neovim and vscode" ;;
  esac
done
