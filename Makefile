# make                      builds ./run, and first offers to install what is missing
# make lesson               builds build/lesson: the paper's method alone, as a program of one page
# make lesson-rest          builds build/lesson_rest: the quasi-static scheme, on another page
# make test                 ONLY=tests/mesh picks a folder or a file; ARGS go to doctest; SKIPS=fail fails on a skip
# make lint                 or one of its parts: lint-format, -python, -shell, -layers, -docs, -equations, -tidy
# make pages                runs the commands that the pages show, in short forms
# make keys                 writes the program's table of keys into the manual
# make verify | figures | bench | fuzz
# make install | uninstall  PREFIX=/usr/local and DESTDIR say where; the program is then called `sessile`
# make dist | clean | help
#
# CXX, CPPFLAGS, CXXFLAGS and LDFLAGS are honoured, and so are:
#   OPENMP=no               one thread
#   UMFPACK=no              Eigen's SparseLU in its place
#   NATIVE=no               a program for any processor of this family, not for this one alone
#   DEPS_PREFIX=DIR         where else to look for Eigen and SuiteSparse
#   UNIT=file               compiles file by file: slower from scratch, quicker after a small edit
# The first three are `auto` unless set; `yes` makes their absence an error.

ifneq ($(filter 3.%,$(MAKE_VERSION)),)
$(error This is GNU Make $(MAKE_VERSION), and the build needs 4.0 or later. On macOS, run `brew install make` and then gmake)
endif

VERSION := $(shell sed -n 's/.* version.*"\(.*\)".*/\1/p' src/app/version.h 2> /dev/null)
PREFIX ?= /usr/local
BUILD ?= build
UNIT ?= folder

MAKEFLAGS += -j$(shell nproc 2> /dev/null || getconf _NPROCESSORS_ONLN) --no-print-directory --no-builtin-rules
export CXX CPPFLAGS LDFLAGS DEPS_PREFIX
# A notebook's choice would stop any other Python's matplotlib.
export MPLBACKEND := agg
.PHONY: all keys lesson lesson-rest test install uninstall dist clean help FORCE
.DELETE_ON_ERROR:
all: $(if $(wildcard src/app/main.cpp),run)

# Writes a command's output to the target, but leaves the target's date alone if nothing changes.
# The process's number keeps two makes in one checkout apart.
update = mkdir -p $(@D) && $1 > $@.$$$$ && if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi
quoted = '$(subst ','\'',$1)'

# ---- What the machine has ----

NEED_NO_COMPILER := clean dist help uninstall lint-format lint-python lint-shell lint-layers lint-docs lint-equations
ifneq ($(filter-out $(NEED_NO_COMPILER),$(or $(MAKECMDGOALS),all)),)
include $(BUILD)/config.mk
endif

$(BUILD)/config.mk: $(BUILD)/options tools/make/configure tools/make/probes.sh
	@tools/make/configure > $@
$(BUILD)/options: FORCE
	@$(call update,echo $(call quoted,$(CXX) $(CPPFLAGS) $(LDFLAGS) $(DEPS_PREFIX) $(OPENMP):$(UMFPACK):$(NATIVE)))

with = $(if $(filter yes,$(WITH_$1)),$2,$3)
LANGUAGE := -std=c++20 -Wall -Wextra -Wpedantic -Wshadow $(call with,OPENMP,-fopenmp,-Wno-unknown-pragmas) \
            $(call with,UMFPACK,-DSESSILE_UMFPACK) -DEIGEN_DONT_PARALLELIZE -DEIGEN_NO_DEBUG \
            -Isrc $(CPPFLAGS) $(INCLUDE_FLAGS)
FLAGS := $(strip $(LANGUAGE) -O2 $(NATIVE_FLAGS) $(CXXFLAGS))
LIBS := $(LDFLAGS) $(LIBRARY_FLAGS) $(call with,UMFPACK,-lumfpack) -lcholmod -pthread

# ---- The program ----

sources = $(sort $(shell find $1 -name '*.cpp'))
SOURCES := $(filter-out src/app/main.cpp src/lesson.cpp src/lesson_rest.cpp,$(call sources,src))
TEST_SOURCES := $(call sources,tests)
PRECOMPILED := Eigen/Core algorithm functional memory optional span sstream vector

