# Formatting and linters. `share/install-dependencies --lint` installs them.

C_FILES      = $(sort $(shell find include src tests examples -name '*.[ch]'))
PYTHON_FILES = $(sort $(shell find src share examples tests -name '*.py'))
TIDY_TARGETS := $(addprefix tidy/,$(filter %.c,$(C_FILES)))

.PHONY: lint-format lint-flake8 lint-mypy lint-layers lint-tidy $(TIDY_TARGETS)

format:
	$(QUIET)clang-format -i $(C_FILES)

lint: lint-format lint-flake8 lint-mypy lint-layers lint-tidy
lint-tidy: $(TIDY_TARGETS)

lint-format:
	$(call step,FORMAT,C files)clang-format --dry-run -Werror $(C_FILES)

lint-flake8:
	$(call step,FLAKE8,Python files)flake8 $(PYTHON_FILES)

lint-mypy:
	$(call step,MYPY,Python files)mypy --strict --cache-dir $(BUILD)/mypy $(filter-out tests/%,$(PYTHON_FILES))

lint-layers: $(LIBRARY_OBJECTS) $(PROGRAM_OBJECTS)
	$(call step,LAYERS,src)python3 share/lint/layers.py . $(BUILD)/objects

# The analyser follows so many steps in each function. Its own default, 225000, takes three times as long.
TIDY_STEPS ?= 40000

# Without carets clang does not print its count of the warnings that it ignored in PETSc's headers.
$(TIDY_TARGETS): tidy/%:
	$(call step,TIDY,$*)clang-tidy --quiet $* -- $(PUBLIC) $(PRIVATE) -fno-caret-diagnostics \
	  -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_STEPS)
