# Each target sets up what it needs: see ci/setup.
VENV ?= .venv
CASES ?= sample
BIN = $(VENV)/bin
# Without cached bytecode, every pytest process would compile the tests and the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint sanitize conformance platforms bench

demo:
	@ci/setup $(VENV) run
	$(BIN)/legacyarrays demo

test:
	@ci/setup $(VENV) test
	$(BIN)/pytest -q -n auto --dist worksteal --cases=$(CASES)

lint:
	@ci/setup $(VENV) test
	ci/lint $(BIN)

sanitize:
	@ci/setup $(VENV) test
	ci/sanitize $(BIN) $(ARGS)

conformance:
	@ci/setup $(VENV) conformance
	$(BIN)/python ci/conformance/run.py $(ARGS)

platforms:
	@ci/setup $(VENV) test
	VENV=$(VENV) ci/run-platforms $(ARGS)

bench:
	@ci/setup $(VENV) bench
	$(BIN)/python benchmarks/run.py $(ARGS)
