name: Test
on:
  push:
    branches: [main]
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
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked --workspace
      - run: cargo build --locked --workspace --example mini_bfloo
      - run: npm ci && npm run build && npm test
        working-directory: spec-node

  every-check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The checks install Debian's packages.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v6
        with:
          # The released commits are checked too.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: git config --global --add safe.directory "$PWD"
      - run: apt-get update && apt-get install -y python3-pip
      - run: .ci/run
