# `make hot-loops` times the fast solver's inner loops beside a plain read of memory: see src/fast/README.md.

.PHONY: hot-loops
hot-loops: $(BUILD)/hot-loops
	@$<

$(BUILD)/hot-loops: $(BUILD)/tools/profile/hot_loops.o $(LIBRARY)
	@$(CXX) $(FLAGS) $^ $(LIBS) -o $@
$(BUILD)/tools/profile/hot_loops.o: $(wildcard src/fem/*.h src/fast/*.h src/scheme/*.h)
