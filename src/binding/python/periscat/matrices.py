"""Copies an array into a Mat of petsc4py, which is imported only then."""
import ctypes
import importlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import Error, InputError
from .library import library, lock

SAME = 1e-8  # relative difference of two ranks' norms, up to which they are taken to hold one matrix


def shares_petsc(extension: str | Path) -> bool:
    """Whether a shared object is linked to the library's own PETSc. Loading it does not start its PETSc."""
    own, other = (ctypes.cast(loaded.PetscInitialize, ctypes.c_void_p).value
                  for loaded in (library(), ctypes.CDLL(str(extension))))
    return own == other


def petsc() -> Any:
    """petsc4py's module. Importing that starts its PETSc, and a second one would end the process in MPI's errors."""
    needs = "to_petsc() needs a petsc4py that is built for periscat's own complex PETSc"
    try:
        folder = Path(importlib.import_module("petsc4py").__path__[0])
        if any(map(shares_petsc, folder.glob("lib/**/PETSc*.so"))):  # it may hold a build for each PETSC_ARCH
            PETSc = importlib.import_module("petsc4py.PETSc")
            if shares_petsc(str(PETSc.__file__)):
                return PETSc
    except (ImportError, OSError) as error:
        raise Error(f"{needs}: {error}") from None
    raise Error(f"{needs}, but the one in {folder} is for a real PETSc or another build")


def ranks_agree(PETSc: Any, array: NDArray[Any], comm: Any) -> bool:
    """All ranks get the same answer."""
    norms = PETSc.Vec().createMPI((1, PETSc.DECIDE), comm=comm)
    norms.setArray(np.linalg.norm(array[np.isfinite(array)]))
    (_, least), (_, greatest) = norms.min(), norms.max()
    norms.destroy()
    return bool(greatest - least <= SAME * greatest)


def dense_matrix(array: NDArray[Any], comm: Any) -> Any:
    """Each rank has the whole array, and copies its own rows."""
    PETSc = petsc()
    if comm is not None and not hasattr(comm, "py2f") and not isinstance(comm, PETSc.Comm):
        raise InputError("comm needs a communicator of mpi4py or petsc4py")
    with lock:
        if comm is not None and not ranks_agree(PETSc, array, comm):
            raise InputError("the ranks of comm hold different matrices; each must have solved the same problem")
        matrix = PETSc.Mat().createDense(array.shape, comm=PETSc.COMM_SELF if comm is None else comm)
        matrix.setUp()
        first, end = matrix.getOwnershipRange()
        matrix.setValues(range(first, end), range(array.shape[1]), array[first:end])
        matrix.assemble()
    return matrix
