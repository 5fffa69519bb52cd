# Every path here is relative, so that the checkout's own path may contain anything.

PYTHON ?= python3
BIN := .venv/bin
HOSTS ?= bookworm-sbcl trixie-gcl trixie-sbcl sid-gcl sid-sbcl

# These reach the shell as variables, so their text stays text.
unexport BOOK
export RP_BRIDGE_BOOK := $(value BOOK)

ENGINE_HEADERS := $(shell find engine bridge -name '*.pxd')
ENGINE_SOURCES := engine/amalgamation.py $(ENGINE_HEADERS) $(wildcard $(ENGINE_HEADERS:.pxd=.py))
# pip does this for any installation but an editable one.
BYTECODE := $(BIN)/python -m compileall -q engine/rp_engine bridge/rp_bridge

.PHONY: setup prove lint test test-quick test-install test-verilog test-sv test-hosts bench bench-flows
.PHONY: test-reach
.PHONY: acl2-sbcl docker-image docker-test docker-prove installed tools mended system
.NOTPARALLEL:

setup: mended
	@$(BIN)/rp-bridge books

prove: mended
	$(BIN)/rp-bridge prove --jobs 2 -- "$${RP_BRIDGE_BOOK:-acl2_books/examples}"
	@[ -n "$$RP_BRIDGE_BOOK" ] || $(BIN)/rp-bridge mult --claims acl2_books/examples/unit/rv_mul.toml

lint: tools
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

test: lint setup
	@sh scripts/system-packages.sh tests
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --durations 15

test-quick: tools
	$(BIN)/python -m pytest --quick --numprocesses 2 --quiet

test-install: tools setup
	$(BIN)/python -m pytest tests/project/installed_package.py

test-verilog: tools
	@sh scripts/system-packages.sh tests
	$(BIN)/python -m tests.hardware.frontend.against_icarus 10000

test-sv: tools setup
	$(BIN)/python -m pytest tests/hardware/terms/with_vl.py

test-reach: tools setup
	$(BIN)/python -m tests.reach $(REACH)

test-hosts:
	@sh scripts/test-hosts.sh $(HOSTS)

bench: tools setup
	$(BIN)/python -m tests.benchmarks $(BENCH)

bench-flows: tools setup
	@sh scripts/system-packages.sh tests
	$(BIN)/python -m tests.benchmarks.flows $(BENCH)

acl2-sbcl:
	@sh scripts/system-packages.sh sbcl
	@sh scripts/build-acl2-sbcl.sh build/acl2-sbcl

docker-image:
	@sh docker/run.sh build

docker-test: docker-image
	@sh docker/run.sh test

docker-prove: docker-image
	@sh docker/run.sh prove "$$RP_BRIDGE_BOOK"

mended: installed
	@$(BIN)/rp-bridge doctor --fix --quiet || true

installed: system .venv/installed .venv/compiled

tools: system .venv/tools installed

system:
	@PYTHON="$(PYTHON)" sh scripts/system-packages.sh

.venv/installed: pyproject.toml
	"$(PYTHON)" -m venv .venv
	$(BIN)/python -m pip install --quiet --editable . 'setuptools>=68'
	$(BYTECODE)
	@touch $@ .venv/compiled

# Those for tests and benchmarks as well.
.venv/tools: pyproject.toml
	"$(PYTHON)" -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BYTECODE)
	@touch $@ .venv/installed .venv/compiled

# A compiled module hides its source, so none may outlive a change.
.venv/compiled: setup.py $(ENGINE_SOURCES)
	find engine bridge -name '*.so' -delete
	$(BIN)/python setup.py --quiet build_ext --inplace
	@touch $@
