PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
DEV_READY := .venv/dev-ready
ON_POSTGRES ?= $(addprefix tests/workstation/,store search intake circulation upkeep access) tests/reliability

.PHONY: demo test test-postgres lint bench soak screenshot

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q workstation screens
	touch $@

$(DEV_READY): $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@

demo: $(READY)
	$(BIN)/asiento demo

test: $(DEV_READY)
	$(BIN)/python -m pytest -q -n auto

test-postgres: $(DEV_READY)
	$(BIN)/python -m pytest -q -n auto --engine postgres $(ON_POSTGRES)

lint: $(DEV_READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(DEV_READY)
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.recollection
	$(BIN)/python -m benchmarks.loans
	$(BIN)/python -m benchmarks.web
	$(BIN)/python -m benchmarks.postgres

soak: $(DEV_READY)
	ASIENTO_KILLS=40 $(BIN)/python -m pytest -q -n auto tests/reliability/test_kill.py

screenshot: $(DEV_READY)
	$(BIN)/python docs/screenshot.py
