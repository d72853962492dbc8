# Publishes the playground on GitHub Pages, with the manual under manual/, for each release or by hand. In the
# repository's settings, set the source of Pages to "GitHub Actions", and let the environment github-pages take tags.
name: Playground and manual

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
      - name: Build the playground
        env:
          RUSTUP_TOOLCHAIN: stable
        run: |
          rustup update stable --no-self-update
          editors/web/build.sh
      - name: Build the manual
        run: |
          docs/build.sh
          cp -R target/manual editors/web/dist/manual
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
