PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo panel test lint format clean

demo: $(VENV)/.product
	$(BIN)/qcbench demo

panel: $(VENV)/.panel
	$(BIN)/qcbench serve --simulate --speed 2 --open

test: lint
	$(BIN)/pytest -q -n auto -rfEs

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(VENV)/.tools
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

clean:
	rm -rf $(VENV)

$(VENV)/.product: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.panel: $(VENV)/.product
	$(BIN)/python -m pip install --quiet --editable ".[panel]"
	touch $@

$(VENV)/.tools: $(VENV)/.product
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
