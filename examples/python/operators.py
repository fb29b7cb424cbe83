"""Analyse the marching operator R+ and a Jacobian with your own SLEPc solvers. It runs on any number of ranks.

The eigenvalues of R+ tell how the outgoing waves of a grating and its PML decay from one period to the next. The
singular values of the Jacobian tell how well the grating's efficiencies determine the shape of its grooves.
"""
from typing import Any

import numpy as np
from mpi4py import MPI
from numpy.typing import NDArray
from petsc4py import PETSc  # type: ignore[import]
from slepc4py import SLEPc  # type: ignore[import]

import periscat

WANTED = 4  # eigenvalues
PARAMETERS = ["surface_depth", "surface_width", "surface_bottom"]


def largest_eigenvalues(matrix: Any) -> NDArray[np.complex128]:
    """R+ is not Hermitian. SLEPc's default solver finds the eigenvalues of the greatest modulus."""
    eps = SLEPc.EPS().create(matrix.comm)
    eps.setOperators(matrix)
    eps.setProblemType(SLEPc.EPS.ProblemType.NHEP)
    eps.setDimensions(nev=WANTED, ncv=10 * WANTED)
    eps.setTolerances(1e-12)
    eps.solve()
    return np.array([eps.getEigenvalue(i) for i in range(WANTED)])


def singular_values(matrix: Any) -> NDArray[np.float64]:
    svd = SLEPc.SVD().create(matrix.comm)
    svd.setOperators(matrix)
    svd.setType(SLEPc.SVD.Type.TRLANCZOS)
    svd.setDimensions(nsv=len(PARAMETERS))
    svd.setTolerances(1e-12)
    svd.solve()
    return np.array([svd.getValue(i) for i in range(len(PARAMETERS))])


def main() -> None:
    comm = MPI.COMM_WORLD
    result = periscat.solve(surface=periscat.Trapezoid(depth=0.2, width=0.5, bottom=0.3), wavelength=0.45, angle=20,
                            operators=True, spectrum=True, derivatives=PARAMETERS, tol=1e-5, comm=comm)

    eigenvalues = largest_eigenvalues(result.to_petsc("operators.R_plus", comm=comm))
    for value, listed in zip(eigenvalues, result.spectrum.right.eigenvalues.value):
        PETSc.Sys.Print(f"eigenvalue {value:.10f}, which differs from periscat's by {abs(value - listed):.1e}")

    singular = singular_values(result.jacobian.to_petsc("orders.efficiency", comm=comm))
    for value, dense in zip(singular, np.linalg.svd(result.jacobian.orders.efficiency, compute_uv=False)):
        PETSc.Sys.Print(f"singular value {value:.10f}, which differs from NumPy's by {abs(value - dense):.1e}")


if __name__ == "__main__":
    main()
