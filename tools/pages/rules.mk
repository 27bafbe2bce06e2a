# `make pages` runs the commands that the pages show, in short forms where they are slow.

.PHONY: pages
pages: run | $(BUILD)/has-python
	@BUILD=$(BUILD) python3 -B tools/pages/run_pages.py
