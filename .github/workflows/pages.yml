# Publishes the playground on GitHub Pages, for each release or by hand. In the repository's settings, set the source
# of Pages to "GitHub Actions", and let the environment github-pages take tags.
name: Playground

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Build the page
        env:
          RUSTUP_TOOLCHAIN: stable
        run: |
          rustup update stable --no-self-update
          editors/web/build.sh
      - uses: actions/upload-pages-artifact@v3
        with:
          path: editors/web/dist

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
