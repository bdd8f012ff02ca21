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
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: make test
      - run: make lint
      - run: make check-install

  proofs:
    name: Check the proofs and export afresh
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      # This stage runs `make proofs` under an official Isabelle release.
      - run: docker build --target proofs --tag proofs .
      - name: Take the export out of the image
        run: |
          docker run --rm proofs tar -c ocaml/generated isabelle/checked.json > export.tar
      - uses: actions/upload-artifact@v4
        with:
          name: export
          path: export.tar

  reproved:
    name: Build and test the fresh export
    needs: proofs
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: export
      - run: tar -xf export.tar
      - run: make test
