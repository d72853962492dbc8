# A tag such as v0.1.0 makes a draft release, with the program and the VS Code extension for each platform.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # musl links statically, so the program runs on any distribution.
          - { runner: ubuntu-24.04, rust: x86_64-unknown-linux-musl, vscode: linux-x64, program: wa }
          - { runner: ubuntu-24.04-arm, rust: aarch64-unknown-linux-musl, vscode: linux-arm64, program: wa }
          - { runner: macos-latest, rust: x86_64-apple-darwin, vscode: darwin-x64, program: wa }
          - { runner: macos-latest, rust: aarch64-apple-darwin, vscode: darwin-arm64, program: wa }
          - { runner: windows-latest, rust: x86_64-pc-windows-msvc, vscode: win32-x64, program: wa.exe }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.rust }}
      WA_TARGET: ${{ matrix.vscode }}
      WA_BIN: ${{ github.workspace }}/target/${{ matrix.rust }}/release/${{ matrix.program }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Build the program
        run: |
          rustup update stable --no-self-update
          rustup target add --toolchain stable "$TARGET"
          cargo +stable build --release --locked --bin wa --target "$TARGET"
      - name: Check the examples with it
        if: matrix.vscode != 'darwin-x64'
        run: '"$WA_BIN" check examples/*.wa'
      - name: Package the extension
        working-directory: editors/vscode
        run: npm run package
      - name: Collect the files
        run: |
          mkdir assets "wa-$TARGET"
          cp "$WA_BIN" README.md LICENSE* "wa-$TARGET"
          tar -czf "assets/wa-$TARGET.tar.gz" "wa-$TARGET"
          cp editors/vscode/wa.vsix "assets/wa-$WA_TARGET.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.vscode }}
          path: assets

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum wa-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes wa-* SHA256SUMS
