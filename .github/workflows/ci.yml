name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  library:
    name: Build and test the checked-in export
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: make test-all
      - run: make lint
      - run: make check-install

  sanitizers:
    name: Test under ASan, UBSan and TSan
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: make sanitize

  clang:
    name: Build with clang, and test the library
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      CC: clang
    steps:
      - uses: actions/checkout@v7
      - run: make test ARGS=tests/native

  macos:
    name: Build and test on macOS, which is not yet supported
    runs-on: macos-latest
    timeout-minutes: 60
    continue-on-error: true
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - run: brew install ocaml dune
      - run: make test

  versions:
    name: make ${{ matrix.target }} on Python ${{ matrix.python }}
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.10", target: test-lowest }
          - { python: "3.15", target: test }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: make ${{ matrix.target }}

  proofs:
    name: Check the proofs and export afresh, with ${{ matrix.isabelle }}
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        # The Dockerfile's default, and the newest release.
        isabelle: [Isabelle2025, Isabelle2026]
    steps:
      - uses: actions/checkout@v7
      # This stage runs `make proofs` under an official Isabelle release.
      - run: >-
          docker build --target proofs --tag proofs
          --build-arg ISABELLE_IMAGE=makarius/isabelle:${{ matrix.isabelle }} .
      - name: Take the export out of the image
        run: |
          docker run --rm proofs tar -c ocaml/generated bindings/generated isabelle/checked.json \
            > export.tar
          tar -xf export.tar
          docker system prune --all --force
      - name: Build and test the fresh export
        run: make test
