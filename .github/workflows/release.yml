# A tag such as v0.1.0 makes a draft release, with the program, the VS Code extension and the Python wheel for each platform.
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
          # Linux gets glibc, like the build that is measured. With musl's allocator, work takes up to three times as long.
          - { runner: ubuntu-24.04, rust: x86_64-unknown-linux-gnu, glibc: "2.17", vscode: linux-x64, program: wa }
          - { runner: ubuntu-24.04-arm, rust: aarch64-unknown-linux-gnu, glibc: "2.17", vscode: linux-arm64, program: wa }
          # Only for systems without glibc, and named after one.
          - { runner: ubuntu-24.04, rust: x86_64-unknown-linux-musl, vscode: alpine-x64, program: wa }
          - { runner: ubuntu-24.04-arm, rust: aarch64-unknown-linux-musl, vscode: alpine-arm64, program: wa }
          - { runner: macos-latest, rust: x86_64-apple-darwin, vscode: darwin-x64, program: wa }
          - { runner: macos-latest, rust: aarch64-apple-darwin, vscode: darwin-arm64, program: wa }
          - { runner: windows-latest, rust: x86_64-pc-windows-msvc, vscode: win32-x64, program: wa.exe }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.rust }}
      GLIBC: ${{ matrix.glibc }}
      WA_TARGET: ${{ matrix.vscode }}
      WA_BIN: ${{ github.workspace }}/target/${{ matrix.rust }}/release/${{ matrix.program }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Rust
        run: |
          rustup update stable --no-self-update
          rustup target add --toolchain stable "$TARGET"
      - name: Build the program
        if: ${{ !matrix.glibc }}
        run: cargo +stable build --release --locked --bin wa --target "$TARGET"
      # Zig only links. It does so against an old glibc's symbols, so that the program runs on old distributions too.
      - name: Build the program for glibc
        if: matrix.glibc
        run: |
          python -m pip install cargo-zigbuild==0.24.1 ziglang==0.17.1
          cargo +stable zigbuild --release --locked --bin wa --target "$TARGET.$GLIBC"
          .github/check-glibc.sh "$WA_BIN" "$GLIBC"
      # The pattern is quoted, so that the program expands it as it must for a Windows shell.
      - name: Check the examples with it
        if: matrix.vscode != 'darwin-x64'
        run: '"$WA_BIN" check "examples/*.wa"'
      - name: Package the extension
        working-directory: editors/vscode
        run: npm run package
      - name: Collect the files
        run: |
          mkdir assets "wa-$TARGET"
          cp "$WA_BIN" README.md LICENSE* "wa-$TARGET"
          python licenses/collect.py --target "$TARGET" --output "wa-$TARGET/LICENSES.txt"
          tar -czf "assets/wa-$TARGET.tar.gz" "wa-$TARGET"
          cp editors/vscode/wa.vsix "assets/wa-$WA_TARGET.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.vscode }}
          path: assets

  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, rust: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, rust: aarch64-unknown-linux-gnu }
          - { runner: macos-latest, rust: x86_64-apple-darwin }
          - { runner: macos-latest, rust: aarch64-apple-darwin }
          - { runner: windows-latest, rust: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.rust }}
    steps:
      - uses: actions/checkout@v4
      # The oldest Python that the one abi3 wheel serves.
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Gather the licences
        run: |
          rustup update stable --no-self-update
          python licenses/collect.py --manifest-path python/Cargo.toml --target "$TARGET" --output python/LICENSES.txt
      # On Linux this builds in a manylinux container, so that the wheel runs on old distributions too.
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.rust }}
          manylinux: auto
          args: --release --out wheels
      - name: Try the wheel
        if: matrix.rust != 'x86_64-apple-darwin'
        run: |
          python -m pip install --no-index wheels/*.whl
          wa check examples/*.wa
          python -c 'import wa; assert wa.define("let f[n] = n^2 as msd_2")[12] == 144'
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.rust }}
          path: wheels

  release:
    if: github.ref_type == 'tag'
    needs: [build, wheel]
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
          NOTES: >-
            On Linux, take the files named `linux-gnu`, `linux-x64` or `linux-arm64`. They need glibc 2.17 or later.
            Those named `musl` or `alpine` are for systems without glibc, and can take three times as long.
        run: |
          sha256sum wa-* wa_*.whl > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes --notes "$NOTES" wa-* wa_*.whl SHA256SUMS
