name: Book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 1 * *"  # monthly, on the newest dependencies
  workflow_dispatch:

permissions:
  contents: read

env:
  PYTHONUTF8: "1"
  # The monthly run leaves the tested versions behind.
  PIP_CONSTRAINT: ${{ github.event_name != 'schedule' && format('{0}/constraints.txt', github.workspace) || '' }}

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install --editable ".[book,lab,dev]"
      - name: Lint
        if: runner.os == 'Linux'
        run: ruff check . && ruff format --check . && python -m tools.lint_notebooks && mypy
      - name: Require the browser tests
        if: runner.os == 'Linux'
        run: printf 'PENSIONLIB_REQUIRE_BROWSER=1\nPENSIONLIB_BROWSER=google-chrome\n' >> "$GITHUB_ENV"
      - run: python -m pytest --numprocesses 2 --dist loadgroup

  publish:
    if: github.ref == 'refs/heads/main' && github.event_name != 'schedule'
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: pages
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: make book
      - name: Push the site to the gh-pages branch, from which Colab also opens the notebooks
        run: |
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
          pipx run ghp-import --no-jekyll --no-history --push --force _build/html
