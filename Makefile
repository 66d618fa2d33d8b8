PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: run test compile lint

run: .venv/base.done
	$(BIN)/cmas reproduce --scale quick

test: lint compile .venv/browser.done
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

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

.venv/dev.done: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --no-compile -e ".[rl,cluster,trainers,dev]"
	touch $@

.venv/browser.done: .venv/dev.done
	command -v chromium || $(BIN)/playwright install chromium
	touch $@
