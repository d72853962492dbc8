#!/usr/bin/env bash
# Serves the playground to this machine alone, and builds it first if there is no build.
#
#   editors/web/serve.sh [PORT]     8000 by default
set -euo pipefail
home=$(dirname "${BASH_SOURCE[0]}")

[[ -e $home/dist/index.html ]] || "$home/build.sh"
exec python3 -u -m http.server --bind 127.0.0.1 --directory "$home/dist" "${1:-8000}"
