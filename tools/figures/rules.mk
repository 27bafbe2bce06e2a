# `make figures` draws the paper's figures 2 to 9 and the animation into data/figures/, and the pictures of the
# example cases into data/cases/.
# `make figure-7` or `make figure-bounce-film` draws one. The options are those of tools/verify/rules.mk.

.PHONY: figures
figures: run
	@$(WITH_RUNS) tools/figures/figures.py $(RUN_OPTIONS)

figure-%: run
	@$(WITH_RUNS) tools/figures/figures.py $(RUN_OPTIONS) $*
