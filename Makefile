PYTHON ?= python3
BIN := .venv/bin

.PHONY: iris test test-slow lowest compile dev lint reproduce-all update-results bench

iris test test-slow lowest compile dev:
	$(PYTHON) make.py $@

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Options for `run` go in ARGS, as in: make reproduce-all ARGS=--strict
# The report is written even when a trial failed, and the run's exit status is kept.
reproduce-all: dev compile
	$(BIN)/l01bench run configs $(ARGS); status=$$?; \
	if [ $$status -le 1 ]; then $(BIN)/l01bench report || status=$$?; fi; exit $$status

# Only the bundled experiments go into results/, so they get a folder of their own.
update-results: dev compile
	$(BIN)/l01bench run configs --out runs/reference --profile standard
	$(BIN)/l01bench report runs/reference --copy-to results --by-paper

bench: dev
	$(BIN)/pip install --quiet --editable ".[bench]" "setuptools<80" wheel
	$(BIN)/pip install --quiet --no-build-isolation liquidSVM
	$(BIN)/python -m benchmarks $(ARGS)
