# periscat. `make help` lists the targets. Everything is built under $(BUILD).
VERSION := $(shell sed -n 's/^\#define PERISCAT_VERSION "\(.*\)"/\1/p' include/periscat.h)
BUILD  ?= build

complex_install = $(shell update-alternatives --list $(1) 2>/dev/null | grep -e '-complex$$' | tail -n 1)
PETSC_DIR ?= $(call complex_install,petsc)
SLEPC_DIR ?= $(call complex_install,slepc)
PACKAGE_PATH := $(PETSC_DIR)/$(PETSC_ARCH)/lib/pkgconfig:$(SLEPC_DIR)/$(PETSC_ARCH)/lib/pkgconfig
PKG_CONFIG   := PKG_CONFIG_PATH=$(PACKAGE_PATH):$(PKG_CONFIG_PATH) pkg-config
PACKAGES     := slepc hdf5-openmpi openblas

CC       = mpicc
CFLAGS  ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wno-unused-parameter
COMPILE  := -std=gnu11 -fPIC -fvisibility=hidden -fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=fast \
            -fcx-limited-range $(WARNINGS) -Iinclude -Isrc $(shell $(PKG_CONFIG) --cflags $(PACKAGES))
LIBRARIES := $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lm

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
LIBRARY_OBJECTS := $(call objects,$(filter-out src/cli/%,$(wildcard src/*/*.c)))

PROGRAM_OBJECTS := $(call objects,$(wildcard src/cli/*.c))

$(BUILD)/periscat: $(PROGRAM_OBJECTS) $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $^ $(LIBRARIES) -o $@

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(COMPILE) $(CFLAGS) -MMD -MP -c $< -o $@

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
