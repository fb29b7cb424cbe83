# periscat. `make help` lists the targets. Everything is built under $(BUILD).
BUILD  ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g

define HELP
make             the program, the shared library, the plotting tool and the Python package, in $(BUILD)/
make deps        install the Debian packages that are missing; in a conda environment with PETSc, nothing
make demo        solve the paper's Example 3 and draw it
make check       run the tests; ARGS go to pytest
make check-conda make the environment of environment.yml in $(BUILD)/conda/, and run the demo and the tests in it
make examples    build examples/*.c into $(BUILD)/examples/
make paper       run the paper's studies; ARGS go to the script, as for the next two
make bench       run the benchmark
make survey      run the survey
make doc         build the manual as a site, in $(BUILD)/doc/
make option-list renew share/doc/option_list.md from -help
make install     install under PREFIX ($(PREFIX)), staged in DESTDIR if that is set
make uninstall   remove what was installed there
make wheel       pack the Python package, with the library, into $(BUILD)/wheel/
make conda       build the conda package into $(BUILD)/conda/channel/, and test it
make dist        pack the sources into $(BUILD)/
make format      format the C files
make lint        run clang-format, clang-tidy, flake8 and mypy, and check the layers of src/
make clean       remove $(BUILD)/

Variables: BUILD, CC, CFLAGS, LDFLAGS, PETSC_DIR, PETSC_ARCH, SLEPC_DIR, PYTHON; V=1 shows the commands.
endef

# A -j on the command line takes precedence. nproc would obey OMP_NUM_THREADS, which is meant for solves.
ifeq ($(MAKELEVEL),0)
  MAKEFLAGS += -j$(shell OMP_NUM_THREADS= nproc 2>/dev/null || echo 1)
endif
MAKEFLAGS += --no-print-directory --no-builtin-rules

ifneq ($(word 2,$(MAKECMDGOALS)),)

# Each goal gets its own make, in turn, since PETSc can be looked for only after `deps` has installed it.
.PHONY: $(MAKECMDGOALS) in-turn
$(sort $(MAKECMDGOALS)): in-turn
	@:
in-turn:
	@for goal in $(MAKECMDGOALS); do $(MAKE) $$goal || exit; done

else

VERSION := $(shell sed -n 's/^.define PERISCAT_VERSION "\(.*\)"/\1/p' include/periscat.h)
SYSTEM  := $(shell uname -s)
# The library's file, with a version or without.
shared   = libperiscat$(if $(filter Darwin,$(SYSTEM)),$(1).dylib,.so$(1))
LIBRARY := $(call shared,.$(VERSION))
SONAME  := $(call shared,.$(firstword $(subst ., ,$(VERSION))))
LINKED  := $(call shared)

QUIET := $(if $(filter 1,$(V)),,@)
# Starts a recipe line: makes the target's folder, and prints a label in place of the command.
step = $(QUIET)$(if $(filter $(BUILD)/%,$@),mkdir -p $(@D);) $(if $(QUIET),printf '  %-6s %s\n' $(1) '$(or $(2),$@)';)

# The first python3 on PATH is often a private one, which lacks the system's packages.
python_with = $(or $(PYTHON),$(shell for python in python3 /usr/bin/python3; do $$python -c 'import importlib.util, sys; \
                sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])) or print(sys.executable))' $(1) \
                2>/dev/null && break; done),python3)
FULL_PYTHON   = $(call python_with,h5py matplotlib scipy $(if $(filter check,$@),pytest))
plot_launcher = sed -e 's|@PYTHON@|$(call python_with,h5py matplotlib)|' -e 's|@FOLDER@|$(1)|' \
                  share/periscat-plot.in

# An active conda environment that has a PETSc comes before the system.
ifneq ($(and $(CONDA_PREFIX),$(wildcard $(CONDA_PREFIX)/lib/petsc/conf/petscvariables)),)
  PETSC_DIR ?= $(CONDA_PREFIX)
endif
CONDA_PETSC := $(wildcard $(PETSC_DIR:%=%/conda-meta))

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all library package wheel deps demo check unit-tests examples paper bench survey install uninstall dist format lint clean help FORCE

ifeq ($(filter deps doc check-conda conda uninstall dist format clean help,$(MAKECMDGOALS)),)
  include share/make/petsc.mk share/make/build.mk
endif
include share/make/python.mk share/make/install.mk share/make/conda.mk share/make/lint.mk share/make/doc.mk

deps:
ifneq ($(CONDA_PETSC),)
	@echo "The conda environment $(PETSC_DIR) supplies the packages; environment.yml lists them."
else
	@share/install-dependencies $(if $(PETSC_DIR),--own-petsc)
endif

demo: all
	$(QUIET)$(BUILD)/periscat -options_file examples/paper/example3_source.options -output $(BUILD)/example3.h5
	$(QUIET)$(BUILD)/periscat-plot $(BUILD)/example3.h5 -o $(BUILD)/example3.png
	@echo "The picture of Example 3 is in $(BUILD)/example3.png"

check: all examples unit-tests
	$(QUIET)PERISCAT_BUILD="$(abspath $(BUILD))" MPIEXEC="$(MPIEXEC)" \
	  $(FULL_PYTHON) -B -m pytest $(if $(filter tests/%,$(ARGS)),,tests) $(ARGS)

paper: SCRIPT = examples/paper/studies.py
bench: SCRIPT = examples/benchmark/benchmark.py
bench: all examples $(BUILD)/examples/benchmark/kernels
survey: SCRIPT = examples/survey/survey.py
paper bench survey: $(BUILD)/periscat
	$(QUIET)$(FULL_PYTHON) $(SCRIPT) --program $(BUILD)/periscat $(ARGS)

clean:
	$(if $(filter $(patsubst %/,%,$(realpath $(BUILD)/))/%,$(if $(wildcard $(BUILD)/),$(CURDIR)/)),\
	  $(error BUILD holds the sources, so clean will not remove it))
	$(QUIET)rm -rf $(BUILD)

help: export HELP := $(HELP)
help:
	@echo "$$HELP"

endif
