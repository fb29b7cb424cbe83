"""Copies an array into a Mat of petsc4py, which is imported only then."""
import ctypes
import importlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import Error, InputError
from .library import library, lock

SAME = 1e-8  # relative difference of two ranks' norms, up to which they are taken to hold one matrix


def petsc_address(shared_object: ctypes.CDLL) -> int | None:
    """It is the same for two shared objects that are linked to one PETSc."""
    return ctypes.cast(shared_object.PetscInitialize, ctypes.c_void_p).value


def petsc() -> Any:
    """petsc4py's module. Two builds of PETSc in one process could call each other's functions, so that is refused."""
    try:
        PETSc = importlib.import_module("petsc4py.PETSc")
    except ImportError as error:
        raise Error(f"to_petsc() needs petsc4py, built for periscat's complex PETSc: {error}") from error
    if not np.issubdtype(PETSc.ScalarType, np.complexfloating):
        raise Error(f"to_petsc() needs a petsc4py with complex numbers, but {PETSc.__file__} has real ones")
    if petsc_address(ctypes.CDLL(PETSc.__file__)) != petsc_address(library()):
        raise Error(f"to_petsc() needs a petsc4py built for periscat's own PETSc, but {PETSc.__file__} has another")
    return PETSc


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
