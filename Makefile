PYTHON ?= python3
VENV ?= .venv
PEERS ?= .venv-peers
RELEASE := 6e8b73e
BIN := $(VENV)/bin

.PHONY: demo panel test test-short test-long test-install lint format manual mutation bench wheel clean

demo: $(VENV)/.product
	$(BIN)/qcbench demo

panel: $(VENV)/.panel
	$(BIN)/qcbench serve --simulate --speed 2 --open

# Many tests start a program of their own, which should not have to compile the source again.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -n auto

test: $(VENV)/.tools
	$(MAKE) --no-print-directory --jobs 2 lint test-short

test-short: $(VENV)/.tools
	$(PYTEST) -m "not long" --dist loadfile --no-loadscope-reorder

test-long: $(VENV)/.tools
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(PYTEST) -m long --dist worksteal

test-install: $(VENV)/.tools
	$(BIN)/python -m tests.install.check $(WITH)

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(VENV)/.tools
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

manual: $(VENV)/.tools
	$(BIN)/python -m tests.manual

mutation: $(VENV)/.tools
	$(BIN)/python -m tests.mutation $(ONLY)

bench: $(VENV)/.tools $(patsubst %,$(PEERS)/%/.installed,openhtf pymeasure qcbench) $(PEERS)/release
	PEERS=$(PEERS) $(BIN)/python -m tests.benchmarks $(ONLY)

wheel: $(VENV)/.product
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir dist .

clean:
	rm -rf $(VENV) $(PEERS) dist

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

# Each has an environment of its own: OpenHTF imports pandas if it can, and PyMeasure brings it.
$(PEERS)/%/.installed: tests/benchmarks/peers/%.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --requirement $<
	touch $@

# So has qcbench, for its start-up: the test tools add hooks that Python runs whenever it starts.
$(PEERS)/qcbench/.installed: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --editable .
	touch $@

$(PEERS)/release:
	mkdir -p $(PEERS)
	git archive --prefix=release/ $(RELEASE) | tar -x -C $(PEERS)
