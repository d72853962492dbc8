#!/usr/bin/env bash
# Builds the manual into target/manual, and fails on a broken link or anchor.
# The result belongs in a folder beside the playground's index.html, where its examples open.
#
# WA_TOOLS  where the generator is installed on first use (~/.cache/wa-tools)
set -euo pipefail
# shellcheck source=editors/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../editors/tools.sh"
cd "$ROOT"

requirements=$ROOT/docs/site/requirements.txt
generator=mkdocs-$(cksum <"$requirements" | cut -d ' ' -f 1)
cached "$generator" pip_install --only-binary :all: --requirement "$requirements"

# Comments and messages name pages by their paths.
for page in $(git grep -ohE '\bdocs/[a-z/-]+\.md' | sort -u); do
  [[ -f $page ]] || fail "there is no $page, which is named in: $(git grep -lF "$page" | xargs)"
done

PYTHONDONTWRITEBYTECODE=1 "$TOOLS/$generator/bin/mkdocs" build --config-file docs/site/mkdocs.yml
