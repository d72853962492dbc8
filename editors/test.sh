#!/usr/bin/env bash
# Tests the grammar, the Neovim plugin, the packaged VS Code extension and the playground, in the real editors.
#
#   editors/test.sh [grammar] [neovim] [vscode] [web]     all by default
#   editors/test.sh install                               only installs the editors and browsers
#
# WA_BIN          a server to test, instead of building one
# WA_WASM         the same for the playground's engine
# WA_SCREENSHOTS  a folder for the screenshots, such as docs/images
# WA_TOOLS        where the editors are installed on first use (~/.cache/wa-tools, about 1 GB)
set -euo pipefail
# shellcheck source=editors/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

[[ -z ${WA_BIN:-} ]] || WA_BIN=$(realpath -e "$WA_BIN")
[[ -z ${WA_WASM:-} ]] || WA_WASM=$(realpath -e "$WA_WASM")
[[ -z ${WA_SCREENSHOTS:-} ]] || WA_SCREENSHOTS=$(realpath -m "$WA_SCREENSHOTS")
cd "$ROOT"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

use_server() {
  if [[ -z ${WA_BIN:-} ]]; then
    # Naming the Python package gives the library the wheel's features, so that both share one build of it.
    cargo build --release --locked --bin wa --package wa --package wa-python
    WA_BIN=$(realpath -e "${CARGO_TARGET_DIR:-target}/release/wa")
  fi
  export WA_BIN
}

test_grammar() {
  use_node
  use_modules vscode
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

use_chromium() {
  need chromium chromium
  need ip iproute2
}

use_other_browsers() {
  debian firefox-esr webkit2gtk-driver xvfb xauth
}

use_code_server() {
  use_node
  cached code-server-4.139.1 install_code_server
}

install_code_server() {
  npm_install code-server@4.139.1 && cd node_modules/code-server/lib/vscode && npm_install --omit=dev
}

# in_browser TEST: code-server and the browsers' drivers run without a password, and browsers call home, so the test
# gets a network with only loopback.
in_browser() {
  [[ -z ${WA_SCREENSHOTS:-} ]] || debian fonts-dejavu-core fonts-liberation
  local isolate=(unshare --net)
  ((EUID == 0)) || isolate+=(--map-root-user)
  "${isolate[@]}" true || fail "a browser's test needs a network namespace: run it as root, or allow user namespaces"
  CHROMIUM=$(command -v chromium) TMPDIR=$scratch \
    "${isolate[@]}" sh -c 'ip link set lo up && exec "$@"' sh node --test-reporter=spec "$1"
}

test_vscode() {
  use_server
  use_code_server
  use_chromium
  use_modules vscode
  node editors/vscode/scripts/package.mjs
  CODE_SERVER=$TOOLS/code-server-4.139.1/node_modules/code-server/out/node/entry.js \
    in_browser editors/vscode/test/extension.test.mjs
}

test_web() {
  use_node
  use_chromium
  editors/web/build.sh
  in_browser editors/web/test/page.test.mjs
  use_other_browsers
  in_browser editors/web/test/smoke.test.mjs
}

(($#)) || set -- grammar neovim vscode web
for part in "$@"; do
  case $part in
    install)
      use_neovim
      use_code_server
      use_chromium
      use_other_browsers
      ;;
    grammar) test_grammar ;;
    neovim) test_neovim ;;
    vscode) test_vscode ;;
    web) test_web ;;
    *) fail "there is no part named $part: choose from grammar, neovim, vscode and web" ;;
  esac
done
