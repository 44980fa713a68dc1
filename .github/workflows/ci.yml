# All of the work is in the .ci scripts, which run the same way on your own machine.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      # A fixed version, because each new clippy has new lints.
      - run: rustup default 1.95 && rustup target add wasm32-unknown-unknown
      - run: .ci/run
      - if: github.ref_type == 'tag'
        run: .ci/package
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: |
            target/dist/*.tar.gz
            target/web/bfdbg.html

  publish:
    if: github.ref_type == 'tag'
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes ./*/dist/*.tar.gz ubuntu-latest/web/bfdbg.html
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
