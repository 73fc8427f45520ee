PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
KERNELS := $(shell find tapes emulator saik3 algol_ports -name '*.pyx' -o -name '*.pxd')

.PHONY: build demo test lint bench clean

build: $(VENV)/.built

demo: build
	$(BIN)/saik3 demo --out out/demo

test: build $(VENV)/.dev
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: build $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf build out $(VENV) *.egg-info
	find tapes emulator saik3 algol_ports -name '*.so' -delete

$(VENV)/.base: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(PIP) 'setuptools>=77' 'Cython>=3.0'
	$(PIP) --no-build-isolation -e .
	touch $@ $(VENV)/.built

$(VENV)/.built: $(VENV)/.base setup.py $(KERNELS)
	@# A fresh install has just compiled the kernels.
	@[ -z "$$(find setup.py $(KERNELS) -newer $@ 2>&1)" ] || $(BIN)/python setup.py --quiet build_ext --inplace
	@touch $@

# The extras alone: installing the project again would compile every kernel again.
EXTRAS = $(BIN)/python -c 'import sys, tomllib; \
	extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
	print(*(need for name in sys.argv[1:] for need in extras[name]), sep="\n")'

$(VENV)/.dev: $(VENV)/.base
	$(EXTRAS) dev dlis cluster > $@.txt
	$(PIP) -r $@.txt
	touch $@

$(VENV)/.bench: $(VENV)/.dev
	$(EXTRAS) bench > $@.txt
	$(PIP) -r $@.txt
	touch $@
