# Each target sets up a local environment on passagemath. To use a Sage of your own instead:
#   make test PYTHON="sage -python"
VENV := .venv
ifeq ($(origin PYTHON),command line)
ENVIRONMENT :=
else
PYTHON := $(VENV)/bin/python
ENVIRONMENT := $(VENV)/installed
endif

.PHONY: demo test lint doc notebook pictures certificates

demo: $(ENVIRONMENT)
	$(PYTHON) doc/demo.py

test: $(ENVIRONMENT)
	$(PYTHON) -m pytest -q
	$(PYTHON) tests/run_doctests.py

lint: $(ENVIRONMENT)
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy
	$(PYTHON) -c "from importlinter.cli import lint_imports_command as main; main()" --no-cache --no-logo

certificates: $(ENVIRONMENT)
	$(PYTHON) -m sage_latdiam verify

doc: pictures
	$(PYTHON) -m sphinx -W --keep-going -q -b html doc build/html

pictures: $(ENVIRONMENT)
	$(PYTHON) doc/pictures.py build/pictures

notebook: $(ENVIRONMENT)
	PATH="$(CURDIR)/$(VENV)/bin:$$PATH" jupyter-execute --kernel_name=python3 doc/tour.ipynb

$(VENV)/installed: setup.py
	python3 -m venv $(VENV)
	$(VENV)/bin/python -m pip install -q -e ".[passagemath,test,lint,doc]"
	touch $@