# Much of the compiler's time goes into templates, which the files of one unit share. So a unit is several
# folders, and is named after them. On two cores, the first takes about as long as the other two together.
PAPER_UNIT := src/mesh+fem+solve+scheme
STEP_UNIT := src/fem+scheme+models+fast+run
EFFECTS_UNIT := src/mesh+solve+remesh+stopping+impact+effects
TEXT_UNIT := src/text+gmsh+case+results+plugins+app
UNITS := $(STEP_UNIT) $(EFFECTS_UNIT) $(TEXT_UNIT)
TEST_UNITS := tests/mesh+fem+solve+scheme tests/fast+models+effects tests/remesh+run+physics tests/text+gmsh+case+results+io+app
# A plugin handles keys and text, so wherever it lies, it counts as a folder of its own.
PLUGINS := $(filter %plugin.cpp src/effects/all.cpp,$(SOURCES))
files_in_folder = $(if $(filter src/plugins,$1),$(PLUGINS),$(filter $1/%,$(filter-out $(PLUGINS),$(SOURCES)) $(TEST_SOURCES)))
files_in_unit = $(foreach folder,$(subst +, ,$(notdir $1)),$(call files_in_folder,$(dir $1)$(folder)))
objects_by_file = $(patsubst %.cpp,$(BUILD)/%.o,$(foreach unit,$1,$(call files_in_unit,$(unit))))
objects_by_folder = $(foreach unit,$1,$(if $(strip $(call files_in_unit,$(unit))),$(BUILD)/$(unit).unit.o))
LIBRARY := $(call objects_by_$(UNIT),$(UNITS))
PAPER := $(call objects_by_$(UNIT),$(PAPER_UNIT))
TESTS := $(call objects_by_$(UNIT),$(TEST_UNITS)) $(BUILD)/tests/main.o

compile = mkdir -p $(@D) && echo "compiling $*" && \
          $(CXX) $(FLAGS) $(TEST_FLAGS) -include $(BUILD)/precompiled.h -MMD -MP -c $< -o $@

run: $(BUILD)/sessile FORCE
	@cmp -s $< $@ || { rm -f $@ && cp $< $@; }
$(BUILD)/sessile: $(LIBRARY) $(BUILD)/src/app/main.o
	@$(CXX) $(FLAGS) $^ $(LIBS) -o $@

keys: run
	@{ sed '/^## /,$$d' data/manual/keys.md | sed '$$d' && ./run help keys; } > $(BUILD)/keys.md
	@cp $(BUILD)/keys.md data/manual/keys.md

lesson: $(BUILD)/lesson
	@echo "built $<"
lesson-rest: $(BUILD)/lesson_rest
	@echo "built $<"
$(BUILD)/lesson_rest: $(BUILD)/src/models/quasistatic.o
$(BUILD)/lesson $(BUILD)/lesson_rest: $(BUILD)/%: $(PAPER) $(BUILD)/src/%.o
	@$(CXX) $(FLAGS) $^ $(LIBS) -o $@

$(BUILD)/%.o: %.cpp $(BUILD)/precompiled.h.gch
	@$(compile)
$(BUILD)/%.unit.o: $(BUILD)/%.unit.cpp $(BUILD)/precompiled.h.gch
	@$(compile) -iquote .

# The program's own units are too few to repay precompiled headers. Code that handles text is hardly
# optimised. It is linked after the numerics, so that their quicker copies of shared templates are the ones kept.
TEXT_FLAGS := $(patsubst -O2,-Og,$(FLAGS))
compile_alone = mkdir -p $(@D) && echo "compiling $1" && $(CXX) $2 -iquote . -MMD -MP -c $< -o $@
$(BUILD)/$(STEP_UNIT).unit.o: $(BUILD)/$(STEP_UNIT).unit.cpp $(BUILD)/flags
	@$(call compile_alone,the step: this takes a minute or two,$(FLAGS))
$(BUILD)/$(EFFECTS_UNIT).unit.o: $(BUILD)/$(EFFECTS_UNIT).unit.cpp $(BUILD)/flags
	@$(call compile_alone,remeshing and the effects,$(FLAGS))
$(BUILD)/$(TEXT_UNIT).unit.o: $(BUILD)/$(TEXT_UNIT).unit.cpp $(BUILD)/flags
	@$(call compile_alone,input and output,$(TEXT_FLAGS))
$(BUILD)/src/app/main.o: src/app/main.cpp $(BUILD)/flags
	@$(call compile_alone,main,$(TEXT_FLAGS))

$(patsubst %.o,%.cpp,$(filter %.unit.o,$(LIBRARY) $(PAPER) $(TESTS))): $(BUILD)/%.unit.cpp: FORCE
	@$(call update,printf '#include "%s"\n' $(call files_in_unit,$*))

$(BUILD)/precompiled.h.gch: $(BUILD)/precompiled.h $(BUILD)/flags
	@echo "compiling Eigen's headers" && $(CXX) $(FLAGS) -x c++-header -c $< -o $@
$(BUILD)/precompiled.h: FORCE
	@$(call update,printf '#include <%s>\n' $(PRECOMPILED))
$(BUILD)/flags: FORCE
	@$(call update,{ echo $(call quoted,$(CXX) $(FLAGS) $(LIBS)); $(CXX) --version; })

-include $(shell find $(BUILD)/src* $(BUILD)/tests* $(BUILD)/tools -name '*.d' 2> /dev/null)

# ---- The tests: each file in a process of its own, as many at a time as there are cores ----

CHOSEN := $(patsubst $(CURDIR)/%,%,$(abspath $(or $(ONLY),tests)))
ifneq ($(words $(wildcard $(CHOSEN))),$(words $(CHOSEN)))
$(error ONLY=$(ONLY) names no such folder or file)
endif
TEST_FILES := $(sort $(shell grep -l '^ *TEST_CASE' /dev/null $(call sources,$(CHOSEN)); find $(CHOSEN) -name '*_test.py'))
COUNTS := $(TEST_FILES:%=$(BUILD)/%.counts)

