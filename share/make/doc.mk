# The manual as a site, and its generated list of options. `share/install-dependencies --doc` installs the tools.

.PHONY: doc option-list

doc: DOC_PYTHON = $(call python_with,sphinx myst_parser h5py)
doc:
	$(call step,SPHINX,$(BUILD)/doc/index.html)rm -rf $(BUILD)/doc $(BUILD)/doc-source && \
	  $(DOC_PYTHON) -B share/generators/site_sources.py $(BUILD)/doc-source && \
	  $(DOC_PYTHON) -B -m sphinx -q -W --keep-going -c share/doc -d $(BUILD)/doc-source/.doctrees \
	    $(BUILD)/doc-source $(BUILD)/doc

option-list: $(BUILD)/periscat
	$(call step,WRITE,share/doc/option_list.md)$(call python_with) share/generators/option_list.py $< \
	  >$(BUILD)/option_list.md && mv $(BUILD)/option_list.md share/doc/option_list.md
