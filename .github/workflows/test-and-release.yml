name: Test and release
on:
  push:
  pull_request:
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: &systems [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - &rust
        run: rustup default 1.95.0 && rustup target add wasm32-unknown-unknown
      - &make
        if: runner.os == 'Windows'
        run: choco install make
      - run: make test

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: test
    strategy:
      matrix:
        os: *systems
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - *rust
      - *make
      - run: pipx install maturin
      - run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: pdbforge-${{ matrix.os }}
          path: dist
