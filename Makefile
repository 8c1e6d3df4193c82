PYTHON ?= python3
MINUTES ?= 30
BIN := .venv/bin

.PHONY: run serve test test-slow soak lint bench constraints clean

run: .venv/installed
	$(BIN)/ruleproof check
	$(BIN)/ruleproof report -o report.html

serve: .venv/installed
	$(BIN)/ruleproof serve --rules my-rules

test: .venv/installed-dev
	$(BIN)/python -m pytest -n auto --dist loadgroup

test-slow: .venv/installed-dev
	$(BIN)/python -m pytest -n auto --dist loadgroup -m slow

soak: .venv/installed-dev
	$(BIN)/python tests/soak.py --minutes $(MINUTES)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/installed-bench
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done

constraints:
	{ echo "# The versions that development and CI use. \`make constraints\` writes this file."; $(BIN)/python -m pip list --format freeze --exclude-editable --exclude pip --exclude setuptools; } > constraints.txt

clean:
	rm -rf .venv build dist report.html *.egg-info

.venv/installed: pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'ruleproof needs Python 3.11 or newer. Try: make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@$(BIN)/python -m compileall -q checker
	@touch $@

.venv/installed-dev: .venv/installed constraints.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable ".[dev]"
	@touch $@

# Without the constraints: rule-engine needs an older python-dateutil than they name.
.venv/installed-bench: .venv/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[bench]"
	@touch $@
