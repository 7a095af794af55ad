name: Firmware

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    defaults:
      run:
        # Named, it fails a step if any command of a pipe fails.
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends clang-19 lld-19
          npm install
      - name: Test
        run: npm test
      - name: Compare with the base branch
        if: github.event_name == 'pull_request'
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          git worktree add --detach base "$BASE"
          npx motewright firmware build base/alarm.c --out build/base
          npx motewright compare build/base/alarm.sky build/alarm.sky --scenario network.yaml \
            --out reports --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: evidence
          path: |
            build/
            reports/
            motewright-replays/
