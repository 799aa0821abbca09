PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
BIND ?= 127.0.0.1:8000
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
SOURCES = pyproject.toml constraints.txt $(wildcard catalog/locale/*/*/*.po)

.PHONY: run install test soak bench lint

run: $(VENV)/installed
	$(BIN)/acervo serve --demo --bind $(BIND)

install: $(VENV)/installed-test $(VENV)/installed-lint

# One worker more than there are cores, since many tests wait for other processes.
test: export PYTEST_XDIST_AUTO_NUM_WORKERS = $(shell $(PYTHON) -c 'import os; print(os.cpu_count() + 1)')
test: $(VENV)/installed-test
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

soak: $(VENV)/installed-test
	$(BIN)/python -m pytest -m soak $(ARGS)

bench: $(VENV)/installed-test $(VENV)/installed-bench
	$(BIN)/python -m tests.benchmarks $(ARGS)

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	export ACERVO_HOME=$(VENV)/lint-data DATABASE_URL= && $(BIN)/mypy \
		&& $(BIN)/python manage.py makemigrations --check --dry-run

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(SOURCES) | $(BIN)/python
	$(INSTALL) -e .
	touch $@

$(VENV)/installed-%: $(SOURCES) | $(BIN)/python
	$(INSTALL) -e '.[$*]'
	touch $@
