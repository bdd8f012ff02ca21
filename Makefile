# Every target but `proofs` sets up what it needs: system packages, then the virtual environment.
VENV ?= .venv
PYTHON ?= python3
OLDEST_PYTHON ?= python3.10
LOWEST_VENV ?= $(VENV)-lowest
ARGS ?=

RUN = "$(VENV)/bin/python"
SETUP = PYTHON="$(PYTHON)" sh scripts/setup.sh "$(VENV)"

.PHONY: build test test-all test-lowest sanitize demo experiments bench proofs lint dist \
	check-install fuzz clean
.NOTPARALLEL:

build:
	@$(SETUP)

test:
	@$(SETUP) test
	$(RUN) -m pytest -m "not slow" $(ARGS)

# With the long sweeps, and the builds for other systems.
test-all:
	@$(SETUP) cross
	$(RUN) -m pytest $(ARGS)

# With ARGS=--short it leaves out the long sweeps.
sanitize:
	@$(SETUP) test
	$(RUN) scripts/sanitize.py $(ARGS)

# The oldest Python, and the lowest version of each dependency that pyproject.toml allows.
test-lowest:
	@PYTHON="$(OLDEST_PYTHON)" sh scripts/setup.sh "$(LOWEST_VENV)" test lowest
	"$(LOWEST_VENV)/bin/python" -m pytest -m "not slow" $(ARGS)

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
	"$(VENV)/bin/lint-imports" --no-cache

dist:
	@$(SETUP) dev
	$(RUN) scripts/distributions.py

check-install:
	@$(SETUP) dev
	$(RUN) scripts/check_install.py

fuzz:
	@$(SETUP) fuzz
	for harness in tests/*/fuzz_*.py; do $(RUN) $$harness -max_total_time=60 $(ARGS) || exit; done

clean:
	rm -rf _build build dist python/*.egg-info python/veriltl/_ffi.py python/veriltl/libveriltl.so
