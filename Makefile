PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: install demo test lint lock messages

install: $(INSTALLED)

$(INSTALLED): pyproject.toml requirements.lock $(wildcard config/locale/*/LC_MESSAGES/*.po)
	test -x $(BIN)/uv || { $(PYTHON) -m venv .venv && $(BIN)/python -m pip install --quiet uv; }
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --requirement requirements.lock
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --reinstall --editable .
	touch $@

demo: install
	$(BIN)/creelbook demo

test: install
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 $(PYTEST_ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/creelbook makemigrations --check --dry-run

lock:
	$(BIN)/uv pip compile pyproject.toml --group dev --universal --python-version 3.11 \
		--generate-hashes --no-annotate --custom-compile-command "make lock" --quiet -o requirements.lock

messages: install
	$(BIN)/creelbook makemessages --locale ja --no-location --no-obsolete --no-wrap \
		--ignore tests --ignore benchmarks --ignore static
