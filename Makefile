# Every target but `proofs` sets up what it needs: system packages, then the virtual environment.
VENV ?= .venv
PYTHON ?= python3
ARGS ?=

RUN = "$(VENV)/bin/python"
SETUP = PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)"

.PHONY: build test demo experiments bench proofs lint check-install fuzz clean
.NOTPARALLEL:

build:
	@$(SETUP)

test:
	@$(SETUP) dev
	$(RUN) -m pytest $(ARGS)

demo:
	@$(SETUP) experiments
	$(RUN) -m experiments.demo

experiments:
	@$(SETUP) lasa
	$(RUN) -m experiments $(ARGS)

bench:
	@$(SETUP) bench
	$(RUN) -m experiments.bench $(ARGS)

# Needs Isabelle, as $ISABELLE or on the PATH. With ARGS=--check it rewrites nothing.
proofs:
	$(PYTHON) scripts/proofs.py $(ARGS)

lint:
	@$(SETUP) dev
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy

check-install:
	@$(SETUP) dev
	$(RUN) scripts/check_install.py

fuzz:
	@$(SETUP) fuzz
	for harness in tests/*/fuzz_*.py; do $(RUN) $$harness -max_total_time=60 $(ARGS) || exit; done

clean:
	rm -rf _build build dist python/*.egg-info python/veriltl/_ffi.py python/veriltl/libveriltl.so
