# The Python package: in the build folder, where PYTHONPATH=$(BUILD)/python finds it, and as a wheel.

PYTHON_SOURCE := src/binding/python
PACKAGE_FILES := $(patsubst $(PYTHON_SOURCE)/%,%,$(wildcard $(addprefix $(PYTHON_SOURCE)/periscat/,*.py py.typed plot/*.py)))
PACKAGE_PYTHON = $(call python_with,h5py matplotlib)

# Under PREFIX: a folder that this Python searches, if it has one there, and otherwise the usual one.
PYTHON_SITE ?= $(shell $(PACKAGE_PYTHON) -c 'import site, sys; \
  known = [folder[len(sys.argv[1]) + 1:] for folder in [*site.getsitepackages(), site.getusersitepackages()] \
           if folder.startswith(sys.argv[1] + "/lib")]; \
  print([*known, "lib/python%d.%d/site-packages" % sys.version_info[:2]][0])' '$(INSTALL_PREFIX)' 2>/dev/null \
  || echo lib/python3/site-packages)

package: $(addprefix $(BUILD)/python/,$(PACKAGE_FILES) periscat/libperiscat.so)

$(BUILD)/python/periscat/libperiscat.so: $(BUILD)/$(LINKED)
	$(QUIET)mkdir -p $(@D) && ln -sf ../../$(LINKED) $@

$(BUILD)/python/%: $(PYTHON_SOURCE)/%
	$(QUIET)mkdir -p $(@D) && cp $< $@

# From a copy, since setuptools leaves its work beside the sources.
wheel: $(BUILD)/$(LINKED)
	$(call step,WHEEL,$(BUILD)/wheel/)rm -rf $(BUILD)/wheel $(BUILD)/wheel-source && \
	  cp -R $(PYTHON_SOURCE) $(BUILD)/wheel-source && cp LICENSE $(BUILD)/wheel-source && \
	  PERISCAT_LIBRARY=$(abspath $<) $(call python_with,pip setuptools wheel h5py) -m pip wheel \
	    --quiet --no-build-isolation --no-deps --no-index --wheel-dir $(BUILD)/wheel $(abspath $(BUILD))/wheel-source
