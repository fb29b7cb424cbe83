# Everything that builds and tests periscat, without root: `conda env create -f environment.yml`.
name: periscat
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The program and the library
  - c-compiler
  - make
  - pkg-config
  - petsc=*=complex*
  - slepc=*=complex*
  - hdf5
  - yaml
  - expat
  # The Python package
  - python>=3.10
  - numpy
  - scipy
  - h5py
  - matplotlib-base
  - xarray
  - mpi4py
  - petsc4py
  - slepc4py
  - pip
  - setuptools
  - wheel
  # The manual's site
  - sphinx
  - myst-parser
  - mathjax
  # The tests
  - pytest
  - pytest-xdist
  - libflint>=3
