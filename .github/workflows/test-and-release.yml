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
        os: &systems [ubuntu-24.04, ubuntu-24.04-arm, macos-latest, windows-latest]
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
      # That wheel needs the runner's own glibc. One from a manylinux container installs on older systems too, such as RHEL 8.
      - if: runner.os == 'Linux'
        run: rm dist/*.whl
      - if: runner.os == 'Linux'
        uses: PyO3/maturin-action@v1
        with:
          manylinux: "2_28"
          rust-toolchain: 1.95.0
          args: --locked --features playground,gpu --release --out dist --target-dir target/manylinux
      - uses: actions/upload-artifact@v4
        with:
          name: pdbforge-${{ matrix.os }}
          path: dist
