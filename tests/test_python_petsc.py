"""The operators and the Jacobian as Mats of petsc4py. What imports it runs in a process of its own."""
import re
import sys
import types
from pathlib import Path

import pytest

import periscat
from support import ROOT, output
from test_python_process import petsc4py_path, python

GRATING = dict(surface=periscat.Sawtooth(20), wavelength=0.8, angle=20, tol=1e-3)


@pytest.mark.parametrize("ranks", [1, 2])
def test_example(ranks):
    printed = python(f"""
        import runpy
        runpy.run_path({str(ROOT / "examples/python/operators.py")!r}, run_name="__main__")
        """, ranks, path=petsc4py_path())
    rows = re.findall(r"^(eigenvalue|singular value) (\S+), which differs from \S+ by (\S+)$", printed, re.MULTILINE)
    assert [kind for kind, _, _ in rows] == ["eigenvalue"] * 4 + ["singular value"] * 3
    assert all(float(difference) < 1e-9 * abs(complex(value)) for _, value, difference in rows)


def test_mats_outlive_their_solver_and_share_their_rows():
    """The library starts PETSc here. The Riccati equation tells R+ from its transpose, and from R-."""
    python("""
        import numpy as np, pytest
        from mpi4py import MPI
        world = MPI.COMM_WORLD
        solver = periscat.Solver(surface=periscat.Sawtooth(20), wavelength=0.8, angle=20, tol=1e-3, operators=True,
                                 polarization="both", derivatives="surface_blaze,wavelength", comm=world)
        result = solver.solve()
        names = "N00", "N01", "N10", "N11", "R_plus", "N_plus"
        N00, N01, N10, N11, R, N = (result.to_petsc(f"operators.{name}") for name in names)
        shared, expected = result.to_petsc("operators.R_minus", comm=world), result.operators.R_minus
        from petsc4py import PETSc
        rates = result.jacobian.to_petsc("polarimetry.mueller", comm=PETSc.COMM_WORLD)
        mueller = result.jacobian.polarimetry.mueller.reshape(-1, 2)
        solver.solve(wavelength=0.7)
        del solver, result

        assert (N10 - (N00 + N11).matMult(R) + N01.matMult(R).matMult(R)).norm() < 1e-12 * N10.norm()
        assert (N00 - N01.matMult(R) - N).norm() < 1e-12 * N.norm() and R.comm.size == 1
        for matrix, whole in (shared, expected), (rates, mueller):
            first, end = matrix.getOwnershipRange()
            assert matrix.getSize() == whole.shape and 0 < end - first < len(whole)
            assert np.array_equal(matrix.getDenseArray(), whole[first:end])

        own = periscat.solve(angle=20, wavelength=0.8 + world.rank / 100, tol=1e-3, operators=True)
        with pytest.raises(periscat.InputError, match="different matrices"):
            own.to_petsc("operators.R_plus", comm=world)
        with pytest.raises(periscat.InputError, match="comm needs"):
            own.to_petsc("operators.R_plus", comm=2)
        """, ranks=2, path=petsc4py_path())


def test_listing_of_the_manual():
    """The test of the other listings has no petsc4py on Debian."""
    listing, = re.findall(r"```py\n(.*?)```", (ROOT / "share/doc/python.md").read_text(), re.DOTALL)
    python(listing + "assert abs(abs(eps.getEigenvalue(0)) - result.spectral_radius.right) < 1e-6\n"
           "assert J.getSize() == (len(result.orders), 2)\n", path=petsc4py_path())


def test_results_without_the_matrix():
    result = periscat.solve(**GRATING, derivatives="surface_blaze")
    with pytest.raises(periscat.InputError, match="^operators.R_plus: there is no operators; it needs operators=True$"):
        result.to_petsc("operators.R_plus")
    with pytest.raises(periscat.InputError, match="is not a matrix"):
        result.to_petsc("orders.value")
    with pytest.raises(periscat.InputError, match="no derivative of far_field"):
        result.jacobian.to_petsc("far_field.value")


def test_petsc4py_that_is_missing_or_has_another_petsc(monkeypatch):
    """A stand-in takes the place of the other build, since a machine seldom has two."""
    result = periscat.solve(**GRATING, operators=True)
    monkeypatch.setitem(sys.modules, "petsc4py", None)
    with pytest.raises(periscat.Error, match="needs a petsc4py .*: import of petsc4py"):
        result.to_petsc("operators.R_plus")
    Path("lib").mkdir()
    Path("other.c").write_text("int PetscInitialize(void) { return 0; }\n")
    output("cc", "-shared", "-fPIC", "other.c", "-o", "lib/PETSc.so")
    monkeypatch.setitem(sys.modules, "petsc4py", types.SimpleNamespace(__path__=[Path.cwd()]))
    with pytest.raises(periscat.Error, match="is for a real PETSc or another build$"):
        result.to_petsc("operators.R_plus")


def test_optional_packages_are_imported_only_on_demand():
    python("""
        import sys
        efficiency()
        assert not {"petsc4py", "slepc4py", "xarray"} & set(sys.modules)
        """, path=petsc4py_path())
