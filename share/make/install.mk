# Installation, and the source tarball.

ROOT      = $(DESTDIR)$(INSTALL_PREFIX)
HEADERS  := $(wildcard include/*.h)
RELEASE  := periscat-$(VERSION)
TOP_FILES = $(wildcard makefile README.md LICENSE environment.yml .ci .clang-format .clang-tidy .flake8 .gitignore \
              .mypy.ini include src tests examples share)

# periscat.pc needs an absolute path, and no shell expands the tilde in PREFIX=~/folder for every user.
INSTALL_PREFIX := $(abspath $(patsubst ~/%,$(HOME)/%,$(PREFIX)))
CHECK_PREFIX    = $(if $(word 2,$(PREFIX)),$(error PREFIX cannot hold a space, which pkg-config's flags would split at))

install: all
	$(CHECK_PREFIX)
	$(QUIET)install -d "$(ROOT)/bin" "$(ROOT)/include" "$(ROOT)/lib/pkgconfig" \
	  "$(ROOT)/$(PYTHON_SITE)/periscat/plot" "$(ROOT)/share/doc/periscat/images" "$(ROOT)/share/doc/periscat/jobs"
	$(QUIET)install $(BUILD)/periscat "$(ROOT)/bin"
	$(QUIET)install -m 644 $(HEADERS) "$(ROOT)/include"
	$(QUIET)install $(BUILD)/$(LIBRARY) "$(ROOT)/lib"
	$(QUIET)ln -sf $(LIBRARY) "$(ROOT)/lib/$(SONAME)" && ln -sf $(SONAME) "$(ROOT)/lib/$(LINKED)"
	$(QUIET)sed -e 's|@PREFIX@|$(INSTALL_PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@CFLAGS@|$(strip $(PETSC_CFLAGS))|' \
	  -e 's|@LIBS@|$(strip $(PETSC_LIBS))|' share/periscat.pc.in >"$(ROOT)/lib/pkgconfig/periscat.pc"
	$(QUIET)$(call plot_launcher,$$here/../$(PYTHON_SITE)) >"$(ROOT)/bin/periscat-plot"
	$(QUIET)chmod 644 "$(ROOT)/lib/pkgconfig/periscat.pc" && chmod 755 "$(ROOT)/bin/periscat-plot"
	$(QUIET)site="$(ROOT)/$(PYTHON_SITE)"; for file in $(PACKAGE_FILES); do \
	  install -m 644 $(PYTHON_SOURCE)/$$file "$$site/$$file" || exit; done; \
	  install $(BUILD)/$(LIBRARY) "$$site/periscat/libperiscat.so"
	$(QUIET)install -m 644 LICENSE share/CITATION.cff "$(ROOT)/share/doc/periscat"
	$(QUIET)install -m 644 share/doc/*.md "$(ROOT)/share/doc/periscat"
	$(QUIET)install -m 644 share/doc/jobs/*.md "$(ROOT)/share/doc/periscat/jobs"
	$(QUIET)install -m 644 share/doc/images/* "$(ROOT)/share/doc/periscat/images"
	@echo "Installed periscat $(VERSION) under $(ROOT)"

uninstall:
	$(CHECK_PREFIX)
	$(QUIET)rm -f $(foreach file,bin/periscat bin/periscat-plot $(HEADERS) \
	  $(addprefix lib/,$(LIBRARY) $(SONAME) $(LINKED) pkgconfig/periscat.pc),"$(ROOT)/$(file)")
	$(QUIET)rm -rf "$(ROOT)/$(PYTHON_SITE)/periscat" "$(ROOT)/share/periscat" "$(ROOT)/share/doc/periscat"
	@echo "Removed periscat from $(ROOT)"

dist:
	$(call step,TAR,$(BUILD)/$(RELEASE).tar.gz)mkdir -p $(BUILD) && tar -czf $(BUILD)/$(RELEASE).tar.gz \
	  --sort=name --owner=0 --group=0 --numeric-owner --exclude=__pycache__ --exclude='.*_cache' \
	  --transform='s|^|$(RELEASE)/|S' $(TOP_FILES)
