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
slepc_flags    = $(shell PKG_CONFIG_PATH=$(PETSC_PREFIX)/lib/pkgconfig:$(SLEPC_PREFIX)/lib/pkgconfig \
                   pkg-config $(1) slepc 2>/dev/null)
hdf5_flags     = $(shell pkg-config $(1) hdf5 2>/dev/null)

ifeq ($(PETSC_PREFIX),)
  $(error no PETSc $(if $(PETSC_DIR),build in $(PETSC_DIR)$(addprefix /,$(PETSC_ARCH)),found); \
    run `make deps`, or set PETSC_DIR and PETSC_ARCH to a complex build)
else ifneq ($(call petsc_variable,PETSC_SCALAR) $(call petsc_variable,PETSC_PRECISION),complex double)
  $(error the PETSc in $(PETSC_PREFIX) has $(call petsc_variable,PETSC_SCALAR) $(call petsc_variable,PETSC_PRECISION) \
    scalars; periscat needs complex double ones (`make deps`, or configure with --with-scalar-type=complex))
else ifeq ($(SLEPC_PREFIX),)
  $(error no SLEPc $(if $(SLEPC_DIR),build in $(SLEPC_DIR),found) for the PETSc in $(PETSC_PREFIX); \
    run `make deps`, or set SLEPC_DIR)
else ifeq ($(call slepc_flags,--libs),)
  $(error pkg-config is missing, or cannot read $(SLEPC_PREFIX)/lib/pkgconfig/slepc.pc; run `make deps`)
endif

ifeq ($(origin CC),default)
  CC := $(call petsc_variable,CC)
endif
ifeq ($(origin HDF5_LIB),undefined)
  HDF5_LIB     := $(call petsc_variable,HDF5_LIB)
  HDF5_INCLUDE := $(if $(HDF5_LIB),$(call petsc_variable,HDF5_INCLUDE),$(call hdf5_flags,--cflags))
  HDF5_LIB     := $(or $(HDF5_LIB),$(call hdf5_flags,--libs))
endif
ifeq ($(strip $(HDF5_LIB)),)
  $(error neither PETSc nor pkg-config knows of HDF5; set HDF5_INCLUDE and HDF5_LIB)
endif

# What a program needs that calls periscat. MPI's flags are spelt out for plain cc and for clang-tidy.
MPI_FLAGS    := $(shell $(call petsc_variable,CC) -show 2>/dev/null)
RUN_PATHS    := $(addprefix $(call petsc_variable,CC_LINKER_SLFLAG),$(SLEPC_PREFIX)/lib $(PETSC_PREFIX)/lib)
PETSC_CFLAGS := $(filter -I%,$(call slepc_flags,--cflags) $(MPI_FLAGS)) $(call petsc_variable,MPI_INCLUDE)
PETSC_LIBS   := $(call slepc_flags,--libs) $(filter-out -L%,$(RUN_PATHS)) \
                $(filter -L% -l% -Wl%,$(MPI_FLAGS)) $(call petsc_variable,MPI_LIB) -lm

# What only periscat's own code needs.
YAML_INCLUDE  ?= $(shell pkg-config --cflags yaml-0.1 2>/dev/null)
YAML_LIB      ?= $(or $(shell pkg-config --libs yaml-0.1 2>/dev/null),-lyaml)
EXPAT_INCLUDE ?= $(shell pkg-config --cflags expat 2>/dev/null)
EXPAT_LIB     ?= $(or $(shell pkg-config --libs expat 2>/dev/null),-lexpat)
PRIVATE_LIBS  := $(HDF5_LIB) $(call petsc_variable,BLASLAPACK_LIB) $(YAML_LIB) $(EXPAT_LIB)
