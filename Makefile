PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed

.PHONY: iris test compile lint reproduce-all update-results bench

iris: $(READY)
	$(BIN)/l01bench run configs/iris.yaml

test: compile
	$(BIN)/pytest -n auto --dist loadfile

compile: $(READY)
	$(BIN)/l01bench compile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Options for `run` go in ARGS, as in: make reproduce-all ARGS=--strict
# The report is written even when a trial failed, and the run's exit status is kept.
reproduce-all: compile
	$(BIN)/l01bench run configs $(ARGS); status=$$?; \
	if [ $$status -le 1 ]; then $(BIN)/l01bench report || status=$$?; fi; exit $$status

# Only the bundled experiments go into results/, so they get a folder of their own.
update-results: compile
	$(BIN)/l01bench run configs --out runs/reference --profile standard
	$(BIN)/l01bench report runs/reference --copy-to results

bench: $(READY)
	$(BIN)/pip install --quiet --editable ".[bench]" "setuptools<80" wheel
	$(BIN)/pip install --quiet --no-build-isolation liquidSVM
	$(BIN)/python -m benchmarks $(ARGS)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev,cluster,offline]"
	touch $@
