PYTHON ?= python3
VENV ?= .venv
STUDY ?= results/rerun
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt
PARALLEL := --numprocesses logical --dist loadfile
SWEEPS := $(filter-out public pace,$(basename $(notdir $(wildcard configs/study/*.yaml))))

.PHONY: demo test test-slow lint docs lowest bench ratios study study-sweeps

demo: $(VENV)/installed
	$(BIN)/doubling run configs/quickstart.yaml

test: $(VENV)/installed-dev
	$(BIN)/pytest $(PARALLEL) -m "not slow"

test-slow: $(VENV)/installed-dev
	$(BIN)/pytest $(PARALLEL) -m slow

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Builds the manual from scratch. Any warning, such as a broken link, is an error.
docs: $(VENV)/installed-dev
	rm -rf build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees \
	    --conf-dir docs . build/site
	@echo "To read the manual, open build/site/index.html"

# The tests, under the oldest version of each dependency that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv --clear $(VENV)/lowest
	sed -nE 's/.*"([a-z0-9-]+)>=([0-9.]+).*/\1==\2/p' pyproject.toml > $(VENV)/lowest/pins.txt
	$(VENV)/lowest/bin/pip install --quiet --constraint $(VENV)/lowest/pins.txt \
	    --editable '.[bench,cluster,peers,test]'
	$(VENV)/lowest/bin/pytest $(PARALLEL)

# Measures the working tree, and files the results under the current commit.
bench: $(VENV)/installed-bench
	$(BIN)/asv machine --yes
	$(BIN)/asv run --python=same --show-stderr --set-commit-hash $$(git rev-parse HEAD) $(BENCH)
	$(BIN)/asv publish
	@echo "To see the results: $(BIN)/asv preview"

# python-tsp pins an old networkx, which the function that is compared does not use.
ratios: $(VENV)/installed-dev
	$(PIP) dimod graphillion steinerpy tropical-gemm
	$(PIP) --no-deps python-tsp
	$(BIN)/python -m benchmarks.ratios $(RATIOS)

# Rebuilds the study's page, figures and tables from the published records.
study: $(VENV)/installed
	$(BIN)/python -m study results/study --page docs/study.md

# Measures the study again. It goes on from the records in $(STUDY), and then publishes them.
study-sweeps: $(VENV)/installed-dev
	for sweep in $(SWEEPS) $(if $(DOUBLING_CORPUS),public) $(if $(DOUBLING_PACE),pace); do \
	    $(BIN)/doubling run configs/study/$$sweep.yaml --out $(STUDY)/$$sweep --no-report || exit; \
	done
	$(if $(DOUBLING_PACE),$(BIN)/python -m study.survey "$(DOUBLING_PACE)" $(STUDY)/pace)
	$(BIN)/python -m study results/study --page docs/study.md --take $(STUDY)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	touch $@

$(VENV)/installed-bench: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable '.[bench,peers]'
	touch $@ $(VENV)/installed

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable '.[dev]'
	touch $@ $(VENV)/installed $(VENV)/installed-bench
