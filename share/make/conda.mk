# The tests in a conda environment, and the conda package. Both fetch from conda-forge, and neither needs root.

CONDA        ?= $(or $(shell command -v micromamba || command -v mamba || command -v conda),\
                  $(error this needs micromamba, mamba or conda on PATH, or CONDA set to one))
CONDA_FOLDER := $(abspath $(BUILD))/conda
# Runs a command in one of the environments there, with nothing of the caller's PETSc or of this make's settings.
conda_run     = env -u PETSC_DIR -u PETSC_ARCH -u SLEPC_DIR -u MAKEFLAGS -u MAKELEVEL $(CONDA) run -p $(CONDA_FOLDER)/$(1)

.PHONY: check-conda conda

$(CONDA_FOLDER)/environment/conda-meta/history: environment.yml
	$(call step,CONDA,$(CONDA_FOLDER)/environment)rm -rf $(CONDA_FOLDER)/environment && \
	  $(CONDA) env create -q -y -p $(CONDA_FOLDER)/environment -f $<

check-conda: $(CONDA_FOLDER)/environment/conda-meta/history
	$(QUIET)$(call conda_run,environment) make BUILD=$(CONDA_FOLDER)/build demo check ARGS='$(ARGS)'

$(CONDA_FOLDER)/builder/bin/rattler-build:
	$(call step,CONDA,$(CONDA_FOLDER)/builder)rm -rf $(CONDA_FOLDER)/builder && \
	  $(CONDA) create -q -y -p $(CONDA_FOLDER)/builder --override-channels -c conda-forge rattler-build

conda: $(CONDA_FOLDER)/builder/bin/rattler-build
	$(QUIET)$(call conda_run,builder) rattler-build build --recipe share/conda/recipe.yaml -c conda-forge \
	  --output-dir $(CONDA_FOLDER)/channel
