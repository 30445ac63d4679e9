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

.PHONY: install demo test lint clean

install: $(INSTALLED)

demo: install
	$(RUN) examples/demo.py

test: install $(VENV)/group-test
	$(RUN) -m pytest -n 2

lint: install $(VENV)/group-test $(VENV)/group-lint
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy -p linform

clean:
	rm -rf build $(VENV) *.egg-info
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
	touch $@
