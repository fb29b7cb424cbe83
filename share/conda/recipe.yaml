# The conda package: the program, the library, the plotting tool and the Python package. `make conda` builds it.
package:
  name: periscat
  version: "0.3.0"

source:
  path: ../..

build:
  number: 0
  script: make install PREFIX="$PREFIX" PETSC_DIR="$PREFIX" PYTHON="$PYTHON" CFLAGS="$CFLAGS -O2"

requirements:
  build:
    - gcc_linux-64
    - make
    - pkg-config
  host:
    - petsc * complex*
    - slepc * complex*
    - hdf5
    - mpich
    - libblas
    - liblapack
    - libiconv
    - yaml
    - expat
    - python
    - h5py
    - matplotlib-base
  run:
    - petsc * complex*
    - slepc * complex*
    - python
    - numpy
    - scipy
    - h5py
    - matplotlib-base

tests:
  - script:
      - python tests/installed_job.py
      - periscat-plot result.h5 -o result.png
      - test -s result.png
      - periscat -surface_type binary -surface_depth 0.5 -surface_width 0.25 -defect_type flat -wavelength 0.9 -angle 20 -power
    files:
      source:
        - tests/installed_job.py

about:
  summary: Scattering of 2D waves by periodic structures with local defects
  license: BSD-2-Clause
  license_file: LICENSE