test: $(COUNTS)
	@awk -v skips='$(SKIPS)' '{ passed += $$1; failed += $$3; skipped += $$5 } \
	  END { if (skips == "fail") { failed += skipped; skipped = 0 } \
	        print passed + 0 " passed, " failed + 0 " failed" (skipped ? ", " skipped " skipped" : ""); \
	        exit failed || !passed }' $^ /dev/null

$(filter $(BUILD)/tests/app/% $(if $(ONLY),,%),$(COUNTS)): all
$(BUILD)/%.cpp.counts: $(BUILD)/$(if $(ONLY),chosen,unit)-tests FORCE
	@tools/make/test-file $*.cpp $@ $< --minimal '--source-file=*$*.cpp' $(ARGS)
$(BUILD)/%.py.counts: FORCE | $(BUILD)/has-python
	@BUILD=$(BUILD) tools/make/test-file $*.py $@ tools/make/python tests/main.py $*.py

# ONLY links a program of its own, and changes no unit, so that the next full test has nothing to build again.
# A folder takes the unit that holds it. A file is compiled alone, with the helpers of its folder.
FILES_ALONE := $(filter %.cpp,$(CHOSEN))
FILES_IN_UNITS := $(filter-out $(FILES_ALONE),$(filter %.cpp,$(TEST_FILES)))
CHOSEN_UNITS := $(foreach unit,$(TEST_UNITS),$(if $(filter $(FILES_IN_UNITS),$(call files_in_unit,$(unit))),$(unit)))
FILES_ALONE += $(filter-out %_test.cpp,$(wildcard $(addsuffix *.cpp,$(dir $(FILES_ALONE)))))
FILES_ALONE := $(filter-out $(foreach unit,$(CHOSEN_UNITS),$(call files_in_unit,$(unit))),$(FILES_ALONE))
chosen_OBJECTS := $(sort $(call objects_by_$(UNIT),$(CHOSEN_UNITS)) $(FILES_ALONE:%.cpp=$(BUILD)/%.o) $(BUILD)/tests/main.o)
unit_OBJECTS := $(TESTS)

$(BUILD)/unit-tests: $(LIBRARY) $(unit_OBJECTS)
$(BUILD)/chosen-tests: $(LIBRARY) $(chosen_OBJECTS)
$(BUILD)/unit-tests $(BUILD)/chosen-tests: $(BUILD)/%-tests: $(BUILD)/%-tests.list
	@$(CXX) $(FLAGS) $(LIBRARY) $($*_OBJECTS) $(LIBS) -o $@
$(BUILD)/unit-tests.list $(BUILD)/chosen-tests.list: $(BUILD)/%-tests.list: FORCE
	@$(call update,echo $($*_OBJECTS))

# Tests compile faster when hardly optimised. Headers that were precompiled at -O0 serve only -O0.
$(BUILD)/tests%.o: TEST_FLAGS := -Itests $(if $(filter -O0 -Os,$(CXXFLAGS)),,-Og)
$(sort $(TESTS) $(chosen_OBJECTS)): | $(BUILD)/has-doctest
$(BUILD)/has-doctest $(BUILD)/has-python: $(BUILD)/has-%:
	@tools/install-deps $* && mkdir -p $(@D) && touch $@

# ---- Installing and packing ----

FULL_PREFIX = $(patsubst ~/%,$(HOME)/%,$(PREFIX))

install: $(BUILD)/sessile
	@tools/make/install $< $(call quoted,$(FULL_PREFIX)) $(call quoted,$(DESTDIR))

uninstall:
	rm -rf $(foreach path,bin/sessile share/sessile,$(call quoted,$(DESTDIR)$(FULL_PREFIX)/$(path)))

PACKAGE := sessile-$(VERSION)
dist:
	@rm -rf $(BUILD)/$(PACKAGE) && mkdir -p $(BUILD)/$(PACKAGE)
	@if [ -e .git ]; then git ls-files; else \
	  find src tests data tools Makefile *.md .ci .clang-* .git?* .*.toml .*.ini -type f ! -name '*.pyc'; \
	fi > $(BUILD)/$(PACKAGE).list
	@tar -cf $(BUILD)/$(PACKAGE).tar -T $(BUILD)/$(PACKAGE).list
	@tar -xf $(BUILD)/$(PACKAGE).tar -C $(BUILD)/$(PACKAGE)
	@tar -czf $(PACKAGE).tar.gz -C $(BUILD) $(PACKAGE) && rm -rf $(BUILD)/$(PACKAGE)*
	@echo wrote $(PACKAGE).tar.gz

clean:
	rm -rf $(BUILD) run $(PACKAGE).tar.gz
	@find tools tests -name __pycache__ -prune -exec rm -rf {} +
ifneq ($(filter clean,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

help:
	@sed -n '/^$$/q; s/^# \{0,1\}//p' Makefile

include $(wildcard tools/*/rules.mk)
