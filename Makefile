PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PACKAGES := tapes emulator saik3 algol_ports
KERNELS := $(sort $(shell find $(PACKAGES) -name '*.pyx' -o -name '*.px[di]'))
# The name changes when a kernel is added, edited or removed, and with the bounds checks.
BUILT := $(VENV)/.built-$(firstword $(shell cksum setup.py $(KERNELS) | cksum))-$(SAIK3_BOUNDS_CHECK)

.PHONY: build demo gui test test-checked test-docs test-install docs pictures lint bench clean

build: $(BUILT)

demo: build
	$(BIN)/saik3 demo --out out/demo

gui: build $(VENV)/.gui
	@$(BIN)/saik3 gui $(ARGS)

test: build $(VENV)/.dev
	$(BIN)/python -m pytest $(ARGS)

# The tests on kernels with bounds checks, which are compiled in a copy of the sources.
test-checked: $(VENV)/.dev
	$(BIN)/python .ci/checked.py $(ARGS)

# The examples of README.md and docs/, or of the pages in ARGS.
test-docs: build $(VENV)/.dev
	$(BIN)/python .ci/examples.py $(ARGS)

# Installs into clean environments. ARGS chooses among sdist, wheel and git.
test-install: $(VENV)/.base
	$(BIN)/python .ci/install.py $(ARGS)

# The manual as a site, in out/site. A warning or a broken link fails it.
docs: build $(VENV)/.docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

# Makes the pictures of all pages again, or those of the pages in ARGS.
pictures: build $(VENV)/.dev
	$(BIN)/python .ci/pictures.py $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf build dist out $(VENV) *.egg-info
	find $(PACKAGES) -name '*.so' -delete

$(VENV)/.base: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(PIP) 'setuptools>=77' 'Cython>=3.0'
	SAIK3_NO_KERNELS=1 $(PIP) --no-build-isolation -e .
	touch $@

# build/ keeps the objects, so only what changed is compiled; everything, if it is setup.py with its flags.
$(BUILT): | $(VENV)/.base
	@rm -f $(VENV)/.built*
	@[ ! -f build/setup.used ] || cmp -s setup.py build/setup.used || rm -rf build
	@mkdir -p build && cp setup.py build/setup.used
	@find $(PACKAGES) -name '*.so' -delete
	$(BIN)/python setup.py --quiet build_ext --inplace
	@$(BIN)/python -m compileall -q $(PACKAGES) saik3_ui
	@touch $@

EXTRAS = $(BIN)/python -c 'import sys, tomllib; \
	extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
	print(*(need for name in sys.argv[1:] for need in extras[name]), sep="\n")'

$(VENV)/.dev: $(VENV)/.base
	@$(EXTRAS) dev dlis cluster gui > $@.txt
	$(PIP) -r $@.txt
	touch $@

$(VENV)/.gui $(VENV)/.docs: $(VENV)/.%: $(VENV)/.base
	@$(EXTRAS) $* > $@.txt
	$(PIP) -r $@.txt
	touch $@

$(VENV)/.bench: $(VENV)/.dev | $(BUILT)
	@$(EXTRAS) bench > $@.txt
	$(PIP) -r $@.txt
	touch $@
