# The program, the library, the examples and the unit tests.

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wno-unused-parameter
PUBLIC   := -std=gnu11 $(WARNINGS) -Iinclude $(PETSC_CFLAGS)
PRIVATE  := -D_GNU_SOURCE -Isrc $(HDF5_INCLUDE) $(YAML_INCLUDE) $(EXPAT_INCLUDE) -fPIC -fvisibility=hidden \
            -fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=fast
# It spares each complex product a library call, but clang 14 does not know it.
LIMITED_RANGE := $(shell $(CC) -Werror -fcx-limited-range -E -x c /dev/null >/dev/null 2>&1 && echo -fcx-limited-range)
COMPILE       := $(CC) $(PUBLIC) $(PRIVATE) $(LIMITED_RANGE) $(CPPFLAGS) $(CFLAGS)
LINK          := $(CC) $(CFLAGS) $(LDFLAGS)
# The loader seeks each symbol in the libraries in turn, and most are OpenBLAS's own. So the BLAS is also named first.
LIBRARIES     := $(filter -l%,$(call petsc_variable,BLASLAPACK_LIB)) $(PETSC_LIBS) $(PRIVATE_LIBS) $(LDLIBS)

ifeq ($(SYSTEM),Darwin)
  SHARED    := -dynamiclib -Wl,-install_name,@rpath/$(SONAME) '-Wl,-exported_symbol,_Peri*'
  ORIGIN    := @loader_path
else
  SHARED    := -shared -Wl,-soname,$(SONAME),--version-script=share/make/exports.map
  ORIGIN    := $$ORIGIN
  LIBRARIES += -ldl
endif

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
LIBRARY_OBJECTS := $(call objects,$(filter-out src/cli/%,$(wildcard src/*/*.c)))
PROGRAM_OBJECTS := $(call objects,$(wildcard src/cli/*.c))
UNIT_SOURCES    := $(shell grep -l TEST_MAIN tests/unit/*.c)
UNIT_HELPERS    := $(call objects,$(filter-out $(UNIT_SOURCES),$(wildcard tests/unit/*.c)))
UNIT_PROGRAMS   := $(patsubst %.c,$(BUILD)/%,$(UNIT_SOURCES))
EXAMPLES        := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

all: $(BUILD)/periscat $(BUILD)/$(LINKED) $(BUILD)/periscat-plot package
library: $(BUILD)/$(LINKED)
examples: $(EXAMPLES)
unit-tests: $(UNIT_PROGRAMS)

$(BUILD)/periscat: $(PROGRAM_OBJECTS) $(LIBRARY_OBJECTS)
	$(call step,LINK)$(LINK) $^ $(LIBRARIES) -o $@

$(BUILD)/$(LIBRARY): share/make/exports.map $(LIBRARY_OBJECTS)
	$(call step,LINK)$(LINK) $(SHARED) $(LIBRARY_OBJECTS) $(LIBRARIES) -o $@

$(BUILD)/$(LINKED): $(BUILD)/$(LIBRARY)
	$(QUIET)ln -sf $(LIBRARY) $(BUILD)/$(SONAME) && ln -sf $(SONAME) $@

$(BUILD)/periscat-plot: share/periscat-plot.in
	$(call step,WRITE)$(call plot_launcher,$(CURDIR)/$(PYTHON_SOURCE)) >$@ && chmod +x $@

$(EXAMPLES): $(BUILD)/%: %.c $(wildcard include/*.h examples/*.h) $(BUILD)/$(LINKED)
	$(call step,CC)$(LINK) $(PUBLIC) $(CPPFLAGS) $< -L$(BUILD) -lperiscat '-Wl,-rpath,$(ORIGIN)/..' $(PETSC_LIBS) -o $@

$(BUILD)/tests/unit/hankel: LIBRARIES += $(ARB_LIB)
$(BUILD)/tests/unit/interrupts: LIBRARIES += -Wl,--wrap=InterruptCheck
$(UNIT_PROGRAMS): $(BUILD)/%: $(BUILD)/objects/%.o $(UNIT_HELPERS) $(LIBRARY_OBJECTS)
	$(call step,LINK)$(LINK) $^ $(LIBRARIES) -o $@

# The linker routes the library's Hankel calls through the benchmark, which records their arguments.
$(BUILD)/examples/benchmark/kernels: $(BUILD)/objects/examples/benchmark/kernels.o $(LIBRARY_OBJECTS)
	$(call step,LINK)$(LINK) $^ -Wl,--wrap=HankelComplex,--wrap=HankelReal $(LIBRARIES) -o $@

# PETSc's headers take longer to compile than most files do, so they are compiled once.
PRECOMPILED := $(BUILD)/objects/petsc.h
$(PRECOMPILED).gch: $(BUILD)/objects/commands
	$(CHECK_AGREEMENT)
	$(call step,CC,$(PRECOMPILED))echo '#include <slepcnep.h>' >$(PRECOMPILED) && \
	  $(COMPILE) -MMD -MP -c -x c-header $(PRECOMPILED) -o $@

$(BUILD)/objects/%.o: %.c $(PRECOMPILED).gch
	$(call step,CC,$<)$(COMPILE) -include $(PRECOMPILED) -MMD -MP -c $< -o $@

# Otherwise the product's sums leave the registers, and a solve with sanitizers takes five times as long.
# The precompiled header would bring its own optimisation back.
ifneq ($(findstring -fsanitize=address,$(CFLAGS)),)
  $(call objects,src/numerics/small_product.c): private COMPILE += -O2 -fno-sanitize-address-use-after-scope
  $(call objects,src/numerics/small_product.c): private PRECOMPILED := slepcnep.h
endif

# Touched only when it changes, so that other flags or another PETSc rebuild everything.
$(BUILD)/objects/commands: export COMMANDS := $(COMPILE) $(LINK) $(LIBRARIES)
$(BUILD)/objects/commands: FORCE
	@mkdir -p $(@D); echo "$$COMMANDS" | cmp -s - $@ || echo "$$COMMANDS" >$@

-include $(wildcard $(PRECOMPILED).d $(BUILD)/objects/*/*/*.d)
