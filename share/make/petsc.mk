# Finds complex PETSc and SLEPc, and takes the compiler, HDF5 and BLAS that PETSc was built with.

# Debian's names `petsc` and `slepc` point at the real builds whenever those are installed too.
debian_complex = $(lastword $(filter %-complex,$(shell update-alternatives --list $(1) 2>/dev/null)))
system_prefix  = $(or $(call debian_complex,$(1)),$(shell pkg-config --variable=prefix $(1) 2>/dev/null))
holding        = $(firstword $(foreach folder,$(2),$(if $(wildcard $(folder)/$(1)),$(folder))))
prefix_of      = $(if $(2),$(call holding,lib/$(1)/conf/$(1)variables,$(addprefix $(2)/,$(PETSC_ARCH)) $(2)))

SYSTEM_PETSC := $(call system_prefix,petsc)
PETSC_PREFIX := $(call prefix_of,petsc,$(or $(PETSC_DIR),$(SYSTEM_PETSC)))
# The system's SLEPc fits only the system's PETSc.
SYSTEM_SLEPC := $(if $(filter $(realpath $(SYSTEM_PETSC)),$(realpath $(PETSC_PREFIX))),$(call system_prefix,slepc))
SLEPC_PREFIX := $(call prefix_of,slepc,$(or $(SLEPC_DIR),$(SYSTEM_SLEPC),$(PETSC_PREFIX)))

petsc_variable = $(shell sed -n 's/^$(1) *= *//p' $(PETSC_PREFIX)/lib/petsc/conf/petscvariables)
# PETSc may record a bare `mpicc`, and PATH may offer another MPI's first. The one beside its launcher is its own.
TOOL_FOLDERS  := $(if $(PETSC_PREFIX),$(PETSC_PREFIX)/bin \
                   $(patsubst %/,%,$(dir $(filter /%,$(firstword $(call petsc_variable,MPIEXEC))))))
petsc_tool     = $(addsuffix /,$(call holding,$(firstword $(1)),$(TOOL_FOLDERS)))$(1)
PKG_CONFIG    ?= $(call petsc_tool,pkg-config)
package_flags  = $(shell $(PKG_CONFIG) $(1) 2>/dev/null)
slepc_flags    = $(shell PKG_CONFIG_PATH=$(PETSC_PREFIX)/lib/pkgconfig:$(SLEPC_PREFIX)/lib/pkgconfig \
                   $(PKG_CONFIG) $(1) slepc 2>/dev/null)

REMEDY := $(if $(CONDA_PETSC),update the conda environment from environment.yml,run `make deps`)
ifeq ($(PETSC_PREFIX),)
  $(error no PETSc $(if $(PETSC_DIR),build in $(PETSC_DIR)$(addprefix /,$(PETSC_ARCH)),found); \
    $(REMEDY), or set PETSC_DIR and PETSC_ARCH to a complex build)
else ifneq ($(call petsc_variable,PETSC_SCALAR) $(call petsc_variable,PETSC_PRECISION),complex double)
  $(error the PETSc in $(PETSC_PREFIX) has $(call petsc_variable,PETSC_SCALAR) $(call petsc_variable,PETSC_PRECISION) \
    scalars; periscat needs complex double ones, so $(REMEDY), or configure with --with-scalar-type=complex)
else ifeq ($(SLEPC_PREFIX),)
  $(error no SLEPc $(if $(SLEPC_DIR),build in $(SLEPC_DIR),found) for the PETSc in $(PETSC_PREFIX); \
    $(REMEDY), or set SLEPC_DIR)
else ifeq ($(call slepc_flags,--libs),)
  $(error pkg-config is missing, or cannot read $(SLEPC_PREFIX)/lib/pkgconfig/slepc.pc; $(REMEDY))
endif

PETSC_CC := $(call petsc_tool,$(call petsc_variable,CC))
MPIEXEC  ?= $(call petsc_tool,mpiexec)
ifeq ($(origin CC),default)
  CC := $(PETSC_CC)
endif
ifeq ($(origin HDF5_LIB),undefined)
  HDF5_LIB     := $(call petsc_variable,HDF5_LIB)
  HDF5_INCLUDE := $(if $(HDF5_LIB),$(call petsc_variable,HDF5_INCLUDE),$(call package_flags,--cflags hdf5))
  HDF5_LIB     := $(or $(HDF5_LIB),$(call package_flags,--libs hdf5))
endif
ifeq ($(strip $(HDF5_LIB)),)
  $(error neither PETSc nor pkg-config knows of HDF5; set HDF5_INCLUDE and HDF5_LIB)
endif

# What a program needs that calls periscat. MPI's flags are spelt out for plain cc and for clang-tidy.
MPI_FLAGS    := $(shell $(PETSC_CC) -show 2>/dev/null)
RUN_PATHS    := $(addprefix $(call petsc_variable,CC_LINKER_SLFLAG),$(SLEPC_PREFIX)/lib $(PETSC_PREFIX)/lib)
PETSC_CFLAGS := $(filter -I%,$(call slepc_flags,--cflags) $(MPI_FLAGS)) $(call petsc_variable,MPI_INCLUDE)
PETSC_LIBS   := $(call slepc_flags,--libs) $(filter-out -L%,$(RUN_PATHS)) \
                $(filter -L% -l% -Wl%,$(MPI_FLAGS)) $(call petsc_variable,MPI_LIB) -lm

# What only periscat's own code needs.
YAML_INCLUDE  ?= $(call package_flags,--cflags yaml-0.1)
YAML_LIB      ?= $(or $(call package_flags,--libs yaml-0.1),-lyaml)
EXPAT_INCLUDE ?= $(call package_flags,--cflags expat)
EXPAT_LIB     ?= $(or $(call package_flags,--libs expat),-lexpat)
# glibc holds iconv itself, but the header of conda and of macOS belongs to a separate library.
ICONV_LIB     := $(shell $(CC) $(PETSC_CFLAGS) $(CPPFLAGS) -include iconv.h -E -dM -x c /dev/null 2>/dev/null | \
                   grep -q _LIBICONV_VERSION && echo -liconv)
PRIVATE_LIBS  := $(HDF5_LIB) $(call petsc_variable,BLASLAPACK_LIB) $(YAML_LIB) $(EXPAT_LIB) $(ICONV_LIB)
# The tests' Arb is a part of FLINT from version 3 on.
ARB_LIB       ?= $(if $(filter /%,$(shell $(CC) -print-file-name=libflint-arb.so)),-lflint-arb) -lflint

# Stops make with one line if a trial program shows that two of these parts do not fit.
stop_if          = $(if $(1),$(error $(1)))
CHECK_AGREEMENT  = $(call stop_if,$(shell CC='$(CC)' PETSC_PREFIX='$(PETSC_PREFIX)' PETSC_CFLAGS='$(PETSC_CFLAGS) $(CPPFLAGS)' \
                     PETSC_LIBS='$(LDFLAGS) $(PETSC_LIBS)' HDF5_INCLUDE='$(HDF5_INCLUDE)' HDF5_LIB='$(HDF5_LIB)' \
                     share/make/disagreement))
