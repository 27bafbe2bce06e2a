# `make fuzz` searches for files that crash or hang the readers, or that they misread, under the address and
# undefined-behaviour sanitizers. `make fuzz-mesh`, `fuzz-case`, `fuzz-formula` and `fuzz-checkpoint` take one reader each.
#
#   FUZZ_SECONDS=60   how long to search for each reader; the next search goes on from what this one learnt
#   FUZZ_CXX=clang++  a compiler that has libFuzzer

FUZZ_SECONDS ?= 60
FUZZ_CXX ?= clang++
FUZZ_READERS := $(addprefix fuzz-,case formula mesh checkpoint)
FUZZ_FLAGS := -O1 -gline-tables-only -UEIGEN_NO_DEBUG -D_GLIBCXX_ASSERTIONS \
              -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all

.PHONY: fuzz fuzzer $(FUZZ_READERS)
fuzz: $(FUZZ_READERS)

fuzzer:
	@$(if $(filter clang++,$(FUZZ_CXX)),tools/install-deps clang libfuzzer)
	@$(MAKE) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CXX=$(FUZZ_CXX) CXXFLAGS='$(FUZZ_FLAGS)' \
	  OPENMP=no NATIVE=no

$(FUZZ_READERS): fuzz-%: fuzzer
	@mkdir -p $(BUILD)/fuzz/$* && log=$(BUILD)/fuzz/$*.log && \
	if READER=$* $(BUILD)/fuzz/fuzzer $(BUILD)/fuzz/$* -max_total_time=$(FUZZ_SECONDS) -max_len=8000 -timeout=20 \
	     -malloc_limit_mb=64 -artifact_prefix=$(BUILD)/fuzz/$*- > $$log 2>&1; \
	then echo "$*: no fault. $$(tail -n 1 $$log)"; \
	else grep -av '^#[0-9]' $$log; echo "$*: FAULT. To see it again: READER=$* $(BUILD)/fuzz/fuzzer FILE"; exit 1; fi

$(BUILD)/tools/fuzz/fuzzer.o: TEST_FLAGS := -Itests
$(BUILD)/fuzzer: $(BUILD)/tools/fuzz/fuzzer.o $(LIBRARY)
	@$(CXX) $(FLAGS) -fsanitize=fuzzer $^ $(LIBS) -o $@
