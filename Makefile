# `make run` and `make test` need only Python 3.11 or later: they install the rest into .venv.

PYTHON ?= python3
HOST := 127.0.0.1
PORT := 8000
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
BIOME := npx --yes @biomejs/biome@2.6.11

.PHONY: run test bench lint format lock browser

run: $(VENV)/run.installed
	@[ $(HOST) != 127.0.0.1 ] || echo "To let other computers in: make run HOST=0.0.0.0"
	$(BIN)/cabine serve --host $(HOST) --port $(PORT)

# The tests start many processes, which must not each compile the source again.
test: browser
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(TESTS)

# SUMO is only a baseline: where it cannot be installed, the other figures still come.
bench: browser
	@$(PIP) --editable ".[sumo]" || echo "SUMO could not be installed."
	$(BIN)/python -m benchmarks $(BENCHMARKS)

# Biome runs on Node.js.
lint: $(VENV)/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIOME) ci --error-on-warnings .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

format: $(VENV)/dev.installed
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIOME) check --write .

# Keeps the locked versions that still fit. `make lock UPGRADE=--upgrade` takes the newest.
LOCK = $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-annotate --custom-compile-command "make lock" $(UPGRADE)
lock: | $(BIN)/pip
	$(PIP) uv
	$(LOCK) --output-file requirements/run.txt
	$(LOCK) --group dev --constraint requirements/run.txt --output-file requirements/dev.txt

browser: $(VENV)/dev.installed
	@sh .ci/install-chromium $(BIN)/python

$(VENV)/%.installed: requirements/%.txt pyproject.toml | $(BIN)/pip
	@echo "Installing $< into $(VENV). This takes a minute, the first time only."
	@$(PIP) --requirement $< --editable .
	@touch $@

$(BIN)/pip:
	@sh .ci/create-venv $(PYTHON) $(VENV)
