PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# Without a fresh start, Sphinx would not repeat the warnings of pages that have not changed.
SPHINX := $(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning docs build/docs
CHOSEN := not thorough

.PHONY: run test test-all docs check-docs compile lint

run: .venv/base.done
	$(BIN)/cmas reproduce --scale quick

test: lint compile check-docs .venv/browser.done
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal -m "$(CHOSEN)"

test-all: CHOSEN :=
test-all: test

docs: .venv/docs.done
	$(SPHINX)
	@echo "Open build/docs/index.html in a browser."

# The same build on the tests' own install, since two installs cannot run at once.
check-docs: .venv/dev.done
	$(SPHINX)

# Or each test process would compile the simulator for itself.
compile: .venv/dev.done
	$(BIN)/cmas evaluate random --episodes 1 > /dev/null

lint: .venv/dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base.done: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e .
	touch $@

.venv/docs.done: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e ".[docs]"
	touch $@

.venv/dev.done: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --no-compile -e ".[rl,cluster,trainers,docs,dev]"
	touch $@

.venv/browser.done: .venv/dev.done
	command -v chromium || $(BIN)/playwright install chromium
	touch $@
