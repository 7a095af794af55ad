name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    name: Node ${{ matrix.node }}
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    container:
      # .ci/run installs Debian 12's packages, and its Slurm cluster needs root.
      image: node:${{ matrix.node }}-bookworm
      # Without a first process that reaps them, the processes that tests kill would seem to live on.
      options: --init
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # The runner's user owns the checkout.
      - run: git config --global --add safe.directory "$PWD"
      - run: bash .ci/run
      - name: The other ways to install
        run: bash .ci/install globally without_compiler git_without_scripts
