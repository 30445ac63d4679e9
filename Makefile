PYTHON ?= python3
VENV ?= .venv
RUN := $(VENV)/bin/python
PIP := $(RUN) -m pip --disable-pip-version-check install --quiet

FOLDERS := modeling backends formats transforms
HEADERS := $(shell find $(FOLDERS) -name '*.pxd')
COMPILED := $(wildcard $(HEADERS:.pxd=.py))
# The install links each file, so it is redone when the list of files changes.
LISTING := $(shell find $(FOLDERS) -name '*.py' -o -name '*.pxd' | sort | cksum | cut -d' ' -f1)
INSTALLED := $(VENV)/installed-$(LISTING)

# Builds from an sdist happen in a temporary folder, and share the kept binaries through this variable.
export LINFORM_BUILD_CACHE ?= $(CURDIR)/build/cache
PYTEST := $(RUN) -m pytest -n 2 --dist loadfile
# The tests aimed at modules with a header; the other modules, and other solvers' adapters, are never compiled.
# The model pymip_1443 spends its time in a solve, and not in the reader that it tests.
INTERPRETED_TESTS ?= tests/test_build.py tests/test_examples.py tests/modeling/algebra tests/modeling/model tests/formats \
	tests/modeling/results/test_solution.py tests/backends/simplex tests/backends/conformance \
	tests/backends/pipeline/test_false_claims.py tests/backends/proof \
	tests/backends/exact/test_mixed.py::test_each_search_agrees_with_enumeration \
	--ignore tests/formats/test_other_readers.py -k 'not (pymip_1443 or cbc or scip or gurobi or cplex or xpress or glpk)'

.PHONY: install demo test lint docs dist test-interpreted test-wheel test-installs test-lowest clean

install: $(INSTALLED)

demo: install
	$(RUN) examples/demo.py

test: install $(VENV)/group-test
	$(PYTEST)

lint: install $(VENV)/group-test $(VENV)/group-lint
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(VENV)/bin/lint-imports --no-cache
	$(RUN) -m mypy -p linform
	$(RUN) -m mypy --follow-imports=silent tests/typing

docs: install $(VENV)/group-docs
	$(RUN) docs/site/build.py build/docs

# The wheel is built from the sdist, which shows that the sdist is complete.
dist: $(VENV)/group-build $(VENV)/group-release
	rm -rf dist
	LINFORM_COMPILE=always $(RUN) -m build --no-isolation --quiet

test-wheel: dist
	.ci/check-install $(PYTHON) dist/*.whl

test-installs: test-wheel
	.ci/check-install $(PYTHON) dist/*.tar.gz
	.ci/check-install $(PYTHON) git+file://$(CURDIR)

# The oldest versions that pyproject.toml allows, in an environment of their own. They need Python 3.11.
LOWEST ?= build/lowest
LOWEST_TESTS ?= tests/modeling tests/formats tests/transforms tests/backends tests/test_examples.py
test-lowest: dist
	$(PYTHON) -m venv $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet 'pip>=25.1'
	$(LOWEST)/bin/python -m pip install --quiet --group lowest --group test
	$(LOWEST)/bin/python -m pip install --quiet --force-reinstall --no-deps dist/*.whl
	$(LOWEST)/bin/python -m pip check
	$(LOWEST)/bin/python -m pytest $(LOWEST_TESTS)

# Installs as on a machine with no C compiler. Interpreted code checks its indices, which compiled code does not.
test-interpreted: install dist $(VENV)/group-test
	rm -rf build/interpreted
	CC=false LINFORM_BUILD_CACHE=build/none $(PIP) --no-cache-dir --no-build-isolation --no-deps --target build/interpreted dist/*.tar.gz
	PYTHONPATH=$(CURDIR)/build/interpreted $(RUN) -c 'import linform; assert not linform.compiled'
	PYTHONPATH=$(CURDIR)/build/interpreted $(PYTEST) $(INTERPRETED_TESTS)

clean:
	rm -rf build dist $(VENV) *.egg-info
	find $(FOLDERS) -name '*.so' -delete

$(VENV)/created:
	$(PYTHON) -m venv $(VENV)
	$(PIP) 'pip>=25.1'
	touch $@

$(VENV)/group-%: pyproject.toml $(VENV)/created
	$(PIP) --group $*
	touch $@

$(INSTALLED): $(VENV)/group-build setup.py $(HEADERS) $(COMPILED)
	rm -f $(VENV)/installed-*
	find $(FOLDERS) -name '*.so' -delete
	LINFORM_COMPILE=always PYTHONWARNINGS=ignore $(PIP) --no-build-isolation --editable . --config-settings editable_mode=strict
	$(RUN) -m compileall -q build/__editable__.linform-*
	touch $@
