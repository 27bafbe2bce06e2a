# `make verify` runs every topic and `make verify-TOPIC` one. Both they and `make figures` take:
#
#   JOBS=N          runs at a time; one for each core by default
#   REUSE=yes       keeps finished runs even if ./run has changed since
#   ALSO=DIR ...    takes finished runs from other build folders too

PLOT_PYTHON ?= $(or $(shell for python in python3 /usr/bin/python3; do \
                      MPLBACKEND=agg $$python -c 'import matplotlib' 2>/dev/null && echo $$python && break; done), \
                    $(error No Python with matplotlib was found; tools/install-deps installs it))
WITH_RUNS = PYTHONPATH=tools/plot:tools/verify BUILD=$(BUILD) $(PLOT_PYTHON)
RUN_OPTIONS = --store $(BUILD)/runs $(ALSO:%=--also %/runs) $(JOBS:%=--jobs %) $(if $(filter yes,$(REUSE)),--reuse)

.PHONY: verify
verify: run $(BUILD)/unit-tests
	@$(WITH_RUNS) tools/verify/verify.py $(RUN_OPTIONS)

verify-unit_tests: $(BUILD)/unit-tests
verify-%: run
	@$(WITH_RUNS) tools/verify/verify.py $(RUN_OPTIONS) $*
