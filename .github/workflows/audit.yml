name: Audit
on:
  # An advisory may appear while nothing here changes.
  schedule:
    - cron: "17 5 * * 1"
  pull_request:
    paths: ["**/Cargo.lock", "**/package-lock.json", deny.toml]
  workflow_call:
permissions:
  contents: read
jobs:
  audit:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: .ci/audit
