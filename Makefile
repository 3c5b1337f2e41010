# make demo [PORT=8000]    make test [ARGS="-k backup"]    make test-all    make lint
# make messages    make manual
# pyproject.toml states the supported Pythons.
MIN_PYTHON := $(shell sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)
TESTED_PYTHONS := $(shell sed -n 's/.*"Programming Language :: Python :: \(3\.[0-9]*\)".*/python\1/p' pyproject.toml)
CHECK_VERSION := import sys; sys.exit(sys.version_info < tuple(map(int, "$(MIN_PYTHON)".split("."))))
PYTHON ?= $(firstword $(foreach name,python3 $(TESTED_PYTHONS),\
	$(shell $(name) -c '$(CHECK_VERSION)' 2>/dev/null && echo $(name))) python3)
PORT ?= 8000
BIN := .venv/bin
INSTALLED := .venv/installed
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal
# Or each process that a test starts compiles the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-all lint messages manual install

demo: $(INSTALLED)
	$(BIN)/reltest demo --port $(PORT)

test: $(INSTALLED)-dev
	$(PYTEST) -m "not (browser or crash or postgresql or slow)" $(ARGS)

test-all: $(INSTALLED)-dev
	$(PYTEST) $(ARGS)

lint: $(INSTALLED)-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --check
	$(BIN)/djlint templates --lint
	$(BIN)/lint-imports
	home=$$(mktemp -d) && trap 'rm -rf "$$home"' EXIT && unset DATABASE_URL && \
	export RELTEST_HOME="$$home" && $(BIN)/mypy && $(BIN)/reltest makemigrations --check --dry-run

# Brings the French catalogue up to date with the source, and compiles it. Needs GNU gettext.
messages: $(INSTALLED)-dev
	$(BIN)/python -m tests.languages.catalogue

# Remakes the manual's command reference and pictures. Needs Chromium and pdftoppm.
manual: $(INSTALLED)-dev
	$(BIN)/python -m tests.manual.commands
	$(BIN)/python -m tests.manual.pictures

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing reltest into .venv. The first time, this takes a minute or two."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	@touch $@

$(INSTALLED)-dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing reltest and its test tools into .venv."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@ $(INSTALLED)

$(BIN)/pip:
	@$(PYTHON) -c '$(CHECK_VERSION)' 2>/dev/null || { \
		echo "reltest needs Python $(MIN_PYTHON) or later, but '$(PYTHON) --version' says: $$($(PYTHON) --version 2>&1)"; \
		echo "Install a later one, or name it: make $(MAKECMDGOALS) PYTHON=/path/to/python3.12"; \
		exit 1; } >&2
	@$(PYTHON) -c 'import ensurepip, venv' 2>/dev/null || { \
		echo "$(PYTHON) cannot create a virtual environment."; \
		echo "On Debian or Ubuntu: sudo apt install python3-venv"; \
		exit 1; } >&2
	$(PYTHON) -m venv .venv
